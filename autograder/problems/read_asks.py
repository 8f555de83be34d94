"""The [[ask]] tables."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast, get_args

from autograder.base.errors import InputError, at, listed, unknown
from autograder.base.keys import Entries, as_list
from autograder.base.limits import MOST_ASKS, at_most
from autograder.mechanics import vectors
from autograder.mechanics.energy import KINDS
from autograder.mechanics.truss import Cause, Truss
from autograder.problems.file_keys import ASK_KEYS, FORCE_METHODS, MOVEMENT_METHODS
from autograder.problems.problem import Ask, Find
from autograder.problems.values import Values, known_name, new_name
from autograder.quantities.tolerance import read_tolerance

_MOVEMENT = ("id", "cause", "method", "working")
KEYS_OF: Mapping[Find, tuple[str, ...]] = {
    "reactions": (),
    "forces": ("members", "method"),
    "deflection": ("joint", "direction", *_MOVEMENT),
    "separation": ("joints", *_MOVEMENT),
    "rotation": ("member", *_MOVEMENT),
    "energy": ("id", "kind"),
    "camber": ("id", "joint", "members", "rise"),
}
_FOR_ALL = ("find", "id", "weight", "tolerance", "near")
_MOST_WORKED_MEMBERS = 200


def read_asks(written: object, truss: Truss, values: Values) -> tuple[Ask, ...]:
    with at("[[ask]]"):
        tables = [written] if isinstance(written, Mapping) else as_list(written)
    at_most(len(tables), MOST_ASKS, "asks", "Split the problem in two.")
    asks: list[Ask] = []
    for position, table in enumerate(tables, 1):
        with at(f"[[ask]] {position}"):
            asks.append(_named(_ask(Entries(table, ASK_KEYS), truss, values), asks))
    return tuple(asks)


def _named(ask: Ask, earlier: list[Ask]) -> Ask:
    taken = {other.id for other in earlier}
    if ask.id and ask.id in taken:
        raise InputError(f'the id "{ask.id}" is used twice. Give each ask its own.')
    if ask.id or "id" not in KEYS_OF[ask.find]:
        return ask
    options = (ask.find, *(f"{ask.find}-{n}" for n in range(2, MOST_ASKS + 2)))
    return replace(ask, id=next(option for option in options if option not in taken))


def _ask(entries: Entries, truss: Truss, values: Values) -> Ask:
    if str(entries.need("find")).lower().rstrip("s") in ("displacement", "movement", "sag"):
        raise InputError(f'unknown find "{entries.get("find")}". Did you mean "deflection"?')
    find = cast(Find, entries.choice("find", KEYS_OF))
    if stray := [key for key in entries.values if key not in (*_FOR_ALL, *KEYS_OF[find])]:
        raise InputError(
            f'{listed(stray)} does not go with find = "{find}", which takes '
            f"{listed(KEYS_OF[find]) or 'no other keys'}. Remove it."
        )
    parts = _marking(entries, values) | _subject(find, entries, truss, values)
    if "cause" in KEYS_OF[find]:
        parts |= _movement(entries, truss)
    return Ask(find, **parts)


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


def _subject(find: Find, entries: Entries, truss: Truss, values: Values) -> dict[str, Any]:
    match find:
        case "forces":
            members = _members(entries, truss) if "members" in entries else tuple(truss.members)
            return {"members": members, "method": entries.choice("method", FORCE_METHODS, "joints")}
        case "deflection":
            joint, written = _joint(entries, truss), entries.need("direction")
            with at("direction"):
                direction = vectors.normalised(values.direction(written))
            return {"joint": joint, "direction": direction, "heading": values.heading(direction)}
        case "separation":
            return {"joints": _pair(entries, truss)}
        case "rotation":
            if truss.dimensions == 3:
                raise InputError("a rotation needs a plane truss. Ask for deflections instead.")
            return {"member": _member(entries.need("member"), truss)}
        case "energy":
            return {"kind": entries.choice("kind", KINDS, "strain")}
        case "camber":
            return _camber(entries, truss, values)
    return {}


def _camber(entries: Entries, truss: Truss, values: Values) -> dict[str, Any]:
    with at("rise"):
        rise = values.value(entries.get("rise"), "length") if "rise" in entries else None
    return {
        "joint": _joint(entries, truss),
        "members": _members(entries, truss),
        "direction": values.direction("down"),
        "heading": "down",
        "rise": rise,
    }


def _movement(entries: Entries, truss: Truss) -> dict[str, Any]:
    usual = "potential-energy" if truss.rigid else "unit-load"
    method = entries.choice("method", MOVEMENT_METHODS, usual if truss.linear else "engesser")
    if method == "castigliano" and not truss.linear:
        raise InputError(
            "Castigliano's theorem holds only for linear members, where strain energy equals "
            'complementary energy, and this truss is non-linear. Use method = "engesser".'
        )
    if entries.flag("working"):
        mend = "Remove `working`."
        at_most(len(truss.members), _MOST_WORKED_MEMBERS, "virtual forces to ask for", mend)
    cause = entries.choice("cause", get_args(Cause), "all")
    return {"method": method, "cause": cause, "working": entries.flag("working")}


def _joint(entries: Entries, truss: Truss) -> str:
    return known_name(entries.need("joint"), "joint", truss.joints)


def _pair(entries: Entries, truss: Truss) -> tuple[str, ...]:
    entries.need("joints")
    joints = tuple(known_name(name, "joint", truss.joints) for name in entries.names("joints"))
    if len(joints) != 2 or truss.joints[joints[0]] == truss.joints[joints[1]]:
        raise InputError('a separation needs two joints that are apart. Write joints = ["A", "C"].')
    return joints


def _members(entries: Entries, truss: Truss) -> tuple[str, ...]:
    entries.need("members")
    names = entries.names("members")
    if names == ("all",) and "all" not in truss.members:
        return tuple(truss.members)
    if not names:
        raise InputError("`members` is empty. Name at least one.")
    return tuple(dict.fromkeys(_member(name, truss) for name in names))


def _member(written: object, truss: Truss) -> str:
    """By its name, or by its two joints in either order."""
    name = str(written).strip()
    if name in truss.members:
        return name
    same = [n for n, m in truss.members.items() if name in map("".join, (m.ends, m.ends[::-1]))]
    if len(same) != 1:
        raise unknown("member", name, truss.members)
    return same[0]
