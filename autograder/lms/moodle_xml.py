"""Moodle XML: a category for each problem, and a Cloze question for each of its variants."""

import base64
import html
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from markupsafe import Markup

from autograder.asks.word_key import Judgement
from autograder.base.errors import listed
from autograder.documents.compose.working import working_blocks
from autograder.documents.html import Host, fragment
from autograder.documents.html_engine import legal, rendered
from autograder.documents.mathml import with_drawn_brackets
from autograder.documents.model import AnswerBoxes, Block
from autograder.documents.sheet import Sheet
from autograder.grading.diagnosis.predict import PredictedMistake, predicted_mistakes
from autograder.lms.quiz import (
    ChoiceBox,
    Export,
    Group,
    NumberBox,
    Pictures,
    QuizVariant,
    groups_of,
    question_blocks,
    shared_notes,
    variant_name,
)
from autograder.quantities.display import digits
from autograder.quantities.number import number
from autograder.wording import Phrase, Wording, phrase

_FIGURES = 10
_VALUES_OF_A_MISTAKE = 2
_MOST_WEIGHT = 10_000
_LONGEST_TITLE = 100  # Two of them must fit Moodle's 255 characters for a name.
_USUAL_UPLOAD = 20 * 2**20
# Braces in anyone's text become entities, so that only our own markers open and close a box.
_OPEN, _CLOSE = "\ufdd0", "\ufdd1"
_BRACES = str.maketrans({"{": "&#123;", "}": "&#125;", _OPEN: "{", _CLOSE: "}"})
_IN_FEEDBACK = str.maketrans({"~": "&#126;", "#": "&#35;", "\\": "&#92;", "&": "&amp;"})
# What a new site turns into a picture or takes for TeX.
_FILTERED = (
    *(
        ":-)",
        ":)",
        ":-D",
        ";-)",
        ":-/",
        "V-.",
        ":-P",
        ":-p",
        "B-)",
        "^-)",
        "8-)",
        ":o)",
        ":-(",
        ":(",
    ),
    *("8-.", ":-I", ":-X", ":o(", "P-|", "8-[", "xx-P", "|-.", "}-]", "(h)", "(heart)", "(y)"),
    *("(n)", "(martin)", "( )", "$$", "\\(", "\\["),
)
_TAG_OR_FILTERED = re.compile("|".join(["<[^<>]*>", *map(re.escape, _FILTERED)]))


class _Text(NamedTuple):
    """HTML, and its pictures in base 64 by name."""

    html: str
    files: dict[str, str]


class _Question(NamedTuple):
    name: str
    text: _Text
    solution: _Text


def moodle_xml(sheets: Sequence[Sheet]) -> Export:
    groups, notes = groups_of(sheets, "Moodle")
    title, wording = sheets[0].title[:_LONGEST_TITLE], sheets[0].wording
    categories = [(_category(title, g.title), _questions(title, g, wording)) for g in groups]
    data = rendered("moodle.xml", categories=categories).encode("utf-8")
    notes += shared_notes("Moodle", groups) + _weight_notes(groups)
    if len(data) > _USUAL_UPLOAD:
        notes.append(
            f"The file is {len(data) / 2**20:.0f} MB. If your site refuses that much, generate "
            "fewer variants, such as 20, and export those."
        )
    return Export(data, tuple(notes))


def _category(*names: str) -> str:
    # A doubled slash is a plain one, and is unclear next to the slash that nests.
    plain = (name[:_LONGEST_TITLE].strip("/ ").replace("/", "//") or "-" for name in names)
    return "/".join(("$course$/top", *plain))


def _questions(title: str, group: Group, wording: Wording) -> Iterator[_Question]:
    for count, variant in enumerate(group.variants, 1):
        name = variant_name(title, group, count, wording)
        task, blanks = variant
        boxes = AnswerBoxes(tuple(blank.box(wording) for blank in blanks))
        asked = [*question_blocks(task, wording), boxes]
        codes = {
            blank.field.id: _code(blank, weight, wording)
            if isinstance(blank, NumberBox)
            else _choice_code(blank, weight)
            for blank, weight in zip(blanks, _weights(variant), strict=True)
        }
        solution = _text(working_blocks(task.solved, wording), {}, wording)
        yield _Question(name, _text(asked, codes, wording), solution)


def _text(blocks: Sequence[Block], codes: dict[str, str], wording: Wording) -> _Text:
    pictures = Pictures("@@PLUGINFILE@@")
    host = Host(pictures.add, lambda box: Markup(codes[box.name]))
    text = _past_filters(with_drawn_brackets(fragment(blocks, host, wording))).translate(_BRACES)
    return _Text(text, {n: base64.b64encode(data).decode() for n, data in pictures.files.items()})


