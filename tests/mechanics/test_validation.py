"""Answers published by others. They are not ours to ship, so pass their folder with --cases."""

import json
from pathlib import Path

import pytest

from autograder.problems.to_tables import solved_to_json
from benchmarks.validation import worst_error
from tests.support.trusses import solved


def pytest_generate_tests(metafunc):
    folder = metafunc.config.getoption("--cases")
    paths = sorted(Path(folder).glob("*.toml")) if folder else []
    if folder and not paths:
        pytest.fail(f"there are no cases in {folder}")
    metafunc.parametrize("path", paths, ids=[path.stem for path in paths])


def test_published_answers(path):
    case = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    ours = solved_to_json(solved(path.read_text(encoding="utf-8")))
    assert worst_error(ours, case["published"]) <= case["rtol"]
