import shutil

import pytest

from autograder.course.course import Course
from tests.support.files import typed_into
from tests.support.instructor import ASSIGNMENT, RIGHT, ROSTER, SQUARE, upload, visiting


@pytest.fixture(scope="session")
def marked_once(tmp_path_factory):
    """s1 is right, s2 has one answer held and one 1.3% out, and s3 has handed nothing in."""
    folder = tmp_path_factory.mktemp("marked")
    files = {"assignment.toml": ASSIGNMENT, "square.toml": SQUARE, "roster.csv": ROSTER}
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    course = Course(folder / "issued", warn=lambda _: None)
    course.issue(folder / "assignment.toml", folder / "roster.csv")
    course.submit("s1", RIGHT)
    answers = RIGHT | {"1:force:CD": "-15 (T)", "2:force:CD": "-15.2"}
    filled = typed_into((folder / "issued/handouts/s2.pdf").read_bytes(), answers)
    with visiting(folder) as app:
        app.done("/mark?at=issued", {"work": upload("s2.pdf", filled)})
    (folder / "draft.toml").write_text(ASSIGNMENT.replace("Homework 1", "Draft"), encoding="utf-8")
    return folder


@pytest.fixture
def folder(marked_once, tmp_path):
    return shutil.copytree(marked_once, tmp_path / "statics")


@pytest.fixture
def course(folder):
    return Course(folder / "issued", warn=lambda _: None)


@pytest.fixture
def app(folder):
    with visiting(folder) as visitor:
        yield visitor
