"""What a PDF holds in its form, however the student's viewer saved it."""

import io
import logging
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from pypdf import PdfReader
from pypdf.errors import DependencyError
from pypdf.generic import DictionaryObject, StreamObject

from autograder.base.limits import MOST_PDF_PAGES
from autograder.base.text import decode
from autograder.course.submissions.sheet_codes import codes_in

Rectangle = tuple[float, float, float, float]

_SEND_AGAIN = "Ask for the filled-in handout itself, or type its answers into the answer sheet."
_WRITING = ("/FreeText", "/Ink", "/Stamp")
_DEEPEST_FIELD = 8
_PAGES_SEARCHED = 3

# What pypdf mends in a damaged file is no concern of the instructor's.
logging.getLogger("pypdf").setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class FilledForm:
    """What was read from one PDF.

    `values` lists the different values found for each box, and is empty for a blank box. `covered`
    names the boxes that were written over with a markup tool.
    """

    values: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    codes: frozenset[str] = frozenset()
    covered: frozenset[str] = frozenset()
    unreadable: str = ""


def read_form(data: bytes, issued: Mapping[str, str]) -> FilledForm:
    try:
        reader = PdfReader(io.BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            return _unreadable("is encrypted with a password")
        if len(reader.pages) > MOST_PDF_PAGES:
            return _unreadable(f"has more than {MOST_PDF_PAGES} pages")
        return _form(reader, issued)
    except DependencyError:
        return _unreadable("is encrypted")
    except Exception:  # A damaged file can make pypdf raise anything, and the batch must go on.
        return _unreadable("is damaged or cut short")


def _unreadable(cause: str, codes: frozenset[str] = frozenset()) -> FilledForm:
    return FilledForm(codes=codes, unreadable=f"the PDF {cause}. {_SEND_AGAIN}")


def _form(reader: PdfReader, issued: Mapping[str, str]) -> FilledForm:
    pages = [_dictionaries(page.get("/Annots")) for page in reader.pages]
    widgets = [note for notes in pages for note in notes if note.get("/Subtype") == "/Widget"]
    values = _values([*_tree(reader), *widgets])
    keywords = _text(_entry(reader.metadata, "/Keywords")) if reader.metadata else ""
    codes = frozenset(values.pop("sheet", ())) or frozenset(codes_in(keywords, issued))
    if any(values.values()):
        codes = codes or frozenset(codes_in(_page_text(reader), issued))
        covered = frozenset(name for notes in pages for name in _covered(notes))
        return FilledForm(values, codes, covered)
    text = _page_text(reader)
    written = any(note.get("/Subtype") in _WRITING for notes in pages for note in notes)
    cause = _why_empty(bool(values), written, bool(text.strip()))
    return _unreadable(cause, codes or frozenset(codes_in(text, issued)))


def _why_empty(has_boxes: bool, written: bool, has_text: bool) -> str:
    if has_boxes and written:
        return "is written over with a markup tool, and its answer boxes are empty"
    if has_boxes:
        return "has every answer box empty: it may have been saved without the changes"
    if has_text:
        return "has no answer boxes: it was flattened or printed to PDF, or is not the handout"
    return "has no answer boxes and no text: it seems to be a scan or a photograph"


def _dictionaries(array: Any) -> list[DictionaryObject]:
    items = array.get_object() if array is not None else None
    resolved = (item.get_object() for item in items) if isinstance(items, list) else ()
    return [item for item in resolved if isinstance(item, DictionaryObject)]


def _tree(reader: PdfReader) -> Iterator[DictionaryObject]:
    form = _entry(reader.root_object, "/AcroForm")
    level = _dictionaries(form.get("/Fields")) if isinstance(form, DictionaryObject) else []
    for _ in range(_DEEPEST_FIELD):
        yield from level
        kids = {id(kid): kid for node in level for kid in _dictionaries(node.get("/Kids"))}
        level = list(kids.values())


def _values(nodes: list[DictionaryObject]) -> dict[str, tuple[str, ...]]:
    """Viewers save a value on the field, on its widget, or on a copy of the widget."""
    values: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for node in nodes:
        name = _name(node)
        if name and _inherited(node, "/FT") not in ("/Btn", "/Sig"):
            values[name][_text(_inherited(node, "/V"))] = None
    return {name: tuple(filter(None, texts)) for name, texts in values.items()}


def _entry(node: DictionaryObject, key: str) -> Any:
    return node[key] if key in node else None  # noqa: SIM401  (get would not follow a reference)


def _with_parents(node: DictionaryObject) -> Iterator[DictionaryObject]:
    for _ in range(_DEEPEST_FIELD):
        yield node
        node = _entry(node, "/Parent")
        if not isinstance(node, DictionaryObject):
            return


def _inherited(node: DictionaryObject, key: str) -> Any:
    return next((one[key] for one in _with_parents(node) if key in one), None)


def _name(node: DictionaryObject) -> str:
    parts = [_text(one["/T"]) for one in _with_parents(node) if "/T" in one]
    # Preview repeats a field's name on its widget.
    return ".".join(reversed(dict.fromkeys(parts)))


def _text(value: Any) -> str:
    if isinstance(value, StreamObject):
        value = value.get_data()
    if isinstance(value, bytes):
        value = decode(bytes(value)).text
    elif isinstance(value, str) and value.startswith("ï»¿"):
        value = decode(getattr(value, "original_bytes", b"")).text
    return str(value).strip() if isinstance(value, str | int | float) else ""


def _covered(notes: list[DictionaryObject]) -> Iterator[str]:
    writing = [_rectangle(note) for note in notes if note.get("/Subtype") in _WRITING]
    for note in notes if writing else ():
        if note.get("/Subtype") == "/Widget":
            left, low, right, high = _rectangle(note)
            if any(a < right and left < c and b < high and low < d for a, b, c, d in writing):
                yield _name(note)


def _rectangle(note: DictionaryObject) -> Rectangle:
    x1, y1, x2, y2 = (float(side) for side in _entry(note, "/Rect") or (0, 0, 0, 0))
    return min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)


def _page_text(reader: PdfReader) -> str:
    return "\n".join(page.extract_text() for page in reader.pages[:_PAGES_SEARCHED])
