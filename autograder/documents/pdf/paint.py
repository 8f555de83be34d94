"""A box on a PDF page, as operators: reportlab's text objects take several times as long."""

from functools import lru_cache

from reportlab.pdfgen.canvas import Canvas

from autograder.documents import fonts, scripts
from autograder.documents.boxes import Box
from autograder.documents.pdf.embed import Use, embed, uses_of


def paint_box(box: Box, canvas: Canvas, x: float, y: float) -> None:
    """(x, y) is the left end of the baseline. It is drawn in the canvas's present colours."""
    parts, uses, held = [], set[Use](), None
    for across, up, text, font, size in box.runs:
        if held != (font, size):
            held = (font, size)
            parts.append(f"/{font} {size:.2f} Tf")
        shown, used = _shown(text, font, size)
        parts.append(f"1 0 0 1 {x + across:.2f} {y + up:.2f} Tm {shown}")
        uses |= used
    if parts:
        canvas.addLiteral("BT " + "\n".join(parts) + " ET")
        embed(uses, canvas)
    for points, weight in box.strokes:
        first, *rest = [f"{x + a:.2f} {y + b:.2f}" for a, b in points]
        end = "s" if points[0] == points[-1] else "S"
        canvas.addLiteral(f"{weight:.2f} w {first} m {' l '.join(rest)} l {end}")


@lru_cache(maxsize=16384)
def _shown(text: str, font: str, size: float) -> tuple[str, frozenset[Use]]:
    if scripts.is_simple(text):
        glyph = fonts.face(font).glyph
        return f"<{''.join([f'{glyph(c).id:04x}' for c in text])}> Tj", uses_of(text, font)
    placed, _ = scripts.shaped(text, font)
    steps, pen = [], 0.0
    for glyph_, x, y, _ in placed:
        steps.append(f"{y * size:.2f} Ts [{(pen - x) * 1000:.1f} <{glyph_.id:04x}>] TJ")
        pen = x + glyph_.advance
    uses = frozenset(Use(font, part.glyph.id, part.text) for part in placed)
    shown = " ".join(steps) + " 0 Ts"
    if not scripts.runs_backwards(text):
        # Indic glyphs are not in the order of their letters. Readers undo right-to-left themselves.
        shown = f"/Span << /ActualText <feff{text.encode('utf-16-be').hex()}> >> BDC {shown} EMC"
    return shown, uses
