"""The sheets of a workbook as rows of text."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from datetime import timedelta

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from autograder.base.errors import InputError
from autograder.base.limits import LARGEST_WORKBOOK, no_larger
from autograder.course.tables.delimited import SPLIT_IT, Numbered
from autograder.course.tables.extent import check_ods, check_xls, check_xlsx

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\b[^<>]*\bt=["'])e(?=["'])""")
_UNCALCULATED = re.compile(rb"<c\b([^<>]*)><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>")
_DAMAGED = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, struct.error, LookupError)


class Numeral(str):
    """A cell that was stored as a number, so its point is a decimal point in any locale."""

    __slots__ = ()


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", _OLD_EXCEL))


def split_workbook(data: bytes) -> Iterator[tuple[str, bool, list[Numbered]]]:
    """Each sheet's name, whether it is hidden, and its rows with their numbers."""
    try:
        if is_old := data.startswith(_OLD_EXCEL):
            check_xls(data)
        ready = data if is_old else _prepared(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(ready))
        for index, sheet in enumerate(book.sheets_metadata):
            rows = enumerate(book.get_sheet_by_index(index).to_python(skip_empty_area=False), 1)
            hidden = sheet.visible != SheetVisibleEnum.Visible
            yield sheet.name, hidden, [(number, tuple(map(_text, row))) for number, row in rows]
    except PasswordError:
        raise InputError("the workbook has a password. Save a copy without one.") from None
    except (*_DAMAGED, RuntimeError, OSError, ValueError):
        raise InputError(
            "this is not a workbook, or it is damaged. Save the table again as .xlsx or CSV."
        ) from None


def _prepared(data: bytes) -> bytes:
    """The workbook, checked for size, with every cell in a form that calamine reports."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        no_larger(sum(entry.file_size for entry in source.infolist()), LARGEST_WORKBOOK, SPLIT_IT)
        for name in dict.fromkeys(source.namelist()):
            part = source.read(name)
            if "worksheets/" in name and name.endswith(".xml"):
                check_xlsx(part)
                part = _with_errors_as_text(part)
            elif name == "content.xml":
                check_ods(part)
            elif name == "xl/workbook.bin":
                raise InputError("this is a binary workbook. Save it as .xlsx or CSV.")
            target.writestr(name, part)
    return copy.getvalue()


def _with_errors_as_text(sheet: bytes) -> bytes:
    """Turn errors and uncalculated formulas into text, or calamine would read them as empty."""

    def as_typed(cell: re.Match[bytes]) -> bytes:
        if b't="str"' in cell[1]:
            return cell[0]
        attributes = re.sub(rb' t="\w+"', b"", cell[1])
        return b'<c%s t="str"><v>=%s</v></c>' % (attributes, cell[2])

    if b'"e"' in sheet or b"'e'" in sheet:
        sheet = _ERROR_TYPE.sub(rb"\1str", sheet)
    return _UNCALCULATED.sub(as_typed, sheet) if b"<f>" in sheet else sheet


def _text(value: object) -> str:
    if isinstance(value, float):
        # A spreadsheet keeps 15 figures; more would show the noise of binary fractions.
        return Numeral(f"{value:.15g}")
    if isinstance(value, timedelta):
        minutes = int(abs(value.total_seconds())) // 60
        return f"{minutes // 60}:{minutes % 60:02}"
    return str(value)
