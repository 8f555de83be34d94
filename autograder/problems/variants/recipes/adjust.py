"""An assignment's changes to a problem file: its units, ranges, size, asks and wording."""

from collections.abc import Mapping
from typing import Any

from autograder.base.errors import InputError, at, unknown
from autograder.base.keys import Entries
from autograder.problems.file_keys import TRUSS_KEYS
from autograder.problems.read import read_units
from autograder.problems.variants.recipes.choices import names_used, unit_of
from autograder.problems.variants.recipes.keys import SHAPE_KEYS, SYSTEMS, VERSION_KEYS


def adjusted(file: Entries, changes: Entries) -> dict[str, Any]:
    """The file's tables as the assignment wants them."""
    tables = _version(file, changes.choice("units", SYSTEMS))
    tables |= {key: changes.get(key) for key in ("title", "statement", "ask") if key in changes}
    if "shape" in changes:
        with at("shape"):
            tables["shape"] = _shape(Entries(tables, VERSION_KEYS), changes)
    if "random" in changes:
        tables["random"] = _ranges(Entries(tables, VERSION_KEYS), changes.table("random"))
    return tables


def _version(file: Entries, system: str) -> dict[str, Any]:
    tables = {key: value for key, value in file.values.items() if key in VERSION_KEYS}
    if system == "US":
        with at("[us]"):
            version = Entries(file.table("us"), VERSION_KEYS)
            for key, value in version.values.items():
                both = isinstance(value, Mapping) and isinstance(tables.get(key), Mapping)
                tables[key] = {**tables[key], **value} if both and key != "units" else value
    if system and _customary(tables) != (system == "US"):
        mend = "add a [us] table to it" if system == "US" else "rewrite it in SI units"
        raise InputError(f'it has no {system} version. Remove units = "{system}", or {mend}.')
    return tables


def _customary(tables: Mapping[str, Any]) -> bool:
    own = {"units": tables["units"]} if "units" in tables else {}
    return read_units(Entries(own, TRUSS_KEYS)).customary


def _shape(file: Entries, changes: Entries) -> dict[str, Any]:
    if "shape" not in file:
        raise InputError(
            "this problem lists its own joints, so it has no [shape] to change. "
            "Change its sizes with `random`, or choose a problem that has a shape."
        )
    own, new = (Entries(entries.table("shape"), SHAPE_KEYS) for entries in (file, changes))
    return own.values | new.values


def _ranges(file: Entries, changes: Mapping[str, Any]) -> dict[str, Any]:
    table = dict(file.table("random"))
    own = dict(table)
    for written in table.values():
        if isinstance(written, list) and written and isinstance(written[0], Mapping):
            own |= written[0]
    used = names_used(Entries(file.values | {"random": changes}, VERSION_KEYS))
    for name, written in changes.items():
        rows = isinstance(written, list) and any(isinstance(row, Mapping) for row in written)
        with at("random"):
            if name not in own and name not in used and not rows:
                raise unknown("name", name, own)
        table[name] = _range(own.get(name), written)
    return table


def _range(old: object, new: Any) -> Any:
    """A range may change one end alone, and bare numbers keep the unit of what they replace."""
    unit = unit_of(old)
    if isinstance(new, Mapping):
        whole = "from" in new and "to" in new and ("step" in new or unit_of(new))
        base = old if isinstance(old, Mapping) and not whole else {}
        return {**base, **({"unit": unit} if unit and not unit_of(new) else {}), **new}
    if isinstance(new, list):
        return [item if isinstance(item, Mapping) else _range(old, item) for item in new]
    return f"{new} {unit}" if unit and isinstance(new, int | float) else new
