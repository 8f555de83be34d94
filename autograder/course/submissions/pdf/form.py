"""What a PDF holds beside its pages: form fields and annotations, however a viewer saved them."""

import io
import logging
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pypdf import PageObject, PdfReader
from pypdf.generic import DictionaryObject, StreamObject

from autograder.base.text import decode
from autograder.course.submissions.pdf.places import Area, area_around

# The typefaces in which a handout has letters and digits.
HANDOUT_FONT = re.compile(r"STIX|DejaVuSerif|FiraGO|(?:^|\+)System")

_DEEPEST_FIELD = 8
_DRAWABLE = ("/Form", "/Image")
_HIDDEN = 2  # An annotation flag.
_NAME = re.compile(rb"/([^\s/]+)")  # In what a page draws: of a font, a picture or a group.
_OUR_STROKE = re.compile(rb"\d\.\d\d w(?: \d+\.\d\d \d+\.\d\d [ml])+ [sS]")
_PLAIN_STRING = re.compile(rb"\(([ -'*-\[\]-~]*)\)\s*Tj")
_SHOWS_TEXT = re.compile(rb"""[)>\]]\s*(?:T[jJ]|['"])""")
_GAP = re.compile(rb"\0{12}|[ -~\r\n]{6}\0+[ -~\r\n]{6}")  # Binary strings have zeros too.
_DRAWS = re.compile(rb"(/[\w.-]+)\s+Do\b")
_MORE_OF_A_PDF = re.compile(rb"[\s\0]*(?:\d+(?: |$)|xref|%[^\r\n]*[\r\n]+\s*\d)")

# What pypdf mends in a damaged file is no concern of the instructor's.
logging.getLogger("pypdf").setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class Annotation:
    """`kind` is the PDF's subtype, such as Widget or Ink. Only a field has a `name`.

    `texts` are the different values that it holds, and `shown` is what a viewer draws for it.
    `areas` are where it lies: one for each stroke of a pen.
    """

    kind: str
    areas: tuple[Area, ...]
    name: str = ""
    texts: tuple[str, ...] = ()
    shown: str = ""


@dataclass(frozen=True)
class FormData:
    """`pages` has each page's annotations, and `loose` the fields that are on no page."""

    pages: tuple[tuple[Annotation, ...], ...]
    loose: tuple[Annotation, ...]
    keywords: str


def opened(data: bytes, strict: bool = False) -> PdfReader | None:
    """None if it needs a password. Many encrypted files need none."""
    reader = PdfReader(io.BytesIO(data), strict=strict)
    return None if reader.is_encrypted and not reader.decrypt("") else reader


def form_data(reader: PdfReader) -> FormData:
    nodes = [_dictionaries(page.get("/Annots")) for page in reader.pages]
    pages = tuple(
        tuple(filter(None, (_annotation(node, page) for node in own)))
        for page, own in zip(reader.pages, nodes, strict=True)
    )
    placed = {id(one) for own in nodes for node in own for one in _with_parents(node)}
    loose = (_field(node, ()) for node in _tree(reader) if id(node) not in placed)
    keywords = _text(_entry(reader.metadata, "/Keywords")) if reader.metadata else ""
    return FormData(pages, tuple(filter(None, loose)), keywords)


def is_unfinished(data: bytes) -> bool:
    """Viewers add each save to the end of the file, so a cut one opens with its older answers."""
    end = data.rfind(b"%%EOF")
    rest = data[end + len(b"%%EOF") :]
    return end < 0 or b"endobj" in rest or bool(_MORE_OF_A_PDF.match(rest))


def was_saved_twice(data: bytes) -> bool:
    """Each later save points to the one before. So does a file laid out for quick viewing."""
    return len(re.findall(rb"/Prev\s+\d+(?!\d| 0 R)", data)) > data.count(b"/Linearized", 0, 1024)


def has_gaps(data: bytes) -> bool:
    """A broken download leaves zeros, which a PDF reader takes for spaces."""
    parts = data.rpartition(b"%%EOF")[0].split(b"endstream")
    outside = (part.partition(b"stream")[0] for part in parts)
    return any(b"\0" in part and _GAP.search(part) for part in outside)


