"""A document as a PDF file. The same document always gives the same bytes."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from autograder.base.errors import listed, unknown
from autograder.documents.figures.painters.pdf import paint
from autograder.documents.model import Document, Heading, Paragraph, Table
from autograder.documents.pdf import page_frame
from autograder.documents.pdf.canvas import Canvas
from autograder.documents.pdf.content.blocks import column
from autograder.documents.pdf.form import Form
from autograder.documents.pdf.pager import paginate
from autograder.documents.pdf.paint import paint_boxes
from autograder.documents.pdf.slices import FormField, Item, Slice, tops
from autograder.documents.pdf.style import PAPERS, Paper
from autograder.documents.typesetting import scripts
from autograder.documents.typesetting.boxes import Box
from autograder.quantities.formula import Name

_HEAD_RISE, _FOOT = 10.0, 39.0


class Printed(NamedTuple):
    """`warnings` are sentences about characters that no font has."""

    data: bytes
    pages: int
    warnings: tuple[str, ...]


def pdf(document: Document, paper: str = "A4") -> Printed:
    if paper not in PAPERS:
        raise unknown("paper", paper, PAPERS)
    size = PAPERS[paper]
    slices = [*page_frame.title_block(document), *column(document.blocks, document.wording)]
    pages = paginate(slices, size.depth)
    printer = _Printer(document, size)
    for number, page in enumerate(pages, 1):
        printer.print_page(page, number, len(pages))
    return Printed(printer.finished(), len(pages), tuple(_warnings(document)))


class _Printer:
    def __init__(self, document: Document, paper: Paper) -> None:
        self.document, self.paper, self.canvas = document, paper, Canvas(*paper)
        self.form = Form(self.canvas, document.sheet_code)
        self.head = tuple(page_frame.running_head(document))
        levels = (block.level for block in document.blocks if isinstance(block, Heading))
        self.outline_level = min(levels, default=1)

    def print_page(self, page: Sequence[Slice], number: int, pages: int) -> None:
        self.canvas.begin_page()
        top = self.paper.top
        bands = [(self.head if number > 1 else (), top + _HEAD_RISE)]
        for part, down in zip(page, tops(page), strict=True):
            bands.append((part.items, top - down))
            if part.bookmark and part.bookmark[1] == self.outline_level and pages > 1:
                self.canvas.bookmark(scripts.cleaned(part.bookmark[0]), round(top - down + 10))
        self._place([*bands, (tuple(page_frame.foot(self.document, number, pages)), _FOOT)])
        self.canvas.end_page()

    def finished(self) -> bytes:
        document = self.document
        about = {
            "Title": " · ".join(filter(None, (document.title, document.subtitle))),
            "Author": document.course,
            "Subject": document.student_id,
            "Creator": "truss-autograder",
            "Keywords": f"sheet:{document.sheet_code}" if document.sheet_code else "",
        }
        cleaned = {key: scripts.cleaned(text) for key, text in about.items()}
        return self.canvas.finished(cleaned, self.form.catalog_entry())

    def _place(self, bands: Iterable[tuple[Sequence[Item], float]]) -> None:
        """In the order of reading, with neighbouring boxes in one go."""
        canvas, left = self.canvas, self.paper.left
        waiting: list[tuple[Box, float, float]] = []
        for items, top in bands:
            for thing, x, down in items:
                if isinstance(thing, Box):
                    waiting.append((thing, left + x, top - down))
                elif isinstance(thing, FormField):
                    self.form.add(thing, left + x, top - down)
                else:
                    paint_boxes(waiting, canvas)
                    waiting.clear()
                    paint(thing, canvas, left + x, top - down)
        paint_boxes(waiting, canvas)


def _warnings(document: Document) -> Iterator[str]:
    mend = "Install a TrueType font that has them, and print again."
    if missing := scripts.unprintable(document.student_name):
        yield (
            f"No font on this computer has all the letters in the name of student "
            f"{document.student_id} ({_code_points(missing)}), so the id is printed instead. {mend}"
        )
    others = "".join(scripts.unprintable(text) for text in _texts(document) if not text.isascii())
    if others:
        yield (
            f"No font on this computer has the characters {_code_points(others)}, so their "
            f"numbers are printed instead. {mend}"
        )


def _code_points(characters: str) -> str:
    return listed(map(scripts.code_point, dict.fromkeys(characters)))


def _texts(document: Document) -> list[str]:
    texts = [document.title, document.subtitle, document.course]
    texts += [value for _, value in document.details if value != document.student_name]
    for block in document.blocks:
        if isinstance(block, (Heading, Paragraph)):
            parts = [part.letter if isinstance(part, Name) else part for part in block.text]
            texts += [part for part in parts if isinstance(part, str)]
        elif isinstance(block, Table):
            cells = [cell for c in block.columns if not c.numeric for cell in c.cells]
            texts += [part for cell in cells for part in cell if isinstance(part, str)]
    return texts
