"""Sentences and table cells as plain text, for the terminal and the web page."""

import re

from autograder.documents.model import Column
from autograder.quantities.plain import plain
from autograder.wording import Inline

_DECIMAL = re.compile(r"[−+-]?\d+(\.\d+)?")


def flat(text: Inline) -> str:
    return "".join(part if isinstance(part, str) else plain(part) for part in text)


def is_decimal(text: Inline) -> bool:
    return bool(_DECIMAL.fullmatch(flat(text)))


def paddings(column: Column) -> list[int]:
    """The characters to add after each cell, and then the total, to line up decimal points."""
    found = [_DECIMAL.fullmatch(flat(cell)) for cell in (*column.cells, column.total)]
    places = [len(match[1] or "") if match and column.numeric else None for match in found]
    most = max(count or 0 for count in places)
    return [0 if count is None else most - count for count in places]
