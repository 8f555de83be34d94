"""Weighing all that a PDF says of each box: its field, the page under it, and what lies near."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from autograder.course.submissions.pdf.additions import Addition, annotated, flattened
from autograder.course.submissions.pdf.boxes import drawn_boxes, writing_in
from autograder.course.submissions.pdf.form import Annotation
from autograder.course.submissions.pdf.page import ShownPage
from autograder.course.submissions.pdf.places import Area, BoxPlace, area_around
from autograder.wording import Phrase, phrase


@dataclass
class Evidence:
    """Gathered page by page. `texts` has every box that was found, with its different values.

    `doubts` hold a box whatever is in it, and `near_blank` only if it is blank. `elsewhere` is
    what the file shows that could answer any blank box. `with_field` are the boxes that still
    have a form field, `typed` those whose text is stored and not only drawn, and `on_bare_page`
    those on a page that draws no answer at all.
    """

    ids: Collection[str]
    texts: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    doubts: dict[str, Phrase] = field(default_factory=dict)
    near_blank: dict[str, Phrase] = field(default_factory=dict)
    elsewhere: list[Phrase] = field(default_factory=list)
    with_field: set[str] = field(default_factory=set)
    typed: set[str] = field(default_factory=set)
    on_bare_page: set[str] = field(default_factory=set)

    def add_page(self, page: ShownPage, annotations: Sequence[Annotation], number: int) -> None:
        places = places_on(page, annotations, self.ids)
        written = writing_in(page, places)
        for place, writing in zip(places, written, strict=True):
            self.add(place.field, *writing.texts)
            if writing.doubt:
                self.doubts[place.field] = phrase(f"held.{writing.doubt}")
        if not any(writing.texts for writing in written):
            self.on_bare_page.update(place.field for place in places)
        for annotation in annotations:
            if id_ := self._box_of(annotation, places):
                self.add_typed(id_, annotation)
            else:
                for addition in annotated(annotation):
                    self._weigh(addition, places, number, on_top=True)
        for addition in flattened(page, places):
            self._weigh(addition, places, number, on_top=False)

    def add(self, id_: str, *texts: str) -> None:
        known = self.texts[id_]
        for text in texts:
            if not any(_is_same(text, other) for other in known):
                known.append(text)

    def add_typed(self, id_: str, typed: Annotation) -> None:
        # The field's own text goes first: the page may have it with other spaces.
        on_page, self.texts[id_] = self.texts[id_], []
        self.add(id_, *typed.texts, *on_page)
        if typed.texts:
            self.typed.add(id_)
        if typed.kind == "Widget":
            self.with_field.add(id_)
        if _shows_another(typed):
            stored = typed.texts[0] if typed.texts else ""
            self.doubts[id_] = phrase("held.shows-another", stored=stored, shown=typed.shown[:60])

    def _box_of(self, annotation: Annotation, places: Sequence[BoxPlace]) -> str:
        """The box that it fills: by its name, or by lying in that box and in no other."""
        if annotation.name in self.ids:
            return annotation.name
        if annotation.kind not in ("Widget", "FreeText"):
            return ""
        area = annotation.areas[0]
        under = [place for place in places if place.inside().touches(area)]
        if len(under) != 1 or any(len(text.splitlines()) > 1 for text in annotation.texts):
            return ""
        return under[0].field if _starts_in(area, under[0]) else ""

    def _weigh(self, added: Addition, places: Sequence[BoxPlace], page: int, on_top: bool) -> None:
        """Ink that is part of the page has been looked for already, inside each box."""
        for place in places:
            if on_top and place.inside().touches(added.area):
                self.doubts[place.field] = phrase("held.drawn-over")
            elif place.surroundings().touches(added.area):
                self.near_blank[place.field] = phrase("held.near-blank", text=added.text[:60])
        if added.may_be_an_answer:
            self.elsewhere.append(phrase(f"held.{added.kind}-elsewhere", page=page))
        if added.kind != "mark" and (corrected := _corrected_by(added, places)):
            self.doubts.setdefault(corrected, phrase("held.note-beside", text=added.text[:60]))


def places_on(
    page: ShownPage, annotations: Sequence[Annotation], ids: Collection[str]
) -> list[BoxPlace]:
    """The drawn boxes; and the fields' own places, for any whose frame cannot be found."""
    places = drawn_boxes(page, ids)
    found = {place.field for place in places}
    fields = (one for one in annotations if one.name in ids and one.name not in found)
    return [*places, *(BoxPlace(one.name, one.areas[0]) for one in fields)]


def _starts_in(area: Area, place: BoxPlace) -> bool:
    """A text tool's frame is often larger than its text, which starts at its upper left."""
    upright = area_around(map(place.upright, area.corners))
    start = complex(upright.left + 8, upright.high - min(8, upright.height / 2))
    return place.area.holds(area.centre) or place.area.holds(
        place.on_page(area_around([start])).centre
    )


def _corrected_by(note: Addition, places: Sequence[BoxPlace]) -> str:
    """The box that it may correct: one beside it, or the nearest if it is a typed value."""
    if not places:
        return ""
    nearest = min(places, key=lambda place: place.area.gap_to(note.area))
    top = max(places, key=lambda place: (place.area.centre / place.along).imag)
    among_boxes = top.upright(note.area.centre).imag < 60
    beside = nearest.surroundings().touches(note.area)
    if note.kind != "note":
        # A picture that is much larger is the page's ground, or a photo of the working.
        return nearest.field if beside and note.area.height < 5 * nearest.area.height else ""
    return nearest.field if beside or (among_boxes and note.may_be_an_answer) else ""


def _is_same(one: str, other: str) -> bool:
    return _bare(one) == _bare(other)


def _bare(text: str) -> str:
    return "".join(text.replace("−", "-").split())


def _shows_another(typed: Annotation) -> bool:
    if not typed.shown or not typed.texts:
        return bool(typed.shown)
    stored, shown = typed.texts[0], typed.shown
    if stored.isascii() and shown.isascii() and re.search(r"\d", shown):
        return not _is_same(stored, shown)
    # Viewers garble or drop the characters that their font lacks, but never the digits.
    digits = re.findall(r"[0-9]", shown)
    return bool(digits) and digits != re.findall(r"[0-9]", stored)
