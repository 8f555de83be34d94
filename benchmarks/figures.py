"""Checks every figure of many variants of every bank entry for collisions, and times them.

Run as `python -m benchmarks.figures [--variants N] [NAME ...]`. It exits with 1 on any fault.
"""

import argparse
import sys
import time
from collections import Counter, defaultdict
from statistics import mean

from autograder.documents.figures.draw import draw
from autograder.documents.figures.painters.pdf import paint
from autograder.documents.pdf.canvas import Canvas
from autograder.problems.variants.catalogue import entries
from tests.support.collisions import faults
from tests.support.views import bank_views, frame_for


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="bank entries (default: all)")
    parser.add_argument(
        "--variants", type=int, default=50, help="of each entry, in each unit system"
    )
    options = parser.parse_args()
    seconds: dict[str, list[float]] = defaultdict(list)
    found: Counter[str] = Counter()
    for name in options.names or [entry.name for entry in entries()]:
        for units in ("SI", "US"):
            found += _check(name, units, options.variants, seconds)
    for kind, times in seconds.items():
        print(f"{kind:<10} {len(times):>6} figures  {1000 * mean(times):5.2f} ms to draw and paint")
    for fault, count in found.items():
        print(f"{fault} ({count} times)")
    print(f"{sum(map(len, seconds.values()))} figures, {found.total()} faults")
    return int(bool(found))


def _check(name: str, units: str, variants: int, seconds: dict[str, list[float]]) -> Counter[str]:
    canvas = Canvas(600, 800)
    found: Counter[str] = Counter()
    for view in bank_views(name, units, variants):
        start = time.process_time()
        drawing = draw(view, *frame_for(view))
        paint(drawing, canvas, 0, 0)
        kind = type(view).__name__
        seconds[kind].append(time.process_time() - start)
        wrong = faults(drawing) + ["a label is left out"] * drawing.left_out
        found.update(f"{name}, {units}, {kind}: {fault}" for fault in wrong)
    return found


if __name__ == "__main__":
    sys.exit(main())
