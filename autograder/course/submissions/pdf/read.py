"""Reading a PDF that a student handed in. What is not certain is held, with the reason."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from typing import Any

import pypdfium2.raw as pdfium
from pypdf import PdfReader

from autograder.base.limits import MOST_PDF_PAGES
from autograder.course.submissions.intake import ClassSheets, FilledForm
from autograder.course.submissions.pdf import form
from autograder.course.submissions.pdf.evidence import Evidence
from autograder.course.submissions.pdf.form import Annotation
from autograder.course.submissions.pdf.page import ShownPage, document_of
from autograder.course.submissions.sending.sheet_codes import codes_in
from autograder.wording import Phrase, phrase

_SEND_AGAIN = "Ask for the filled-in handout itself, or type its answers into the answer sheet."
# A merge renames the second of two such fields, as "sheet+1" or "copy.sheet".
_CODE_FIELD = re.compile(r"(?:.*\.)?sheet(?:[\W_].*|\d*)")


def read_pdf(data: bytes, sheets: ClassSheets) -> FilledForm:
    """Strictly first, to learn whether the file needs mending."""
    for strict in (True, False):
        # A damaged file can make pypdf raise anything, and the batch must go on.
        with suppress(Exception):
            if (reader := form.opened(data, strict)) is None:
                return _unreadable(phrase("held.password"), sheets)
            if len(reader.pages) > MOST_PDF_PAGES:
                return _unreadable(phrase("held.too-many-pages", most=MOST_PDF_PAGES), sheets)
            with document_of(data) as document:
                return _read(data, reader, document, sheets)
    return _unreadable(phrase("held.damaged"), sheets)


def _read(data: bytes, reader: PdfReader, document: Any, sheets: ClassSheets) -> FilledForm:
    evidence, codes, has_text = _gathered(reader, document, sheets)
    answered = {id_ for id_, texts in evidence.texts.items() if texts}
    # Where its index is broken, a file saved twice may open with either save's answers.
    mended = not pdfium.FPDF_DocumentHasValidCrossReferenceTable(document.raw)
    if form.is_unfinished(data):
        return _unreadable(phrase("held.unfinished"), sheets, codes)
    lost = bool(answered - evidence.typed) and form.has_lost_parts(reader)
    if lost or form.has_gaps(data) or (mended and form.was_saved_twice(data)):
        return _unreadable(phrase("held.damaged"), sheets, codes)
    if not answered:
        unread = _unreadable(_why_empty(evidence, bool(codes), has_text), sheets, codes)
        may_answer = bool(evidence.doubts or evidence.elsewhere) or not evidence.texts
        return replace(unread, may_be_handout=bool(codes or evidence.texts) and may_answer)
    if pdfium.FPDFDoc_GetAttachmentCount(document.raw):
        evidence.elsewhere.append(phrase("held.attached"))
    if mended or not reader.strict:
        evidence.elsewhere.append(phrase("held.mended"))
    held = evidence.doubts | dict(_blanks_in_doubt(evidence))
    return FilledForm(
        {id_: tuple(texts) for id_, texts in evidence.texts.items()},
        codes,
        {id_: sheets.wording.text(reason) for id_, reason in held.items()},
        signs_at_risk=dict.fromkeys(answered - evidence.typed, _signs_at_risk(data, evidence)),
    )


def _signs_at_risk(data: bytes, evidence: Evidence) -> str:
    """Someone who types a hyphen for one minus does for all, unless Chrome sought another font."""
    has_hyphen = any("-" in text for texts in evidence.texts.values() for text in texts)
    return "√" if has_hyphen and b"/ArialUnicodeMS_" not in data else "√−"


def _gathered(
    reader: PdfReader, document: Any, sheets: ClassSheets
) -> tuple[Evidence, frozenset[str], bool]:
    """With the sheet codes, and whether any page has text."""
    evidence, has_text = Evidence(sheets.field_ids.all), False
    codes: set[str] = set()
    strange: set[str] = set()
    stored = form.form_data(reader)
    if len(document) != len(stored.pages):
        raise ValueError("the two readers find different pages")
    is_form = any(one.name in evidence.ids for own in stored.pages for one in own)
    for number, annotations in enumerate(stored.pages, 1):
        # Most pages are just as they were issued, and need hardly be looked at.
        plain = is_form and all(
            one.name in evidence.ids or one.name == "sheet" for one in annotations
        )
        fields = len({one.name for one in annotations if one.name in evidence.ids})
        plain = plain and form.is_as_printed(reader.pages[number - 1], fields)
        if plain and not annotations:
            continue
        with closing(document[number - 1]) as page:
            drawn = ShownPage(page, text_only=plain)
            own = {*codes_in(drawn.text, sheets.codes), *_codes(annotations)}
            has_text = has_text or bool(drawn.text.strip())
            if own and own.isdisjoint(sheets.codes):
                # Another assignment's handout has boxes of the same names.
                strange |= own
                evidence.elsewhere.append(phrase("held.other-page", page=number))
                continue
            codes |= own
            evidence.add_page(drawn, [a for a in annotations if not _codes([a])], number)
    _add_loose(evidence, stored.loose, trusted=not strange)
    named = _codes(stored.loose) or codes_in(stored.keywords, sheets.codes)
    return evidence, frozenset(codes or strange or named), has_text


def _codes(annotations: Sequence[Annotation]) -> set[str]:
    return {text for one in annotations if _CODE_FIELD.fullmatch(one.name) for text in one.texts}


def _add_loose(evidence: Evidence, fields: Sequence[Annotation], trusted: bool) -> None:
    for one in fields:
        if trusted and one.name in evidence.ids:
            if one.texts and one.name in evidence.with_field and not evidence.texts[one.name]:
                said = phrase("held.shows-another", stored=one.texts[0][:60], shown="")
                evidence.doubts[one.name] = said
            evidence.add_typed(one.name, one)
        elif one.texts and not _codes([one]):
            evidence.elsewhere.append(phrase("held.stray-field", text=one.texts[0][:60]))


def _blanks_in_doubt(evidence: Evidence) -> Iterator[tuple[str, Phrase]]:
    for id_, texts in evidence.texts.items():
        if texts or id_ in evidence.doubts:
            continue
        if id_ in evidence.near_blank:
            yield id_, evidence.near_blank[id_]
        elif evidence.elsewhere:
            yield id_, evidence.elsewhere[0]
        elif evidence.with_field and id_ in evidence.on_bare_page - evidence.with_field:
            yield id_, phrase("held.field-lost")


def _why_empty(evidence: Evidence, has_code: bool, has_text: bool) -> Phrase:
    if not evidence.texts:
        return phrase("held.no-boxes" if has_text or has_code else "held.scan")
    if evidence.doubts or evidence.near_blank or evidence.elsewhere:
        return phrase("held.written-elsewhere")
    return phrase("held.all-empty")


def _unreadable(
    cause: Phrase, sheets: ClassSheets, codes: frozenset[str] = frozenset()
) -> FilledForm:
    reason = f"{sheets.wording.text(cause)} {_SEND_AGAIN}"
    return FilledForm(codes=codes, unreadable=reason, may_be_handout=True)
