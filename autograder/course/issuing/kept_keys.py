"""What is kept of a sheet's solutions at issue, so that marking has less to solve again."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from autograder.course.record.rows import Entrant
from autograder.course.record.store import Record, packed
from autograder.course.stamps import program
from autograder.documents.compose.step_names import step_names
from autograder.documents.report.data import StepName
from autograder.grading.issued_key import IssuedKey, keys_of
from autograder.problems.answers import Solved
from autograder.wording import STANDARD, Wording


class KeptProblem(NamedTuple):
    """`keys` are by full id. The record keeps `steps` in the standard wording."""

    keys: Mapping[str, IssuedKey]
    steps: Mapping[str, StepName]


def to_keep(number: int, solved: Solved, wording: Wording = STANDARD) -> KeptProblem:
    return KeptProblem(keys_of(number, solved), step_names(number, solved, wording))


def every_key(problems: Iterable[KeptProblem]) -> dict[str, IssuedKey]:
    return {id: key for problem in problems for id, key in problem.keys.items()}


def keep_problems(record: Record, entrant: Entrant, problems: Iterable[Any]) -> None:
    """Each is what `to_keep` gave, as JSON."""
    record.keep([(_name(entrant), program(), packed(list(problems)))])


def kept_problems(record: Record, entrant: Entrant) -> list[KeptProblem]:
    """Nothing, unless this very program worked them out for these very problems."""
    if record.stamp_of(_name(entrant)) != program():
        return []
    return [
        KeptProblem(
            {id: IssuedKey._make(key) for id, key in keys.items()},
            {step: StepName._make(name) for step, name in steps.items()},
        )
        for keys, steps in record.derived(_name(entrant)) or ()
    ]


def _name(entrant: Entrant) -> str:
    return f"keys/{entrant.checksum}"
