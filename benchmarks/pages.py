"""Printing: the time a page takes beside bare platypus, and a sweep of the bank for faults.

python -m benchmarks.pages [SEEDS]
"""

import io
import sys
import time
from collections.abc import Callable

from reportlab.graphics.shapes import Drawing
from reportlab.graphics.shapes import Line as Segment
from reportlab.platypus import Flowable, PageBreak, SimpleDocTemplate, Table

from autograder.documents.compose.handout import handout
from autograder.documents.compose.solution import solution
from autograder.documents.pdf.write import pdf
from autograder.documents.sheet import Sheet
from autograder.problems.variants.catalogue import entries
from benchmarks.targets import Line
from tests.support.pages import faults, sheet_of, variant

_PROBLEMS = ("king-post-roof", "howe-bridge", "pratt-bridge", "warren-bridge")
_STUDENTS, _BARE_PAGES, _TARGET = 20, 10, 2.5


def page_lines() -> list[Line]:
    """From solved problems to bytes: the working, the figures and the fonts are all counted."""
    ours, bare = [0.0, 0], [0.0, 0]
    for student in range(_STUDENTS + 1):
        sheet = sheet_of(*(variant(name, str(student)) for name in _PROBLEMS))
        for totals, work in ((ours, _printing(sheet)), (bare, _bare_platypus)):
            start = time.process_time()
            pages = work()
            if student:  # The first loads the fonts and the wording.
                totals[0] += time.process_time() - start
                totals[1] += pages
    each, usual = (1000 * seconds / pages for seconds, pages in (ours, bare))
    measured = f"{each / usual:.1f} times ({each:.1f} ms against {usual:.1f} ms)"
    target = f"Within {_TARGET} times bare platypus"
    return [Line("Handouts and solutions, per page", target, measured, each <= _TARGET * usual)]


def _printing(sheet: Sheet) -> Callable[[], int]:
    return lambda: pdf(handout(sheet)).pages + pdf(solution(sheet)).pages


def _bare_platypus() -> int:
    """Each page has one 15 × 8 table of strings, and a line drawing of a 13-member truss."""
    story: list[Flowable] = []
    for page in range(_BARE_PAGES):
        cells = [[f"{page + row / 7 + column:.3f}" for column in range(8)] for row in range(15)]
        drawing = Drawing(400, 150)
        for member in range(13):
            drawing.add(Segment(30 * member, 10, 30 * member + 30, 140 * (member % 2)))
        story += (
            Table(cells, style=[("GRID", (0, 0), (-1, -1), 0.5, "black")]),
            drawing,
            PageBreak(),
        )
    SimpleDocTemplate(io.BytesIO()).build(story)
    return _BARE_PAGES


def sweep(seeds: int) -> bool:
    """Every bank entry, four to a sheet, with paper alternating. True if nothing is amiss."""
    names = [entry.name for entry in entries()]
    pages = found = largest = 0
    for seed in range(seeds):
        for start in range(0, len(names), 4):
            sheet = sheet_of(*(variant(name, str(seed)) for name in names[start : start + 4]))
            for document in (handout(sheet), solution(sheet)):
                printed = pdf(document, ("A4", "Letter")[seed % 2])
                pages, largest = pages + printed.pages, max(largest, len(printed.data))
                for fault in (*faults(printed.data), *printed.warnings):
                    found += 1
                    print(f"{names[start : start + 4]}, seed {seed}: {fault}")
    print(f"{pages} pages, {found} faults; the largest file is {largest / 1000:.0f} KB.")
    return not found


if __name__ == "__main__":
    print(*page_lines(), sep="\n")
    sys.exit(not sweep(int(sys.argv[1]) if sys.argv[1:] else 10))
