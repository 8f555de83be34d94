"""A box on a PDF page, as operators."""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache

from autograder.documents.pdf.canvas import Canvas
from autograder.documents.pdf.embed import Use, uses_of
from autograder.documents.typesetting import fonts, scripts
from autograder.documents.typesetting.boxes import Box


def paint_boxes(boxes: Iterable[tuple[Box, float, float]], canvas: Canvas) -> None:
    """Each (x, y) is the left end of a baseline. They take the canvas's present colours."""
    text, lines, held = [], [], ""
    for box, x, y in boxes:
        for across, up, characters, font, size in box.runs:
            chosen, shown, used = _shown(characters, font, size)
            new_font = chosen if chosen != held else ""
            text.append(f"{new_font}1 0 0 1 {x + across:.2f} {y + up:.2f} Tm{shown}")
            held = chosen
            canvas.glyphs.add(used)
        for points, weight in box.strokes:
            first, *rest = [f"{x + a:.2f} {y + b:.2f}" for a, b in points]
            end = "s" if points[0] == points[-1] else "S"
            lines.append(f"{weight:.2f} w {first} m {' l '.join(rest)} l {end}")
    if text or lines:
        canvas.operators += ("BT", *text, "ET", *lines)


@lru_cache(maxsize=8192)
def _shown(text: str, font: str, size: float) -> tuple[str, str, frozenset[Use]]:
    """The operators that choose the font and that show the text, and the glyphs they need."""
    chosen = f"/{font} {size:.2f} Tf "
    if scripts.is_simple(text):
        numbers = "".join(map(_numbering(font), text))
        return chosen, f" <{numbers}> Tj", uses_of(text, font)
    return chosen, *_shaped(text, font, size)


@cache
def _numbering(font: str) -> Callable[[str], str]:
    """Gives the number of a character's glyph, in hexadecimal."""
    return cache(lambda character: f"{fonts.face(font).glyph(character).id:04x}")


def _shaped(text: str, font: str, size: float) -> tuple[str, frozenset[Use]]:
    placed, _ = scripts.shaped(text, font)
    steps, pen = [], 0.0
    for glyph, x, y, _ in placed:
        steps.append(f"{y * size:.2f} Ts [{(pen - x) * 1000:.1f} <{glyph.id:04x}>] TJ")
        pen = x + glyph.advance
    uses = frozenset(Use(font, part.glyph.id, part.text) for part in placed)
    shown = " ".join(steps) + " 0 Ts"
    if not scripts.runs_backwards(text):
        # Indic glyphs are not in the order of their letters. Readers undo right-to-left themselves.
        shown = f"/Span << /ActualText <feff{text.encode('utf-16-be').hex()}> >> BDC {shown} EMC"
    return f" {shown}", uses
