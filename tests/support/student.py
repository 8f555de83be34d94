"""A simulated student's working, in NumPy, on a spelled-out truss file with no symbols.

It shares no code with the package. Answers are floats by short field id, in the asked units.
"""

import copy
import itertools
from fractions import Fraction
from functools import cache

import numpy as np

from tests.support.stiffness import stiffness_solve, value

METRES = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
HEADINGS = {"up": (0, 1, 0), "down": (0, -1, 0), "left": (-1, 0, 0), "right": (1, 0, 0)}
_WORDS = ("title", "statement", "units", "redundants", "rigid", "ends", "holds", "ask", "only")


@cache
def _float(written):
    try:
        return float(Fraction(written))
    except ValueError:
        return value(written)


def in_floats(spelled):
    if isinstance(spelled, dict):
        return {k: v if k in _WORDS else in_floats(v) for k, v in spelled.items()}
    return [in_floats(part) for part in spelled] if isinstance(spelled, list) else _float(spelled)


def rounded(number, figures=3):
    return float(f"{number:.{figures}g}")


class Student:
    """`redundants` are released for the unit load, as the statement of the problem says."""

    def __init__(self, spelled, redundants=()):
        self.file, self.redundants = in_floats(spelled), redundants
        self.joints = {name: np.array(place) for name, place in self.file["joints"].items()}
        self.members = self.file["members"]
        self.axes = "xyz"[: len(next(iter(self.joints.values())))]
        units = self.file["units"]
        self.scale = METRES[units["length"]] / METRES[units["displacement"]]
        self.asks = {ask["id"]: ask for ask in self.file["ask"] if "id" in ask}

    def edited(self, change):
        """The same student with a misread file. `change` alters a copy of it."""
        file = copy.deepcopy(self.file)
        change(file)
        return Student(file, self.redundants)

    def length(self, name):
        a, b = self.members[name]["ends"]
        return float(np.linalg.norm(self.joints[b] - self.joints[a]))

    def pull(self, name, joint):
        [other] = (end for end in self.members[name]["ends"] if end != joint)
        return (self.joints[other] - self.joints[joint]) / self.length(name)

    def statics(self, cause="all"):
        """Every member force and reaction, asked or not."""
        return self._named(stiffness_solve(self.file, cause=cause))

    def unit_loads(self, ask):
        if ask["find"] in ("deflection", "camber"):
            way = ask.get("direction", "down")
            way = HEADINGS[way][: len(self.axes)] if isinstance(way, str) else in_floats(way)
            return {ask["joint"]: np.array(way) / np.linalg.norm(way)}
        a, b = ask.get("joints") or self.members[ask["member"]]["ends"]
        span = self.joints[b] - self.joints[a]
        push = span / np.linalg.norm(span)
        if ask["find"] == "rotation":
            push = np.array([-span[1], span[0]]) / (span @ span)
        return {a: -push, b: push}

    def virtual(self, ask):
        """By member: n in the released truss."""
        file = copy.deepcopy(self.file)
        for joint, _, axis in (name.partition(":") for name in self.redundants):
            if not axis:
                del file["members"][joint]
            elif not (left := [a for a in file["supports"][joint].get("holds", ()) if a != axis]):
                del file["supports"][joint]
            else:
                file["supports"][joint]["holds"] = left
        found = stiffness_solve(file, cause="loads", loads=self.unit_loads(ask))
        return self._tidy({name: found.forces.get(name, 0.0) for name in self.members})

    def stretch(self, name, force):
        member = self.members[name]
        return force / member.get("k", member.get("E", 1) * member.get("A", 1) / self.length(name))

    def terms(self, ask, forces=None, virtual=None):
        """The unit-load table's last column, from N by field id and n by member."""
        cause = ask.get("cause", "all")
        forces, virtual = forces or self.statics(cause), virtual or self.virtual(ask)
        terms = {}
        for name, member in self.members.items():
            heat = member.get("alpha", 0) * member.get("temperature", 0) * self.length(name)
            grown = self.stretch(name, forces[f"force:{name}"])
            grown += heat * (cause in ("all", "temperature"))
            grown += member.get("misfit", 0) * (cause in ("all", "misfit"))
            terms[name] = virtual[name] * grown * (1 if ask["find"] == "rotation" else self.scale)
        return terms

    def result(self, ask):
        if ask["find"] == "camber":
            return self._camber(ask)
        found = stiffness_solve(self.file, cause=ask.get("cause", "all"))
        if ask["find"] == "energy":
            energy = sum(n * self.stretch(name, n) for name, n in found.forces.items()) / 2
            if ask["kind"] == "potential":
                energy -= self._work(self.file["loads"], found)
            return energy * self.scale
        work = self._work(self.unit_loads(ask), found)
        return work * (1 if ask["find"] == "rotation" else self.scale)

    def answers(self, ids):
        found = self.statics() if any(id.startswith(("force:", "reaction:")) for id in ids) else {}
        for id, ask in self.asks.items():
            if id in ids:
                result = self.result(ask)
                found[id] = rounded(result, 12) if abs(result) > 1e-11 else 0.0
            if any(other.startswith(f"{id}:virtual:") for other in ids):
                found |= {f"{id}:virtual:{name}": n for name, n in self.virtual(ask).items()}
        return {id: float(found[id]) for id in ids}

    def by_joints(self, rng, known, loads=None, slip=None, figures=3):
        """Carry on from the `known` forces, joint by joint in a random order, rounding each.

        `slip(id, value)` may change a force as it is found. Gives None where joints get stuck.
        """
        known, loads = dict(known), self.file["loads"] if loads is None else loads
        while open_joints := [j for j in self.joints if self._unknown_at(j, known)]:
            shuffled = rng.sample(open_joints, len(open_joints))
            steps = (self._at_joint(joint, known, loads) for joint in shuffled)
            if not (step := next(filter(None, steps), None)):
                return None
            id, force = step
            known[id] = rounded(slip(id, force) if slip else force, figures)
        return known

    def acting_at(self, joint):
        """By field id: the direction of each member force and reaction on this joint."""
        here = (name for name, member in self.members.items() if joint in member["ends"])
        acting = {f"force:{name}": self.pull(name, joint) for name in here}
        support = self.file["supports"].get(joint, {})
        for i, axis in enumerate(self.axes):
            if axis in support.get("holds", ()) or support.get("normal", [0] * 3)[i]:
                acting[f"reaction:{joint}:{axis}"] = np.eye(len(self.axes))[i]
        return acting

    def _unknown_at(self, joint, known):
        return [id for id in self.acting_at(joint) if id not in known]

    def _at_joint(self, joint, known, loads):
        acting, unknown = self.acting_at(joint), self._unknown_at(joint, known)
        lines = np.array([acting[id] for id in unknown]).T
        if np.linalg.matrix_rank(lines, tol=1e-6) < len(unknown):
            return None
        rest = np.array(loads.get(joint, [0.0] * len(self.axes)), dtype=float)
        rest = rest + sum(known[id] * way for id, way in acting.items() if id in known)
        for row, left in zip(lines, rest, strict=True):
            if len(present := np.flatnonzero(abs(row) > 1e-9)) == 1:
                return unknown[present[0]], -left / row[present[0]]
        pairs = map(list, itertools.combinations(range(len(rest)), len(unknown)))
        rows = max(pairs, key=lambda rows: abs(np.linalg.det(lines[rows])))
        return unknown[0], np.linalg.solve(lines[rows], -rest[rows])[0]

    def _camber(self, ask):
        n = stiffness_solve(self.file, cause="loads", loads=self.unit_loads(ask)).forces
        sag = self._work(self.unit_loads(ask), stiffness_solve(self.file, cause="loads"))
        rise = _float(ask["rise"]) if "rise" in ask else sag
        return -rise * self.scale / sum(n[name] for name in ask["members"])

    def _work(self, loads, found):
        return float(sum(np.dot(load, found.displacements[j]) for j, load in loads.items()))

    def _named(self, found):
        named = {f"force:{name}": force for name, force in found.forces.items()}
        for joint, reaction in found.reactions.items():
            named |= {f"reaction:{joint}:{a}": r for a, r in zip(self.axes, reaction, strict=True)}
        return self._tidy(named)

    def _tidy(self, forces):
        floor = 1e-9 * max(1, *map(abs, forces.values()))
        return {id: float(force) if abs(force) > floor else 0.0 for id, force in forces.items()}
