"""A whole problem worked as a student works it: reactions, joints or a cut, and then the sums.

It shares no code with the package. Forces are floats by short field id, asked or not.
"""

import copy
import itertools
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from tests.support.simulated import strength
from tests.support.stiffness import stiffness_solve
from tests.support.student import Student, in_floats, rounded

MOVEMENTS = ("deflection", "separation", "camber")


class CannotWorkError(Exception):
    """This problem gives no chance of doing what the simulated student was to do."""


@dataclass(frozen=True)
class Brief:
    """What a student works from. `ids` are the boxes, and `words` the answers that are no number.

    `symbols` have the value 1 unless they are given one. `changes` are what was misread.
    """

    spelled: Mapping
    redundants: tuple[str, ...]
    ids: tuple[str, ...]
    words: Mapping[str, str] = field(default_factory=dict)
    symbols: Mapping[str, float] = field(default_factory=dict)
    changes: tuple[Callable[[dict], None], ...] = ()

    def file(self):
        names = self.spelled.get("symbols", ())
        symbol = re.compile(rf"\b({'|'.join(names)})\b")

        def read(part, key=""):
            if key in ("ends", "holds", "only"):
                return part
            if isinstance(part, dict):
                return {name: read(item, name) for name, item in part.items()}
            if isinstance(part, list):
                return [read(item) for item in part]
            if key.startswith("allow_"):
                amount, _, unit = part.rpartition(" ")
                return [read(amount), float("/" in unit)]
            if names and isinstance(part, str):
                part = symbol.sub(lambda found: f"({self.symbols.get(found[0], 1)})", part)
            return in_floats(part)

        data = {key: read(self.spelled[key]) for key in ("joints", "members", "supports", "loads")}
        file = {key: table for key, table in self.spelled.items() if key != "symbols"} | data
        for member in file["members"].values():
            if "only" in member and not {"E", "EA", "k"} & member.keys():
                member["EA"] = 1e-3  # As books take counters: so light that only one is taut.
        for change in self.changes:
            change(file)
        return file


