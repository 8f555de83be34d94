"""What a page draws, apart from its annotations, as PDFium sees it."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

from autograder.course.submissions.pdf.places import Area, area_around

_ONE_AT_A_TIME = threading.RLock()  # PDFium must never run in two threads at once.
_DEEPEST_GROUP = 15
_MOST_PIXELS = 3000
_GREY = 12  # Of 255: a colour whose red, green and blue differ by no more is a grey.
# PDFium marks a hyphen that ends a line.
_HYPHENS = {2: "-", 0xAD: "-", 0xFFFE: "-"}


class Letter(NamedTuple):
    """`text` is U+FFFD where the file does not say which character it draws."""

    text: str
    area: Area
    origin: complex
    advance: float  # In ems.
    font: str
    after_space: bool


class Outline(NamedTuple):
    """A path. `fill` is how light its filling is, from 0 to 1, if it has one."""

    area: Area
    points: int
    stroked: bool
    fill: float | None
    handle: Any


class Pixels(NamedTuple):
    """A page in greys from 0 to 255."""

    greys: NDArray[np.int16]
    page: Area

    def within(self, area: Area) -> NDArray[np.int16]:
        scale = self.greys.shape[1] / self.page.width
        left, right = (max(0, (x - self.page.left) * scale) for x in (area.left, area.right))
        top, bottom = (max(0, (self.page.high - y) * scale) for y in (area.high, area.low))
        return self.greys[int(top) : int(bottom) + 1, int(left) : int(right) + 1]


@contextmanager
def document_of(data: bytes) -> Iterator[Any]:
    with _ONE_AT_A_TIME, closing(pypdfium2.PdfDocument(data)) as document:
        yield document


class ShownPage:
    """One page. Each view of it is worked out only when it is asked for.

    With `text_only`, its paths and pictures are known to be of no interest, and are not listed.
    """

    def __init__(self, page: Any, text_only: bool = False) -> None:
        self._page, self._text, self._text_only = page, page.get_textpage(), text_only
        self.area = Area(*page.get_bbox())

    @cached_property
    def text(self) -> str:
        return str(self._text.get_text_range())

    def text_in(self, area: Area) -> str:
        return str(self._text.get_text_bounded(*area)).translate(_HYPHENS)

    @cached_property
    def fonts(self) -> set[str]:
        return {self._font_of(handle) for handle, _ in self._objects[pdfium.FPDF_PAGEOBJ_TEXT]}

    @cached_property
    def outlines(self) -> list[Outline]:
        return [_outline(*path) for path in self._objects[pdfium.FPDF_PAGEOBJ_PATH]]

    @cached_property
    def pictures(self) -> list[Area]:
        kinds = (pdfium.FPDF_PAGEOBJ_IMAGE, pdfium.FPDF_PAGEOBJ_SHADING)
        return [_bounds(*picture) for kind in kinds for picture in self._objects[kind]]

    @cached_property
    def letters(self) -> list[Letter]:
        letters, after_space = [], False
        for index in range(self._text.count_chars()):
            code = pdfium.FPDFText_GetUnicode(self._text.raw, index)
            text = _HYPHENS.get(code) or chr(min(code, 0x10FFFF))
            unknown = pdfium.FPDFText_HasUnicodeMapError(self._text.raw, index) == 1
            if unknown or not text.isspace():
                text = text if text.isprintable() and not unknown else "\ufffd"
                letters.append(self._letter(index, text, after_space))
            after_space = text.isspace()
        return letters

    def pixels(self, scale: float, *, with_text: bool) -> Pixels:
        for handle, _ in self._objects[pdfium.FPDF_PAGEOBJ_TEXT]:
            pdfium.FPDFPageObj_SetIsActive(handle, with_text)
        self._page.set_rotation(0)
        scale = min(scale, _MOST_PIXELS / max(self.area.width, self.area.height))
        with closing(self._page.render(scale, grayscale=True, draw_annots=False)) as bitmap:
            greys = bitmap.to_numpy().astype(np.int16)
        return Pixels(greys.reshape(greys.shape[:2]), self.area)

    def _letter(self, index: int, text: str, after_space: bool) -> Letter:
        x, y, width = ctypes.c_double(), ctypes.c_double(), ctypes.c_float()
        pdfium.FPDFText_GetCharOrigin(self._text.raw, index, x, y)
        handle = pdfium.FPDFText_GetTextObject(self._text.raw, index)
        if text.isdecimal():
            pdfium.FPDFFont_GetGlyphWidth(pdfium.FPDFTextObj_GetFont(handle), ord(text), 1, width)
        area, origin = Area(*self._text.get_charbox(index)), complex(x.value, y.value)
        return Letter(text, area, origin, width.value, self._font_of(handle), after_space)

    @cached_property
    def _name(self) -> Any:
        return ctypes.create_string_buffer(256)

    def _font_of(self, handle: Any) -> str:
        self._name.value = b""
        pdfium.FPDFFont_GetBaseFontName(pdfium.FPDFTextObj_GetFont(handle), self._name, 256)
        return str(self._name.value.decode("latin-1"))

    @cached_property
    def _objects(self) -> dict[int, list[tuple[Any, Any]]]:
        """By type, each object with the matrix of the group that it is in, if it is in one."""
        found: dict[int, list[tuple[Any, Any]]] = {kind: [] for kind in range(6)}
        page = self._page.raw
        count = 0 if self._text_only else pdfium.FPDFPage_CountObjects(page)
        level = [(pdfium.FPDFPage_GetObject(page, index), None) for index in range(count)]
        for _ in range(_DEEPEST_GROUP):
            for handle, matrix in level:
                found[pdfium.FPDFPageObj_GetType(handle)].append((handle, matrix))
            groups, found[pdfium.FPDF_PAGEOBJ_FORM] = found[pdfium.FPDF_PAGEOBJ_FORM], []
            level = [member for group in groups for member in _members(*group)]
        return found


def is_curved_or_coloured(outline: Outline) -> bool:
    """A handout is drawn in straight grey lines, so such a path is somebody else's."""
    colour = pdfium.FPDFPageObj_GetFillColor
    colour = pdfium.FPDFPageObj_GetStrokeColor if outline.stroked else colour
    parts = _colour(outline.handle, colour)
    segments = (pdfium.FPDFPath_GetPathSegment(outline.handle, i) for i in range(outline.points))
    return max(parts) - min(parts) > _GREY or any(
        pdfium.FPDFPathSegment_GetType(one) == pdfium.FPDF_SEGMENT_BEZIERTO for one in segments
    )


