"""How far a workbook's cells reach. Calamine fills the whole rectangle, so this comes first."""

import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from xml.parsers import expat

from autograder.base.limits import MOST_CELLS, at_most

_COLUMN = re.compile(rb"""\br=["']([A-Z]+)\d+["'][^<>]*(?<!/)>""")
_ROW = re.compile(rb"""\br=["'][A-Z]+(\d+)["'][^<>]*(?<!/)>""")
# The records of an .xls that hold one cell, which start with its row and its column.
_XLS_CELLS = {0x0006, 0x00BD, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E}
_XLS_RUN_OF_CELLS, _XLS_SIZE, _XLS_END = 0x00BD, 0x0200, 0x000A


def check_xlsx(sheet: bytes) -> None:
    columns = max(map(_column_number, {found[1] for found in _COLUMN.finditer(sheet)}), default=0)
    _check(max((int(found[1]) for found in _ROW.finditer(sheet)), default=0), columns)


def check_ods(content: bytes) -> None:
    """A row or a cell may stand for thousands, so a tiny file can be a vast sheet."""
    parser, counter = expat.ParserCreate(), _OdsCounter()
    parser.StartElementHandler = counter.start
    with suppress(expat.ExpatError):  # Calamine will say that it is damaged.
        parser.Parse(content, True)


def check_xls(data: bytes) -> None:
    import olefile

    with olefile.OleFileIO(data) as file:
        names = [name for name in ("Workbook", "Book") if file.exists(name)]
        stream = file.openstream(names[0]).read() if names else b""
    rows = columns = 0
    for kind, body in _xls_records(stream):
        if kind == _XLS_END:
            rows = columns = 0
        elif kind == _XLS_SIZE and len(body) == 14:
            _check(*struct.unpack_from("<4xI2xH", body))  # Calamine sets this much room aside.
        elif kind in _XLS_CELLS and len(body) >= 6:
            row, column = struct.unpack_from("<HH", body)
            if kind == _XLS_RUN_OF_CELLS:
                column = int.from_bytes(body[-2:], "little")
            rows, columns = max(rows, row + 1), max(columns, column + 1)
            _check(rows, columns)


def _check(rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        mend = f"Delete any stray cells, which reach row {rows:,} and column {columns:,}."
        at_most(rows * columns, MOST_CELLS, "cells in a sheet", mend)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _xls_records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


class _OdsCounter:
    """`row` and `column` are the last that the present cell stands for."""

    def __init__(self) -> None:
        self.row = self.column = self.widest = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        given = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if name == "table":
            self.row = self.widest = 0
        elif name == "table-row":
            self.row, self.column = self.row + int(given.get("number-rows-repeated", 1)), 0
        elif name.endswith("table-cell"):
            self.column += int(given.get("number-columns-repeated", 1))
            if any("value" in key or key == "formula" for key in given):
                self.widest = max(self.widest, self.column)
                _check(self.row, self.widest)