class HandSolver(Student):
    """`figures` is how far each step is rounded, and `angles` how each direction is."""

    def __init__(self, brief, figures=4, angles=None):
        super().__init__(brief.file(), brief.redundants)
        self.brief, self.ids, self.figures, self.angles = brief, brief.ids, figures, angles
        self.sought = {ask["symbol"] for ask in self.file["ask"] if "symbol" in ask}
        self.in_symbols = bool(set(brief.spelled.get("symbols", ())) - self.sought)
        self.scale = 1 if self.in_symbols else self.scale

    def but(self, change=None, **habits):
        """The same student with other habits, or with a file that `change` has altered."""
        brief = replace(self.brief, changes=(*self.brief.changes, change)) if change else self.brief
        return HandSolver(brief, **{"figures": self.figures, "angles": self.angles} | habits)

    def with_symbol(self, name, value):
        return HandSolver(replace(self.brief, symbols={name: value}))

    @cached_property
    def loads(self):
        """At every joint, with half of each member's weight."""
        given = self.file["loads"]
        loads = {j: np.array(given.get(j, [0.0] * len(self.axes))) for j in self.joints}
        for name, member in self.members.items():
            for end in member["ends"]:
                loads[end][1] -= member.get("weight", 0) * self.length(name) / 2
        return loads

    def pull(self, name, joint):
        true = super().pull(name, joint)
        return self.angles(true) if self.angles else true

    def stretch(self, name, force):
        if law := self.members[name].get("law"):
            return math.copysign((abs(force) / law["b"]) ** (1 / law["n"]), force)
        member = self.members[name]
        return force / member.get("k", strength.rigidity(member) / self.length(name))

    @cached_property
    def true_forces(self):
        forces = self.statics()
        # The oracle leaves a trace of force in a slack member.
        floor = 1e-6 * max(map(abs, forces.values()))
        return {id: force if abs(force) > floor else 0.0 for id, force in forces.items()}

    @property
    def asked_forces(self):
        return [id for id in self.ids if id.startswith(("force:", "reaction:"))]

    @property
    def by_sections(self):
        return any(ask.get("method") == "sections" for ask in self.file["ask"])

    @property
    def reactions_come_first(self):
        """Whether the balance of the whole truss gives them."""
        count = sum(len(support.get("holds", "n")) for support in self.file["supports"].values())
        return count == 3 * (len(self.axes) - 1)

    def exact(self):
        """Every box, with nothing rounded on the way."""
        return self.sheet(self.true_forces)

    def sheet(self, forces, virtual=None):
        """Every box from these real forces. `virtual(ask)` gives the n, if not the true ones."""
        found = dict(forces)
        for ask in self.file["ask"]:
            found |= self.answers_to(ask, forces, virtual)
        if any(id.startswith("gap:") for id in self.ids):
            found |= self._compatibility()
        numbers = [id for id in self.ids if id not in self.brief.words]
        if missing := [id for id in numbers if id not in found]:
            raise CannotWorkError(f"no method for {missing[0]}")
        return {id: float(found[id]) if abs(found[id]) > 1e-11 else 0.0 for id in numbers}

    def answers_to(self, ask, forces, virtual=None):
        if ask["find"] in strength.KINDS:
            return strength.KINDS[ask["find"]](self, ask, forces)
        if ask["find"] == "energy":
            return {ask["id"]: self._energy(ask, forces)}
        if ask["find"] not in (*MOVEMENTS, "rotation"):
            return {}
        n = (virtual or self.virtual)(ask)
        movement = self._camber_from if ask["find"] == "camber" else self._movement
        steps = {f"{ask['id']}:virtual:{name}": force for name, force in n.items()}
        return steps | {ask["id"]: movement(ask, forces, n)}

    def work(self, rng, reactions=None, slip=None):
        """The real forces, step by step. `slip(id, value)` may change one as it is found."""
        if self.redundants or "rigid" in self.file or self._supports_with("springs"):
            raise CannotWorkError("it takes more than joints or a cut")
        known = self.first_reactions() if reactions is None else reactions
        if self.by_sections and len(self.file["ask"]) == 1:
            return self.true_forces | known | self._by_cuts(rng, known, slip)
        return self._joint_by_joint(rng, known, self.loads, slip)

    def work_virtual(self, rng, ask, slip=None):
        """By member: n, step by step."""
        loads = {joint: list(load) for joint, load in self.unit_loads(ask).items()}

        def change(file):
            file["loads"] = loads
            for member in file["members"].values():
                member.pop("weight", None)

        unit = self.but(change)
        found = unit._joint_by_joint(rng, unit.first_reactions("loads"), loads, slip)
        return {name: found[f"force:{name}"] for name in self.members}

    def first_reactions(self, cause="all"):
        if not self.reactions_come_first:
            return {}
        found = self.statics(cause).items()
        return {id: rounded(r, self.figures) for id, r in found if id.startswith("reaction:")}

    def with_redundants(self, values):
        """The real forces by statics alone, with these values for the redundants."""
        file, given = copy.deepcopy(self.file), {}
        loads = copy.deepcopy(self.loads)
        for name, size in values.items():
            joint, _, axis = name.partition(":")
            if axis:
                loads[joint][self.axes.index(axis)] += size
                support = file["supports"][joint]
                support["holds"] = [held for held in support.get("holds", ()) if held != axis]
                if "springs" in support:
                    support["springs"][self.axes.index(axis)] = 0.0
            else:
                for end in file["members"].pop(name)["ends"]:
                    loads[end] += size * self.pull(name, end)
            given[f"{'reaction' if axis else 'force'}:{name}"] = size
        found = self._named(stiffness_solve(file, cause="loads", loads=loads))
        return dict.fromkeys(self.true_forces, 0.0) | found | given

    def _compatibility(self):
        """The released truss's gaps and flexibilities."""
        none = dict.fromkeys(self.redundants, 0.0)
        released = self.with_redundants(none)
        pulled = {name: self.with_redundants(none | {name: 1.0}) for name in none}
        unit = {
            r: {m: pulled[r][f"force:{m}"] - released[f"force:{m}"] for m in self.members}
            for r in none
        }
        found, ask = {}, {"find": "deflection"}
        for first, n in unit.items():
            for second, other in unit.items():
                terms = (n[name] * self.stretch(name, other[name]) for name in self.members)
                found[f"flexibility:{first}:{second}"] = sum(terms) * self.scale
            settled = (
                (pulled[first][f"reaction:{j}:{axis}"] - released[f"reaction:{j}:{axis}"]) * move
                for j in self._supports_with("settlement")
                for axis, move in zip(
                    self.axes, self.file["supports"][j]["settlement"], strict=True
                )
            )
            members = sum(self.terms(ask, released, n).values())
            found[f"gap:{first}"] = members - sum(settled) * self.scale
        return found

    def _joint_by_joint(self, rng, known, loads, slip):
        """From one end to the other, or inward from both. Each joint is finished when begun."""
        order = sorted(self.joints, key=lambda joint: tuple(self.joints[joint]))
        middle = (self.joints[order[0]][0] + self.joints[order[-1]][0]) / 2
        inward = sorted(order, key=lambda joint: -abs(self.joints[joint][0] - middle))
        order = rng.choice([order, order, order[::-1], inward])
        known = dict(known)
        while any(self._unknown_at(joint, known) for joint in order):
            ready = (j for j in order if self._unknown_at(j, known))
            joint = next((j for j in ready if self._at_joint(j, known, loads)), None)
            if joint is None:
                raise CannotWorkError("no joint has few enough unknowns")
            while self._unknown_at(joint, known):
                id, force = self._at_joint(joint, known, loads)
                force = force if abs(force) > 1e-9 else 0.0
                known[id] = rounded(slip(id, force) if slip else force, self.figures)
        return known

    def _by_cuts(self, rng, known, slip):
        """Each asked force from one side of the smallest cut that gives it."""
        known, sides = dict(known), list(self._sides(rng.choice([1, 1, -1])))
        asked = [id for id in self.asked_forces if id.startswith("force:")]
        sides.sort(key=lambda side: (-len(self._cut(side).keys() & asked), len(self._cut(side))))
        # Some take the last force from the ones before it, and some from its own equation.
        chained, found = rng.random() < 0.5, {}
        for id in asked:
            forces = (self._from_side(side, id, known) for side in sides if id in self._cut(side))
            force = next((force for force in forces if force is not None), None)
            if force is None:
                raise CannotWorkError(f"no cut gives {id}")
            found[id] = rounded(slip(id, force) if slip else force, self.figures)
            if chained and len(found) > 1:
                known |= found
        return found

    def _sides(self, way):
        """The sets of joints that lie to one side of a cut, which may bend round a joint."""
        along = {joint: round(way * place[0], 9) for joint, place in self.joints.items()}
        for station in sorted(set(along.values()))[:-1]:
            before = {joint for joint in along if along[joint] < station}
            here = [joint for joint in along if along[joint] == station]
            for count in range(1, len(here) + 1):
                yield from (before | set(some) for some in itertools.combinations(here, count))

    def _cut(self, side):
        """By field id: the end of each cut member that is on this side."""
        ends = {name: side.intersection(m["ends"]) for name, m in self.members.items()}
        return {f"force:{name}": kept.pop() for name, kept in ends.items() if len(kept) == 1}

    def _from_side(self, side, id, known):
        def effect(joint, force):
            x, y = self.joints[joint]
            return np.array([force[0], force[1], x * force[1] - y * force[0]])

        acting = {f: effect(j, self.pull(f[6:], j)) for f, j in self._cut(side).items()}
        rest = np.zeros(3)
        for joint in sorted(side):
            rest += effect(joint, self.loads[joint])
            held = self.acting_at(joint).items()
            acting |= {f: effect(joint, way) for f, way in held if f.startswith("reaction:")}
        rest += sum(known[f] * acting.pop(f) for f in list(acting) if f in known)
        own = acting.pop(id)
        # An equation in which no other unknown has a term, and the simplest such.
        others = np.array([*acting.values(), np.zeros(3)])
        _, sizes, rows = np.linalg.svd(others)
        free = [np.eye(3)[i] for i in (0, 1) if not others[:, i].any()]
        for equation in [*free, *rows[int(np.sum(sizes > 1e-9)) :]]:
            if abs(equation @ own) > 1e-6:
                return float(-(equation @ rest) / (equation @ own))
        return None

    def _movement(self, ask, forces, n):
        cause = ask.get("cause", "all")
        if self.redundants and cause != "all":
            return self.result(ask)
        if ask.get("method") == "potential-energy" and (spring := self._spring_at(ask)):
            name, sense = spring
            return sense * self.stretch(name, forces[f"force:{name}"]) * self.scale
        if cause not in ("all", "loads"):
            forces = dict.fromkeys(forces, 0.0)
        terms = self.terms(ask, forces, n).values()
        return sum(rounded(term, self.figures) for term in terms) + self._from_supports(ask)

    def _from_supports(self, ask):
        """What the supports' movement adds to the members' sum."""
        if not self._supports_with("settlement") and not self._supports_with("springs"):
            return 0.0
        return self.result(ask) - sum(self.terms(ask).values())

    def _supports_with(self, key):
        return [joint for joint, support in self.file["supports"].items() if key in support]

    def _spring_at(self, ask):
        """The member whose stretch is this movement, and the sign of that."""
        [(joint, way)] = self.unit_loads(ask).items()
        for name, member in self.members.items():
            others = set(member["ends"]) - {joint}
            held = len(others) == 1 and others <= set(self.file["supports"])
            if held and abs(along := self.pull(name, joint) @ way) > 0.999:
                return name, -along
        return None

    def _energy(self, ask, forces):
        total = 0.0
        for name, member in self.members.items():
            force, power = forces[f"force:{name}"], member.get("law", {"n": 1})["n"]
            share = {"strain": 1, "complementary": power, "potential": -power}[ask["kind"]]
            total += force * self.stretch(name, force) * share / (1 + power)
        for joint in self._supports_with("springs"):
            springs = zip(self.axes, self.file["supports"][joint]["springs"], strict=True)
            stored = sum(forces[f"reaction:{joint}:{a}"] ** 2 / k for a, k in springs if k) / 2
            total += -stored if ask["kind"] == "potential" else stored
        return total * self.scale

    def _camber_from(self, ask, forces, n):
        sag = sum(self.terms(ask | {"cause": "loads"}, forces, n).values())
        rise = float(ask["rise"]) * self.scale if "rise" in ask else sag
        return -rise / sum(n[name] for name in ask["members"])


def whole_degrees(way):
    """A direction as it is after its angle has been rounded."""
    if len(way) == 3:
        return np.cos(np.radians(np.round(np.degrees(np.arccos(way))))).round(12)
    angle = math.radians(round(math.degrees(math.atan2(way[1], way[0]))))
    return np.array([math.cos(angle), math.sin(angle)]).round(12)


def two_figures(way):
    return np.array([rounded(part, 2) for part in way])


def three_figures(way):
    return np.array([rounded(part, 3) for part in way])
