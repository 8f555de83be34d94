"""What a student has put on a page: notes, ink and pictures, as annotations or flattened in."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from autograder.course.submissions.pdf.boxes import is_frame
from autograder.course.submissions.pdf.form import HANDOUT_FONT, Annotation
from autograder.course.submissions.pdf.page import Letter, Outline, ShownPage, is_curved_or_coloured
from autograder.course.submissions.pdf.places import Area, BoxPlace, area_around

_HANDOUT_DIGIT = 0.5  # Ems wide. This still tells our font when a printer has renamed it.
_EMPHASIS = ("Highlight", "Underline", "Squiggly")
_FREEHAND = ("Ink", "PolyLine", "Polygon")
_PICTURES = ("Stamp", "FileAttachment")
_MARGIN = 0.04  # Of the page: where browsers print the date and the address.
_FIGURE_REACH = 0.2  # Of the page's width: how far a figure's lines lie from its members.
_PALE = 0.6  # A lighter filling with no edge is a ground, such as a highlight.
_DASH, _MOST_DASHES = 0.008, 20  # The first is a share of the page's width.
_MOST_IN_A_SIGN = 6  # A root sign has no more points than this.


class Addition(NamedTuple):
    """A `note` has `text`. A `mark` is a line or a shape, too simple to be writing."""

    kind: Literal["note", "ink", "picture", "mark"]
    area: Area
    text: str = ""

    @property
    def may_be_an_answer(self) -> bool:
        if self.kind == "note":
            return bool(re.search(r"[\d=/√\ufffd]|\bzero\b", self.text, re.IGNORECASE))
        return self.kind != "mark"


def annotated(annotation: Annotation) -> Iterator[Addition]:
    text = " ".join(annotation.texts) or annotation.shown
    for area in annotation.areas:
        if annotation.kind in _FREEHAND:
            yield Addition("ink", area)
        elif annotation.kind in _PICTURES:
            yield Addition("picture", area)
        elif text:
            yield Addition("note", area, text)
        elif annotation.kind not in (*_EMPHASIS, "Widget", "FreeText", "Text"):
            yield Addition("mark", area)


def flattened(page: ShownPage, places: Sequence[BoxPlace]) -> Iterator[Addition]:
    """What is part of the page, outside its boxes, but was not printed on the handout."""
    yield from _notes(page, places)
    yield from _ink(page, places)
    for area in page.pictures:
        if not any(_is_within(area, place) for place in places):
            yield Addition("picture", area)


def _is_within(area: Area, place: BoxPlace) -> bool:
    return place.area.touches(area) and all(map(place.inside(-2).holds, area.corners))


def _notes(page: ShownPage, places: Sequence[BoxPlace]) -> Iterator[Addition]:
    if all(map(HANDOUT_FONT.search, page.fonts)):
        return
    fonts, margin = _other_fonts(page, places), _MARGIN * page.area.height
    body = page.area._replace(low=page.area.low + margin, high=page.area.high - margin)
    words: list[list[Letter]] = []
    for letter in page.letters:
        centre = letter.area.centre
        if letter.font not in fonts or not body.holds(centre):
            continue
        if not any(place.area.holds(centre) for place in places):
            if not words or letter.after_space or letter.area.gap_to(words[-1][-1].area) > 10:
                words.append([])
            words[-1].append(letter)
    for word in words:
        text = "".join(letter.text for letter in word)
        # A handout takes a rare sign from whichever font has it.
        if re.search(r"[!-~−–\ufffd]", text):
            corners = (corner for letter in word for corner in letter.area.corners)
            yield Addition("note", area_around(corners), text)


def _other_fonts(page: ShownPage, places: Sequence[BoxPlace]) -> set[str]:
    if any(map(HANDOUT_FONT.search, page.fonts)):
        return {font for font in page.fonts if not HANDOUT_FONT.search(font)}
    return {
        letter.font
        for letter in page.letters
        if (letter.text.isdecimal() and abs(letter.advance - _HANDOUT_DIGIT) > 0.01)
        or any(place.area.holds(letter.area.centre) for place in places)
    }


def _ink(page: ShownPage, places: Sequence[BoxPlace]) -> Iterator[Addition]:
    members = [o.area for o in page.outlines if o.fill and o.area.width < 0.9 * page.area.width]
    members = [area for area in members if not any(p.area.touches(area) for p in places)]
    reach, signs = _FIGURE_REACH * page.area.width, [place.sign() for place in places]
    dashes = []
    for outline in page.outlines:
        area = outline.area
        is_ground = not outline.stroked and (outline.fill or 0) > _PALE
        if is_ground or any(_is_within(area, place) for place in places):
            continue
        if is_curved_or_coloured(outline) or any(sign.holds(area.centre) for sign in signs):
            yield Addition("ink", area)
        elif any(area.gap_to(member) < reach for member in members):
            continue
        elif max(area.width, area.height) < _DASH * page.area.width:
            dashes.append(area)
        elif not _is_rule(outline) and not is_frame(outline):
            yield Addition("ink" if outline.points > _MOST_IN_A_SIGN else "mark", area)
    # Some pens save each stroke as many tiny lines, where a handout has a few fraction bars.
    if len(dashes) > _MOST_DASHES:
        yield from (Addition("ink", area) for area in dashes)


def _is_rule(outline: Outline) -> bool:
    return outline.points <= 5 and min(outline.area.width, outline.area.height) < 3