def _past_filters(text: str) -> str:
    """Moodle's filters look only between tags, so a tag inside an emoticon keeps it as text."""

    def split(found: re.Match[str]) -> str:
        if found[0].startswith("<"):
            return found[0]
        tag = "i" if found[0] in ("(y)", "(n)", "(h)") else "span"
        return f"{found[0][0]}<{tag}>{found[0][1]}</{tag}>{found[0][2:]}"

    return _TAG_OR_FILTERED.sub(split, text)


def _weights(variant: QuizVariant) -> list[int]:
    """Moodle takes only whole weights: the points if they are whole, else in the same ratio."""
    points = [variant.task.points_for(blank.field) for blank in variant.blanks]
    if not all(point and point.denominator == 1 for point in points):
        points = [blank.field.share for blank in variant.blanks]
        step = Fraction(
            math.gcd(*(p.numerator for p in points)) or 1,
            math.lcm(*(p.denominator for p in points)),
        )
        points = [point / max(step, Fraction(sum(points), _MOST_WEIGHT)) for point in points]
    return [max(1, round(point)) for point in points]


def _weight_notes(groups: Sequence[Group]) -> list[str]:
    marks = [
        f"{digits(float(group.variants[0].task.points))} for problem {group.number}"
        for group in groups
        if any(sum(_weights(variant)) != variant.task.points for variant in group.variants)
    ]
    if not marks:
        return []
    return [
        f"Moodle's weights are whole numbers. In the quiz, set the maximum mark to {listed(marks)}."
    ]


def _code(blank: NumberBox, weight: int, wording: Wording) -> str:
    """One box. The first choice that fits wins, so they go from most credit to least."""
    choices = [f"={_interval(float(blank.key), blank.margin)}"]
    for turn in (-360, 360) if blank.field.bearing else ():
        choices.append(f"={_interval(float(blank.key) + turn, blank.margin)}")
    for credit, value, margin, said in sorted(_part_answers(blank), key=lambda part: -part[0]):
        # Whole percentages, as older versions of Moodle take no others.
        choices.append(
            f"%{round(100 * credit)}%{_interval(value, margin)}#{_feedback(said, wording)}"
        )
    return f"{_OPEN}{weight}:NUMERICAL:{'~'.join(choices)}{_CLOSE}"


def _choice_code(blank: ChoiceBox, weight: int) -> str:
    """A menu, or tick boxes. Moodle shares the marks equally among the right ones."""
    options = []
    for text, share in blank.words.choices.items():
        if not blank.words.several and not share:
            judged = blank.words.judge(text)
            mistake = judged.mistake if isinstance(judged, Judgement) else None
            mark = f"%{round(100 * blank.task.rules.credit_for(mistake)) if mistake else 0}%"
        else:
            # A cost is rounded up, so that ticking every box never earns anything.
            mark = "=" if share > 0 else f"%{math.floor(100 * share)}%"
        options.append(mark + _in_a_code(text))
    kind = "MULTIRESPONSE_H" if blank.words.several else "MULTICHOICE"
    return f"{_OPEN}{weight}:{kind}:{'~'.join(options)}{_CLOSE}"


def _part_answers(blank: NumberBox) -> Iterator[tuple[Fraction, float, float, Phrase]]:
    task, field = blank.task, blank.field
    tolerance = task.tolerance_for(field)
    if blank.factor.symbols and blank.key:  # With symbols, only this mistake is predicted.
        yield task.rules.credit_for("sign"), -float(blank.key), blank.margin, phrase("quiz.sign")
    for mistake in _likeliest(predicted_mistakes(task, field), float(blank.key)):
        margin = blank.band(tolerance, number(mistake.value))
        yield mistake.credit, mistake.value, margin, mistake.message
    if (near := task.near_for(field)) and (wider := blank.band(near, blank.key)) > blank.margin:
        yield task.rules.near_credit, float(blank.key), wider, phrase("quiz.near")


def _likeliest(mistakes: Sequence[PredictedMistake], key: float) -> Iterator[PredictedMistake]:
    """All that earn credit, and of each other mistake the values nearest the key in size."""
    counts = Counter[str]()
    for found in sorted(mistakes, key=lambda m: abs(math.log(abs(m.value / key))) if key else 0):
        counts[found.mistake] += 1
        if found.credit or counts[found.mistake] <= _VALUES_OF_A_MISTAKE:
            yield found


def _interval(value: float, margin: float) -> str:
    return f"{_number(value)}:{_number(margin)}"


def _number(value: float) -> str:
    text = digits(value, _FIGURES)
    return text.rstrip("0").rstrip(".") if "." in text else text


def _feedback(said: Phrase, wording: Wording) -> str:
    return _in_a_code(wording.text(said))


def _in_a_code(text: str) -> str:
    # Moodle decodes entities once on import, and then shows the result as HTML.
    return html.escape(" ".join(legal(text).split()), quote=False).translate(_IN_FEEDBACK)
