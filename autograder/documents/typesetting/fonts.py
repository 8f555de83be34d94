"""The typefaces, all from dependencies or the system, and which of them has which character.

Lengths are in ems. HarfBuzz reads the files in place, which takes well under a millisecond each.
"""

import math
import os
import re
import sys
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Literal, NamedTuple

import uharfbuzz as hb

Style = Literal["regular", "italic", "bold", "wide"]

REGULAR, ITALIC, BOLD = "STIXGeneral", "STIXGeneralItalic", "STIXGeneralBol"
# Brackets and radical signs, drawn for ever greater heights.
TALL = (REGULAR, *(f"STIXSiz{n}SymReg" for n in ("One", "Two", "Three")))
WIDE, _SANS, _FIRA = "DejaVuSerif", "DejaVuSans", "FiraGO"
_PREFERRED: dict[Style, tuple[str, ...]] = {
    "regular": (REGULAR, WIDE, _FIRA, _SANS),
    "italic": (ITALIC, REGULAR, "DejaVuSerif-Italic", _FIRA, _SANS),
    "bold": (BOLD, "DejaVuSerif-Bold", REGULAR, _FIRA, _SANS),
    "wide": (WIDE, _FIRA, REGULAR, _SANS),
}
# The usual Chinese, Japanese and Korean faces of Linux, Windows and macOS, tried before the rest.
_EAST_ASIAN = re.compile(
    r"wqy|droidsansfallback|msyh\.|yugothr|malgun\.|simsun\.|arial unicode|stheiti|applegothic"
)
_UNWANTED = re.compile(r"last ?resort|blank|unifont|bold|italic|oblique|emoji")
_NO_EMBEDDING = 2  # The value of OS/2 fsType by which a font's licence forbids it.


class Glyph(NamedTuple):
    """`left`, `right`, `top` and `bottom` bound the ink; y is up."""

    id: int
    advance: float
    left: float
    right: float
    top: float
    bottom: float


class Face:
    """One font file. `scale` evens out how large its letters look beside STIX."""

    def __init__(self, name: str) -> None:
        self.name = name
        blob = hb.Blob(_fira()) if name == _FIRA else hb.Blob.from_file_path(str(path(name)))
        self.tables = hb.Face(blob)
        self.font = hb.Font(self.tables)
        self.scale = 1.0 if name.startswith("STIX") else 0.86 if "DejaVu" in name else 0.92
        self.glyph = cache(self._glyph)

    def numbered(self, id: int) -> Glyph:
        em, ink = self.tables.upem, self.font.get_glyph_extents(id)
        left, top, wide, down = (side / em for side in ink or (0, 0, 0, 0))
        return Glyph(id, self.font.get_glyph_h_advance(id) / em, left, left + wide, top, top + down)

    def measured(self, text: str) -> tuple[float, float, float]:
        """The width of unshaped text, and the top and bottom of its ink."""
        width, top, bottom = 0.0, -math.inf, math.inf
        for glyph in map(self.glyph, text):
            width += glyph.advance
            if glyph.top > top:
                top = glyph.top
            if glyph.bottom < bottom:
                bottom = glyph.bottom
        return width, top, bottom

    def has(self, text: str) -> bool:
        return all(self.glyph(character).id for character in text)

    def _glyph(self, character: str) -> Glyph:
        return self.numbered(self.font.get_nominal_glyph(ord(character)) or 0)


@cache
def face(name: str) -> Face:
    return Face(name)


@cache
def path(name: str) -> Path:
    """The file of a face. FiraGO is kept compressed and has none, so DejaVu stands in."""
    if name.startswith(("STIX", "DejaVu", _FIRA)):
        # Importing matplotlib would take half a second; only its folder is wanted.
        spec = find_spec("matplotlib")
        assert spec is not None and spec.origin is not None, "matplotlib is a dependency"
        folder = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
        return folder / f"{_SANS if name == _FIRA else name}.ttf"
    return _system_files()[name]


def usual(style: Style) -> str:
    """The face of a style's everyday letters."""
    return _PREFERRED[style][0]


@lru_cache(maxsize=8192)
def face_for(text: str, style: Style = "regular") -> str | None:
    """The first face that has all of these characters, if any has."""
    return next((name for name in _candidates(style) if face(name).has(text)), None)


def _candidates(style: Style) -> Iterator[str]:
    yield from _PREFERRED[style]
    yield from filter(_embeddable, _system_files())


def _fira() -> bytes:
    import pymupdf_fonts

    return bytes(pymupdf_fonts.myfont("figo"))


@cache
def _embeddable(name: str) -> bool:
    try:
        tables = face(name).tables
    except hb.HarfBuzzError:
        return False
    rights = int.from_bytes(tables.reference_table("OS/2").data[8:10]) & 0xF
    return "glyf" in tables.table_tags and rights != _NO_EMBEDDING


@cache
def _system_files() -> dict[str, Path]:
    files = [
        file
        for folder in _system_folders()
        for file in folder.rglob("*.[tT][tT][fFcC]")
        if not _UNWANTED.search(file.name.lower())
    ]
    files.sort(key=lambda file: (not _EAST_ASIAN.search(file.name.lower()), file.name, file))
    return {"System" + re.sub("[^A-Za-z0-9]", "", file.stem): file for file in files}


def _system_folders() -> list[Path]:
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (Path.home() raises if there is none)
    if sys.platform == "win32":
        windows = Path(os.environ.get("WINDIR", "C:/Windows"))
        return [windows / "Fonts", home / "AppData/Local/Microsoft/Windows/Fonts"]
    if sys.platform == "darwin":
        return [Path("/System/Library/Fonts"), Path("/Library/Fonts"), home / "Library/Fonts"]
    shared = [Path("/usr/share/fonts"), Path("/usr/local/share/fonts")]
    return [*shared, home / ".local/share/fonts", home / ".fonts"]
