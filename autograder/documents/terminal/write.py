"""A document in the terminal. Figures are left out, and no number is ever cut or split."""

import re
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style

from autograder.documents.model import (
    AnswerBoxes,
    Beside,
    Block,
    Column,
    Document,
    Figure,
    Heading,
    Maths,
    Paragraph,
    Table,
)
from autograder.documents.terminal.matrices import matrix_lines
from autograder.documents.terminal.text import printable
from autograder.documents.text_cells import flat, paddings, side_by_side
from autograder.quantities.formula import Matrix, parts
from autograder.quantities.plain import plain
from autograder.wording import Inline, phrase

_LONGEST_LINE = 100
_GAP = 3  # Between two columns.
_WORDS_COLUMN = 24  # A column of words may be wrapped down to this width.
# Maths breaks before an equals sign, plus or minus, so 2.5 × 10⁻⁵ mm stays in one piece.
_MATHS_BREAK = re.compile(r" (?=[=+−-] )")


class _Cells(NamedTuple):
    """One column as it will be printed. `least` is its narrowest width."""

    heading: str
    cells: list[str]
    total: str
    numeric: bool
    least: int
    most: int
    stressed: frozenset[int]


def show(document: Document, console: Console) -> None:
    screen = _Screen(console, document.wording.text(phrase("web.total")))
    screen.say(document.course)
    screen.say(document.title, "bold")
    screen.say(document.subtitle)
    for label, value in document.details:
        screen.say(f"{label}: {value}")
    if any(isinstance(block, Figure | Beside) for block in document.blocks):
        screen.say(document.wording.text(phrase("web.no-figures")), "dim")
    for block in document.blocks:
        screen.block(block)
    console.print(Segments(screen.segments), crop=False)


