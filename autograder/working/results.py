"""Results, with their sense or direction in words."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.truss import Restraint
from autograder.quantities import display
from autograder.quantities.formula import Formula, Name, WithUnit, negated, with_unit
from autograder.quantities.number import Number
from autograder.quantities.plain import plain
from autograder.wording import Phrase
from autograder.working.case import LoadCase, Values
from autograder.working.notation import (
    NOUGHT,
    equation,
    is_familiar,
    proportion,
    reached,
    reaction_name,
    shown,
    times,
    words,
)
from autograder.working.steps import BoxedResult, Line, Step, StepColumn, StepFigure, StepTable
from autograder.working.tables import Rows
from autograder.working.views import Forces

# The word for a positive value, then for a negative one.
Senses = tuple[str, str]
SENSES: Mapping[str, Senses] = {
    "x": ("right", "left"),
    "y": ("up", "down"),
    "n": ("pushing", "pulling"),
    "member": ("tension", "compression"),
    "camber": ("longer", "shorter"),
}
MOST_BOXES = 4
_LONGEST_EXACT = 36
_LONG_COEFFICIENT = re.compile("[0-9]{5}")
_LONG_FIGURE = re.compile("[0-9]{4}")  # Nobody reads 3131/3600000 more easily than its decimal.


def answer(
    sides: Sequence[Formula], value: Number, unit: str, senses: Senses | None = None
) -> BoxedResult:
    """A boxed result: the given sides, the exact form if it is short, and the decimal."""
    if not value:
        return BoxedResult(equation(*sides, NOUGHT))
    forms = display.result(value, unit)
    if not _worth_stating(forms[0], value):
        forms = forms[-1:]
    return _boxed(sides, forms, value, unit, senses)


def _worth_stating(exact: Formula, value: Number) -> bool:
    if value.symbols:
        return not _LONG_COEFFICIENT.search(plain(exact))
    return is_familiar(exact) and not _LONG_FIGURE.search(plain(exact))


def _force(sides: Sequence[Formula], value: Number, unit: str, senses: Senses) -> BoxedResult:
    """Forces are worked in decimals, so a box ends as the working does, unless in symbols."""
    if value.symbols or not value:
        return answer(sides, value, unit, senses)
    return _boxed(sides, reached(value, unit), value, unit, senses)


def _boxed(
    sides: Sequence[Formula],
    forms: Sequence[Formula],
    value: Number,
    unit: str,
    senses: Senses | None,
) -> BoxedResult:
    stated = equation(*sides, *forms)
    if senses is None:
        return BoxedResult(stated)
    if value.sign() is None:
        return BoxedResult(stated, words("if-positive", sense=words(senses[0])))
    sense = words(senses[value < 0])
    if value.symbols or value > 0 or not unit:
        return BoxedResult(stated, sense)
    last = forms[-1]
    size = with_unit(negated(last.of), unit) if isinstance(last, WithUnit) else negated(last)
    return BoxedResult(stated, words("directed", size=size, sense=sense))


def force_line(
    case: LoadCase,
    key: str,
    value: Number,
    between: Sequence[Formula] = (),
    lead: Formula | None = None,
) -> Line:
    sense = None if case.virtual else _sense(case, key, value)
    return Line(equation(case.name(key), *between, *reached(value, case.unit)), lead, sense)


def force_answer(
    case: LoadCase, key: str, value: Number, between: Sequence[Formula] = ()
) -> BoxedResult:
    return _force((case.name(key), *between), value, case.unit, _senses(case, key))


def reaction_answers(case: LoadCase, values: Values, restraints: Sequence[Restraint]) -> list[Step]:
    """A box each for a few; a table for more. An inclined roller is given by its components."""
    if len(restraints) <= MOST_BOXES:
        return [step for held in restraints for step in _reaction(case, held, values[held.name])]
    parts = {
        f"{held.joint}:{axis}": part * values[held.name]
        for held in case.truss.restraints
        for axis, part in zip(case.truss.axes, held.direction, strict=True)
        if part
    }
    names = StepColumn(words("reaction"), "", tuple(map(case.name, parts)))
    return [_listed(case, names, Name("R"), parts, words("reactions-table"))]


def _reaction(case: LoadCase, held: Restraint, size: Number) -> Iterable[BoxedResult]:
    return (
        components(case, held, size) if held.axis == "n" else [force_answer(case, held.name, size)]
    )


def components(case: LoadCase, held: Restraint, size: Number) -> Iterator[BoxedResult]:
    for axis, part in zip(case.truss.axes, held.direction, strict=True):
        if part:
            share = proportion(part)
            sides = (times(share, case.name(held.name)), times(share, shown(size)))
            key = f"{held.joint}:{axis}"
            yield _force((reaction_name(key), *sides), part * size, case.unit, _senses(case, key))


def force_answers(case: LoadCase, values: Values, members: Collection[str]) -> list[Step]:
    """A box each for a few members; a table for more."""
    if len(members) <= MOST_BOXES:
        return [force_answer(case, name, values[name]) for name in members]
    names = StepColumn(words("member"), "", tuple(members))
    forces = {name: values[name] for name in members}
    return [_listed(case, names, Name("N"), forces, words("forces-table"))]


def forces_figure(case: LoadCase, values: Values) -> StepFigure:
    truss = case.truss
    # In space, three arrows at each support would hide the members.
    reactions = case.reaction_arrows(values) if truss.dimensions == 2 else ()
    arrows = (*case.load_arrows(truss.joints), *reactions)
    unit = "" if arrows or truss.symbols else case.unit
    caption = words("forces-figure", reactions=bool(reactions), unit=unit)
    return StepFigure(Forces(truss, case.system(values), arrows), caption)


def displacement_table(solution: TrussSolution) -> list[StepTable]:
    truss, moves = solution.truss, solution.displacements
    rows, units = Rows(tuple(moves), bool(truss.symbols), "joint"), truss.units
    parts = [
        {
            j: units.as_displacement(u[i]) if solution.is_fixed(j, i) else None
            for j, u in moves.items()
        }
        for i in range(truss.dimensions)
    ]
    peers = [part for along in parts for part in along.values() if part is not None]
    columns = [
        [rows.column(Name("δ", axis), along, units.displacement, peers=peers)]
        for axis, along in zip(truss.axes, parts, strict=True)
    ]
    return rows.tables(columns, words("displacements-table"))


def _listed(
    case: LoadCase, names: StepColumn, heading: Name, forces: Values, caption: Phrase
) -> StepTable:
    """Answers in a table. Zeros are answers too, so they stay, unless nothing else is left."""
    senses = tuple(_sense(case, key, force) or _idle(force) for key, force in forces.items())
    if any(force.symbols for force in forces.values()):
        rounded = StepColumn(heading, "", tuple(map(display.decimal, forces.values())))
    else:
        rounded = Rows(tuple(forces), False).column(heading, forces, case.unit)
    sizes = [*_exact_column([*forces.values()], case.unit), rounded] if any(forces.values()) else []
    return StepTable((names, *sizes, StepColumn(words("state"), "", senses)), caption)


def _exact_column(forces: Sequence[Number], unit: str) -> list[StepColumn]:
    """Only where every force has a short exact form, and some decimal falls short of it."""
    symbolic = any(force.symbols for force in forces)
    if not all(force.exact for force in forces):
        return []
    cells = tuple(map(display.stated, forces))
    if any(len(plain(cell)) > _LONGEST_EXACT for cell in cells):
        return []
    if not symbolic and cells != tuple(map(shown, forces)):
        return []
    if all(cell == display.decimal(force, 14) for cell, force in zip(cells, forces, strict=True)):
        return []
    return [StepColumn(words("exact-force"), "" if symbolic else unit, cells)]


def _idle(value: Number) -> Phrase | str:
    return "" if value else words("zero-force")


def _senses(case: LoadCase, key: str) -> Senses:
    """In space, left and right would depend on the point of view."""
    kind = "member" if key in case.truss.members else key.split(":")[1]
    if case.truss.dimensions == 3 and kind in case.truss.axes:
        return f"along-{kind}", f"against-{kind}"
    return SENSES[kind]


def _sense(case: LoadCase, key: str, value: Number) -> Phrase | None:
    sign = value.sign()
    return words(_senses(case, key)[sign < 0]) if sign else None
