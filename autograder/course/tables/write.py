"""Writing a table in which no text can run as a spreadsheet formula."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass

_HARMLESS = re.compile(r"\s*(?:[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?%?|-+)\s*")
_FORMULA = re.compile(r"[\t\r]|\s*[-=+@＝＋－＠]")


@dataclass(frozen=True)
class Layout:
    """How a table is written as text.

    `marked` says whether it starts with a byte-order mark. None adds one only where it is needed.
    """

    separator: str = ","
    line_end: str = "\r\n"
    encoding: str = "utf-8"
    marked: bool | None = None
    all_quoted: bool = False


PLAIN = Layout()


def csv_bytes(rows: Iterable[Iterable[object]], layout: Layout = PLAIN) -> bytes:
    return unaltered_csv((map(not_a_formula, row) for row in rows), layout)


def unaltered_csv(rows: Iterable[Iterable[str]], layout: Layout) -> bytes:
    """For giving someone's own table back: a comment such as "+1 for neatness" must not change."""
    buffer = io.StringIO()
    csv.writer(
        buffer,
        delimiter=layout.separator,
        lineterminator=layout.line_end,
        quoting=csv.QUOTE_ALL if layout.all_quoted else csv.QUOTE_MINIMAL,
    ).writerows(rows)
    text = buffer.getvalue()
    # Without the mark, Excel reads accented names in the local code page.
    marked = not text.isascii() if layout.marked is None else layout.marked
    return ("\ufeff" + text if marked else text).encode(layout.encoding, "replace")


def not_a_formula(cell: object) -> str:
    text = "" if cell is None else str(cell)
    return f"'{text}" if _FORMULA.match(text) and not _HARMLESS.fullmatch(text) else text
