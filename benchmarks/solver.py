"""Build and solve a Pratt truss with irrational lengths, beside other packages in the same run."""

import importlib
import statistics
import time
from collections.abc import Callable, Collection, Iterator
from typing import Any, NamedTuple

from autograder.mechanics.solve import solve
from autograder.problems.read import read_problem
from autograder.quantities import number, surds
from benchmarks.targets import Line

WIDTH, HEIGHT, LOAD, AE = 3, 2, 10, 300_000


class Pratt(NamedTuple):
    joints: dict[str, tuple[int, int]]
    members: list[tuple[str, str]]
    loaded: list[str]
    pin: str
    roller: str


Solver = Callable[[Pratt], float]


def pratt(panels: int) -> Pratt:
    """4·panels − 3 members, with diagonals of length √13."""
    inner = range(1, panels)
    joints = {f"L{i}": (WIDTH * i, 0) for i in range(panels + 1)}
    joints |= {f"U{i}": (WIDTH * i, HEIGHT) for i in inner}
    members = [("L0", "U1"), (f"L{panels}", f"U{panels - 1}")]
    members += [(f"L{i}", f"L{i + 1}") for i in range(panels)] + [(f"L{i}", f"U{i}") for i in inner]
    for i in inner[:-1]:
        diagonal = (f"U{i}", f"L{i + 1}") if 2 * i < panels else (f"L{i}", f"U{i + 1}")
        members += [(f"U{i}", f"U{i + 1}"), diagonal]
    return Pratt(joints, members, [f"L{i}" for i in inner], "L0", f"L{panels}")


# Each solver returns the force in the first member, so that a fast wrong answer cannot count.
def ours(truss: Pratt) -> float:
    for kept in (surds.split_square, number._rational_root):
        kept.cache_clear()  # Or each run would gain from the one before.
    tables = {
        "units": {"length": "m", "force": "kN"},
        "joints": truss.joints,
        "supports": {truss.pin: "pin", truss.roller: "roller"},
        "defaults": {"E": AE * 1000, "A": "1/1000"},
        "members": {a + b: {"ends": [a, b]} for a, b in truss.members},
        "loads": dict.fromkeys(truss.loaded, (0, -LOAD)),
    }
    solution = solve(read_problem(tables).truss)
    assert not solution.numeric and len(solution.displacements) == len(truss.joints)
    return float(solution.forces["L0U1"])


def sympy_truss(truss: Pratt) -> float:
    importlib.import_module("sympy.core.cache").clear_cache()
    model = importlib.import_module("sympy.physics.continuum_mechanics.truss").Truss()
    model.add_node(*((name, *place) for name, place in truss.joints.items()))
    model.add_member(*((a + b, a, b) for a, b in truss.members))
    model.apply_support((truss.pin, "pinned"), (truss.roller, "roller"))
    model.apply_load(*((joint, LOAD, 270) for joint in truss.loaded))
    model.solve()
    return float(model.internal_forces["L0U1"])


def anastruct(truss: Pratt) -> float:
    model = importlib.import_module("anastruct").SystemElements(EA=AE)
    for a, b in truss.members:
        model.add_truss_element([truss.joints[a], truss.joints[b]], EA=AE)
    node = {name: model.find_node_id(truss.joints[name]) for name in truss.joints}
    model.add_support_hinged(node[truss.pin])
    model.add_support_roll(node[truss.roller])
    for joint in truss.loaded:
        model.point_load(node[joint], Fy=-LOAD)
    model.solve()
    return float(model.get_element_results(1)["Nmax"])


def opensees(truss: Pratt) -> float:
    ops: Any = importlib.import_module("openseespy.opensees")
    tag = {name: i for i, name in enumerate(truss.joints, 1)}
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for name, (x, y) in truss.joints.items():
        ops.node(tag[name], float(x), float(y))
    ops.fix(tag[truss.pin], 1, 1)
    ops.fix(tag[truss.roller], 0, 1)
    ops.uniaxialMaterial("Elastic", 1, float(AE))
    for i, (a, b) in enumerate(truss.members, 1):
        ops.element("Truss", i, tag[a], tag[b], 1.0, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for joint in truss.loaded:
        ops.load(tag[joint], 0.0, float(-LOAD))
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    return float(ops.basicForce(1)[0])


def _milliseconds(peer: Solver, truss: Pratt, runs: int) -> tuple[float, float]:
    """Ours and theirs, taken in turns, because a shared machine's speed drifts."""
    expected = len(truss.loaded) * LOAD / 2 * (WIDTH**2 + HEIGHT**2) ** 0.5 / HEIGHT
    for solver in (ours, peer):
        assert abs(abs(solver(truss)) - expected) < 1e-4 * expected, solver.__name__
    rounds = [(_median(ours, truss, 20), _median(peer, truss, runs)) for _ in range(11)]
    return sorted(rounds, key=lambda pair: pair[1] / pair[0])[len(rounds) // 2]


def _median(solver: Solver, truss: Pratt, runs: int) -> float:
    times = []
    for _ in range(runs):
        start = time.process_time()
        solver(truss)
        times.append(time.process_time() - start)
    return statistics.median(times) * 1000


class Peer(NamedTuple):
    """`most` is how long we may take, as a multiple of its time."""

    solver: Solver
    runs: int
    most: float


PEERS = {
    "SymPy's Truss": Peer(sympy_truss, 1, 1 / 50),
    "anastruct": Peer(anastruct, 5, 1 / 3),
    "OpenSeesPy": Peer(opensees, 20, 12),
}


def _in_words(ratio: float) -> str:
    return f"{ratio:.3g} times slower" if ratio > 1 else f"{1 / ratio:.3g} times faster"


def lines(names: Collection[str] = PEERS) -> Iterator[Line]:
    for truss in (pratt(4), pratt(11)):
        for name in names:
            peer = PEERS[name]
            work = f"Exact build and solve of {len(truss.members)} members, against {name}"
            target = f"{'At most' if peer.most > 1 else 'At least'} {_in_words(peer.most)}"
            try:
                own, theirs = _milliseconds(peer.solver, truss, peer.runs)
            except (ImportError, RuntimeError):
                yield Line(work, target, "not measured: it does not load", None)
                continue
            measured = f"{_in_words(own / theirs)} ({own:.2f} ms against {theirs:.3f} ms)"
            yield Line(work, target, measured, own <= peer.most * theirs)
