"""The [random] table: lists, ranges, rows drawn together, and formulas of these."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import Any

from autograder.base.errors import InputError, at, listed
from autograder.base.keys import Entries, shown
from autograder.problems.variants.recipes.keys import RANGE_KEYS
from autograder.quantities.expression import RESERVED, Names, read_measure
from autograder.quantities.number import number
from autograder.quantities.units import PLAIN, Measure, Unit, convert, find_given_unit, unit

PLACEHOLDER = re.compile(r"\{([^\W\d]\w*)\}")
_NAME = re.compile(r"[^\W\d]\w*")
_MENTION = re.compile(r"[\d.]+(?:[eE][-+]?\d+)?|([^\W\d]\w*)")
_WORDS = re.compile(r"[^\W\d][\w ,'’:-]*")
_WITH_UNIT = re.compile(r"[-−+]?[\d.]+(?:[eE][-+]?\d+)?(?:/\d+)?(?: +|(?=\S\S))(\S.*)")


@dataclass(frozen=True)
class Steps:
    """Evenly spaced values, held as fractions so that a step of 0.1 never drifts."""

    first: Fraction
    step: Fraction
    count: int
    unit: Unit | None

    def at(self, index: int) -> Measure:
        return Measure(number(self.first + index * self.step), self.unit)


@dataclass(frozen=True)
class Choice:
    """One line of [random]: a range, or rows that each give a value to one or more names."""

    label: str
    rows: tuple[Mapping[str, Any], ...] = ()
    steps: Steps | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.rows[0]) if self.rows else (self.label,)


@dataclass(frozen=True)
class Choices:
    """`words` are the names that stand for text, such as a joint. `values` are all the others,
    each after those that its formula uses. `idle` lines are used nowhere, and are not drawn."""

    lines: tuple[Choice, ...]
    words: tuple[str, ...]
    values: tuple[str, ...]
    idle: tuple[str, ...]


def read_choices(file: Entries) -> Choices:
    """A later line replaces a name that an earlier one gives."""
    symbols, used = file.names("symbols"), names_used(file)
    lines = []
    for label, written in file.table("random").items():
        with at(f"[random] {label}"):
            lines.append(_choice(label, written))
            for name in lines[-1].names:
                _check_name(name, symbols)
    idle = tuple(line.label for line in lines if used.isdisjoint(line.names))
    lines = [line for line in lines if line.label not in idle]
    parts = {*file.table("joints"), *file.table("members")}
    options = {name: [row[name] for row in line.rows] for line in lines for name in line.names}
    known = {*options, *symbols, *RESERVED}
    words = tuple(name for name, items in options.items() if _are_words(items, known, parts))
    values = {name: items for name, items in options.items() if name not in words}
    for name, items in values.items():
        with at(f"[random] {name}"):
            _check_kinds([item for item in items if not mentions(item) & known - RESERVED])
    return Choices(tuple(lines), words, _in_order_of_need(values), idle)


def mentions(written: object) -> set[str]:
    """The names that a value uses. The m of "4 m" is a unit, even beside a value called m."""
    if not isinstance(written, str):
        return set()
    measured = _WITH_UNIT.fullmatch(written.strip())
    return (
        set() if measured and find_given_unit(measured[1]) else {*_MENTION.findall(written)} - {""}
    )


def strings(written: object) -> Iterator[str]:
    """Every string among the values of some tables."""
    if isinstance(written, str):
        yield written
    elif isinstance(written, Mapping | list):
        for item in written.values() if isinstance(written, Mapping) else written:
            yield from strings(item)


def names_used(file: Entries) -> set[str]:
    """Every name that a file's values, formulas, keys or wording might refer to."""
    wording = " ".join(file.text(key) for key in ("title", "statement"))
    unnamed = ("title", "statement", "units", "symbols")
    texts = [*strings([table for key, table in file.values.items() if key not in unnamed])]
    for table in ("joints", "supports", "members", "loads"):
        texts += (key for key in file.table(table) if "{" in key or key not in file.table("joints"))
    return set(PLACEHOLDER.findall(wording)).union(*map(mentions, texts))


def measure(written: object, names: Names) -> Measure:
    if isinstance(written, Measure):
        return written
    return read_measure(written, PLAIN, names if mentions(written) else None)


