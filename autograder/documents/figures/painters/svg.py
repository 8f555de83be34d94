"""A drawing as an SVG element that needs no other file, font or style sheet."""

import cmath
import math
import re
from collections.abc import Iterable, Iterator
from functools import cache
from html import escape
from itertools import groupby

from autograder.documents.figures.drawing import Drawing, Label, Pen, Shape
from autograder.documents.figures.painters.outlines import outlines
from autograder.documents.typesetting import fonts, scripts
from autograder.documents.typesetting.boxes import Run

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# STIX has the widths of Times, which every system has or stands in for.
_FAMILY = "STIXGeneral, 'Times New Roman', Times, 'Liberation Serif', serif"


def svg(drawing: Drawing) -> str:
    """Screen readers get its title and description, and skip the scattered labels."""
    width, height = f"{drawing.width:.1f}", f"{drawing.height:.1f}"
    shift = drawing.placed(0j)
    down = drawing.height - shift.imag
    move = f"translate({shift.real:.2f} {down:.2f}) scale({drawing.zoom:.4f})"
    strokes = (stroke for label in drawing.labels for stroke in label.strokes())
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}">'
        f"<title>{_text(drawing.title)}</title><desc>{_text(drawing.description)}</desc>"
        f'<rect width="{width}" height="{height}" fill="#fff"/>'
        f'<g aria-hidden="true" transform="{move}">'
        f'<g fill="none" stroke-linecap="round" stroke-linejoin="round">'
        f"{''.join(_paths((*drawing.shapes, *strokes)))}</g>"
        f'<g fill="#000" font-family="{_FAMILY}">{"".join(map(_label, drawing.labels))}</g>'
        "</g></svg>"
    )


def _text(words: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", words))


def _paths(shapes: Iterable[Shape]) -> Iterator[str]:
    for pen, same in groupby(shapes, lambda shape: shape.pen):
        close = "" if pen.fill is None else "Z"
        lines = (_steps(shape.points) + close for shape in same)
        yield f'<path d="{"".join(lines)}" {_style(pen)}/>'


def _steps(points: Iterable[complex]) -> str:
    return "M" + " ".join(map(_point, points))


def _point(point: complex) -> str:
    return f"{point.real:.2f} {0 - point.imag:.2f}"


@cache
def _style(pen: Pen) -> str:
    style = f'stroke="{_colour(pen.grey)}" stroke-width="{pen.weight:.2f}"'
    if pen.dash:
        style += f' stroke-dasharray="{" ".join(map(str, pen.dash))}" stroke-linecap="butt"'
    return style if pen.fill is None else f'{style} fill="{_colour(pen.fill)}"'


def _colour(grey: float) -> str:
    return "#" + f"{round(255 * grey):02x}" * 3


def _label(label: Label) -> str:
    angle = math.degrees(cmath.phase(label.turn))
    turn = f" rotate({-angle:.2f})" if angle else ""
    runs = "".join(map(_run, label.box.runs))
    return f'<g transform="translate({_point(label.origin)}){turn}">{runs}</g>'


def _run(run: Run) -> str:
    if run.text == "√" or run.font in fonts.TALL[1:]:
        return _outline(run)
    slant = ' font-style="italic"' if "Italic" in run.font else ""
    # The length is fixed, so that a stand-in font cannot run into a neighbour.
    length = scripts.shaped(run.text, run.font)[1] * run.size
    return (
        f'<text x="{run.x:.2f}" y="{0 - run.y:.2f}" font-size="{run.size:.2f}"{slant} '
        f'textLength="{length:.2f}" lengthAdjust="spacingAndGlyphs" xml:space="preserve">'
        f"{_text(run.text)}</text>"
    )


def _outline(run: Run) -> str:
    """Draw a root sign as a path, since in a substitute font it would not meet its bar."""
    contours = (contour for glyph in outlines(run) for contour in glyph)
    return f'<path d="{"".join(_steps(contour) + "Z" for contour in contours)}"/>'
