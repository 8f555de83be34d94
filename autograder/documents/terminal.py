"""A document in the terminal. Figures are left out, and no number is ever cut or split."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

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
from autograder.documents.terminal_matrices import matrix_lines
from autograder.documents.terminal_text import printable
from autograder.documents.text_cells import flat, paddings, side_by_side
from autograder.quantities.formula import Matrix, parts
from autograder.quantities.plain import plain
from autograder.wording import Inline, phrase

_LONGEST_LINE = 100
_GAP = 3  # Between two columns.
_WORDS_COLUMN = 24  # A column of words may be wrapped down to this width.
_ASCII_RULES = box.Box("    \n    \n -- \n    \n    \n -- \n    \n    \n", ascii=True)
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


class _Screen:
    def __init__(self, console: Console, total: str) -> None:
        self.console, self.total = console, total
        self.width = min(console.width, _LONGEST_LINE)
        self.at_gap = True

    def block(self, block: Block) -> None:
        match block:
            case Heading(text, level, aside):
                self.gap()
                title = flat(text) + (f" ({aside})" if aside else "")
                self.say(title, "bold")
                rule = ("=" if level == 1 else "-") * min(cell_len(self.safe(title)), self.width)
                self.line(Text(rule, "dim"))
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

    def line(self, text: Text) -> None:
        text.rstrip()
        self.console.print(text, soft_wrap=True)
        self.at_gap = not text.plain

    def gap(self) -> None:
        if not self.at_gap:
            self.line(Text())

    def say(self, text: str, style: str = "") -> None:
        self.fill(self.safe(text).split(), "", "", style)

    def fill(self, pieces: Iterable[str], first: str, later: str, style: str) -> None:
        """Lines of whole pieces. A piece wider than the screen is left to run over."""
        line = ""
        for piece in pieces:
            if line and cell_len(f"{line} {piece}") > self.width:
                self.line(Text(line, style))
                line, first = "", later
            line = f"{line} {piece}" if line else first + piece
        if line:
            self.line(Text(line, style))

    def maths(self, maths: Maths) -> None:
        if any(isinstance(part, Matrix) for part in parts(maths.formula)):
            self.gap()
            for text in matrix_lines(maths.formula, self.safe):
                self.line(Text(f"    {text}", "bold" if maths.boxed else ""))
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
            widths, ascii_only = _widths(group, room), self.console.options.ascii_only
            options = self.console.options.update_width(_span(widths))
            for segments in self.console.render_lines(_grid(group, widths, ascii_only), options):
                self.line(Text.assemble(*((s.text, s.style or "") for s in segments)))
            self.gap()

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


def _grid(group: list[_Cells], widths: list[int], ascii_only: bool) -> Grid:
    rules, totals = _ASCII_RULES if ascii_only else box.SIMPLE, any(c.total for c in group)
    grid = Grid(box=rules, show_edge=False, pad_edge=False, show_footer=totals, safe_box=False)
    for column, width in zip(group, widths, strict=True):
        heading = Text(column.heading, justify="right" if column.numeric else "left")
        grid.add_column(heading, _cell(column, column.total, width), width=width, overflow="fold")
    for row in range(len(group[0].cells)):
        cells = zip(group, widths, strict=True)
        grid.add_row(*(_cell(c, c.cells[row], width, row in c.stressed) for c, width in cells))
    return grid


def _cell(column: _Cells, text: str, width: int, bold: bool = False) -> Text:
    # Rich's own right alignment would trim the spaces that line up the decimal points.
    padding = " " * (width - cell_len(text)) if column.numeric else ""
    return Text(padding + text, "bold" if bold else "")
