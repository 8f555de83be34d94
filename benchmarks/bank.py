"""Issue every bank entry to a large simulated class, and check each variant independently.

    python -m benchmarks.bank [--students 1000] [--jobs 2] [NAME ...]

Prints a Markdown table, then any breach of the rules, and exits 1 if there is one.
"""

import argparse
import json
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from autograder.problems.to_tables import answer_to_json, problem_to_tables
from autograder.problems.variants import catalogue
from autograder.problems.variants.catalogue import Entry
from autograder.problems.variants.draw import draw
from autograder.problems.variants.recipes.keys import SYSTEMS
from autograder.problems.variants.search import combinations
from autograder.problems.variants.source import load_source
from tests.support.audit import Audit, agreement, copied_share
from tests.support.released import released_digests

SEED = "bank benchmark"
MOST_AGREEMENT = 0.03
# What a classmate's unit-load forces may earn: a share of the boxes, and of pairs for all of them.
MOST_COPIED, MOST_ALL_COPIED = 0.05, 0.002
# In a smaller class than this, answers and data may be alike by chance.
FEWEST_FOR_SPREAD = 200
FEWEST_FOR_COPYING = 40


@dataclass(frozen=True)
class Outcome:
    """`clashes` are the students whose first variant a classmate already had."""

    name: str
    units: str
    combinations: int
    clashes: int
    agreement: float
    milliseconds: float
    faults: tuple[str, ...]


def run(entry: Entry, units: str, students: int) -> Outcome:
    source = load_source({"use": entry.name, "units": units}, Path())
    taken: set[str] = set()
    audits, faults, clashes, spent = [], [], 0, 0.0
    for student in (f"s{n:05}" for n in range(students)):
        start = time.process_time()
        variant = draw(source, SEED, student, 1)
        if variant.signature in taken:
            variant, clashes = draw(source, SEED, student, 1, taken=taken), clashes + 1
        spent += time.process_time() - start
        taken.add(variant.signature)
        solved = variant.solved
        answers = {id: answer_to_json(solved, field) for id, field in solved.fields.items()}
        audits.append(Audit(problem_to_tables(solved.problem), answers))
        faults += (f"{student}: {f}" for f in (*variant.warnings, *audits[-1].faults(entry.topics)))
    finals = [audit.finals() for audit in audits]
    worst = max(
        (agreement([own.get(id) for own in finals]) for id in set().union(*finals)), default=0
    )
    faults += _class_faults(audits, worst)
    # The first entries must keep their variants, and some of those have few shapes.
    if entry.name not in released_digests():
        faults += copying_faults(audits)
    room = combinations(source.recipes[0])
    return Outcome(entry.name, units, room, clashes, worst, 1000 * spent / students, (*faults,))


def _class_faults(audits: Sequence[Audit], worst: float) -> Iterator[str]:
    trusses = {json.dumps(audit.given | {"statement": ""}, sort_keys=True) for audit in audits}
    if len(trusses) < len(audits):
        yield "two students have the same variant"
    sizes = [len(audit.members) for audit in audits]
    if max(sizes) - min(sizes) > 2:
        yield f"from {min(sizes)} to {max(sizes)} members"
    if len(audits) < FEWEST_FOR_SPREAD:
        return
    if worst >= MOST_AGREEMENT:
        yield f"an answer agrees in {worst:.1%} of pairs"
    data = [audit.data() for audit in audits]
    yield from (f"{kind} never varies" for kind in data[0] if len({d[kind] for d in data}) == 1)


def copying_faults(audits: Sequence[Audit]) -> Iterator[str]:
    """Unit-load forces depend on the shape alone, so one that earns marks needs many shapes."""
    forces = [audit.unit_load_forces() for audit in audits]
    if len(audits) >= FEWEST_FOR_COPYING and any(forces):
        boxes, pairs = copied_share(forces)
        if boxes >= MOST_COPIED or pairs >= MOST_ALL_COPIED:
            yield (
                f"a classmate's unit-load forces pass in {boxes:.1%} of boxes, "
                f"and all pass in {pairs:.1%} of pairs"
            )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="entries to run; all if none is named")
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--jobs", type=int, default=None)
    options = parser.parse_args()
    entries = [e for e in catalogue.entries() if e.name in options.names or not options.names]
    print("| Entry | Units | Combinations | Clashes | Agreement | CPU ms a variant | Breaches |")
    print("|---|---|--:|--:|--:|--:|--:|")
    outcomes = []
    with ProcessPoolExecutor(options.jobs) as pool:
        jobs = [pool.submit(run, e, units, options.students) for e in entries for units in SYSTEMS]
        for own in (job.result() for job in jobs):
            outcomes.append(own)
            print(
                f"| {own.name} | {own.units} | {own.combinations:.1e} | {own.clashes} "
                f"| {own.agreement:.1%} | {own.milliseconds:.1f} | {len(own.faults)} |",
                flush=True,
            )
    slowest = max(outcomes, key=lambda outcome: outcome.milliseconds)
    print(f"\nSlowest: {slowest.name} ({slowest.units}), {slowest.milliseconds:.1f} ms a variant.")
    faults = [f"{own.name} ({own.units}) {fault}" for own in outcomes for fault in own.faults[:5]]
    print("\n".join(faults) or f"No breach, for {options.students:,} students on each.")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
