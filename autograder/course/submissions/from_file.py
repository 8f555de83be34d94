"""One file of any kind as a submission: whose it is, and what can be read from it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePosixPath

from autograder.base.errors import InputError, listed
from autograder.course.submissions.answers import Answers
from autograder.course.submissions.files import Found
from autograder.course.submissions.from_table import from_tables
from autograder.course.submissions.intake import (
    ClassSheets,
    Intake,
    Submission,
    Unmatched,
    digest_of,
    file_digest,
)
from autograder.course.submissions.pdf_form import FilledForm, read_form
from autograder.course.submissions.senders import Sender, named_exactly, named_in_part
from autograder.course.submissions.sheet_codes import why_not_marked, wrong_sheet
from autograder.course.tables.cells import tidy

_TABLES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_PICTURES = (".jpg", ".jpeg", ".png", ".heic", ".gif", ".tif", ".tiff", ".webp")
_TWO_VALUES = "the PDF holds different values for this box: {}."
_TYPE_IT_IN = "Ask for the filled-in handout, or type its answers into the answer sheet."


def from_file(found: Found, sender: Sender | None, sheets: ClassSheets, alone: bool) -> Intake:
    """Read one file.

    `alone` means that the instructor named this very file, so a faulty table raises an error
    instead of being recorded as a student's unreadable work.
    """
    suffix = PurePosixPath(found.names[-1]).suffix.lower()
    if found.fault:
        form = FilledForm(unreadable=found.fault)
    elif b"%PDF-" in found.data[:1024] or suffix == ".pdf":
        form = read_form(found.data, sheets.codes)
    elif suffix in _PICTURES:
        form = FilledForm(unreadable=f"it is a picture, and pictures are not read. {_TYPE_IT_IN}")
    elif suffix in _TABLES or alone:
        try:
            return _from_table(found, sender, sheets)
        except InputError as error:
            if alone and sender is None and not named_exactly(found.names, sheets.roster.lookup):
                raise
            form = FilledForm(unreadable=str(error).removeprefix(found.source).lstrip(":, "))
    else:
        form = FilledForm(unreadable=f"it is neither a PDF nor a table. {_TYPE_IT_IN}")
    return _from_form(found, form, sender, sheets)


def _from_table(found: Found, sender: Sender | None, sheets: ClassSheets) -> Intake:
    if sender is None:
        try:
            return from_tables(found.data, found.source, sheets)
        except InputError:
            # A table with no student column may be named after its student.
            if (student_id := named_exactly(found.names, sheets.roster.lookup)) is None:
                raise
            sender = Sender(student_id)
    if sender.student_id is None:
        raise InputError(sender.reason or "an anonymous table cannot be matched to a student.")
    intake = from_tables(found.data, found.source, sheets, sender.student_id)
    submissions = tuple(replace(one, late=sender.late) for one in intake.submissions)
    return replace(intake, submissions=submissions)


def _from_form(
    found: Found, form: FilledForm, sender: Sender | None, sheets: ClassSheets
) -> Intake:
    if len(form.codes) > 1:
        reason = f"it holds several sheets: {listed(sorted(form.codes), most=3)}. Split it."
        form = FilledForm(unreadable=reason)
    code = min(form.codes, default="")
    sender = sender or _unnamed_sender(found, code, sheets)
    student_id, flags = _whose(sender, code, sheets)
    if student_id is None:
        return Intake(
            unmatched=(Unmatched(found.source, _why_unmatched(found, sender, code, form)),)
        )
    digest = digest_of(student_id, file_digest(found.data), found.fault, _lms_name(found, sender))
    base = Submission(student_id, found.source, digest, late=sender.late, flags=flags, code=code)
    if code and (flag := wrong_sheet(student_id, code, sheets)):
        return Intake((replace(base, unreadable=why_not_marked(flag), flags=(flag,)),))
    if form.unreadable:
        return Intake((replace(base, unreadable=form.unreadable),))
    return _filled(base, form, sheets)


def _lms_name(found: Found, sender: Sender) -> str:
    """Canvas names each upload anew, so an old file sent again counts as the latest."""
    return found.names[-1] if sender.by_lms else ""


def _unnamed_sender(found: Found, code: str, sheets: ClassSheets) -> Sender:
    lookup = sheets.roster.lookup
    named = named_exactly(found.names, lookup)
    if code not in sheets.codes:
        named = named or named_in_part(found.names, lookup)
    elif re.fullmatch(r"\d\d?\.pdf", found.names[-1]):
        named = None  # Files are often just numbered, so the sheet's code says more.
    return Sender(named)


def _whose(
    sender: Sender, code: str, sheets: ClassSheets
) -> tuple[str | None, tuple[Mapping[str, str], ...]]:
    if sender.student_id is not None:
        return sender.student_id, ()
    owner = sheets.codes.get(code)
    if owner is None or sender.stranger or (sender.candidates and owner not in sender.candidates):
        return None, ()
    if not sender.reason or sender.candidates or not sheets.roster.by_id[owner].name:
        return owner, ()
    message = f"matched by its sheet code alone, because of the sender's name: {sender.reason}"
    return owner, ({"kind": "unknown-sender", "message": message},)


def _why_unmatched(found: Found, sender: Sender, code: str, form: FilledForm) -> str:
    if sender.reason:
        return sender.reason
    if code:
        return f"sheet {code} was not issued for this assignment. Check which one it belongs to."
    if form.unreadable and found.names[-1].lower().endswith((*_TABLES, ".html")):
        return form.unreadable  # It may be nobody's work at all, such as a roster or the report.
    cause = form.unreadable or "it has no sheet code."
    return f"{cause} Nothing says whose it is: name the file with the student's id."


def _filled(base: Submission, form: FilledForm, sheets: ClassSheets) -> Intake:
    answers = Answers(sheets.fields.get(base.student_id, {}), sheets.field_ids)
    unmatched = []
    for name, texts in form.values.items():
        doubt = _TWO_VALUES.format(listed(texts)) if len(texts) > 1 else ""
        if texts and tidy(texts[-1]) and (reason := answers.put(name, tidy(texts[-1]), doubt)):
            unmatched.append(Unmatched(base.source, reason))
    if not answers.given:
        reason = f"none of the PDF's filled boxes is on this student's sheet. {_TYPE_IT_IN}"
        return Intake((replace(base, unreadable=reason),), tuple(unmatched))
    for id_ in answers.own:
        if id_ in form.covered:
            answers.held[id_] = "this box is written over with a markup tool. Look at the PDF."
        elif id_ not in form.values:
            answers.hold_if_blank(id_, "this box is missing from the PDF. Look at the PDF.")
    flags = base.flags
    if not form.codes:
        message = "the PDF has no sheet code, so it may not be this student's own sheet."
        flags += ({"kind": "no-sheet-code", "message": message},)
    submission = replace(base, answers=answers.given, held=answers.held, flags=flags)
    return Intake((submission,), tuple(unmatched))
