"""The title block of the first page, and the head and foot of every page."""

from collections.abc import Iterator

from autograder.documents.model import Document
from autograder.documents.pdf.lines import shortened, space, wrapped
from autograder.documents.pdf.slices import Item, Keep, Slice, line, spaced
from autograder.documents.pdf.style import BODY, MEASURE, SMALL
from autograder.documents.typesetting.boxes import Box, gap, row, rule
from autograder.documents.typesetting.fonts import WIDE, Style, face_for
from autograder.documents.typesetting.scripts import cleaned, printed_name
from autograder.wording import phrase

_TITLE, _SUBTITLE, _COURSE = 18.0, 12.0, 11.0
_BETWEEN_DETAILS = 20.0
_WRITING_LINE = 150.0


def title_block(document: Document) -> list[Slice]:
    lines = _title_lines(document)
    details = [line(box, 0, BODY) for box in _details(document)]
    heavy = Slice(6, (Item(rule(MEASURE, 1.1), 0, 2),))
    light = [Slice(3, (Item(rule(MEASURE, 0.4), 0, 3),))] if details else []
    parts = [part._replace(keep=Keep.ALWAYS) for part in (*lines, heavy, *details, *light)]
    return spaced(parts, 0, 6)


def running_head(document: Document) -> Iterator[Item]:
    name = printed_name(document.student_name, "")
    student = document.wording.text(phrase("sheet.student", name=name, id=document.student_id))
    right = shortened(student, 0.45 * MEASURE, SMALL, _style_of(student))
    title = " · ".join(filter(None, (document.title, document.subtitle)))
    yield Item(shortened(title, MEASURE - right.width - 20, SMALL, "italic"), 0, 0)
    yield Item(right, MEASURE - right.width, 0)


def foot(document: Document, page: int, pages: int) -> Iterator[Item]:
    said = document.wording.text
    if document.sheet_code:
        code = said(phrase("sheet.sheet-code", code=document.sheet_code))
        yield Item(shortened(code, MEASURE / 2, SMALL), 0, 0)
    number = shortened(said(phrase("sheet.page", page=page, pages=pages)), MEASURE / 2, SMALL)
    yield Item(number, MEASURE - number.width, 0)


def _title_lines(document: Document) -> list[Slice]:
    """The course and the subtitle stand at the right of the title, or else above and below it."""
    title = wrapped((document.title,), MEASURE, _TITLE, "bold")
    course = wrapped((document.course,), MEASURE, _COURSE)
    subtitle = wrapped((document.subtitle,), MEASURE, _SUBTITLE, "italic")
    aside = row(box for side in (*course, *subtitle) for box in (space(_BETWEEN_DETAILS), side))
    if len(title) == 1 and title[0].width + aside.width <= MEASURE:
        return [line(row((title[0]._replace(width=MEASURE - aside.width), aside)), 0, _TITLE)]
    stack = ((course, _COURSE), (title, _TITLE), (subtitle, _SUBTITLE))
    return [line(box, 0, size) for boxes, size in stack for box in boxes]


def _details(document: Document) -> list[Box]:
    """As many to a line as fit."""
    lines: list[Box] = []
    for label, value in document.details:
        if value == document.student_name:
            value = printed_name(value, document.student_id)
        named = shortened(f"{label} ", MEASURE / 3, BODY, "italic")
        named = named._replace(width=named.width + 2)
        values = wrapped((value,), MEASURE - named.width, BODY, _style_of(value))
        first, *rest = values or (rule(_WRITING_LINE, 0.4)._replace(ascent=18),)
        detail = row((named, first))
        if lines and lines[-1].width + _BETWEEN_DETAILS + detail.width <= MEASURE:
            detail = row((lines.pop(), space(_BETWEEN_DETAILS), detail))
        lines += [detail, *(row((gap(named.width), box)) for box in rest)]
    return lines


def _style_of(name: str) -> Style:
    """One typeface for the whole name, even if the usual one has some of its letters."""
    letters = "".join(filter(str.isalpha, cleaned(name)))
    return "wide" if face_for(letters) == WIDE else "regular"
