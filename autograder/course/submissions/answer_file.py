"""The file that the class page saves. It is a plain table, but is read as a filled-in handout."""

import csv
import io

from autograder.course.submissions.intake import ClassSheets, FilledForm

# Only the page quotes its headings after a byte-order mark. A spreadsheet that saves the file
# again does not, and its copy is then read as any other table, with an eye for what it changed.
_HEADINGS = '\ufeff"student","sheet","field","answer"\r\n'.encode()


def read_answer_file(data: bytes, sheets: ClassSheets) -> FilledForm | None:
    """None if it is not one student's file, as the page wrote it."""
    if not data.startswith(_HEADINGS):
        return None
    try:
        rows = list(csv.reader(io.StringIO(data[len(_HEADINGS) :].decode()), strict=True))
    except (UnicodeDecodeError, csv.Error):
        rows = []
    if not rows or not data.endswith(b'"\r\n') or any(len(row) != 4 for row in rows):
        reason = f"{sheets.why_held('damaged-answer-file')} Ask for it to be saved again."
        return FilledForm(unreadable=reason, may_be_handout=True)
    codes = frozenset(code for _, code, _, _ in rows)
    if len(codes) > 1:
        return None
    return FilledForm({field: (text,) if text.strip() else () for _, _, field, text in rows}, codes)
