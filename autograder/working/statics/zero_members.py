"""Every zero-force member: by the rules of inspection, and by calculation where those fail."""

from collections.abc import Iterator, Sequence

from autograder.mechanics.free_bodies.order import by_joints
from autograder.mechanics.free_bodies.zero_force import zero_force_stages
from autograder.quantities.formula import Equation, Name, Words
from autograder.working import results
from autograder.working.case import real_case, values_of
from autograder.working.checks import equilibrium_check
from autograder.working.force_writer import ForceWriter
from autograder.working.notation import NOUGHT, say, words
from autograder.working.statics.stages import Statics
from autograder.working.steps import BoxedResult, Step, StepFigure
from autograder.working.views import Forces


def zero_member_steps(writer: ForceWriter, idle: Sequence[str]) -> Iterator[Step]:
    """`idle` are all the members that carry nothing, slack ones included."""
    solution, assembly, case = writer.analysis.solution, writer.assembly, real_case(writer.truss)
    stages = zero_force_stages(assembly, (), ())
    seen = [name for stage in stages for name in stage.unknowns]
    hidden = [name for name in idle if name not in (*seen, *solution.slack)]
    known = writer.forces_under("all") if writer.determinate or hidden else {}
    statics = Statics(case, assembly, {k: x for k, x in known.items() if k in assembly.forces})
    if solution.slack:
        yield say("zero-slack", members=solution.slack)
    if seen and writer.determinate and set(seen) <= known.keys():
        yield say("zero-above", members=seen, inspected=True)
    else:
        yield say("zero-rules", space=writer.truss.dimensions == 3, found=bool(stages))
        yield from (step for stage in stages for step in statics.steps(stage))
    if hidden and set(hidden) <= known.keys():
        yield say("zero-above", members=hidden, inspected=False)
    elif hidden:
        yield say("zero-by-calculation", members=hidden)
        for stage in by_joints(assembly, hidden, known=[*statics.values]):
            yield from statics.steps(stage)
    everything = {
        k: x for k, x in values_of(writer.truss, solution).items() if k in assembly.forces
    }
    drawn = (step for section in writer.sections for step in section.steps)
    shown = any(isinstance(step, StepFigure) and isinstance(step.view, Forces) for step in drawn)
    yield say("zero-no-others", some=bool(idle))
    if not shown:
        yield results.forces_figure(case, everything)
    yield zero_answer(idle)
    if not writer.force_checks:
        writer.force_checks += equilibrium_check(statics, (), everything)


def zero_answer(idle: Sequence[str]) -> BoxedResult:
    if not idle:
        return BoxedResult(Equation((Words("none"),)), words("zero-none"))
    return BoxedResult(Equation((*(Name("N", name) for name in idle), NOUGHT)))