class _Screen:
    def __init__(self, console: Console, total: str) -> None:
        self.console, self.total = console, total
        self.width = min(console.width, _LONGEST_LINE)
        self.at_gap = True
        self.segments: list[Segment] = []

    def block(self, block: Block) -> None:
        match block:
            case Heading(text, level, aside):
                self.gap()
                title = flat(text) + (f" ({aside})" if aside else "")
                self.say(title, "bold")
                rule = ("=" if level == 1 else "-") * min(cell_len(self.safe(title)), self.width)
                self.line(_styled(rule, "dim"))
                self.at_gap = True
            case Paragraph(text, label, note):
                self.gap()
                words = self.words((f"{label} ", *text))
                self.fill(words, "", " " * (len(label) + 1 if label else 0), "dim" if note else "")
            case Maths():
                self.maths(block)
            case Table():
                self.table(block)
            case Beside(_, blocks):
                for inner in blocks:
                    self.block(inner)
            case AnswerBoxes(boxes):
                self.gap()
                for entry in boxes:
                    hint = f"({entry.hint})" if entry.hint else ""
                    self.say(f"{flat(entry.label)} = ________ {entry.unit} {hint}")

    def safe(self, text: str) -> str:
        return printable(text, self.console.encoding)

    def words(self, text: Inline) -> list[str]:
        """A short formula counts as one word, so that E = 200 GPa is not broken."""
        whole = ""
        for part in text:
            spelled = self.safe(flat((part,)))
            loose = isinstance(part, str) or len(spelled) > _WORDS_COLUMN
            whole += spelled if loose else spelled.replace(" ", "\0")
        return [word.replace("\0", " ") for word in whole.split()]

    def line(self, *pieces: Segment) -> None:
        shown = list(pieces)
        while shown and not shown[-1].text.strip():
            shown.pop()
        if shown:
            shown[-1] = shown[-1]._replace(text=shown[-1].text.rstrip())
        self.segments += (*shown, Segment.line())
        self.at_gap = not shown

    def gap(self) -> None:
        if not self.at_gap:
            self.line()

    def say(self, text: str, style: str = "") -> None:
        self.fill(self.safe(text).split(), "", "", style)

    def fill(self, pieces: Iterable[str], first: str, later: str, style: str) -> None:
        for line in _filled(pieces, self.width, first, later):
            self.line(_styled(line, style))

    def maths(self, maths: Maths) -> None:
        if any(isinstance(part, Matrix) for part in parts(maths.formula)):
            self.gap()
            for text in matrix_lines(maths.formula, self.safe):
                self.line(_styled(f"    {text}", "bold" if maths.boxed else ""))
            self.gap()
            return
        pieces = [f"{plain(maths.lead)}: "] if maths.lead else []
        pieces += _MATHS_BREAK.split(plain(maths.formula))
        if maths.remark:
            pieces.append(f" ({flat(maths.remark)})")
        start = "  > " if maths.boxed else "    "
        self.fill(map(self.safe, pieces), start, " " * 8, "bold" if maths.boxed else "")

    def table(self, table: Table) -> None:
        self.gap()
        self.say(flat(table.caption), "italic")
        first, *others = table.columns
        if not first.total and any(column.total for column in others):
            first = replace(first, total=(self.total,))
        columns, room = [self.cells(column) for column in (first, *others)], self.console.width
        if not self.console.is_terminal:  # A file has no edge, so there a table stays whole.
            room = max(room, _span(column.least for column in columns))
        for group in side_by_side(columns, lambda some: _span(c.least for c in some) <= room):
            self.grid(group, _widths(group, room))
            self.gap()

    def grid(self, group: list[_Cells], widths: list[int]) -> None:
        sized = list(zip(group, widths, strict=True))
        rule = Segment(("-" if self.console.options.ascii_only else "─") * _span(widths))
        headings = [_cell_lines(column, column.heading, width) for column, width in sized]
        depth = max(map(len, headings))
        self.row([[""] * (depth - len(own)) + own for own in headings], widths, range(len(group)))
        self.line(rule)
        for row in range(len(group[0].cells)):
            cells = [_cell_lines(column, column.cells[row], width) for column, width in sized]
            self.row(cells, widths, [i for i, column in enumerate(group) if row in column.stressed])
        if any(column.total for column in group):
            self.line(rule)
            totals = [_cell_lines(column, column.total, width) for column, width in sized]
            self.row(totals, widths, range(len(group)))

    def row(self, cells: list[list[str]], widths: list[int], bold: Container[int]) -> None:
        for texts in zip_longest(*cells, fillvalue=""):
            pieces = []
            for i, (text, width) in enumerate(zip(texts, widths, strict=True)):
                padding = " " * (width + _GAP - cell_len(text))
                pieces.append(_styled(text + padding, "bold" if i in bold else ""))
            self.line(*pieces)

    def cells(self, column: Column) -> _Cells:
        def text(cell: Inline) -> str:
            return " ".join(self.safe(flat(cell)).split())

        heading = [text(column.heading)]
        if column.unit:
            heading.append(f"({text((column.unit,))})")
        padded = zip((*column.cells, column.total), paddings(column), strict=True)
        body = [text(cell) + " " * padding for cell, padding in padded]
        most = max(map(cell_len, heading + body))
        unbroken = [*heading[0].split(), *heading[1:]]
        unbroken += body if column.numeric else " ".join(body).split()
        least = max(0 if column.numeric else min(most, _WORDS_COLUMN), *map(cell_len, unbroken), 1)
        title, (*cells, total) = "\n".join(heading), body
        return _Cells(title, cells, total, column.numeric, least, most, column.stressed)


def _span(widths: Iterable[int]) -> int:
    return sum(width + _GAP for width in widths) - _GAP


def _widths(group: list[_Cells], room: int) -> list[int]:
    spare, widths = max(0, room - _span(column.least for column in group)), []
    for column in group:
        extra = max(0, min(spare, column.most - column.least))
        widths.append(column.least + extra)
        spare -= extra
    return widths


def _cell_lines(column: _Cells, text: str, width: int) -> list[str]:
    """Words are wrapped, and a column of numbers is set to the right."""
    lines = text.split("\n")
    if any(cell_len(line) > width for line in lines):
        lines = [short for line in lines for short in _filled(line.split(), width)]
    return [" " * (width - cell_len(line)) + line for line in lines] if column.numeric else lines


def _filled(pieces: Iterable[str], width: int, first: str = "", later: str = "") -> Iterator[str]:
    """Lines of whole pieces. A piece that is too wide is left to run over."""
    line = ""
    for piece in pieces:
        if line and cell_len(f"{line} {piece}") > width:
            yield line
            line, first = "", later
        line = f"{line} {piece}" if line else first + piece
    if line:
        yield line


def _styled(text: str, style: str) -> Segment:
    return Segment(text, Style.parse(style) if style else None)
