"""The export is parsed again, and marked by Moodle's rules for a Cloze question."""

import base64
import html
import io
import re
import zipfile
from dataclasses import replace
from typing import NamedTuple
from xml.etree import ElementTree

import pytest
from PIL import Image

from autograder.base.errors import InputError
from autograder.lms.canvas_qti import canvas_qti
from autograder.lms.moodle_xml import moodle_xml
from autograder.wording import Wording
from tests.support.quizzes import FORCES, REACTIONS, SAG, bracket, sheet_of, with_markup

NUMBER = r"-?\d+(?:\.\d+)?"
CHOICE = re.compile(rf"(?:=|%(\d+)%)({NUMBER}):({NUMBER})(?:#([^#\\]*))?")


class Choice(NamedTuple):
    percent: int
    value: float
    margin: float
    feedback: str


def questions(export, kind="cloze"):
    return ElementTree.fromstring(export.data).findall(f"question[@type='{kind}']")


def boxes(question):
    """(weight, choices) for each box. Any other brace in the text is a fault."""
    text = question.findtext("questiontext/text")
    found = re.findall(r"\{(\d+):NUMERICAL:([^}]*)\}", text)
    assert text.count("{") == text.count("}") == len(found)
    return [(int(weight), [choice(part) for part in code.split("~")]) for weight, code in found]


def choice(text):
    percent, value, margin, said = CHOICE.fullmatch(re.sub(r"&#(\d+);", r"&_\1;", text)).groups()
    feedback = html.unescape((said or "").replace("&_", "&#"))
    return Choice(int(percent or 100), float(value), float(margin), feedback)


def marked(choices, answer):
    return next((c for c in choices if abs(answer - c.value) <= c.margin), None)


def keys(question):
    return [choices[0].value for _, choices in boxes(question)]


@pytest.fixture(scope="module")
def export():
    rules = {"near": "5%", "mistakes": {"sign": "25%"}}
    second = bracket(12, REACTIONS)
    return moodle_xml([sheet_of(bracket(load), second, **rules) for load in (9, 21, 9)])


def test_a_category_for_each_problem_and_a_question_for_each_different_variant(export):
    kinds = [question.get("type") for question in ElementTree.fromstring(export.data)]
    assert kinds == ["category", "cloze", "cloze", "category", "cloze"]
    paths = [q.findtext("category/text") for q in questions(export, "category")]
    assert paths == [f"$course$/top/Homework/Problem {n}: Bracket" for n in (1, 2)]
    assert b"ecret" not in export.data


def test_every_key_tolerance_and_weight(export):
    first, second, reactions = questions(export)
    assert keys(first) == pytest.approx([-12, 15, 41])
    assert keys(second) == pytest.approx([-28, 35, 41 * 21 / 9])
    assert keys(reactions) == pytest.approx([16, 0, -16, 12])
    for question in (first, second, reactions):
        for _, (right, *_) in boxes(question):
            assert right.percent == 100
            # A zero's band is 0.1% of the largest force, which is the 20 kN in BC.
            assert right.margin == pytest.approx(abs(right.value) / 100 or 0.02)
    assert [weight for weight, _ in boxes(first)] == [1, 1, 2]
    assert any("10 for problem 1" in note for note in export.notes)


def test_part_credit_and_named_mistakes(export):
    _, choices = boxes(questions(export)[0])[1]
    assert [marked(choices, answer).percent for answer in (15.1, 15.6, -15, 15000)] == [
        100,
        50,
        25,
        0,
    ]
    assert "sign" in marked(choices, -15).feedback
    assert "unit" in marked(choices, 15000).feedback
    assert marked(choices, 17.3) is None


def test_a_mistake_of_mechanics_is_not_crowded_out_by_slips_of_scale():
    [question] = questions(moodle_xml([sheet_of(bracket(9, SAG, heat=50))]))
    [(_, choices)] = boxes(question)
    # Heat lengthens BC by 10⁻⁵ × 50 × 5 m = 2.5 mm, and its unit-load force is 5/3.
    assert choices[0].value == pytest.approx(41 + 2.5 * 5 / 3)
    assert "temperature" in marked(choices, 41).feedback


def test_each_picture_is_a_png_inside_the_element_that_shows_it(export):
    for question in questions(export):
        for part in (question.find("questiontext"), question.find("generalfeedback")):
            shown = re.findall(
                r'<img src="@@PLUGINFILE@@/([^"]+)" alt="[^"]', part.findtext("text")
            )
            files = {file.get("name"): base64.b64decode(file.text) for file in part.iter("file")}
            assert shown
            assert set(shown) == set(files)
            assert all(Image.open(io.BytesIO(data)).format == "PNG" for data in files.values())
    assert "<mn>41</mn>" in questions(export)[0].findtext("generalfeedback/text")


def test_no_text_becomes_markup_or_an_answer_box():
    line = "a}b~c#d\\ <i> &lt; {2:NM:=1}"
    sheet = sheet_of(with_markup(bracket(9, FORCES)), title="A/B", near="5%")
    export = moodle_xml([replace(sheet, wording=Wording({"quiz.near": line}))])
    [question] = questions(export)
    assert [weight for weight, _ in boxes(question)] == [5, 5]
    assert "<b>" not in question.findtext("questiontext/text")
    assert marked(boxes(question)[1][1], 15.6).feedback == html.escape(line)
    path = questions(export, "category")[0].findtext("category/text")
    assert len(re.split(r"(?<!/)/(?!/)", path)) == 4


def test_symbolic_answers_are_asked_as_coefficients_or_left_out_with_a_note():
    problem = bracket("P", springs=("k1", "k2"), symbols=("P", "k1", "k2"))
    export = moodle_xml([sheet_of(problem)])
    [question] = questions(export)
    assert keys(question) == pytest.approx([-4 / 3, 5 / 3])
    assert "× P" in question.findtext("questiontext/text")
    assert "Left out: sag." in " ".join(export.notes)
    assert "follow-through" in " ".join(export.notes)


def test_an_export_with_nothing_to_mark_is_refused():
    problem = bracket("P", SAG, springs=("k1", "k2"), symbols=("P", "k1", "k2"))
    with pytest.raises(InputError, match="symbolic"):
        moodle_xml([sheet_of(problem)])


def test_the_text_survives_moodle_s_filters_and_asks_for_one_thing():
    problem = bracket("P", symbols="P", unit="in")
    problem = replace(
        problem, problem=replace(problem.problem, statement="Case (n) :-) costs $$5.")
    )
    sheet = sheet_of(problem, bracket(12, unit="in"))
    for question in questions(moodle_xml([sheet])):
        for part in ("questiontext/text", "generalfeedback/text"):
            between_tags = re.split(r"<[^<>]*>", question.findtext(part))
            assert not any(re.search(r"\([yn]\)|:-\)|\$\$", text) for text in between_tags)
            assert " in in" not in question.findtext(part).replace(" in inches", "")
    said = re.sub(r"<[^<>]*>", "", questions(moodle_xml([sheet]))[0].findtext("questiontext/text"))
    assert "Case (n) :-) costs $$5." in said and "decimal point" in said
    assert "only the number" in said and "in your answers" not in said
    with zipfile.ZipFile(io.BytesIO(canvas_qti([sheet]).data)) as canvas:
        assert any(b", in inches" in canvas.read(name) for name in canvas.namelist())
