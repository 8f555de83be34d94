"""The direction cosines of a space truss's members, which its equations are written with."""

from collections.abc import Collection, Iterator

from autograder.quantities.formula import Name, Ratio
from autograder.working.case import Case
from autograder.working.notation import say, words
from autograder.working.steps import Step
from autograder.working.tables import Rows


def cosine_steps(case: Case, keys: Collection[str]) -> Iterator[Step]:
    """For the members among `keys` that lie along no axis."""
    truss, unit = case.truss, case.truss.units.length
    spans = {m: span for m, span in truss.spans.items() if m in keys and sum(map(bool, span)) > 1}
    if not spans:
        return
    rows = Rows(tuple(spans), bool(truss.symbols))
    sides, cosines = [], []
    for i, axis in enumerate(truss.axes):
        side = Name(f"Δ{axis}")
        sides.append(rows.column(side, {m: span[i] for m, span in spans.items()}, unit))
        shares = {m: span[i] / truss.lengths[m] for m, span in spans.items()}
        cosines.append(rows.column(Ratio(side, Name("L")), shares))
    first = next(iter(spans))
    yield say("cosines", member=first, joints=truss.members[first].ends)
    lengths = rows.column(Name("L"), truss.lengths, unit)
    yield from rows.tables([[*sides, lengths], cosines], words("cosine-table"))
