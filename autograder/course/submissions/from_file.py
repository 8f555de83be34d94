"""One file of any kind as a submission: whose it is, and what can be read from it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

from autograder.base.errors import InputError, listed
from autograder.course.submissions.answer_file import read_answer_file
from autograder.course.submissions.answers import Answers
from autograder.course.submissions.files import Found
from autograder.course.submissions.intake import (
    ClassSheets,
    FilledForm,
    GivenFile,
    Intake,
    Origin,
    Submission,
    Unmatched,
    digest_of,
    file_digest,
)
from autograder.course.submissions.sending.senders import Sender, named_exactly, named_in_part
from autograder.course.submissions.sending.sheet_codes import why_not_marked, wrong_sheet
from autograder.course.submissions.spreadsheets.from_table import from_tables
from autograder.course.tables.cells import tidy

_TABLES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_PICTURES = (".jpg", ".jpeg", ".png", ".heic", ".gif", ".tif", ".tiff", ".webp")
_TYPE_IT_IN = "Ask for the filled-in handout, or type its answers into the answer sheet."


def from_file(found: Found, sender: Sender | None, sheets: ClassSheets, alone: bool) -> Intake:
    """Read one file.

    `alone` means that the instructor named this very file, so a faulty table raises an error
    instead of being recorded as a student's unreadable work.
    """
    form = _form_in(found, sheets)
    if form is None and (_suffix(found) in _TABLES or alone):
        try:
            return _from_table(found, sender, sheets)
        except InputError as error:
            if alone and sender is None and not named_exactly(found.names, sheets.roster.lookup):
                raise
            form = FilledForm(unreadable=str(error).removeprefix(found.source).lstrip(":, "))
    form = form or FilledForm(unreadable=f"{sheets.why_held('other-format')} {_TYPE_IT_IN}")
    return _from_form(found, form, sender, sheets)


def viewable_as(found: Found) -> str:
    """The suffix of a PDF or a picture; nothing for any other file."""
    suffix = ".pdf" if _is_pdf(found) else _suffix(found)
    return suffix if found.data and suffix in (".pdf", *_PICTURES) else ""


def _form_in(found: Found, sheets: ClassSheets) -> FilledForm | None:
    """None if it may be a table."""
    if found.fault:
        return FilledForm(unreadable=found.fault, may_be_handout=_is_pdf(found))
    if _is_pdf(found):
        from autograder.course.submissions.pdf.read import read_pdf  # Tables need no PDF library.

        return read_pdf(found.data, sheets)
    if _suffix(found) in _PICTURES:
        return FilledForm(unreadable=f"{sheets.why_held('picture')} {_TYPE_IT_IN}")
    return read_answer_file(found.data, sheets)


def _is_pdf(found: Found) -> bool:
    return b"%PDF-" in found.data[:1024] or _suffix(found) == ".pdf"


def _suffix(found: Found) -> str:
    return PurePosixPath(found.names[-1]).suffix.lower()


def _from_table(found: Found, sender: Sender | None, sheets: ClassSheets) -> Intake:
    if sender is None:
        try:
            intake = from_tables(found.data, found.source, sheets)
            return _changed(intake, origin=Origin(for_class=True))
        except InputError:
            # A table with no student column may be named after its student.
            if (student_id := named_exactly(found.names, sheets.roster.lookup)) is None:
                raise
            sender = Sender(student_id)
    if sender.student_id is None:
        raise InputError(sender.reason or "an anonymous table cannot be matched to a student.")
    intake = from_tables(found.data, found.source, sheets, sender.student_id)
    return _changed(intake, late=sender.late, upload=sender.upload)


def _changed(intake: Intake, **changes: Any) -> Intake:
    return replace(intake, submissions=tuple(replace(one, **changes) for one in intake.submissions))


def _from_form(
    found: Found, form: FilledForm, sender: Sender | None, sheets: ClassSheets
) -> Intake:
    if len(form.codes) > 1:
        cause = sheets.why_held("several-sheets", codes=listed(sorted(form.codes), most=3))
        form = FilledForm(unreadable=f"{cause} Split it.", may_be_handout=True)
    code = min(form.codes, default="")
    sender = sender or _unnamed_sender(found, code, sheets)
    student_id, flags = _whose(sender, code, sheets)
    if student_id is None:
        return _unmatched(found, sender, code, form)
    digest = digest_of(student_id, file_digest(found.data), found.fault, _lms_name(found, sender))
    base = Submission(
        *(student_id, found.source, digest),
        late=sender.late,
        flags=flags,
        code=code,
        upload=sender.upload,
        origin=Origin(may_be_handout=form.may_be_handout),
    )
    if code and (flag := wrong_sheet(student_id, code, sheets)):
        return Intake((replace(base, unreadable=why_not_marked(flag, sheets), flags=(flag,)),))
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


def _unmatched(found: Found, sender: Sender, code: str, form: FilledForm) -> Intake:
    files: tuple[GivenFile, ...] = ()
    if sender.reason:
        reason = sender.reason
    elif code:
        reason = f"sheet {code} was not issued for this assignment. Check which one it belongs to."
    elif form.unreadable and _suffix(found) in (*_TABLES, ".html"):
        reason = form.unreadable  # It may be nobody's work at all, such as a roster or the report.
        files = (GivenFile(found.source, reason),)
    else:
        cause = form.unreadable or "it has no sheet code."
        reason = f"{cause} Nothing says whose it is: name the file with the student's id."
    return Intake(unmatched=(Unmatched(found.source, reason),), files=files)


def _filled(base: Submission, form: FilledForm, sheets: ClassSheets) -> Intake:
    answers = Answers(sheets.fields.get(base.student_id, {}), sheets)
    unmatched, stray = [], ""
    for name, texts in form.values.items():
        doubt = sheets.why_held("two-values", values=texts) if len(texts) > 1 else ""
        if texts and tidy(texts[-1]) and (reason := answers.put(name, tidy(texts[-1]), doubt)):
            unmatched.append(Unmatched(base.source, reason))
            stray = sheets.why_held("stray-field", text=texts[-1][:60])
    if not answers.given:
        reason = f"{sheets.why_held('not-this-sheet')} {_TYPE_IT_IN}"
        return Intake((replace(base, unreadable=reason),), tuple(unmatched))
    for id_ in answers.own:
        if id_ in form.held:
            answers.held.setdefault(id_, form.held[id_])
        elif id_ not in form.values or stray:
            answers.hold_if_blank(id_, stray or sheets.why_held("missing"))
    flags = base.flags
    if not form.codes:
        message = "the PDF has no sheet code, so it may not be this student's own sheet."
        flags += ({"kind": "no-sheet-code", "message": message},)
    lacking = frozenset(answers.held.keys() - form.values.keys())
    at_risk = {id_: signs for id_, signs in form.signs_at_risk.items() if id_ in answers.given}
    read = replace(base, answers=answers.given, held=answers.held, flags=flags)
    submission = replace(read, lacking=lacking, signs_at_risk=at_risk)
    return Intake((submission,), tuple(unmatched))
