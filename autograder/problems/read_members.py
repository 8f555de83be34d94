"""The [members] and [defaults] tables."""

from collections.abc import Mapping
from typing import Any, Literal

from autograder.asks.values import Values, known_name, new_name
from autograder.base.errors import InputError, at, listed, located, nearest
from autograder.base.keys import Entries, as_choice, shown
from autograder.mechanics.data.cross_sections import CrossSection, Rectangle, Round
from autograder.mechanics.truss import Allowable, Law, Member
from autograder.mechanics.vectors import Vector
from autograder.problems.file_keys import LAW_KEYS, MEMBER_KEYS, PROPERTY_KEYS, SECTION_KEYS
from autograder.quantities.expression import read_measure
from autograder.quantities.units import Kind

MEASURED_IN: Mapping[str, Kind] = {
    "E": "stress",
    "A": "area",
    "k": "stiffness",
    "alpha": "expansion",
    "temperature": "temperature",
    "misfit": "length",
    "EA": "force",
    "I": "second moment",
    "effective_length": "ratio",
    "weight": "line load",
}
_SIGNED = ("alpha", "temperature", "misfit", "weight")
# What cannot stand beside each key. On a member, the key replaces a default of any of these.
_RIVALS = {
    "E": {"EA", "k", "law"},
    "EA": {"E", "k", "law"},
    "A": {"section", "k", "law"},
    "section": {"A", "I", "k", "law"},
    "I": {"section"},
    "k": {"E", "A", "EA", "section", "law"},
    "law": {"E", "A", "EA", "section", "k"},
}


def read_members(file: Entries, joints: Mapping[str, Vector], values: Values) -> dict[str, Member]:
    table = file.table("defaults")
    with at("[defaults]"):
        defaults = _properties(Entries(table, PROPERTY_KEYS), values)
    members = {}
    alike: dict[str, Member] = {}  # Most members are described just as another is.
    for name, written in file.table("members").items():
        try:
            own = Entries({"ends": written} if isinstance(written, list) else written, MEMBER_KEYS)
            described = _description(own)
            if described not in alike:
                alike[described] = Member(("", ""), **_over(defaults, _properties(own, values)))
            members[new_name(name)] = alike[described].between(_ends(name, own, joints))
        except InputError as error:
            raise located(error, f"[members] {name}") from None
    return members


def _description(own: Entries) -> str:
    """Equal for members that differ only in their ends."""
    properties = own.values.copy()
    properties.pop("ends", None)
    return repr(properties)


def _properties(entries: Entries, values: Values) -> dict[str, Any]:
    """By the names of Member's fields."""
    if "EA" in entries and "AE" in entries:
        raise InputError("EA and AE are the same thing. Keep one.")
    found: dict[str, Any] = {}
    for key, written in entries.values.items():
        if key != "ends":
            with at(key):
                field = {"AE": "EA", "only": "tension_only"}.get(key, key)
                found[field] = _property(field, written, values)
    if "section" in found and ("A" in found or "I" in found):
        raise InputError("a section gives both A and I. Keep the section, or keep A and I.")
    if any(not _RIVALS[key].isdisjoint(found) for key in found if key in _RIVALS):
        raise InputError("the stiffness is given twice. Keep one of: E with A, EA, k, or law.")
    return found


def _property(field: str, written: object, values: Values) -> object:
    if field == "law":
        return _law(Entries(written, LAW_KEYS), values)
    if field == "section":
        return _section(written, values)
    if field == "tension_only":
        return bool(as_choice(written, "choice", ["tension"]))
    if field in ("allow_tension", "allow_compression"):
        return _allowable(written, values)
    if field not in _SIGNED:
        return values.positive(written, MEASURED_IN[field])
    value = values.value(written, MEASURED_IN[field])
    if field == "weight" and value.sign() == -1:
        raise InputError("a weight acts downward already. Give it without the minus sign.")
    return value


def _section(written: object, values: Values) -> CrossSection:
    entries = Entries(written if isinstance(written, Mapping) else {}, SECTION_KEYS)
    sizes = {}
    for key, size in entries.values.items():
        with at(key):
            sizes[key] = values.positive(size, "length")
    if sizes.keys() == {"width", "depth"}:
        return Rectangle(**sizes)
    if sizes.keys() - {"wall"} != {"diameter"}:
        raise InputError(
            'write { diameter = "20 mm" } for a rod, { diameter = "60 mm", wall = "5 mm" } for a '
            'pipe, or { width = "50 mm", depth = "100 mm" }. For any other shape, give A and I.'
        )
    if Round(**sizes).bore.sign() == -1:
        raise InputError(
            "the wall is thicker than the pipe's radius. Give the outside diameter and the "
            "thickness of the wall, each with its unit."
        )
    return Round(**sizes)


def _allowable(written: object, values: Values) -> Allowable:
    amount, given = read_measure(written, names=values.names)
    if given is None and amount.symbols:
        sigma = any(name.startswith(("sigma", "σ")) for name in amount.symbols)
        meant: Literal["force", "stress"] = (
            "stress" if sigma and len(amount.symbols) == 1 else "force"
        )
        return Allowable(values.positive(written, meant), meant)
    for kind in ("force", "stress"):
        if given is not None and given.dimension == values.units.of(kind).dimension:
            return Allowable(values.positive(written, kind), kind)
    force, stress = ("8 kip", "20 ksi") if values.units.customary else ("20 kN", "150 MPa")
    raise InputError(
        f"{shown(written)} must be a force or a stress, and its unit says which. "
        f'Write one such as "{force}" or "{stress}".'
    )


def _law(entries: Entries, values: Values) -> Law:
    b, n = (values.positive(entries.need(key), "ratio") for key in "bn")
    if n.symbols or not 0.05 <= float(n) <= 20:
        raise InputError('n must be a number from 1/20 to 20. Write one such as "1/3".')
    return Law(b, n)


def _over(defaults: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """A member's own kind of stiffness replaces a default of another kind."""
    replaced = {rival for key in own for rival in _RIVALS.get(key, ())}
    merged = {key: value for key, value in defaults.items() if key not in replaced} | dict(own)
    if "I" in own and "section" in defaults and not {"k", "law"} & own.keys():
        merged.setdefault("A", defaults["section"].area)
    if "section" in merged:
        merged |= {"A": merged["section"].area, "I": merged["section"].least_I}
    if merged.get("temperature") and "alpha" not in merged:
        raise InputError(
            "it has a temperature, but alpha is missing. Give the expansion per degree, "
            "such as alpha = 12e-6, here or under [defaults]."
        )
    return merged


def _ends(name: str, own: Entries, joints: Mapping[str, Vector]) -> tuple[str, str]:
    ends = own.values.get("ends")
    first, second = ends if type(ends) is list and len(ends) == 2 else (None, None)
    if not (type(first) is str and type(second) is str and first in joints and second in joints):
        first, second = _ends_meant(name, own, joints)
    if joints[first] == joints[second]:
        raise InputError(
            f"it has zero length, because its ends {first} and {second} are at the same point. "
            "Move one of them, or remove the member."
        )
    return first, second


def _ends_meant(name: str, own: Entries, joints: Mapping[str, Vector]) -> tuple[str, str]:
    """Where they are not simply listed as the joints are named."""
    ends = own.names("ends") if "ends" in own else _ends_in_name(name.strip(), joints)
    if len(ends) != 2:
        raise InputError('a member has two ends. Write ends = ["A", "B"].')
    return known_name(ends[0], "joint", joints), known_name(ends[1], "joint", joints)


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
