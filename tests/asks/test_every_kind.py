"""Every registered kind of ask goes through solving, printing, marking and each export."""

import io
import json
import math
import re
import zipfile
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from autograder.asks.registry import ASKS
from autograder.base.errors import InputError
from autograder.documents.compose.feedback import feedback
from autograder.documents.compose.handout import handout
from autograder.documents.compose.key import marker_key
from autograder.documents.compose.labels import parts_of
from autograder.documents.pdf.write import pdf
from autograder.grading.mark import mark_sheet
from autograder.lms.canvas_qti import canvas_qti
from autograder.lms.moodle_xml import moodle_xml
from autograder.mechanics.floats.model import model_of
from autograder.problems import worked
from autograder.problems.to_tables import problem_to_tables, solved_to_json
from tests.support.marking import having, marks_of, share, task_of
from tests.support.quizzes import sheet_of
from tests.support.true_steps import verify
from tests.support.trusses import solved

# A 3-4-5 wall bracket with AE = 100 000 kN. By hand, AC = −40 kN and BC = 50 kN, so they change
# length by −1.6 mm and 2.5 mm, and C moves 1.6 mm left and (4·1.6 + 5·2.5)/3 = 6.3 mm down.
BRACKET = {
    "units": {"length": "m", "force": "kN", "displacement": "mm"},
    "joints": {"A": [0, 0], "B": [0, 3], "C": [4, 0]},
    "supports": {"A": "pin", "B": "pin"},
    "defaults": {"E": "200 GPa", "A": "500 mm^2", "I": "1e6 mm^4", "allow_tension": "150 MPa"},
    "members": {"AC": {}, "BC": {}},
    "loads": {"C": [0, -30]},
}
UNDER_P = {"symbols": ["P"], "loads": {"C": [0, "-P"]}}
SAGS_2_MM = {"find": "deflection", "joint": "C", "direction": "down", "equals": "2 mm"}
# For each kind: its keys, its last field, that field's answer, and any changes to the bracket.
EXAMPLES = {
    "reactions": ({}, "reaction:B:y", 30, {}),
    "forces": ({}, "force:BC", 50, {}),
    "elongation": ({}, "elongation:BC", 2.5, {}),
    "stress": ({}, "stress:BC", 100, {}),
    "strain": ({}, "strain:BC", 100 / 200_000, {}),
    "buckling": ({}, "buckling:BC", math.pi**2 * 200 * 10**6 / 5000**2, {}),
    "safety": ({}, "safety", 150 / 100, {}),
    "capacity": ({"symbol": "P"}, "capacity", 75 * 3 / 5, UNDER_P),
    "size": ({}, "size", 50_000 / 150, {}),
    "unknown": ({"symbol": "P", "so_that": SAGS_2_MM}, "unknown", 30 * 2 / 6.3, UNDER_P),
    "deflection": ({"joint": "C", "direction": "down", "working": True}, "deflection", 6.3, {}),
    "separation": ({"joints": ["B", "C"]}, "separation", 2.5, {}),
    "rotation": ({"member": "AC"}, "rotation", -6.3 / 4000, {}),
    "energy": ({}, "energy", 30 * 6.3 / 2, {}),
    "classify": ({}, "classify", "determinate", {}),
    # A load along AC leaves nothing for BC.
    "zero-force": ({}, "zero-force", "BC", {"loads": {"C": [30, 0]}}),
    # B is pulled along BC, so its reaction is (−40, 30) kN.
    "resultant": ({"joint": "B"}, "resultant:B:angle", 143.130102, {}),
    "influence": ({"member": "BC", "deck": ["A", "C"]}, "influence:BC:C", 5 / 3, {}),
    "stiffness": ({}, "stiffness:C:y:C:y", 100_000 / 5 * 0.6**2, {}),
    "camber": ({"joint": "C", "members": ["AC"]}, "camber", 6.3 * 3 / 4, {}),
}
WRONG = {"classify": "unstable", "zero-force": "AC"}


@pytest.fixture(scope="module", params=ASKS)
def example(request):
    """A kind that has no example fails every test here."""
    keys, id, answer, changes = EXAMPLES[request.param]
    return solved(BRACKET | changes | {"ask": [{"find": request.param, **keys}]}), id, answer


def right_answers(problem):
    return {id: answer["text"] for id, answer in solved_to_json(problem)["answers"].items()}


