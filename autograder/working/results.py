"""Results, with their sense or direction in words."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from autograder.mechanics import vectors
from autograder.mechanics.solution import Solution
from autograder.mechanics.truss import Restraint
from autograder.quantities import display
from autograder.quantities.formula import Formula, Name
from autograder.quantities.number import Number
from autograder.wording import Phrase
from autograder.working.case import Case, Values
from autograder.working.notation import (
    NOUGHT,
    equation,
    in_unit,
    proportion,
    reached,
    reaction_name,
    shown,
    times,
    words,
)
from autograder.working.steps import Answer, Column, Figure, Line, Step, Table
from autograder.working.tables import Rows
from autograder.working.views import Forces

# The word for a positive value, then for a negative one.
Senses = tuple[str, str]
SENSES: Mapping[str, Senses] = {
    "x": ("right", "left"),
    "y": ("up", "down"),
    "z": ("forward", "backward"),
    "n": ("pushing", "pulling"),
    "member": ("tension", "compression"),
    "camber": ("longer", "shorter"),
}
_MOST_BOXES = 4
_MOST_DRAWN = 60


def answer(
    sides: Sequence[Formula], value: Number, unit: str, senses: Senses | None = None
) -> Answer:
    """A boxed result: the given sides, the exact form if it is short, and the decimal."""
    if not value:
        return Answer(equation(*sides, NOUGHT))
    stated = equation(*sides, *display.result(value, unit))
    if senses is None:
        return Answer(stated)
    if value.sign() is None:
        return Answer(stated, words("if-positive", sense=words(senses[0])))
    size = shown(abs(value)) if value.symbols else in_unit(display.decimal(abs(value)), unit)
    return Answer(stated, words("directed", size=size, sense=words(senses[value < 0])))


def force_line(
    case: Case,
    key: str,
    value: Number,
    between: Sequence[Formula] = (),
    lead: Formula | None = None,
) -> Line:
    sense = None if case.virtual else _sense(case, key, value)
    return Line(equation(case.name(key), *between, *reached(value, case.unit)), lead, sense)


def force_answer(case: Case, key: str, value: Number, between: Sequence[Formula] = ()) -> Answer:
    return answer((case.name(key), *between), value, case.unit, _senses(case, key))


def reaction_answers(case: Case, values: Values, restraints: Iterable[Restraint]) -> Iterator[Step]:
    """An inclined roller's reaction is given by its components."""
    for held in restraints:
        if held.axis == "n":
            yield from components(case, held, values[held.name])
        else:
            yield force_answer(case, held.name, values[held.name])


def components(case: Case, held: Restraint, size: Number) -> Iterator[Answer]:
    for axis, part in zip(case.truss.axes, held.direction, strict=True):
        if part:
            share = proportion(part)
            sides = (times(share, case.name(held.name)), times(share, shown(size)))
            name = reaction_name(f"{held.joint}:{axis}")
            yield answer((name, *sides), part * size, case.unit, SENSES[axis])


def force_answers(case: Case, values: Values, members: Collection[str]) -> list[Step]:
    """A box each for a few members; a table for more."""
    if len(members) <= _MOST_BOXES:
        return [force_answer(case, name, values[name]) for name in members]
    rows = Rows(tuple(members), False)
    books = [display.result(values[name]) for name in members]
    columns = [rows.column(Name("N"), values, case.unit)]
    unit = "" if any(values[name].symbols for name in members) else case.unit
    if any(values[name].symbols for name in members):
        columns = [Column(Name("N"), unit, tuple(sides[-1] for sides in books))]
    if any(len(sides) > 1 for sides in books):
        exact = tuple(
            sides[0] if len(sides) > 1 or _ends(values[name]) else ""
            for name, sides in zip(members, books, strict=True)
        )
        columns.insert(0, Column(words("exact-force"), unit, exact))
    states = tuple(_sense(case, name, values[name]) or _idle(values[name]) for name in members)
    return [*rows.tables([columns, [Column(words("state"), "", states)]], words("forces-table"))]


def forces_figure(case: Case, values: Values) -> list[Step]:
    truss = case.truss
    if len(truss.members) > _MOST_DRAWN or not all(name in values for name in truss.members):
        return []
    arrows = (*case.load_arrows(truss.joints), *case.reaction_arrows(values))
    return [Figure(Forces(truss, case.system(values), arrows), words("forces-figure"))]


def reaction_table(solution: Solution) -> list[Table]:
    unit = solution.truss.units.force
    return _by_joint(solution, solution.reactions, "R", unit, words("reactions-table"))


def displacement_table(solution: Solution) -> list[Table]:
    units = solution.truss.units
    moves = {j: tuple(map(units.as_displacement, u)) for j, u in solution.displacements.items()}
    return _by_joint(solution, moves, "δ", units.displacement, words("displacements-table"))


def _by_joint(
    solution: Solution, values: Mapping[str, vectors.Vector], letter: str, unit: str, title: Phrase
) -> list[Table]:
    rows = Rows(tuple(values), bool(solution.truss.symbols), "joint")
    columns = [
        [rows.column(Name(letter, axis), {j: v[i] for j, v in values.items()}, unit)]
        for i, axis in enumerate(solution.truss.axes)
    ]
    return rows.tables(columns, title)


def _ends(value: Number) -> bool:
    """Whether the decimal of this value is all of it."""
    return value.exact and display.stated(value) == display.decimal(value)


def _idle(value: Number) -> Phrase | str:
    return "" if value else words("zero-force")


def _senses(case: Case, key: str) -> Senses:
    return SENSES["member" if key in case.truss.members else key.split(":")[1]]


def _sense(case: Case, key: str, value: Number) -> Phrase | None:
    sign = value.sign()
    return words(_senses(case, key)[sign < 0]) if sign else None
