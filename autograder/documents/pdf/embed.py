"""Fonts inside a PDF.

To number the glyphs afresh in each document, and cut a new subset for it, costs more than the
pages do. Here text names glyphs by their number in the font file, and every document carries the
same everyday subset. So typeset text and the subset are both reused across a class, and a merged
file needs each font once.
"""

import hashlib
import zlib
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

import uharfbuzz as hb

from autograder.documents.pdf.file import PdfFile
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


def embed(uses: Iterable[Use], file: PdfFile) -> str:
    """Puts these glyphs in the file. Gives the entries that name each face, for pages to use."""
    used, entries = set(uses), []
    for font in sorted({use.font for use in used}):
        rare = frozenset(use for use in used if use.font == font) - _everyday(font)
        entries.append(f"/{font} {_font(_subset(font, rare), file)} 0 R")
    return " ".join(entries)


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


def _font(subset: _Subset, file: PdfFile) -> int:
    program = file.add_stream(subset.program, f"/Length1 {subset.length}")
    descriptor = file.add(
        f"/Type /FontDescriptor /FontName /{subset.name} /Flags 4 /ItalicAngle 0 /StemV 80 "
        "/FontBBox [-300 -300 1200 1000] /Ascent 750 /Descent -250 /CapHeight 660 "
        f"/FontFile2 {program} 0 R"
    )
    glyphs = file.add(
        f"/Type /Font /Subtype /CIDFontType2 /BaseFont /{subset.name} /CIDToGIDMap /Identity "
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> "
        f"/FontDescriptor {descriptor} 0 R /W [{subset.widths}]"
    )
    return file.add(
        f"/Type /Font /Subtype /Type0 /BaseFont /{subset.name} /Encoding /Identity-H "
        f"/DescendantFonts [{glyphs} 0 R] /ToUnicode {file.add_stream(subset.to_unicode)} 0 R"
    )