def unit_of(written: object) -> str:
    """The unit that a line of [random] is written in, if it has one."""
    if isinstance(written, Mapping):
        return str(written.get("unit") or unit_of(written.get("from")))
    if isinstance(written, list):
        return unit_of(written[0]) if written and not isinstance(written[0], Mapping) else ""
    measured = _WITH_UNIT.fullmatch(written.strip()) if isinstance(written, str) else None
    return measured[1] if measured and find_given_unit(measured[1]) else ""


def _choice(label: str, written: object) -> Choice:
    if isinstance(written, Mapping):
        return Choice(label, steps=_steps(Entries(written, RANGE_KEYS)))
    items = written if isinstance(written, list) else [written]
    if not items:
        raise InputError("the list is empty. Give it a value or more, as in [3, 4, 5].")
    rows = tuple(item if isinstance(item, Mapping) else {label: item} for item in items)
    if not rows[0] or any(row.keys() != rows[0].keys() for row in rows):
        raise InputError(
            "its rows do not all give the same names. "
            "Write them alike, as in [{ w = 3, h = 4 }, { w = 4, h = 3 }]."
        )
    return Choice(label, rows)


def _steps(entries: Entries) -> Steps:
    written = {"from": entries.need("from"), "to": entries.need("to")}
    measures = {}
    for key, value in (written | {"step": entries.get("step", 1)}).items():
        with at(key):
            measures[key] = read_measure(value)
    units = [unit(entries.text("unit"))] if "unit" in entries else []
    common = next(iter(units + [m.unit for m in measures.values() if m.unit]), None)
    first, last, step = (_fraction(key, m, common) for key, m in measures.items())
    if not step:
        raise InputError("a step of 0 never gets anywhere. Give a step such as 5.")
    if (last - first) * step < 0:
        raise InputError(
            f"no value lies from {shown(written['from'])} to {shown(written['to'])} in steps of "
            f"{shown(entries.get('step', 1))}. Put the smaller first, with a step above zero."
        )
    if "step" not in entries and (last - first).denominator != 1:
        raise InputError('"step" is missing. Add the gap between values, such as step = 0.5.')
    return Steps(first, step, math.floor((last - first) / step) + 1, common)


def _fraction(key: str, given: Measure, common: Unit | None) -> Fraction:
    with at(key):
        amount = convert(given.amount, given.unit, common) if given.unit and common else given[0]
        if amount.fraction is None:
            raise InputError("a range needs plain numbers. Write one such as 2.5, or use a list.")
    return amount.fraction


def _check_name(name: str, symbols: Collection[str]) -> None:
    if not _NAME.fullmatch(name) or name in RESERVED:
        raise InputError(f'"{name}" cannot name a value. Use a name such as P, w or A1.')
    if name in symbols:
        raise InputError(f'"{name}" is also under `symbols`. Keep it in one place.')


def _are_words(items: list[Any], known: Collection[str], parts: Collection[str]) -> bool:
    def word(item: object) -> bool:
        if not isinstance(item, str):
            return isinstance(item, list | bool)
        first = _NAME.match(item)
        return "{" in item or bool(first and _WORDS.fullmatch(item) and first[0] not in known)

    named = len(items) > 1 and all(isinstance(i, str) and i in parts for i in items)
    return (named and not all(item.isdigit() for item in items)) or any(map(word, items))


def _check_kinds(constants: list[Any]) -> None:
    """A bare 1500 beside "1000 mm^2" would be read in m², so the two may not be mixed."""
    measures = ((item, measure(item, {})) for item in constants)
    kinds = {(m.unit or PLAIN).dimension: item for item, m in measures if m.amount}
    if len(kinds) > 1:
        raise InputError(
            f"{listed(map(shown, kinds.values()))} are not in the same kind of unit. "
            "Give every value in the list its unit."
        )


def _in_order_of_need(values: Mapping[str, list[Any]]) -> tuple[str, ...]:
    def needs(items: list[Any]) -> Iterator[str]:
        used = set().union(*map(mentions, items))
        return (name for name in values if name in used)

    try:
        return tuple(TopologicalSorter({n: needs(i) for n, i in values.items()}).static_order())
    except CycleError as error:
        name = error.args[1][0]
        raise InputError(
            f"[random] {name}: it is worked out from itself ({' → '.join(error.args[1])}). "
            "Give one of these a list or a range."
        ) from None
