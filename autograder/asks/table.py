"""One [[ask]] table, and the keys that several kinds of ask share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from autograder.asks.values import Values, known_name
from autograder.base.errors import InputError, unknown
from autograder.base.keys import NAME, NAMES, VALUE, Entries, Key, Keys
from autograder.mechanics.truss import Truss
from autograder.quantities.tolerance import TOLERANCE

FORCE_METHODS = ("joints", "sections")
MOVEMENT_METHODS = ("unit-load", "castigliano", "engesser", "potential-energy", "stiffness")
SHARED_KEYS: Keys = {
    "id": Key("The name of the answer field.", NAME),
    "members": Key('The members, such as ["AB", "BC"].', NAMES),
    "member": Key('The member, such as "AB".', NAME),
    "joint": Key('The joint, such as "C".', NAME, "node at"),
    "method": Key("The method to use.", {"enum": [*FORCE_METHODS, *MOVEMENT_METHODS]}),
    "weight": Key("This ask's share of the points, against 1 for the others.", VALUE),
    "tolerance": Key("How near these answers must be.", TOLERANCE),
    "near": Key("A wider band that earns part credit.", TOLERANCE),
}


def shared_keys(*names: str) -> dict[str, Key]:
    return {name: SHARED_KEYS[name] for name in names}


@dataclass(frozen=True)
class AskTable:
    entries: Entries
    truss: Truss
    values: Values
    read_ask: Callable[[object], Any]  # Gives the ask in a table that is inside this one.

    def joint(self) -> str:
        return known_name(self.entries.need("joint"), "joint", self.truss.joints)

    def member(self) -> str:
        return self._member_named(self.entries.need("member"))

    def members(self) -> tuple[str, ...]:
        """Every member, unless the table names some."""
        names, members = self.entries.names("members"), self.truss.members
        if not members:
            raise InputError("there are no members. Ask for the reactions or a movement instead.")
        if "members" not in self.entries or (names == ("all",) and "all" not in members):
            return tuple(members)
        if not names:
            raise InputError("`members` is empty. Name at least one.")
        return tuple(dict.fromkeys(map(self._member_named, names)))

    def _member_named(self, written: object) -> str:
        """By its name, or by its two joints in either order."""
        name, members = str(written).strip(), self.truss.members
        if name in members:
            return name
        same = [n for n, m in members.items() if name in map("".join, (m.ends, m.ends[::-1]))]
        if len(same) != 1:
            raise unknown("member", name, members)
        return same[0]
