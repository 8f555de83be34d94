"""One view of each kind for any solved problem, whether or not its working would draw them."""

from collections.abc import Iterator
from pathlib import Path

from autograder.mechanics import vectors
from autograder.problems.answers import Solved
from autograder.problems.variants.draw import draw
from autograder.problems.variants.source import load_source
from autograder.problems.worked import worked
from autograder.quantities.formula import Name
from autograder.working import views
from autograder.working.steps import StepBeside, StepFigure
from autograder.working.views import Arrow
from tests.support.cuts import find_cut

WHOLE, SMALL = (468, 240), (158, 140)


def frame_for(view: views.View) -> tuple[int, int]:
    return SMALL if isinstance(view, views.JointBody) else WHOLE


def every_view(solved, most_joints=3):
    truss, solution = solved.truss, solved.solution
    reactions = tuple(
        Arrow(r.joint, r.direction, Name("R", r.joint + r.axis)) for r in truss.restraints
    )
    loads = tuple(Arrow(joint, load, Name("P", joint)) for joint, load in truss.loads.items())
    yield views.Setup(truss)
    yield views.FreeBody(truss, reactions)
    yield views.Forces(truss, solution, loads)
    yield views.Deflected(solution)
    free = [joint for joint in truss.joints if joint not in truss.supports][:3]
    up = vectors.along(1, truss.dimensions)
    yield views.Freedoms(truss, tuple(Arrow(joint, up, Name("v", joint)) for joint in free))
    if solution.degree and len(truss.members) < 60:
        names = solved.release.redundants
        yield views.Released(truss, {n: Name("X", str(i)) for i, n in enumerate(names, 1)})
        yield views.Forces(truss, solved.release.unit_redundant(names[0]), (), names)
    for joint in list(truss.joints)[:most_joints]:
        arrows = tuple(a for a in reactions + loads if a.joint == joint)
        yield views.JointBody(truss, joint, _unknowns(truss.members_at[joint]), arrows)
    cuts = (find_cut(truss, name) for name in list(truss.members)[3:12])
    if len(truss.members) < 60 and (cut := next(filter(None, cuts), None)):
        arrows = tuple(a for a in reactions + loads if a.joint in cut.kept)
        centres = {} if cut.centre is None else {"O": cut.centre}
        yield views.Cut(truss, cut.kept, _unknowns(cut.members), arrows, centres)


def _unknowns(names):
    return {name: Name("N", name) for name in names}


def worked_views(solved: Solved) -> Iterator[views.View]:
    """The problem's own figure, then those of its worked solution."""
    yield views.Setup(solved.truss)
    for section in worked(solved):
        for step in section.steps:
            figure = step.figure if isinstance(step, StepBeside) else step
            if isinstance(figure, StepFigure):
                yield figure.view


def bank_views(name: str, units: str, variants: int) -> Iterator[views.View]:
    source = load_source({"use": name, "units": units}, Path())
    for student in range(variants):
        yield from worked_views(draw(source, f"figures {units}", str(student), 1).solved)
