"""A document as a PDF file. The same document always gives the same bytes."""

import io
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFStream
from reportlab.pdfgen.canvas import Canvas

from autograder.base.errors import listed, unknown
from autograder.documents.figures.painters.pdf import paint
from autograder.documents.model import Document, Heading, Paragraph, Table
from autograder.documents.pdf import page_frame
from autograder.documents.pdf.content.blocks import column
from autograder.documents.pdf.embed import drop_default_font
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
        self.document, self.paper, self.file = document, paper, io.BytesIO()
        self.canvas = Canvas(self.file, paper, invariant=1, pageCompression=1)
        drop_default_font(self.canvas)
        self.form = Form(self.canvas, document.sheet_code)
        self.head = tuple(page_frame.running_head(document))
        levels = (block.level for block in document.blocks if isinstance(block, Heading))
        self.outline_level, self.bookmarks = min(levels, default=1), 0

    def print_page(self, page: Sequence[Slice], number: int, pages: int) -> None:
        top = self.paper.top
        bands = [(self.head if number > 1 else (), top + _HEAD_RISE)]
        for part, down in zip(page, tops(page), strict=True):
            bands.append((part.items, top - down))
            if part.bookmark and part.bookmark[1] == self.outline_level and pages > 1:
                self._bookmark(part.bookmark[0], top - down)
        self._place([*bands, (tuple(page_frame.foot(self.document, number, pages)), _FOOT)])
        self.canvas.showPage()
        self._compress_last_page()

    def finished(self) -> bytes:
        canvas, document = self.canvas, self.document
        title = " · ".join(filter(None, (document.title, document.subtitle)))
        canvas.setTitle(scripts.cleaned(title))
        canvas.setAuthor(scripts.cleaned(document.course))
        canvas.setSubject(scripts.cleaned(document.student_id))
        canvas.setCreator("truss-autograder")
        canvas.setKeywords(f"sheet:{document.sheet_code}" if document.sheet_code else "")
        canvas.setViewerPreference("DisplayDocTitle", "true")
        self.form.finish()
        canvas.save()
        return self.file.getvalue()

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

    def _bookmark(self, title: str, top: float) -> None:
        self.bookmarks += 1
        key = f"h{self.bookmarks}"
        self.canvas.bookmarkPage(key, fit="XYZ", top=round(top + 10))
        self.canvas.addOutlineEntry(scripts.cleaned(title) or key, key)

    def _compress_last_page(self) -> None:
        # reportlab would also wrap the page in ASCII85, a quarter larger, unless told so globally.
        page = self.canvas._doc.Pages.pages[-1]  # type: ignore[attr-defined]
        packed = zlib.compress(page.stream.encode("latin-1"), 2)
        page.Contents = PDFStream(PDFDictionary({"Filter": "/FlateDecode"}), packed)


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


def _texts(document: Document) -> Iterator[str]:
    yield from (document.title, document.subtitle, document.course)
    yield from (value for _, value in document.details if value != document.student_name)
    for block in document.blocks:
        if isinstance(block, Heading | Paragraph):
            parts = (part.letter if isinstance(part, Name) else part for part in block.text)
            yield from (part for part in parts if isinstance(part, str))
        elif isinstance(block, Table):
            cells = (cell for c in block.columns if not c.numeric for cell in c.cells)
            yield from (part for cell in cells for part in cell if isinstance(part, str))
