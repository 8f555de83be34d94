"""The course's truss files, and trusses written inline."""

import tomllib
from decimal import Decimal
from pathlib import Path

from autograder.problems.answers import solve_problem
from autograder.problems.read import read_problem

DATA = Path(__file__).parent.parent / "data"
COURSE = (
    "braced-square",
    "steel-square",
    "heated-bridge",
    "cambered-bridge",
    "cantilever",
    "nonlinear-cantilever",
    "rigid-bar",
)
TEXTBOOK = tuple(sorted(path.stem for path in (DATA / "textbook").glob("*.toml")))


def tables(text):
    return tomllib.loads(text, parse_float=Decimal)


def course_tables(name):
    return tables((DATA / f"{name}.toml").read_text(encoding="utf-8"))


def solved(data):
    """From TOML text or its tables."""
    return solve_problem(read_problem(tables(data) if isinstance(data, str) else data))


def course(name):
    return solved(course_tables(name))


def textbook_tables(name):
    return course_tables(f"textbook/{name}")


def textbook(name):
    return solved(textbook_tables(name))


def strength_tables(name):
    return tables((DATA / "strength" / f"{name}.toml").read_text(encoding="utf-8"))