def _members(group: Any, outer: Any) -> list[tuple[Any, Any]]:
    raw = pdfium.FS_MATRIX()
    pdfium.FPDFPageObj_GetMatrix(group, raw)
    matrix = pypdfium2.PdfMatrix.from_raw(raw)
    matrix = matrix if outer is None else matrix.multiply(outer)
    count = pdfium.FPDFFormObj_CountObjects(group)
    return [(pdfium.FPDFFormObj_GetObject(group, index), matrix) for index in range(count)]


def _bounds(handle: Any, matrix: Any) -> Area:
    sides = [ctypes.c_float() for _ in range(4)]
    pdfium.FPDFPageObj_GetBounds(handle, *sides)
    area = Area(*(side.value for side in sides))
    if matrix is None:
        return area
    return area_around(complex(*matrix.on_point(c.real, c.imag)) for c in area.corners)


def _outline(handle: Any, matrix: Any) -> Outline:
    filled, stroked = ctypes.c_int(), ctypes.c_int()
    pdfium.FPDFPath_GetDrawMode(handle, filled, stroked)
    fill = sum(_colour(handle, pdfium.FPDFPageObj_GetFillColor)) / 765 if filled.value else None
    points = pdfium.FPDFPath_CountSegments(handle)
    return Outline(_bounds(handle, matrix), points, bool(stroked.value), fill, handle)


def _colour(handle: Any, getter: Any) -> list[int]:
    parts = [ctypes.c_uint() for _ in range(4)]
    getter(handle, *parts)
    return [part.value for part in parts[:3]]
