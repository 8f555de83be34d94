"""Counting unknowns against equations."""

from autograder.mechanics.floats.rows import Echelon
from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solver.motions import moving_joints
from autograder.quantities.formula import Digits, Equation, Formula, Minus, Name, Product, added
from autograder.quantities.number import ONE
from autograder.working.notation import say, times, words
from autograder.working.steps import Line, Section, Step


def determinacy(assembly: Assembly, solution: TrussSolution) -> Section:
    steps = count_steps(assembly)
    if motions := solution.free_motions:
        joints = moving_joints(motions)
        steps.append(say("mechanism", joints=joints, count=len(motions), degree=solution.degree))
    else:
        kind = "indeterminate" if solution.degree else "determinate"
        steps.append(say(kind, degree=solution.degree))
    if solution.numeric:
        steps.append(say("numeric", reason=solution.numeric))
    return Section(words("determinacy"), tuple(steps))


def count_steps(assembly: Assembly) -> list[Step]:
    return _with_bodies(assembly) if assembly.truss.rigid else _by_count(assembly)


def _by_count(assembly: Assembly) -> list[Step]:
    truss = assembly.truss
    m, r, j, each = len(truss.members), len(truss.restraints), len(truss.joints), truss.dimensions
    formula = added([Name("m"), Name("r"), Minus(Product((_count(each), Name("j"))))])
    counted = added([_count(m), _count(r), Minus(times(_count(each), _count(j)))])
    return [
        say("count", m=m, r=r, j=j, each=each),
        Line(Equation((formula, counted, _count(m + r - each * j)))),
    ]


def _with_bodies(assembly: Assembly) -> list[Step]:
    truss = assembly.truss
    m, r = len(truss.members), len(truss.restraints)
    pins = len(assembly.forces) - m - r
    equations = sum(_freedoms(assembly, piece) for piece in assembly.pieces)
    counted = added([*(_count(n) for n in (m, r, pins) if n), Minus(_count(equations))])
    return [
        say(
            "count-bodies",
            m=m,
            r=r,
            pins=pins,
            bodies=len(truss.rigid),
            j=len(assembly.pieces) - len(truss.rigid),
            equations=equations,
        ),
        Line(Equation((counted, _count(m + r + pins - equations)))),
    ]


def _freedoms(assembly: Assembly, piece: str) -> int:
    """A straight bar in space has five equations, not six: nothing can turn it about itself."""
    joints, axes = assembly.pieces[piece], assembly.force_axes
    wrenches = [assembly.pull(joint, axis.way, ONE).wrench for joint in joints for axis in axes]
    echelon = Echelon(range(len(wrenches[0])))
    return sum(echelon.is_new(dict(enumerate(wrench))) for wrench in wrenches)


def _count(count: int) -> Formula:
    return Digits(str(count)) if count >= 0 else Minus(Digits(str(-count)))
