"""The [members] and [defaults] tables."""

from collections.abc import Mapping
from typing import Any

from autograder.asks.values import Values, known_name, new_name
from autograder.base.errors import InputError, at, listed, nearest
from autograder.base.keys import Entries, Keys, as_table
from autograder.mechanics.truss import Law, Member
from autograder.mechanics.vectors import Vector
from autograder.problems.file_keys import LAW_KEYS, MEMBER_KEYS, PROPERTY_KEYS
from autograder.quantities.units import Kind

MEASURED_IN: Mapping[str, Kind] = {
    "E": "stress",
    "A": "area",
    "k": "stiffness",
    "alpha": "expansion",
    "temperature": "temperature",
    "misfit": "length",
}
_STIFFNESSES = ({"E", "A"}, {"k"}, {"law"})
_ANY_STIFFNESS = frozenset().union(*_STIFFNESSES)


def read_members(file: Entries, joints: Mapping[str, Vector], values: Values) -> dict[str, Member]:
    table = file.table("defaults")
    with at("[defaults]"):
        defaults = _properties(_entries(table, PROPERTY_KEYS), values)
    members = {}
    for name, written in file.table("members").items():
        with at(f"[members] {name}"):
            own = _entries({"ends": written} if isinstance(written, list) else written, MEMBER_KEYS)
            properties = _over(defaults, _properties(own, values))
            members[new_name(name)] = Member(_ends(name, own, joints), **properties)
    return members


def _entries(table: object, keys: Keys) -> Entries:
    if not as_table(table).keys().isdisjoint(("AE", "EA")):
        raise InputError(
            "give E and A separately, in place of AE: any two values with that product. "
            'For an answer over AE, write E = "E" and A = "A", with symbols = ["A", "E"].'
        )
    return Entries(table, keys)


def _properties(entries: Entries, values: Values) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, written in entries.values.items():
        if key == "ends":
            continue
        with at(key):
            if key == "law":
                found[key] = _law(Entries(written, LAW_KEYS), values)
            elif key in ("E", "A", "k"):
                found[key] = values.positive(written, MEASURED_IN[key])
            else:
                found[key] = values.value(written, MEASURED_IN[key])
    if len(found) > 1 and sum(not group.isdisjoint(found) for group in _STIFFNESSES) > 1:
        raise InputError("the stiffness is given twice. Keep one of: E with A, k, or law.")
    return found


def _law(entries: Entries, values: Values) -> Law:
    b, n = (values.positive(entries.need(key), "ratio") for key in "bn")
    if n.symbols or not 0.05 <= float(n) <= 20:
        raise InputError('n must be a number from 1/20 to 20. Write one such as "1/3".')
    return Law(b, n)


def _over(defaults: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """A member's own kind of stiffness replaces a default of another kind."""
    merged = {**defaults, **own}
    if not _ANY_STIFFNESS.isdisjoint(own):
        for group in _STIFFNESSES:
            if group.isdisjoint(own):
                merged = {key: value for key, value in merged.items() if key not in group}
    if merged.get("temperature") and "alpha" not in merged:
        raise InputError(
            "it has a temperature, but alpha is missing. Give the expansion per degree, "
            "such as alpha = 12e-6, here or under [defaults]."
        )
    return merged


def _ends(name: str, own: Entries, joints: Mapping[str, Vector]) -> tuple[str, str]:
    ends = own.names("ends") if "ends" in own else _ends_in_name(name.strip(), joints)
    if len(ends) != 2:
        raise InputError('a member has two ends. Write ends = ["A", "B"].')
    first, second = known_name(ends[0], "joint", joints), known_name(ends[1], "joint", joints)
    if joints[first] == joints[second]:
        raise InputError(
            f"it has zero length, because its ends {first} and {second} are at the same point. "
            "Move one of them, or remove the member."
        )
    return first, second


def _ends_in_name(name: str, joints: Mapping[str, Vector]) -> tuple[str, ...]:
    splits = [(name[:i], name[i:].lstrip("-_– ")) for i in range(1, len(name))]
    fits = list(dict.fromkeys(pair for pair in splits if pair[0] in joints and pair[1] in joints))
    if len(fits) == 1:
        return fits[0]
    if fits:
        readings = listed((f"{a} to {b}" for a, b in fits), "or")
        raise InputError(f'it could run from {readings}. Say which, with ends = ["A", "B"].')
    stray = next((b if a in joints else a for a, b in splits if a in joints or b in joints), name)
    close = nearest(stray, joints) if stray != name else None
    mend = f'Did you mean "{close}"? Otherwise' if close else f"The joints are {listed(joints)}:"
    raise InputError(
        f'unknown joint "{stray}" in its name. {mend} name the member after its two joints, '
        'or give ends = ["A", "B"].'
    )
