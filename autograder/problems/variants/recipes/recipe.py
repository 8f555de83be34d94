"""One problem file, ready to be drawn from: a throw of the dice in, a Problem out."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from autograder.asks.values import Values
from autograder.base.errors import InputError, at
from autograder.base.keys import Entries, as_table
from autograder.problems.problem import TrussProblem
from autograder.problems.read import read_problem, read_units
from autograder.problems.variants.recipes.choices import Choice, Choices, measure, read_choices
from autograder.problems.variants.recipes.dice import Dice
from autograder.problems.variants.recipes.keys import VERSION_KEYS
from autograder.problems.variants.recipes.placeholders import Scope
from autograder.problems.variants.recipes.shapes import Frame, build_shape
from autograder.quantities.number import Number, symbol
from autograder.quantities.units import Units


@dataclass(frozen=True)
class Recipe:
    """`text` is the file's tables as JSON, with the assignment's adjustments made."""

    name: str
    text: str
    from_bank: bool = False

    @property
    def file(self) -> Entries:
        return _compiled(self.text)[0]

    @property
    def choices(self) -> Choices:
        return _compiled(self.text)[1]

    def problem(self, dice: Dice) -> TrussProblem:
        file = self.file
        if "random" not in file and "shape" not in file:
            return read_problem(file.values)
        scope, values, frame = self.roll(dice)
        return read_problem(_tables(file, scope, values, frame), values.names)

    def roll(self, dice: Dice) -> tuple[Scope, Values, Frame]:
        """Makes every choice. Names are picked last, since they may be picked from the shape."""
        file, choices, units = _compiled(self.text)
        late = [line for line in choices.lines if _picks_from_group(line)]
        drawn: dict[str, Any] = {}
        for line in choices.lines:
            drawn |= {} if line in late else _row(line, dice)
        values = Values(units, _numbers(drawn, choices, file, units), 2)
        frame = Frame()
        if "shape" in file:
            with at("[shape]"):
                frame = build_shape(Scope(drawn, {}, ()).filled(file.table("shape")), values, dice)
        scope = Scope(drawn, frame.groups, {*frame.joints, *frame.members, *_parts(file, choices)})
        for line in late:
            with at(f"[random] {line.label}"):
                drawn |= _from_group(line, scope, dice)
        return scope, values, frame


@lru_cache(maxsize=256)
def _compiled(text: str) -> tuple[Entries, Choices, Units]:
    file = Entries(json.loads(text), VERSION_KEYS)
    choices = read_choices(file)
    # Temperatures drawn in degrees F settle the file's degree, as those written in place do.
    sample = {name: row[name] for line in choices.lines for row in line.rows[:1] for name in row}
    sample |= {c.label: f"1 {c.steps.unit}" for c in choices.lines if c.steps and c.steps.unit}
    shown = {key: _with(sample, file.get(key, {})) for key in ("defaults", "members")}
    return file, choices, read_units(Entries(file.values | shown, VERSION_KEYS))


def _with(sample: Mapping[str, Any], written: Any) -> Any:
    if isinstance(written, Mapping):
        return {key: _with(sample, value) for key, value in written.items()}
    return sample.get(written, written) if isinstance(written, str) else written


def _parts(file: Entries, choices: Choices) -> set[str]:
    return {*file.table("joints"), *file.table("members").keys() - choices.words}


def _picks_from_group(line: Choice) -> bool:
    return any(
        not isinstance(v, int | float) and "{" in str(v) for r in line.rows for v in r.values()
    )


def _row(line: Choice, dice: Dice) -> Mapping[str, Any]:
    if line.steps:
        return {line.label: line.steps.at(dice.pick(line.label, line.steps.count))}
    return dice.choose(line.label, line.rows)


def _from_group(line: Choice, scope: Scope, dice: Dice) -> Mapping[str, Any]:
    if line.names != (line.label,):
        return {name: scope.filled(v, "members") for name, v in _row(line, dice).items()}
    options = scope.spliced((row[line.label] for row in line.rows), "members")
    if not options:
        raise InputError("there is nothing to choose from. Add panels, or name another group.")
    return {line.label: dice.choose(line.label, options)}


def _numbers(
    drawn: dict[str, Any], choices: Choices, file: Entries, units: Units
) -> dict[str, Number]:
    """Works out each formula in `drawn`, and gives every value in the file's units."""
    numbers = {name: symbol(name) for name in file.names("symbols")}
    for name in choices.values:
        with at(f"[random] {name}"):
            drawn[name] = measure(drawn[name], numbers)
            numbers[name] = units.converted(drawn[name])
    return numbers


def _tables(file: Entries, scope: Scope, values: Values, frame: Frame) -> dict[str, Any]:
    """The plain truss file of one draw."""
    tables = {key: file.get(key) for key in ("symbols",) if key in file}
    tables |= {key: scope.prose(file.text(key)) for key in ("title", "statement")}
    for key in ("defaults", "ask", "redundants"):
        with at(key):
            tables |= {key: scope.filled(file.get(key), key)} if key in file else {}
    for key, built in (("joints", frame.joints), ("supports", frame.supports), ("rigid", {})):
        if built or key in file:
            tables[key] = {**built, **dict(_rows(file, key, scope))}
    if frame.supports:
        tables["supports"] = dict(sorted(tables["supports"].items()))
    if frame.members or "members" in file:
        tables["members"] = _members(file, scope, frame)
    return tables | {"units": values.units.names, "loads": _loads(file, scope, values)}


def _rows(file: Entries, table: str, scope: Scope) -> Iterator[tuple[str, Any]]:
    """A table's lines, with one for each joint or member that a drawn key stands for."""
    for key, written in file.table(table).items():
        with at(f"[{table}] {key}"):
            naming = table == "members" and isinstance(written, list)
            value = scope.filled(written, "ends" if naming else table if table == "rigid" else "")
            names = [key] if table == "rigid" else scope.names(key)
        yield from ((name, value) for name in names)


def _members(file: Entries, scope: Scope, frame: Frame) -> dict[str, Any]:
    """A second line for a member adds to the first."""
    members = dict(frame.members)
    for name, written in _rows(file, "members", scope):
        with at(f"[members] {name}"):
            own = {"ends": written} if isinstance(written, list) else as_table(written)
        if name not in members and name[::-1] in frame.members and "ends" not in own:
            name = name[::-1]
        members[name] = {**members.get(name, {}), **own}
    return members


def _loads(file: Entries, scope: Scope, values: Values) -> dict[str, Any]:
    """Loads that fall on the same joint add up."""
    loads: dict[str, Any] = {}
    for joint, load in _rows(file, "loads", scope):
        with at(f"[loads] {joint}"):
            loads[joint] = _added(loads[joint], load, values) if joint in loads else load
    return loads


def _added(first: object, second: object, values: Values) -> list[Number]:
    if not (isinstance(first, list) and isinstance(second, list) and len(first) == len(second)):
        raise InputError("two loads fall on this joint. Give both as components, [Fx, Fy].")
    pairs = zip(first, second, strict=True)
    return [values.value(a, "force") + values.value(b, "force") for a, b in pairs]
