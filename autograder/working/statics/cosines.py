"""The direction cosines of a space truss's members, which its equations are written with."""

from collections.abc import Iterator, Sequence

from autograder.mechanics import vectors
from autograder.mechanics.free_bodies.bodies import Stage
from autograder.quantities.formula import Name, Ratio
from autograder.working.case import LoadCase
from autograder.working.notation import say, words
from autograder.working.steps import Step, StepColumn
from autograder.working.tables import Rows


def cosine_steps(case: LoadCase, stages: Sequence[Stage]) -> Iterator[Step]:
    """For the members found that lie along no axis, each from the joint that it is found at."""
    truss, unit = case.truss, case.truss.units.length
    starts = {
        name: max(truss.members[name].ends, key=lambda end: end in stage.part)
        for stage in stages
        for name in stage.unknowns
        if stage.kind != "zero" and sum(map(bool, truss.spans.get(name, ()))) > 1
    }
    if not starts:
        return
    spans = {
        name: vectors.minus(truss.joints[truss.members[name].other_end(joint)], truss.joints[joint])
        for name, joint in starts.items()
    }
    rows = Rows(tuple(spans), bool(truss.symbols))
    sides, cosines = [StepColumn(words("measured-from"), "", tuple(starts.values()))], []
    for i, axis in enumerate(truss.axes):
        side = Name(f"Δ{axis}")
        sides.append(rows.column(side, {m: span[i] for m, span in spans.items()}, unit))
        shares = {m: span[i] / truss.lengths[m] for m, span in spans.items()}
        cosines.append(rows.column(Ratio(side, Name("L")), shares))
    yield say("cosines")
    lengths = rows.column(Name("L"), truss.lengths, unit)
    yield from rows.tables([[*sides, lengths, *cosines]], words("cosine-table"))
