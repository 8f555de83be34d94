"""Fonts inside a PDF.

reportlab's own embedding numbers the glyphs afresh in each document and cuts a new subset for it,
which costs more than the pages do. Here text names glyphs by their number in the font file, and
every document carries the same everyday subset. So typeset text and the subset are both reused
across a class, and a merged file needs each font once.
"""

import hashlib
import zlib
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import uharfbuzz as hb
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream
from reportlab.pdfgen.canvas import Canvas

from autograder.documents.typesetting import fonts

_ASCII = "".join(map(chr, range(32, 127)))
_EVERYDAY = {
    fonts.REGULAR: frozenset(_ASCII + "−×·°±²³⁻⁴⁵⁶√∑Σ∂∫ΔΠ⊥–—‘’“”…→←↑↓⇒•"),
    fonts.ITALIC: frozenset(_ASCII + "αβδθλ’"),
    fonts.BOLD: frozenset(_ASCII + "–’"),
}
_CMAP = (
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
    "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
    "1 begincodespacerange\n<0000> <FFFF>\nendcodespacerange\n"
    "{}endcmap CMapName currentdict /CMap defineresource pop end end"
)
_MOST_IN_A_BLOCK = 100  # A limit of the CMap format.


class Use(NamedTuple):
    """A glyph of a face, and the text that it stands for."""

    font: str
    glyph: int
    text: str


class _Subset(NamedTuple):
    name: str
    program: bytes
    length: int
    widths: str
    to_unicode: bytes


class _Fonts:
    """What one document uses. reportlab calls `addObjects` as it saves."""

    def __init__(self) -> None:
        self.uses: set[Use] = set()

    def addObjects(self, document: Any) -> None:
        for font in sorted({use.font for use in self.uses}):
            rare = frozenset(use for use in self.uses if use.font == font) - _everyday(font)
            described = _font(_subset(font, rare), document)
            document.idToObject["BasicFonts"].dict[font] = document.Reference(described)


_BY_CANVAS: WeakKeyDictionary[Canvas, _Fonts] = WeakKeyDictionary()


def embed(uses: Iterable[Use], canvas: Canvas) -> None:
    """Makes these glyphs available to the canvas's pages, each face under its own name."""
    if canvas not in _BY_CANVAS:
        _BY_CANVAS[canvas] = _Fonts()
        canvas._doc.delayedFonts.append(_BY_CANVAS[canvas])  # type: ignore[attr-defined]
    _BY_CANVAS[canvas].uses.update(uses)


def drop_default_font(canvas: Any) -> None:
    """Every reportlab page selects Helvetica, which print shops flag as not embedded."""
    canvas._preamble = ""
    canvas._doc.idToObject["BasicFonts"].dict.clear()


def uses_of(text: str, font: str) -> frozenset[Use]:
    """The glyphs that unshaped text needs. A space stands for all the everyday glyphs."""
    return _uses(frozenset(text).difference(_EVERYDAY.get(font, ())), font)


@lru_cache(maxsize=256)
def _uses(rare: frozenset[str], font: str) -> frozenset[Use]:
    return frozenset(Use(font, fonts.face(font).glyph(c).id, c) for c in rare or " ")


@cache
def _everyday(font: str) -> frozenset[Use]:
    glyph = fonts.face(font).glyph
    return frozenset(Use(font, glyph(c).id, c) for c in _EVERYDAY.get(font, ()) if glyph(c).id)


@lru_cache(maxsize=64)
def _subset(font: str, rare: frozenset[Use]) -> _Subset:
    face, meanings = fonts.face(font), _meanings(rare | _everyday(font))
    wanted = hb.SubsetInput()
    wanted.glyph_set.update(set(meanings))
    wanted.flags = hb.SubsetFlags.RETAIN_GIDS | hb.SubsetFlags.NO_HINTING
    wanted.drop_table_tag_set.update({int.from_bytes(t) for t in (b"GSUB", b"GPOS", b"GDEF")})
    program = hb.subset(face.tables, wanted).blob.data
    digest = hashlib.sha256(repr((font, meanings)).encode()).digest()
    tag = "".join(chr(ord("A") + byte % 26) for byte in digest[:6])
    widths = " ".join(f"{id} [{face.numbered(id).advance * 1000:.5g}]" for id in meanings)
    packed = zlib.compress(program)
    return _Subset(f"{tag}+{font}", packed, len(program), widths, _to_unicode(meanings))


def _meanings(uses: frozenset[Use]) -> dict[int, str]:
    """The text of each glyph. One used for several texts gets the shortest that is not empty."""
    ranked = sorted(uses, key=lambda use: (use.glyph, bool(use.text), -len(use.text), use.text))
    return {use.glyph: use.text for use in ranked}


def _to_unicode(meanings: dict[int, str]) -> bytes:
    # Every glyph must map to something: one that is only part of a letter gets a joiner.
    pairs = [
        f"<{id:04x}> <{(text or chr(0x200D)).encode('utf-16-be').hex()}>\n"
        for id, text in meanings.items()
    ]
    blocks = (pairs[i : i + _MOST_IN_A_BLOCK] for i in range(0, len(pairs), _MOST_IN_A_BLOCK))
    body = "".join(f"{len(block)} beginbfchar\n{''.join(block)}endbfchar\n" for block in blocks)
    return zlib.compress(_CMAP.format(body).encode("ascii"))


def _font(subset: _Subset, document: Any) -> PDFDictionary:
    def stream(packed: bytes, **entries: int) -> Any:
        described = PDFDictionary({"Filter": "/FlateDecode", **entries})
        return document.Reference(PDFStream(described, packed))

    name = PDFName(subset.name)
    descriptor = {
        "Type": "/FontDescriptor", "FontName": name, "Flags": 4, "ItalicAngle": 0, "StemV": 80,
        "FontBBox": "[-300 -300 1200 1000]", "Ascent": 750, "Descent": -250, "CapHeight": 660,
        "FontFile2": stream(subset.program, Length1=subset.length),
    }  # fmt: skip
    glyphs = {
        "Type": "/Font", "Subtype": "/CIDFontType2", "BaseFont": name, "CIDToGIDMap": "/Identity",
        "CIDSystemInfo": "<< /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>",
        "FontDescriptor": document.Reference(PDFDictionary(descriptor)), "W": f"[{subset.widths}]",
    }  # fmt: skip
    return PDFDictionary({
        "Type": "/Font", "Subtype": "/Type0", "BaseFont": name, "Encoding": "/Identity-H",
        "DescendantFonts": PDFArray([document.Reference(PDFDictionary(glyphs))]),
        "ToUnicode": stream(subset.to_unicode),
    })  # fmt: skip
