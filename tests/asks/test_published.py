"""Answers published by others. They are not ours to ship, so pass their folder with --asks."""

import json
from pathlib import Path

import pytest

from autograder.problems.to_tables import solved_to_json
from tests.support.marking import marks_of, share, task_of
from tests.support.trusses import solved


def pytest_generate_tests(metafunc):
    folder = metafunc.config.getoption("--asks")
    paths = sorted(Path(folder).glob("*.toml")) if folder else []
    if folder and not paths:
        pytest.fail(f"there are no problems in {folder}")
    metafunc.parametrize("path", paths, ids=[path.stem for path in paths])


def test_published_answers(path):
    case = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    problem = solved(path.read_text(encoding="utf-8"))
    ours = solved_to_json(problem)["answers"]
    for id, published in case["answers"].items():
        if isinstance(published, str):
            assert ours[id]["text"] == published
        else:
            assert ours[id]["value"] == pytest.approx(published, rel=case["rtol"])
    assert share(marks_of(task_of(problem), case["answers"])) == 1