def test_it_is_solved_and_stored(example):
    problem, id, answer = example
    field = problem.fields[id]
    assert list(problem.fields)[-1] == id
    if field.words:
        assert field.words.text == answer
    else:
        assert solved_to_json(problem)["answers"][id]["value"] == pytest.approx(answer)
    # The record and the Gradescope export both keep a problem as these tables.
    tables = json.loads(json.dumps(problem_to_tables(problem.problem)))
    assert solved(tables).problem.asks == problem.problem.asks


def test_its_floats_are_its_keys(example):
    problem = example[0]
    for field in (field for field in problem.fields.values() if not field.words):
        model = model_of(problem.solution, dict.fromkeys(problem.truss.symbols, 1.0))
        assert field.in_floats(model) == pytest.approx(model.rough(field.value))


def test_its_working_is_true_and_has_a_section_for_it(example, monkeypatch):
    problem = example[0]
    sections = worked.worked(problem)
    assert verify(problem, sections)
    [part] = parts_of(problem)
    titles = part.ask.section_titles(problem.truss, problem.problem.asks)
    assert any(title == section.title for title in titles for section in sections)
    monkeypatch.setattr(worked, "MOST_WORKED_MEMBERS", 1)
    assert verify(problem)


def test_it_is_printed(example):
    problem = example[0]
    sheet = sheet_of(problem)
    boxes = PdfReader(io.BytesIO(pdf(handout(sheet), "A4").data)).get_fields()
    assert all(any(name.endswith(id) for name in boxes) for id in problem.fields)
    for document in (marker_key([sheet]), feedback(sheet, mark_sheet(sheet.tasks, {}))):
        assert pdf(document, "A4").warnings == ()


def test_it_is_marked(example):
    problem, id, answer = example
    task, right = task_of(problem), right_answers(problem)
    assert share(marks_of(task, right | {id: answer})) == 1
    marks = marks_of(task, right | {id: WRONG.get(id) or answer * 1.37})
    assert marks[id].score < marks[id].out_of
    assert having("correct", marks) == set(right) - {id}
    assert marks_of(task, {id: "no idea"})[id].verdict == "review"
    assert marks_of(task, {})[id].verdict == "blank"


def test_it_is_exported(example):
    problem, id, answer = example
    sheet = sheet_of(problem)
    text = "".join(ElementTree.fromstring(moodle_xml([sheet]).data).itertext())
    if problem.fields[id].words:
        assert re.findall(r"[:~]=([^~}]+)", text) == [answer]
        with zipfile.ZipFile(io.BytesIO(canvas_qti([sheet]).data)) as quiz:
            [name] = (n for n in quiz.namelist() if re.fullmatch(r"(\w+)/\1\.xml", n))
            root = ElementTree.fromstring(quiz.read(name))
        labels = root.findall(".//{*}response_label")
        options = {label.get("ident"): "".join(label.itertext()) for label in labels}
        right = [
            *root.findall(".//{*}conditionvar/{*}varequal"),
            *root.findall(".//{*}and/{*}varequal"),
        ]
        assert [options[one.text] for one in right] == [answer]
        return
    keys = re.findall(r"NUMERICAL:(?:=|%100%)([-\d.e]+)", text)
    assert float(keys[-1]) == pytest.approx(answer, rel=1e-5)
    with zipfile.ZipFile(io.BytesIO(canvas_qti([sheet]).data)) as quiz:
        text = "".join(quiz.read(n).decode() for n in quiz.namelist() if n.endswith(".xml"))
    [key] = map(float, re.findall(r"<varequal[^>]*>([^<]+)", text))
    assert any(key == pytest.approx(answer * scale, rel=1e-3) for scale in (1, 1e3, 1e6))


def test_words_numbers_and_matrices_share_one_moodle_question():
    asks = [{"find": find} for find in ("classify", "zero-force", "forces", "stiffness")]
    sheet = sheet_of(solved(BRACKET | {"ask": asks}))
    text = "".join(ElementTree.fromstring(moodle_xml([sheet]).data).itertext())
    kinds = re.findall(r"\{\d+:([A-Z_]+):", text)
    assert kinds == ["MULTICHOICE", "MULTIRESPONSE_H", *["NUMERICAL"] * 5]
    assert "border-left: 1px solid" in text


def test_an_unknown_kind_is_refused():
    with pytest.raises(InputError, match='unknown find "colour"'):
        solved(BRACKET | {"ask": [{"find": "colour"}]})
