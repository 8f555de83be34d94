"""The [[ask]] tables."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from autograder.asks.ask import Ask
from autograder.asks.kinds import FIND_KEY, FINDS, kind_of
from autograder.asks.table import SHARED_KEYS, AskTable
from autograder.asks.values import Values, new_name
from autograder.base.errors import InputError, at, listed
from autograder.base.keys import Entries, as_list, as_table
from autograder.base.limits import MOST_ASKS, at_most
from autograder.mechanics.truss import Truss
from autograder.quantities.tolerance import read_tolerance

_FOR_ALL = ("find", "id", "weight", "tolerance", "near")


def read_asks(written: object, truss: Truss, values: Values) -> tuple[Ask, ...]:
    with at("[[ask]]"):
        tables = [written] if isinstance(written, Mapping) else as_list(written)
    at_most(len(tables), MOST_ASKS, "asks", "Split the problem in two.")
    asks: list[Ask] = []
    for position, table in enumerate(tables, 1):
        with at(f"[[ask]] {position}"):
            asks.append(_named(_ask(table, truss, values), asks))
    return tuple(asks)


def _named(ask: Ask, earlier: list[Ask]) -> Ask:
    taken = {other.id for other in earlier}
    if ask.id and ask.id in taken:
        raise InputError(f'the id "{ask.id}" is used twice. Give each ask its own.')
    if ask.id or "id" not in ask.keys:
        return ask
    options = (f"{ask.find}-{n}" if n > 1 else ask.find for n in range(1, MOST_ASKS + 2))
    return replace(ask, id=next(option for option in options if option not in taken))


def _ask(table: object, truss: Truss, values: Values) -> Ask:
    kind, entries = _kind_and_entries(as_table(table))
    if stray := [key for key in entries.values if key not in (*_FOR_ALL, *kind.keys)]:
        raise InputError(
            f'{listed(stray)} does not go with find = "{kind.find}", which takes '
            f"{listed(kind.keys) or 'no other keys'}. Remove it."
        )
    marking = _marking(entries, values)
    own = AskTable(entries, truss, values, lambda inner: _ask(inner, truss, values))
    return replace(kind.read(own), **marking)


def _kind_and_entries(table: Mapping[str, Any]) -> tuple[type[Ask], Entries]:
    if table.get("find") in FINDS:
        kind = kind_of(table["find"])
        keys = {"find": FIND_KEY, **kind.keys, **SHARED_KEYS}
        if table.keys() <= keys.keys():
            return kind, Entries(table, keys)
    # Something is spelled oddly, and any kind may hold the word that was meant.
    from autograder.asks.registry import ASK_KEYS, ASKS

    entries = Entries(table, ASK_KEYS)
    written = str(entries.need("find"))
    for kind in ASKS.values():
        if written.lower().rstrip("s") in kind.mistaken_for:
            raise InputError(f'unknown find "{written}". Did you mean "{kind.find}"?')
    return kind_of(entries.choice("find", FINDS)), entries


def _marking(entries: Entries, values: Values) -> dict[str, Any]:
    found: dict[str, Any] = {"id": new_name(entries.get("id"))} if "id" in entries else {}
    for key in ("tolerance", "near"):
        if key in entries:
            with at(key):
                found[key] = read_tolerance(entries.get(key))
    with at("weight"):
        weight = values.value(entries.get("weight", 1), "ratio").fraction
        if weight is None or weight < 0:
            raise InputError("it must be a plain number, zero or more. Write one such as 2.")
    return found | {"weight": weight}
