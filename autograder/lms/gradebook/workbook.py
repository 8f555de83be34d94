"""Writing cells into a copy of the instructor's own workbook."""

import io
from collections.abc import Mapping

from autograder.base.errors import InputError


def with_cells(data: bytes, sheet: str, cells: Mapping[tuple[int, int], str | float]) -> bytes:
    """Cells are by row and column, from 1. Other sheets, formulas and formats stay as they are."""
    import openpyxl  # Slow to load, and seldom needed.

    try:
        book = openpyxl.load_workbook(io.BytesIO(data), rich_text=True)
        for (row, column), value in cells.items():
            cell = book[sheet].cell(row, column)
            cell.value = value
            if isinstance(value, str):
                cell.data_type = "s"  # Or a title that starts with = would be a formula.
    except Exception:  # An odd workbook can make openpyxl raise anything.
        raise InputError(
            "only an ordinary .xlsx workbook can be given back as one. "
            "Give the output a name that ends in .csv."
        ) from None
    filled = io.BytesIO()
    book.save(filled)
    return filled.getvalue()
