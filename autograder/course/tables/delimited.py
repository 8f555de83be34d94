"""Splitting text into rows and cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from autograder.base.errors import InputError
from autograder.base.limits import LARGEST_FILE, MOST_CELLS, MOST_ROWS, at_most
from autograder.base.text import Decoded
from autograder.course.tables.write import Layout

Cells = Sequence[str]
Numbered = tuple[int, Cells]

TITLE_ROWS = 50
SPLIT_IT = "Split it into smaller files."

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=([^"\s]|\t)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


def split_text(decoded: Decoded, score: Callable[[Cells], int]) -> tuple[list[Numbered], Layout]:
    """Rows with their line numbers. The separator is the one that shows the best header."""
    csv.field_size_limit(LARGEST_FILE)  # One absurd answer must not stop the batch.
    text = decoded.text.replace("\r\r\n", "\r\n")
    at_most(max(text.count("\n"), text.count("\r")), MOST_ROWS, "rows", SPLIT_IT)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _likeliest_separator(text[:500_000], score)
    at_most(text.count(separator), MOST_CELLS, "cells", SPLIT_IT)
    end = re.search(r"\r\n|\r|\n", text)
    quoted = re.match(rf'(?:"[^"]*"{re.escape(separator)})+"[^"]*"[\r\n]', text[:50_000])
    layout = Layout(
        separator, end[0] if end else "\r\n", decoded.encoding, decoded.marked, bool(quoted)
    )
    return _all_rows(text, separator), layout


def _likeliest_separator(start: str, score: Callable[[Cells], int]) -> str:
    fits = {option: _fit(start, option, score) for option in _SEPARATORS}
    best = max(fits, key=fits.__getitem__)
    # Moodle offers a colon too. Field ids are full of colons, so it is the last resort.
    return ":" if fits[best][0] < 2 < _fit(start, ":", score)[0] else best


def _fit(start: str, separator: str, score: Callable[[Cells], int]) -> tuple[int, int]:
    rows = islice(_rows(start, separator, strict=False), TITLE_ROWS)
    header = max((cells for _, cells in rows), key=score, default=())
    return score(header), len(header)


def _all_rows(text: str, separator: str) -> list[Numbered]:
    try:
        return list(_rows(text, separator, strict=True))
    except csv.Error:
        return list(_rows_despite_quotes(text, separator))


def _rows_despite_quotes(text: str, separator: str) -> Iterator[Numbered]:
    """A stray quote is harmless within a line. Across lines it would swallow whole rows."""
    for number, cells in _rows(text, separator, strict=False):
        if any("\n" in cell or "\r" in cell for cell in cells):
            raise InputError(f'row {number}: a quote (") is not closed. Close or remove it.')
        yield number, cells


def _rows(text: str, separator: str, strict: bool) -> Iterator[Numbered]:
    # Spaces are skipped only where they hide a quote: Canvas starts a cell with four on purpose.
    spaced = (
        re.search(rf'(?:^|{re.escape(separator)}) +"', text, re.MULTILINE) if '"' in text else None
    )
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=separator, strict=strict, skipinitialspace=bool(spaced))
    shared: dict[str, str] = {}
    number = 1
    for cells in reader:
        if cells:
            # A long table repeats its ids thousands of times; one copy of each saves memory.
            yield number, tuple(map(shared.setdefault, cells, cells))
        number = reader.line_num + 1
