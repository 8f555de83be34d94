"""Letters as polygons, for painters that cannot be given the font."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

import uharfbuzz as hb

from autograder.documents.typesetting import fonts, scripts
from autograder.documents.typesetting.boxes import Run

Contour = tuple[complex, ...]
_STEPS = (0.25, 0.5, 0.75, 1.0)


def outlines(run: Run) -> Iterator[list[Contour]]:
    """Each glyph's contours, where the run has them in its box. Holes wind the other way."""
    if scripts.is_simple(run.text):
        glyphs = list(map(fonts.face(run.font).glyph, run.text))
        starts = accumulate((glyph.advance for glyph in glyphs), initial=0.0)
        placed = [(glyph.id, complex(x)) for glyph, x in zip(glyphs, starts, strict=False)]
    else:
        placed = [(p.glyph.id, complex(p.x, p.y)) for p in scripts.shaped(run.text, run.font)[0]]
    for glyph_id, start in placed:
        origin = complex(run.x, run.y) + start * run.size
        yield [tuple(origin + p * run.size for p in each) for each in _contours(run.font, glyph_id)]


@lru_cache(maxsize=1024)
def _contours(font: str, glyph_id: int) -> tuple[Contour, ...]:
    """In ems. Every face that is used is TrueType, whose curves are all quadratic."""
    found: list[list[complex]] = []

    def curve(bend_x: float, bend_y: float, x: float, y: float, _: object) -> None:
        a, b, c = found[-1][-1], complex(bend_x, bend_y), complex(x, y)
        found[-1] += [(1 - t) ** 2 * a + 2 * t * (1 - t) * b + t * t * c for t in _STEPS]

    pen, face = hb.DrawFuncs(), fonts.face(font)
    pen.set_move_to_func(lambda x, y, _: found.append([complex(x, y)]))
    pen.set_line_to_func(lambda x, y, _: found[-1].append(complex(x, y)))
    pen.set_quadratic_to_func(curve)
    face.font.draw_glyph(glyph_id, pen, None)
    return tuple(tuple(point / face.tables.upem for point in contour) for contour in found)
