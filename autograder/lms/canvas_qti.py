"""A QTI 1.2 zip for Canvas: one quiz, with a group for each problem that picks one variant."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from markupsafe import Markup

from autograder.base.errors import listed
from autograder.documents.html import Host, fragment
from autograder.documents.html_engine import rendered
from autograder.documents.model import Paragraph
from autograder.documents.sheet import Sheet
from autograder.lms.quiz import (
    ChoiceBox,
    Export,
    Group,
    NumberBox,
    Pictures,
    groups_of,
    question_blocks,
    shared_notes,
    variant_name,
)
from autograder.lms.zips import zip_bytes
from autograder.quantities.display import digits
from autograder.quantities.formula import Digits, Minus, Power
from autograder.quantities.plain import plain
from autograder.wording import Wording, phrase

# Canvas may round to four decimals, so a narrower margin is asked for in thousandths.
_PLACES = 4
_LEAST_MARGIN = 0.001


class _Item(NamedTuple):
    """A number from `low` to `high`, or else `options`, each with whether it is right."""

    title: str
    html: str
    key: str = ""
    low: str = ""
    high: str = ""
    options: tuple[tuple[str, bool], ...] = ()
    several: bool = False


class _Section(NamedTuple):
    title: str
    points: str
    items: list[_Item]


def canvas_qti(sheets: Sequence[Sheet]) -> Export:
    groups, notes = groups_of(sheets, "Canvas")
    title, wording = sheets[0].title, sheets[0].wording
    pictures = Pictures("%24IMS-CC-FILEBASE%24/images")
    chosen = [(group, list(_final_answers(group))) for group in groups]
    sections = [_section(title, group, blanks, pictures, wording) for group, blanks in chosen]
    # Canvas overwrites whatever it has imported under the same identifier.
    quiz = "truss" + hashlib.sha256(ascii((title, sections)).encode()).hexdigest()[:16]
    points = digits(float(sum(group.variants[0].task.points for group in groups)), 8)
    values = {"quiz": quiz, "title": title, "points": points, "sections": sections}
    parts = {
        "imsmanifest.xml": rendered("canvas-manifest.xml", quiz=quiz, images=pictures.files),
        f"{quiz}/{quiz}.xml": rendered("canvas-quiz.xml", **values),
        f"{quiz}/assessment_meta.xml": rendered("canvas-settings.xml", **values),
    }
    files = [(name, text.encode("utf-8")) for name, text in parts.items()]
    files += [(f"images/{name}", data) for name, data in pictures.files.items()]
    notes += [note for group, blanks in chosen for note in _one_number_notes(group, blanks)]
    if any(item.several for section in sections for item in section.items):
        notes.append(
            "Canvas marks a list of members its own way: each wrong tick cancels one right one."
        )
    notes.append("Canvas gets no part credit, named-mistake feedback or worked solution.")
    return Export(zip_bytes(files), (*notes, *shared_notes("Canvas", groups)))


def _final_answers(group: Group) -> Iterator[NumberBox | ChoiceBox]:
    """One answer of each variant's last ask: not zero, and as far as can be the same for all.

    A word or a list is asked only where there is no number, since it is the easier to guess.
    """
    values: dict[str, set[float]] = {}
    for variant in group.variants:
        for blank in (blank for blank in variant.blanks if isinstance(blank, NumberBox)):
            values.setdefault(blank.field.id, set()).add(float(blank.key))
    for variant in group.variants:
        numbers = [blank for blank in variant.blanks if isinstance(blank, NumberBox)]
        if not numbers:
            yield variant.blanks[-1]
            continue
        results = [b for b in numbers if not b.field.is_working] or numbers
        results = [b for b in results if b.key] or results
        last = [b for b in reversed(results) if b.field.ask == results[-1].field.ask]
        # The answer that differs most between variants is the hardest to guess or to copy.
        yield max(last, key=lambda blank: len(values[blank.field.id] - {0.0}))


def _section(
    title: str,
    group: Group,
    blanks: list[NumberBox | ChoiceBox],
    pictures: Pictures,
    wording: Wording,
) -> _Section:
    host = Host(pictures.add, lambda _: Markup(), keeps_mathml=False)
    items = [
        _item(variant_name(title, group, count, wording), blank, host, wording)
        for count, blank in enumerate(blanks, 1)
    ]
    return _Section(group.title, digits(float(blanks[0].task.points), 8), items)


def _item(name: str, blank: NumberBox | ChoiceBox, host: Host, wording: Wording) -> _Item:
    if isinstance(blank, ChoiceBox):
        asked = [*question_blocks(blank.task, wording), Paragraph((*blank.box(wording).label, ":"))]
        options = tuple((text, share > 0) for text, share in blank.words.choices.items())
        html = fragment(asked, host, wording)
        return _Item(name, html, options=options, several=blank.words.several)
    power = 0
    while 0 < blank.margin * 10**power < _LEAST_MARGIN or 0 < abs(blank.key) * 10**power < 0.01:
        power += 3
    scale = f"× {plain(Power(Digits('10'), Minus(Digits(str(power)))))}" if power else ""
    box, task = blank.box(wording, scale), blank.task
    said = phrase("quiz.enter", unit=box.unit, hint=box.hint, scaled=box.unit.startswith("×"))
    blocks = [
        *question_blocks(task, wording),
        Paragraph((*wording.inline(phrase("quiz.only")), " ", *box.label, *wording.inline(said))),
    ]
    bounds = _bounds(float(blank.key) * 10**power, blank.margin * 10**power)
    return _Item(name, fragment(blocks, host, wording), *bounds)


def _bounds(true: float, margin: float) -> tuple[str, str, str]:
    """The key with a margin either side, rounded outward so that no right answer is refused."""
    key = Decimal(digits(true, places=_PLACES))
    steps = math.ceil(round((margin + abs(float(key) - true)) * 10**_PLACES, 6))
    reach = Decimal(steps).scaleb(-_PLACES)
    return f"{key:f}", f"{key - reach:f}", f"{key + reach:f}"


def _one_number_notes(group: Group, blanks: list[NumberBox | ChoiceBox]) -> list[str]:
    if all(len(variant.blanks) == 1 for variant in group.variants):
        return []
    asked = listed(dict.fromkeys(blank.field.id for blank in blanks), "or")
    return [
        f"Problem {group.number}: a Canvas question takes one number, so only {asked} is marked, "
        "for all of the problem's points."
    ]
