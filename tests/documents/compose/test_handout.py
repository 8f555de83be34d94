import io
from dataclasses import replace
from itertools import combinations

import pypdfium2 as pdfium
import pytest
from pypdf import PdfReader, PdfWriter

from autograder.documents.compose.handout import handout
from autograder.documents.pdf.write import pdf
from autograder.grading.rules import read_rules
from autograder.quantities.number import number
from autograder.wording import Wording
from tests.support.pages import CODE, sheet_of, text_of, words_of
from tests.support.trusses import course, course_tables, solved


@pytest.fixture(scope="module")
def sheet():
    return sheet_of(course("steel-square"), course("heated-bridge"))


@pytest.fixture(scope="module")
def data(sheet):
    return pdf(handout(sheet)).data


def test_it_says_whose_it_is_and_how_it_is_marked(data):
    text = text_of(data)
    assert f"Homework 4 Structures 2 Name Ada Okafor ID s17 Due 6 March Sheet {CODE}" in text
    assert "Tension is positive" in text and "within 1%" in text


def test_each_answer_has_an_empty_field_and_the_code_is_carried_unseen(sheet, data):
    reader = PdfReader(io.BytesIO(data))
    ids = [id for task in sheet.tasks for id in task.fields]
    assert "2:force:aB" in ids
    assert reader.get_form_text_fields() == {"sheet": CODE} | dict.fromkeys(ids, "")
    assert reader.get_fields()["sheet"]["/Ff"] == 1
    assert reader.get_fields()["2:sag"]["/TU"].endswith("loads alone, mm, positive: downward")
    assert reader.metadata["/Keywords"] == f"sheet:{CODE}"


def test_fields_do_not_overlap(data):
    for page in PdfReader(io.BytesIO(data)).pages:
        for a, b in combinations([widget["/Rect"] for widget in page.get("/Annots", ())], 2):
            assert a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1]


def test_a_filled_field_is_shown_and_read_back(data):
    writer, file = PdfWriter(clone_from=io.BytesIO(data)), io.BytesIO()
    writer.update_page_form_field_values(None, {"2:force:aB": "-112.5"}, auto_regenerate=False)
    writer.write(file)
    values = PdfReader(file).get_form_text_fields()
    assert (values["2:force:aB"], values["2:force:ab"]) == ("-112.5", "")

    def pictures(content):
        document = pdfium.PdfDocument(content)
        document.init_forms()
        return [bytes(page.render().buffer) for page in document]

    assert sum(a != b for a, b in zip(pictures(data), pictures(file.getvalue()), strict=True)) == 1


def test_field_names_may_be_in_any_script():
    tables = course_tables("steel-square")
    tables["ask"] = [{"find": "deflection", "id": "ugięcie", "joint": "C", "direction": "down"}]
    reader = PdfReader(io.BytesIO(pdf(handout(sheet_of(solved(tables)))).data))
    assert "1:ugięcie" in reader.get_fields()


@pytest.mark.parametrize("name", ["steel-square", "cantilever"])
def test_no_byte_depends_on_the_answers(name):
    true, rules = course(name), read_rules({"tolerance": "0.5 kN", "near": "2 kN"})
    fields = {id: replace(field, value=number(77)) for id, field in true.fields.items()}
    sheets = (sheet_of(problem, rules=rules) for problem in (true, replace(true, fields=fields)))
    assert len({pdf(handout(sheet)).data for sheet in sheets}) == 1


def test_a_nameless_handout_leaves_room_for_the_name(sheet):
    assert handout(replace(sheet, student_name="")).details[:2] == (("Name", ""), ("ID", "s17"))


def test_the_tolerance_is_stated_for_each_place_that_has_its_own(sheet):
    tables = course_tables("steel-square")
    tables["ask"][-1]["tolerance"] = "0.05 mm"
    own = read_rules({"tolerance": "3 significant figures", "near": "5%"})
    mixed = sheet_of(solved(tables), course("heated-bridge"))
    mixed = replace(mixed, tasks=(mixed.tasks[0], replace(mixed.tasks[1], rules=own)))
    text = words_of(handout(mixed).blocks)
    assert "An answer must be within 1% of the exact value." in text
    assert "In Problem 1(d), an answer must be within 0.05 mm" in text
    assert (
        "In Problem 2, an answer must be right to 3 significant figures; one that is within 5%"
        in text
    )


def test_an_instructor_can_change_the_words(sheet):
    changes = {"sheet.page": "Seite {{ page }}/{{ pages }}", "statement.signs": "Zug ist positiv."}
    text = text_of(pdf(handout(replace(sheet, wording=Wording(changes)))).data)
    assert "Seite 1/" in text and "Zug ist positiv." in text and "Tension is" not in text


@pytest.mark.parametrize(
    ("tolerance", "given", "kept"),
    [
        ("1%", "at least 3 significant figures", "Keep at least 4 figures"),
        ("10%", "at least 3 significant figures", "Keep at least 4 figures"),
        # Rounding 1.005 to three figures moves it by 0.5%, which is the whole of this band.
        ("0.5%", "at least 4 significant figures", "Keep at least 5 figures"),
        ("0.01%", "at least 5 significant figures", "Keep at least 6 figures"),
        ("2 significant figures", "at least 2 significant figures", "Keep at least 4 figures"),
        ("0.5 kN", "the nearest 0.1 kN, or finer", "Do not round"),
    ],
)
def test_it_says_how_many_figures_to_keep(tolerance, given, kept):
    sheet = sheet_of(course("steel-square"), rules=read_rules({"tolerance": tolerance}))
    text = words_of(handout(sheet).blocks)
    assert f"{given}. {kept} in your working" in text and "angles" in text
