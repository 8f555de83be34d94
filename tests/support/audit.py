"""The bank's fairness rules, checked afresh from what `key --json` prints.

It shares no code with the package: forces and movements come from the stiffness solve, and the
limits are the stated ones, without the margins that the generator keeps.
"""

import math
import re
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import numpy as np

from tests.support.audit_keys import KEYS
from tests.support.stiffness import stiffness_solve, value

TOLERANCE = 0.01
METRES = {"m": 1, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
NEWTONS = {"N": 1, "kN": 1000, "lbf": 4.4482216152605, "kip": 4448.2216152605}
# Modulus in GPa: yield in MPa, and expansion per °C.
MATERIALS = {200: (250, 12e-6), 70: (240, 23e-6), 69: (240, 23e-6), 12: (40, 5e-6)}
HEADINGS = {"up": (0, 1, 0), "down": (0, -1, 0), "left": (-1, 0, 0), "right": (1, 0, 0)}
MOVEMENTS = ("deflection", "separation", "rotation")
# Many students share a shape, so what depends on it alone is checked once.
_SHAPE_FAULTS = {}


@lru_cache(maxsize=100_000)
def number(written, symbols=()):
    """`symbols` are pairs of a name and its value."""
    try:
        return float(Fraction(written))
    except ValueError:
        return value(written, dict(symbols))


def in_floats(truss, point):
    """A non-linear member becomes a spring here: the bank's are all in determinate trusses."""

    def plain(item, key=""):
        if key in ("ends", "holds", "only"):
            return item
        if key.startswith("allow_"):
            return number(item.split()[0].strip("()"))  # A stress, in the file's units.
        if isinstance(item, dict):
            own = {k: plain(v, k) for k, v in item.items()}
            return own | _area_and_least_i(**own["section"]) if "section" in own else own
        return [plain(v) for v in item] if isinstance(item, list) else number(item, symbols)

    symbols = tuple((name, point.get(name, 1)) for name in truss.get("symbols", ()))
    tables = ("joints", "supports", "members", "loads")
    return truss | {key: {n: plain(v) for n, v in truss[key].items()} for key in tables}


def _area_and_least_i(diameter=0, wall=0, width=0, depth=0):
    if not diameter:
        return {"A": width * depth, "I": width * depth * min(width, depth) ** 2 / 12}
    bore = diameter - 2 * wall if wall else 0
    return {"A": math.pi * (diameter**2 - bore**2) / 4, "I": math.pi * (diameter**4 - bore**4) / 64}


def answer_of(result, truss, point):
    """A symbol that `point` does not give counts as 1. A word or a list is its text."""
    if result["value"] is not None:
        return result["value"]
    if result["exact"] is None:
        return result["text"]
    return number(result["exact"], tuple((name, point.get(name, 1)) for name in truss["symbols"]))


def three(x, rounding=ROUND_HALF_UP):
    return float(Context(prec=3, rounding=rounding).create_decimal(f"{x:.10g}"))


class Audit:
    """One variant: `truss` and `answers` as the key gives them."""

    def __init__(self, truss, answers):
        self.given, self.results = truss, answers
        # A symbol whose value is asked for takes the value that the key gives it.
        self.point = {a["symbol"]: answers[a["id"]]["value"] for a in truss["ask"] if "symbol" in a}
        self.answers = {id: answer_of(own, truss, self.point) for id, own in answers.items()}
        self.truss = self.at(self.point)
        self.joints = {name: np.array(place) for name, place in self.truss["joints"].items()}
        self.members = self.truss["members"]
        self.lengths = {
            n: math.dist(*map(self.joints.get, m["ends"])) for n, m in self.members.items()
        }
        self.d = len(next(iter(self.joints.values())))
        self.units = truss["units"]
        metres = METRES[self.units["length"]]
        self.pascals = NEWTONS[self.units["force"]] / metres**2
        self.to_answer = metres / METRES[self.units["displacement"]]
        self.to_small = metres / METRES["mm" if self.units["length"] in ("m", "mm") else "in"]

    def at(self, point):
        return in_floats(self.given, point)

    def faults(self, topics=()):
        """The entry's topics say how many redundants it has, and whether it may swing."""
        if "classify" in self.answers:
            return [*self.drawable(None), *self.classified()]
        # One of each pair of crossed wires is slack, so the pair counts as one member.
        pairs = sum("only" in member for member in self.members.values()) // 2
        spare = ("one redundant" in topics) + 2 * ("two redundants" in topics) + pairs
        ends = [member["ends"] for member in self.members.values()]
        holds = [(joint, support["holds"]) for joint, support in self.truss["supports"].items()]
        crossed = "cross without" in self.truss["statement"]
        shape = repr((self.truss["joints"], ends, holds, self.truss["ask"], topics, crossed))
        if shape not in _SHAPE_FAULTS:
            if self.redundants_and_motions() != (spare, int("hanging links" in topics)):
                return [f"unstable, or not of degree {spare}"]
            reached = () if spare else self.solvable(topics)
            _SHAPE_FAULTS[shape] = [*self.drawable(spare if crossed else 0), *reached]
        self.real = stiffness_solve(self.truss)
        checks = [_SHAPE_FAULTS[shape], self.keyed()]
        if self.point.keys() == set(self.truss.get("symbols", ())):
            checks += [self.plausible(), () if "angles" in topics else self.printable()]
        return [fault for check in checks for fault in check]

    def classified(self):
        redundants, motions = self.redundants_and_motions()
        stable = f"indeterminate to degree {redundants}" if redundants else "determinate"
        if self.answers["classify"] != ("unstable" if motions else stable):
            yield f"it is not {self.answers['classify']}"

    def redundants_and_motions(self):
        """A rigid body is a plane one."""
        index = {name: i * self.d for i, name in enumerate(self.joints)}
        rows = []
        for member in self.members.values():
            a, b = member["ends"]
            rows.append({a: self.joints[a] - self.joints[b], b: self.joints[b] - self.joints[a]})
        for joint, support in self.truss["supports"].items():
            rows += [{joint: np.eye(self.d)["xyz".index(axis)]} for axis in support["holds"]]
            rows += [{joint: np.eye(self.d)[i]} for i in np.flatnonzero(support.get("springs", 0))]
        matrix = np.zeros((len(rows), len(index) * self.d))
        for i, row in enumerate(rows):
            for joint, part in row.items():
                matrix[i, index[joint] : index[joint] + self.d] = part
        for body in self.truss.get("rigid", {}).values():
            xs, ys = ([index[joint] + axis for joint in body] for axis in (0, 1))
            turn = matrix[:, ys] @ [self.joints[j][0] for j in body]
            turn -= matrix[:, xs] @ [self.joints[j][1] for j in body]
            whole = [matrix[:, xs].sum(1), matrix[:, ys].sum(1), turn]
            matrix = np.column_stack([np.delete(matrix, xs + ys, 1), *whole])
        rank = np.linalg.matrix_rank(matrix, tol=1e-6)
        return matrix.shape[0] - rank, matrix.shape[1] - rank

    def drawable(self, crossings_meant):
        """With None, any number of members may cross."""
        places = {name: tuple(place) for name, place in self.truss["joints"].items()}
        ends = {name: member["ends"] for name, member in self.members.items()}
        if len({name.lower() for name in ends}) < len(ends):
            yield "member names differ only in case"
        crossings = 0
        for (one, a), (two, b) in combinations(ends.items(), 2):
            if shared := set(a) & set(b):
                corner = places[min(shared)]
                far = math.dist(*(places[j] for j in set(a) ^ set(b))) if len(shared) == 1 else 0
                p, q = (max(math.dist(corner, places[j]) for j in line) for line in (a, b))
                if (p * p + q * q - far * far) / (2 * p * q) > math.cos(math.radians(19.9)):
                    yield f"sliver between {one} and {two}"
            elif self.d == 2:
                crossings += _meet(*(complex(*places[j]) for j in (*a, *b)))
        if crossings_meant not in (None, crossings):
            yield "members cross"

    def solvable(self, topics):
        for ask in self.truss["ask"]:
            if ask.get("method") == "sections":
                yield from (f"no cut for {m}" for m in ask["members"] if not self.cut(m))
        if "compound truss" in topics or "rigid" in self.truss:
            return
        left = {name: set(member["ends"]) for name, member in self.members.items()}
        held = sum(len(support["holds"]) for support in self.truss["supports"].values())
        reactions_first = held <= 3 or "three-hinged arch" in topics
        free = [j for j in self.joints if reactions_first or j not in self.truss["supports"]]
        for joint in free * len(free):
            here = [name for name, ends in left.items() if joint in ends]
            left = {n: e for n, e in left.items() if len(here) > self.d or n not in here}
        if left:
            yield "the method of joints gets stuck"

    def cut(self, member):
        """Joints are lettered from the left, so a part is the first so many, less one for a bent
        cut. The member's force can be isolated if its wrench is independent of the others cut."""
        names = list(self.joints)
        firsts = [names[:count] for count in range(2, len(names) - 1)]
        for part in [*map(set, firsts), *({*first[:-2], first[-1]} for first in firsts[1:])]:
            wrenches = {}
            for name, bar in self.members.items():
                if len(part & set(bar["ends"])) == 1:
                    (x, y), (u, v) = (self.joints[end] for end in bar["ends"])
                    wrenches[name] = [u - x, v - y, x * v - y * u]
            if own := wrenches.pop(member, None):
                others = list(wrenches.values())
                ranks = [np.linalg.matrix_rank(w, tol=1e-6) for w in (others, [*others, own])]
                if ranks[1] > ranks[0]:
                    return True
        return False

    def plausible(self):
        pascals, degree = self.pascals, 5 / 9 if self.units["temperature"] == "F" else 1
        for name, member in self.members.items():
            if "E" in member:
                strength, alpha = MATERIALS[round(member["E"] * pascals / 1e9)]
                if abs(self.real.forces[name]) / member["A"] * pascals > strength * 1e6:
                    yield f"{name} yields"
                if abs(member.get("alpha", alpha * degree) / degree / alpha - 1) > 0.05:
                    yield f"{name} has another material's expansion"
            if abs(member.get("temperature", 0)) * degree > 60:
                yield f"{name} has an unlikely temperature"
        if all(member.keys() & {"E", "EA", "k"} for member in self.members.values()):
            size = np.ptp(list(self.joints.values()), axis=0).max()
            if max(map(np.linalg.norm, self.real.displacements.values())) > size / 250:
                yield "large deflection"

    def printable(self):
        """Coordinates are short decimals, and the key is exact unless π or an angle enters it."""
        for place in self.truss["joints"].values():
            if any(abs(part - round(part, 3)) > 1e-12 for part in place):
                yield "a coordinate is not round"
        rough = {
            id for id, result in self.results.items() if result["value"] and not result["exact"]
        }
        written = repr((self.members, self.given["ask"]))
        has_pi = "diameter" in written or "buckling" in written
        if not has_pi and any(not id.endswith(":angle") for id in rough):
            yield "the key is not exact"

    def keyed(self):
        """Each answer agrees with the stiffness solve, and is fair to ask."""
        expected = {f"force:{name}": force for name, force in self.real.forces.items()}
        for joint, reaction in self.real.reactions.items():
            expected |= {f"reaction:{joint}:{a}": r for a, r in zip("xyz", reaction, strict=False)}
        scale = max(map(abs, expected.values()))
        for ask in self.truss["ask"]:
            if ask["find"] in KEYS:
                expected |= KEYS[ask["find"]](self, ask)
            elif "id" in ask:
                expected |= yield from self.worked(ask)
        # A slack member keeps a trace of stiffness in the solve.
        noise = (1e-6 if "only" in repr(self.members) else 1e-9) * (scale + 1)
        for id, answer in self.answers.items():
            if isinstance(answer, str):
                agrees = answer == expected[id]
            else:
                floor = 0 if id.startswith("strain") else noise
                agrees = math.isclose(answer, expected[id], rel_tol=1e-7, abs_tol=floor)
            if not agrees:
                yield f"{id} is {answer}, and the stiffness solve gives {expected[id]}"

    def worked(self, ask):
        id, real = ask["id"], self.real.forces
        if abs(self.answers[id]) < 1e-9:
            yield f"{id} is zero"
            return {id: 0}
        unit = 1 if ask["find"] == "rotation" else self.to_answer
        loads = self.truss["loads"] if ask["find"] == "energy" else self.probe(ask)
        virtual = stiffness_solve(self.truss, cause="loads", loads=loads).forces

        def by_hand(keep):
            work = sum(keep(virtual[n]) * self.extension(n, real[n], keep) for n in self.members)
            if ask["find"] == "camber":
                return -work / sum(keep(virtual[name]) for name in ask["members"])
            power = next(iter(self.members.values())).get("law", {}).get("n", 1)
            share = {"strain": 1, "complementary": power}.get(ask.get("kind"), power + 1)
            return work * share / (power + 1)

        exact = by_hand(float)
        if ask["find"] in MOVEMENTS and "law" not in next(iter(self.members.values())):
            exact = _work(loads, self.real)
            for cause in self.causes() if len(self.causes()) > 1 else ():
                part = _work(loads, stiffness_solve(self.truss, cause=cause))
                if abs(part) < 3 * TOLERANCE * abs(exact):
                    yield f"{cause} hardly moves {id}"
        for rounding in (ROUND_HALF_UP, ROUND_HALF_EVEN):
            rough = by_hand(lambda x, rounding=rounding: three(x, rounding))
            if abs(rough - by_hand(float)) > TOLERANCE * abs(exact):
                yield f"three figures miss {id}"
        return {id: exact * unit} | {f"{id}:virtual:{name}": n for name, n in virtual.items()}

    def extension(self, name, force, keep):
        member, length, force = self.members[name], keep(self.lengths[name]), keep(force)
        if "law" in member:
            return math.copysign(
                (abs(force) / member["law"]["b"]) ** (1 / member["law"]["n"]), force
            )
        stiffness = member.get("k") or (member.get("EA") or member["E"] * member["A"]) / length
        heat = member.get("alpha", 0) * member.get("temperature", 0) * length
        return force / stiffness + heat + member.get("misfit", 0)

    def probe(self, ask):
        if ask["find"] in ("deflection", "camber"):
            return {ask["joint"]: HEADINGS[ask.get("direction", "down")][: self.d]}
        a, b = ask["joints"] if "joints" in ask else self.members[ask["member"]]["ends"]
        x, y = self.joints[b] - self.joints[a]
        size = math.hypot(x, y)
        push = np.array([x, y]) / size if "joints" in ask else np.array([-y, x]) / size**2
        return {a: -push, b: push}

    def causes(self):
        found = ["loads"] if self.truss["loads"] else []
        found += [
            k for k in ("temperature", "misfit") if any(k in m for m in self.members.values())
        ]
        return found + ["settlement"] * any(
            "settlement" in s for s in self.truss["supports"].values()
        )

    def finals(self):
        """The numbers that are worked out from forces; or, where none is asked, all the others."""
        numbers = {id: x for id, x in self.answers.items() if not isinstance(x, str)}
        steps = ("force:", "reaction:", "gap:", "flexibility:")
        beyond = [id for id in numbers if not id.startswith(steps) and ":virtual:" not in id]
        return {id: numbers[id] for id in beyond or numbers}

    def unit_load_forces(self):
        return {id: answer for id, answer in self.answers.items() if ":virtual:" in id}

    def data(self):
        """Each kind of datum that the variant has, to see that it varies over a class."""
        found = {"geometry": self.given["joints"], "loads": self.given["loads"]}
        for key in ("A", "EA", "section", "weight", "k", "law", "temperature", "misfit"):
            if key != "A" or self.truss["loads"] or "cross" in self.truss["statement"]:
                found[key] = [m[key] for m in self.given["members"].values() if key in m]
        # What is asked for as a symbol is written alike for everyone.
        sought = [
            kind
            for kind, data in found.items()
            if self.point.keys() & set(re.findall(r"\w+", repr(data)))
        ]
        return {kind: repr(data) for kind, data in found.items() if data and kind not in sought}


def agreement(values):
    """The share of pairs of students in which one's answer would pass for the other's.

    None stands for a student who was not asked. A zero-force member does not count.
    """
    asked = np.array([v for v in values if v])
    near = np.abs(asked[:, None] - asked) <= TOLERANCE * np.maximum.outer(abs(asked), abs(asked))
    return (near.sum() - len(asked)) / (len(values) * (len(values) - 1))


def copied_share(forces):
    """What a classmate's unit-load forces earn: the share of boxes that pass, zeros too, and the
    share of pairs of students for whom they all do. Each student has a mapping by field id."""
    ids = sorted(set().union(*forces))
    table = np.array([[own.get(id, np.nan) for id in ids] for own in forces])
    passes = np.abs(table[:, None] - table) <= TOLERANCE * np.abs(table) + 1e-12
    shares = passes.sum(2) / [len(own) for own in forces]
    others = shares[~np.eye(len(forces), dtype=bool)]
    return others.mean(), (others == 1).mean()


def _work(loads, result):
    return sum(np.dot(load, result.displacements[joint]) for joint, load in loads.items())


def _meet(a, b, c, d):
    """Whether the segments ab and cd, as complex numbers, touch."""
    p, q = (c - a) / (b - a), (d - a) / (b - a)
    if abs(p.imag - q.imag) < 1e-12:
        return abs(p.imag) < 1e-9 and min(p.real, q.real) <= 1 and max(p.real, q.real) >= 0
    t = p.imag / (p.imag - q.imag)
    return -1e-9 <= t <= 1 + 1e-9 and -1e-9 <= (p + t * (q - p)).real <= 1 + 1e-9