def is_as_printed(page: PageObject, fields: int) -> bool:
    """Whether it draws only what we wrote, and no more frames than it has `fields` for answers.

    Editors add streams, or wrap ours in their own.
    """
    contents = _entry(page, "/Contents")
    drawn = contents.get_data().strip() if isinstance(contents, StreamObject) else b""
    strokes = drawn.rpartition(b"\nET")[2].strip().splitlines()
    if not drawn.startswith(b"BT") or not all(map(_OUR_STROKE.fullmatch, strokes)):
        return False
    if strokes and drawn.count(b" l s") != fields:
        return False
    names = {name.decode("latin-1") for name in _NAME.findall(drawn)} - {"Span", "ActualText"}
    return all(map(HANDOUT_FONT.search, names))


def has_lost_parts(reader: PdfReader) -> bool:
    """Whether some of what the pages draw is damaged. Viewers leave that out without a word."""
    seen: set[int] = set()
    waiting: list[Any] = list(reader.pages)
    while waiting:
        part = waiting.pop()
        is_drawable = isinstance(part, StreamObject) and _entry(part, "/Subtype") in _DRAWABLE
        if not is_drawable and not isinstance(part, PageObject):
            return True
        if id(part) not in seen:
            seen.add(id(part))
            waiting += _drawn_by(part)
    return False


def _drawn_by(part: DictionaryObject) -> list[Any]:
    """A page's streams, and the pictures and groups that it calls on. A lost one is None."""
    if _entry(part, "/Subtype") == "/Image":
        return []
    contents = [part] if isinstance(part, StreamObject) else _entry(part, "/Contents") or []
    streams = [one.get_object() for one in (contents if isinstance(contents, list) else [contents])]
    if not all(isinstance(one, StreamObject) and _unpacks(one) for one in streams):
        return [None]
    names = {name.decode() for one in streams for name in _DRAWS.findall(one.get_data())}
    known = _entry(_entry(part, "/Resources") or DictionaryObject(), "/XObject")
    return [_entry(known, name) for name in names] if known else []


def _unpacks(part: StreamObject) -> bool:
    packed = part._data
    if _entry(part, "/Filter") not in ("/FlateDecode", ["/FlateDecode"]):
        return "/Filter" in part or not packed.startswith(b"x")  # It is packed, but does not say.
    try:
        unpacker = zlib.decompressobj()
        while packed and not unpacker.eof:
            unpacker.decompress(packed, 2**20)
            packed = unpacker.unconsumed_tail
    except zlib.error:
        return False
    return True


def _annotation(node: DictionaryObject, page: PageObject) -> Annotation | None:
    kind = _text(_entry(node, "/Subtype")).lstrip("/")
    sides = [side.get_object() for side in _entry(node, "/Rect") or ()] or [0, 0]
    area = area_around(_points(sides))
    if kind == "Widget":
        return _field(node, (area,), _shown(node, page))
    if kind in ("Link", "Popup") or int(_entry(node, "/F") or 0) & _HIDDEN:
        return None
    strokes = (_points(stroke.get_object()) for stroke in _entry(node, "/InkList") or ())
    areas = tuple(area_around(points) for points in strokes if points) or (area,)
    shown = _shown(node, page) if kind == "FreeText" else ""
    text = _text(_entry(node, "/Contents")) or shown
    return Annotation(kind, areas, texts=(text,) if text else (), shown=shown)


def _points(numbers: Any) -> list[complex]:
    return [complex(x, y) for x, y in zip(numbers[::2], numbers[1::2], strict=False)]


def _field(node: DictionaryObject, areas: tuple[Area, ...], shown: str = "") -> Annotation | None:
    """Viewers save a value on the field, on its widget, or on both."""
    if _inherited(node, "/FT") in ("/Btn", "/Sig"):
        return None
    texts = dict.fromkeys(_text(_entry(one, "/V")) for one in _with_parents(node))
    return Annotation("Widget", areas, _name(node), tuple(filter(None, texts)), shown)


def _shown(node: DictionaryObject, page: PageObject) -> str:
    appearances = _entry(node, "/AP")
    drawn = _entry(appearances, "/N") if isinstance(appearances, DictionaryObject) else None
    if not isinstance(drawn, StreamObject):
        return ""
    content = drawn.get_data()
    strings = _PLAIN_STRING.findall(content)
    plain = b"".join(strings).decode().strip()
    if len(strings) == len(_SHOWS_TEXT.findall(content)) and plain == _text(_inherited(node, "/V")):
        return plain  # The usual case, and far quicker than going through the fonts.
    return page.extract_xform_text(drawn).strip()  # type: ignore[arg-type]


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
