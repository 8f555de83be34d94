"""Finding a page's answer boxes by what it shows, and reading what is drawn in them.

A box is a frame with a field's id under it. Nothing here knows how a handout is laid out, so
handouts of every release are read alike, in any order and at any size.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from autograder.course.submissions.pdf.page import Letter, Outline, Pixels, ShownPage
from autograder.course.submissions.pdf.places import BOX_HEIGHT, Area, BoxPlace, area_around

_PIXELS_A_POINT = 2.0
_INK, _FAINT, _DARK = 45, 25, 140  # Greys, of 255. A yellow highlight is not ink.
_WIDEST_SPACE = 14.0
# What viewers draw for a minus or a root that their font lacks.
_GARBLED = re.compile("[?…\ufffdÀ-ÖØ-öø-ž]")


class Writing(NamedTuple):
    """What the page itself has in a box: each separate line of text, and a cause for doubt."""

    texts: tuple[str, ...] = ()
    doubt: str = ""


def is_frame(outline: Outline) -> bool:
    short, long = sorted((outline.area.width, outline.area.height))
    return outline.stroked and 4 <= outline.points <= 6 and 3 < short < long / 1.5


def drawn_boxes(page: ShownPage, ids: Collection[str]) -> list[BoxPlace]:
    by_caption = {"".join(id_.split()): id_ for id_ in ids}
    places: list[BoxPlace] = []
    for area in (outline.area for outline in page.outlines if is_frame(outline)):
        for along in (1, -1) if area.width > area.height else (1j, -1j):
            place = BoxPlace("", area, along)
            if field := by_caption.get("".join(page.text_in(place.caption()).split())):
                # A viewer that flattens a field may draw its border over the handout's.
                if not any(other.area.holds(area.centre) for other in places):
                    places.append(replace(place, field=field))
                break
    return places


def writing_in(page: ShownPage, places: Sequence[BoxPlace]) -> list[Writing]:
    """One for each place. The page is looked at as a picture only if something lies in a box."""
    frames = {place.area for place in places}
    shapes = [
        *page.pictures,
        *(o.area for o in page.outlines if o.area not in frames or o.fill == 0),
    ]
    used = [
        bool(page.text_in(inside).strip()) or any(map(inside.touches, shapes))
        for inside in (place.inside() for place in places)
    ]
    if not any(used):
        return [Writing()] * len(places)
    scale = _PIXELS_A_POINT / min(place.scale for place in places)
    bare, full = page.pixels(scale, with_text=False), page.pixels(scale, with_text=True)
    return [_writing(place, page.letters, bare, full) for place in places]


def _writing(place: BoxPlace, letters: Sequence[Letter], bare: Pixels, full: Pixels) -> Writing:
    own = [letter for letter in letters if place.area.holds(letter.area.centre)]
    lines = list(_lines(place, own))
    starts = dict(lines)
    texts = tuple(starts)
    # A line drawn twice in one place is one line, but 1 and 1 side by side may be eleven.
    in_pieces = any(abs(start - starts[text]) > 2 for text, start in lines)
    ground = bare.within(place.inside())
    paper = np.median(ground) if ground.size else 0
    if paper < _DARK or np.abs(ground - paper).max() > _INK:
        return Writing(texts, "drawn-over")
    if in_pieces or not all(_is_legible(letter, bare, full) for letter in own):
        return Writing(texts, "illegible")
    # Whatever did not fit may have been cut off when the page was printed.
    if any(_upright(place, letter).right > place.width - 5 for letter in own):
        return Writing(texts, "overflows")
    return Writing(texts)


def _is_legible(letter: Letter, bare: Pixels, full: Pixels) -> bool:
    """Text that is covered, clipped or white is still in the file, but is not the answer."""
    change = np.abs(full.within(letter.area) - bare.within(letter.area))
    return not _GARBLED.match(letter.text) and bool(change.size and change.max() > _FAINT)


def _upright(place: BoxPlace, letter: Letter) -> Area:
    return area_around(map(place.upright, letter.area.corners))


def _lines(place: BoxPlace, letters: Sequence[Letter]) -> Iterator[tuple[str, float]]:
    """Each run of text, and how far into the box it starts."""
    if not letters:
        return
    line, start = letters[0].text, _upright(place, letters[0]).left
    for last, letter in pairwise(letters):
        before, now = _upright(place, last), _upright(place, letter)
        rise = place.upright(letter.origin).imag - place.upright(last.origin).imag
        goes_back = now.centre.real <= before.centre.real + 1
        if goes_back or abs(rise) > BOX_HEIGHT / 15 or now.left - before.right > _WIDEST_SPACE:
            yield line, start
            line, start = letter.text, now.left
        else:
            line += f" {letter.text}" if letter.after_space else letter.text
    yield line, start
