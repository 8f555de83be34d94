"""Text in any script: which face prints each part, in what order, and with which glyphs."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import uharfbuzz as hb

from autograder.documents.typesetting.fonts import Glyph, Style, face, face_for, usual

_JOINERS = "\u200c\u200d"
_SELECTORS = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]")
# Alphabets, symbols and ideographs that are set one glyph a character, from left to right.
_SIMPLE = re.compile(
    "[ -\u02ff\u0370-\u0482\u048a-\u058f\u1e00-\u200a\u2010-\u20cf\u2100-\u2bff"
    "\u3041-\u3096\u30a0-\u30ff\u3400-\u9fff\uac00-\ud7a3]*"
)


class Stretch(NamedTuple):
    """Characters of one face and one direction, in the order of reading."""

    text: str
    font: str


class Placed(NamedTuple):
    """A shaped glyph at (x, y) ems from the start of its stretch, and the text it stands for."""

    glyph: Glyph
    x: float
    y: float
    text: str


def cleaned(text: str) -> str:
    """Composed, with line ends and tabs as spaces, and without other invisible characters."""
    if text.isprintable() and is_simple(text):
        return unicodedata.normalize("NFC", text)
    kept = (
        " " if character.isspace() else character
        for character in _SELECTORS.sub("", text)
        if character.isspace()
        or character in _JOINERS
        or unicodedata.category(character) not in ("Cc", "Cf", "Cs")
    )
    return unicodedata.normalize("NFC", "".join(kept))


@lru_cache(maxsize=4096)
def unprintable(text: str) -> str:
    """The characters in this text that no font has."""
    if text.isascii():
        return ""
    return "".join(c for c in dict.fromkeys(cleaned(text)) if _face_of(c, "regular") is None)


def printed_name(name: str, instead: str) -> str:
    """A name is printed whole or not at all."""
    return instead if unprintable(name) else name


def code_point(character: str) -> str:
    return f"U+{ord(character):04X}"


def is_simple(text: str) -> bool:
    return _SIMPLE.fullmatch(text) is not None


def runs_backwards(text: str) -> bool:
    return 1 in _levels(text)


def stretches(text: str, style: Style) -> list[Stretch]:
    """From left to right. A character that no font has is spelled out, as [U+13000]."""
    text = cleaned(text)
    if is_simple(text) and face(usual(style)).has(text):
        return [Stretch(text, usual(style))]
    for character in unprintable(text):
        text = text.replace(character, f"[{code_point(character)}]")
    fonts = list(_fonts(text, style))
    parts = [
        (level, Stretch("".join(character for character, _, _ in group), font))
        for (font, level), group in groupby(
            zip(text, fonts, _levels(text), strict=True), key=lambda item: item[1:]
        )
    ]
    ordered: list[Stretch] = []
    for backwards, run in groupby(parts, key=lambda part: part[0] > 0):
        ordered += [stretch for _, stretch in run][:: -1 if backwards else 1]
    return ordered


@lru_cache(maxsize=1024)
def shaped(text: str, font: str) -> tuple[tuple[Placed, ...], float]:
    """The glyphs of a stretch from left to right, joined as its script requires, and its width."""
    chosen, buffer = face(font), hb.Buffer()
    buffer.add_codepoints([ord(character) for character in text])
    buffer.cluster_level = hb.BufferClusterLevel.MONOTONE_CHARACTERS
    buffer.guess_segment_properties()
    buffer.language = "und"  # Not the machine's locale: the same text must give the same bytes.
    hb.shape(chosen.font, buffer)
    starts = sorted({info.cluster for info in buffer.glyph_infos})
    untold = {a: text[a:b] for a, b in zip(starts, [*starts[1:], len(text)], strict=True)}
    em, pen, placed = chosen.tables.upem, 0, []
    for info, step in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        x, y = (pen + step.x_offset) / em, step.y_offset / em
        placed.append(Placed(chosen.numbered(info.codepoint), x, y, untold.pop(info.cluster, "")))
        pen += step.x_advance
    return tuple(placed), pen / em


def _face_of(text: str, style: Style) -> str | None:
    # What a font draws for a private-use code is its own invention, never the writer's letter.
    if any(unicodedata.category(character) == "Co" for character in text):
        return None
    return face_for(text.translate(dict.fromkeys(map(ord, _JOINERS))), style)


def _fonts(text: str, style: Style) -> Iterator[str]:
    """A face for each character. A word keeps to one face if it can."""
    last = usual(style)
    for in_word, group in groupby(text, key=_is_letter):
        part = "".join(group)
        whole = _face_of(part, style) if in_word else None
        for character in part:
            if character != " " or not face(last).has(" "):
                last = whole or _face_of(character, style) or _face_of(character, "regular") or last
            yield last


def _is_letter(character: str) -> bool:
    return unicodedata.category(character)[0] in "LM" or character in _JOINERS


def _levels(text: str) -> list[int]:
    """Unicode's embedding levels in a left-to-right line: 1 runs backwards, 2 is a number in it."""
    levels: list[int] = []
    backwards, waiting = False, 0
    for character in text:
        kind = unicodedata.bidirectional(character)
        if kind in ("R", "AL") or (backwards and kind in ("EN", "AN")):
            level = 1 if kind in ("R", "AL") else 2
            in_number = waiting == 1 and level == levels[-2] == 2 if backwards else False
            if backwards and waiting:
                levels[-waiting:] = [2 if in_number else 1] * waiting
            levels.append(level)
            backwards, waiting = True, 0
        elif kind in ("NSM", "BN") and backwards and not waiting:
            levels.append(levels[-1])
        else:
            levels.append(0)
            backwards, waiting = backwards and kind != "L", waiting + 1
    return levels
