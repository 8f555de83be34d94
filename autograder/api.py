"""The Python API: load or build a problem, draw a variant, solve it, mark answers, print it."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from autograder.base.errors import InputError, at, unknown
from autograder.base.files import write_whole
from autograder.course.course import Course
from autograder.documents.compose.solution import single, unsolved
from autograder.documents.html import notebook_html
from autograder.documents.model import Document
from autograder.grading.mark import mark_sheet
from autograder.grading.rules import read_rules
from autograder.grading.task import Task
from autograder.problems.answers import Solved
from autograder.problems.to_tables import numeric_tables, solved_to_json
from autograder.problems.variants.draw import draw
from autograder.problems.variants.recipes.recipe import Recipe
from autograder.problems.variants.source import Source, one_variant, open_recipe, recipe_from
from autograder.quantities.expression import read_value
from autograder.wording import STANDARD

__all__ = ["Course", "InputError", "Mark", "Problem", "Result", "Solution", "build", "load"]


@dataclass(frozen=True)
class Result:
    """`value` is None where symbols remain. `exact` is in SymPy's syntax, or None if numeric.

    An answer's `text` earns full marks if typed. A word or a list has no `value` and no `exact`.
    """

    value: float | None
    exact: str | None
    unit: str
    text: str = field(default="", compare=False, repr=False)


@dataclass(frozen=True)
class Mark:
    """`verdict` is correct, carried, wrong, blank or review. `score` and `out_of` are points."""

    verdict: str
    score: float
    out_of: float
    mistake: str | None
    message: str


@dataclass(frozen=True, eq=False)
class Solution:
    """Tension is positive. A reaction is the force on the truss, with a result for each axis."""

    forces: Mapping[str, Result]
    reactions: Mapping[str, tuple[Result, ...]]
    displacements: Mapping[str, tuple[Result, ...]]
    answers: Mapping[str, Result]
    redundants: int
    _solved: Solved = field(repr=False)

    def mark(
        self,
        answers: Mapping[str, str | float],
        *,
        points: float = 10,
        marking: Mapping[str, Any] | None = None,
    ) -> dict[str, Mark]:
        """Mark answers as typed, by field id. `marking` is an assignment's [marking] table."""
        for id in answers:
            if id not in self.answers:
                raise unknown("field", id, self.answers)
        with at("marking"):
            task = Task(1, self._solved, _points(points), read_rules(marking or {}))
        ids = {own.id: id for id, own in task.fields.items()}
        marks = mark_sheet([task], {ids[id]: str(typed) for id, typed in answers.items()}).marks
        return {
            own: Mark(
                m.verdict, float(m.score), float(m.out_of), m.mistake, STANDARD.text(m.message)
            )
            for own, m in ((own, marks[id]) for own, id in ids.items())
        }

    def write_pdf(self, path: str | os.PathLike[str], *, paper: str = "A4") -> None:
        """The problem and its worked solution, on A4 or Letter."""
        _write(single(self._solved), path, paper)

    def _repr_html_(self) -> str:
        return notebook_html(single(self._solved))


@dataclass(frozen=True, eq=False)
class Problem:
    """A truss and what to find. A random one stands for a fixed sample until given a student."""

    title: str
    _recipe: Recipe = field(repr=False)
    _solved: Solved = field(repr=False)

    def variant(self, student: str, *, seed: str) -> "Problem":
        """This student's own problem. The same student and seed always give the same one."""
        drawn = draw(Source((self._recipe,)), str(seed), str(student), 1)
        _warn(drawn.warnings)
        return Problem(drawn.solved.problem.title, self._recipe, drawn.solved)

    def solve(self) -> Solution:
        data = solved_to_json(self._solved)
        force, move = data["units"]["force"], data["units"]["displacement"]
        return Solution(
            {name: Result(**result, unit=force) for name, result in data["forces"].items()},
            _vectors(data["reactions"], force),
            _vectors(data["displacements"], move),
            {id: Result(**answer) for id, answer in data["answers"].items()},
            data["redundants"],
            self._solved,
        )

    def tables(self) -> dict[str, Any]:
        """The truss file of this variant, with nothing random left. `build` takes it back."""
        return numeric_tables(self._solved.problem)

    def write_pdf(self, path: str | os.PathLike[str], *, paper: str = "A4") -> None:
        """The problem without its answers, on A4 or Letter."""
        _write(unsolved(self._solved), path, paper)

    def _repr_html_(self) -> str:
        return notebook_html(unsolved(self._solved))


def load(name_or_path: str | os.PathLike[str], *, units: str | None = None) -> Problem:
    """A truss file, or an entry in the bank. `units` picks its "SI" or "US" version."""
    return _problem(open_recipe(os.fspath(name_or_path), units))


def build(tables: Mapping[str, Any]) -> Problem:
    """From a dictionary with the keys of a truss file."""
    return _problem(recipe_from(tables, "truss"))


def _problem(recipe: Recipe) -> Problem:
    solved = one_variant(recipe)
    _warn(solved.warnings, depth=4)
    return Problem(solved.problem.title, recipe, solved)


def _vectors(data: Mapping[str, Any], unit: str) -> dict[str, tuple[Result, ...]]:
    return {joint: tuple(Result(**p, unit=unit) for p in parts) for joint, parts in data.items()}


def _points(written: float) -> Fraction:
    points = read_value(written).fraction
    if points is None or points <= 0:
        raise InputError("points must be a plain number above zero.")
    return points


def _write(document: Document, path: str | os.PathLike[str], paper: str) -> None:
    from autograder.documents.pdf.write import pdf  # Loads the fonts and the figures.

    printed = pdf(document, paper)
    write_whole(Path(path), printed.data)
    _warn(printed.warnings, depth=4)


def _warn(messages: Iterable[str], depth: int = 3) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=depth)
