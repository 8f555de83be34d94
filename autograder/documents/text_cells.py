"""Sentences and table cells as plain text, for the terminal and the web page."""

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from autograder.documents.model import Column
from autograder.quantities.plain import plain
from autograder.wording import Inline

_T = TypeVar("_T")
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


def side_by_side(columns: list[_T], fits: Callable[[list[_T]], bool]) -> Iterator[list[_T]]:
    """As many columns at a time as fit, each time after the first, which names the rows."""
    group = columns[:2]
    for column in columns[2:]:
        if not fits([*group, column]):
            yield group
            group = columns[:1]
        group.append(column)
    yield group
