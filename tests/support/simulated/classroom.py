"""Where simulated students meet the package: it issues their sheets, and marks what they type."""

import math
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from random import Random

import numpy as np

from autograder.grading.mark import mark_sheet
from autograder.grading.task import Task
from autograder.problems.to_tables import problem_to_tables
from autograder.problems.variants.draw import draw
from autograder.problems.variants.source import load_source
from tests.support.simulated.by_hand import Brief, CannotWorkError, HandSolver
from tests.support.simulated.habits import Desk

_TRIES = 4


@dataclass(frozen=True)
class Seat:
    id: str
    task: Task
    desk: Desk

    def mark(self, typed, copied=False):
        return mark_sheet([self.task], typed, copied=[1] if copied else [])


def seat_at(solved, id="s1"):
    solution, fields = solved.solution, solved.fields
    # A truss that is only to be classified may have spare members and still be unstable.
    redundants = solved.release.redundants if solution.degree and solution.forces else ()
    released = (*redundants, *solution.slack)
    words = {id: field.words.text for id, field in fields.items() if field.words}
    solver = HandSolver(Brief(problem_to_tables(solved.problem), released, tuple(fields), words))
    given = problem_to_tables(solved.problem, as_given=True)
    return Seat(id, Task(1, solved, Fraction(10)), Desk(solver, given))


def seats(entry, units, count, seed):
    """A class with a variant each. Everyone's friend is the next along."""
    source, taken, room = load_source({"use": entry, "units": units}, Path()), set(), []
    for id in (f"s{i + 1}" for i in range(count)):
        variant = draw(source, str(seed), id, 1, taken=taken)
        taken.add(variant.signature)
        room.append(seat_at(variant.solved, id))
    for seat, friend in zip(room, [*room[1:], room[0]], strict=True):
        seat.desk.friend = friend.desk
    return room


def hand_in(seat, habit, seed):
    """The script, and its answers as typed. None if this problem gives the habit no chance."""
    rng = Random(seed)
    for _ in range(_TRIES):
        try:
            script = habit(seat.desk, rng)
            figures, fields = rng.choice([3, 3, 4]), seat.task.solved.fields
            answers = {**(seat.desk.solver.brief.words if script.thinks else {}), **script.answers}
            return script, {f"1:{id}": _typed(x, fields[id], figures) for id, x in answers.items()}
        except (CannotWorkError, np.linalg.LinAlgError):
            continue
    return None


def _typed(value, field, figures):
    if isinstance(value, str):
        return value
    text = np.format_float_positional(value + 0.0, figures, fractional=False, trim="-")
    return text + _symbols_of(field.value) if value and field.value.symbols else text


def _symbols_of(key):
    """The student finds the coefficient. Which symbols go with it is a matter of dimensions."""
    ones = dict.fromkeys(key.symbols, 1.0)
    powers = {name: math.log2(abs(key.at(ones | {name: 2.0}) / key.at(ones))) for name in ones}
    if any(abs(power - round(power)) > 1e-9 for power in powers.values()):
        raise CannotWorkError("a formula of several terms takes algebra")
    return "".join(f"*{name}^({round(power)})" for name, power in sorted(powers.items()))
