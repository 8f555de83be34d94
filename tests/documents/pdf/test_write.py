import io
import os
import subprocess
import sys
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import pytest
from pypdf import PdfReader

from autograder.base.errors import InputError
from autograder.documents.compose.handout import handout
from autograder.documents.compose.solution import solution
from autograder.documents.model import Document, Paragraph
from autograder.documents.pdf import embed
from autograder.documents.pdf.write import pdf
from autograder.documents.typesetting import fonts
from autograder.problems.variants.catalogue import entries
from tests.support.pages import (
    CODE,
    faults,
    missing_glyphs,
    outside_margins,
    page_texts,
    sheet_of,
    text_of,
    variant,
)
from tests.support.trusses import COURSE, course, solved

NAMES = [entry.name for entry in entries()]


@pytest.fixture(scope="module")
def square():
    return course("steel-square")


@pytest.mark.parametrize("student", ["s17", "s18"])
@pytest.mark.parametrize("start", range(0, len(NAMES), 4))
def test_every_bank_entry_prints_cleanly(start, student):
    sheet = sheet_of(*(variant(name, student) for name in NAMES[start : start + 4]))
    worked = pdf(solution(sheet))
    assert len(worked.data) < 300_000
    for printed in (worked, pdf(handout(sheet), "Letter")):
        assert (faults(printed.data), printed.warnings) == ([], ())


def test_every_course_file_prints_cleanly():
    sheet = sheet_of(*map(course, COURSE))
    assert faults(pdf(solution(sheet), "Letter").data) == faults(pdf(handout(sheet)).data) == []


def test_the_checks_can_fail(monkeypatch):
    document = Document("Title", (Paragraph(("sqrt(2) 1e-05 x**2 " + "word " * 60,)),))
    assert faults(pdf(document).data) == ["sqrt(", "1e-0", "**"]
    monkeypatch.setattr("autograder.documents.pdf.style.MEASURE", 560)
    assert list(outside_margins(pdf(document).data))
    everyday = embed._subset(fonts.REGULAR, frozenset())
    monkeypatch.setattr(embed, "_subset", lambda font, rare: everyday)
    assert list(missing_glyphs(pdf(Document("", (Paragraph(("Дарья",)),))).data))


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_each_page_has_its_size_number_and_sheet_code(square, paper, size):
    printed = pdf(solution(sheet_of(square, square)), paper)
    reader = PdfReader(io.BytesIO(printed.data), strict=True)
    assert {tuple(round(side) for side in page.mediabox[2:]) for page in reader.pages} == {size}
    assert printed.pages == len(reader.pages) > 2
    for number, text in enumerate(page_texts(printed.data), 1):
        assert f"Sheet {CODE} Page {number} of {printed.pages}" in text
        assert "Ada Okafor" in text
    titles = [item.title for item in reader.outline]
    assert titles[1:3] == ["Solution to Problem 1", "Problem 2. Braced steel square"]


def test_an_unknown_paper_is_refused():
    with pytest.raises(InputError, match="A4"):
        pdf(Document("Title", ()), "A5")


def test_the_bytes_do_not_depend_on_the_process_or_on_what_it_printed_before(square):
    program = (
        "from hashlib import sha256; from tests.support.trusses import course;"
        "from tests.support.pages import sheet_of; from autograder.documents.pdf.write import pdf;"
        "from autograder.documents.compose.handout import handout;"
        "sheet = sheet_of(course('steel-square'), name='\\u0141ukasz \\u0645\\u062d');"
        "print(sha256(pdf(handout(sheet)).data).hexdigest())"
    )
    apart = subprocess.check_output(
        [sys.executable, "-c", program],
        cwd=Path(__file__).parents[3],
        env=os.environ | {"PYTHONHASHSEED": "5"},
    )
    pdf(handout(sheet_of(square, name="Ελένη حسن")))
    here = pdf(handout(sheet_of(square, name="Łukasz مح")))
    assert apart.decode().strip() == sha256(here.data).hexdigest()


@pytest.mark.parametrize(
    "name",
    [
        "Łukasz Żółć",
        "Nguyễn Văn Đức",
        "Ελένη Παπαδοπούλου",
        "Дарья Иванова",
        "محمد",
        "प्रिया शर्मा",
        pytest.param(
            "王小明", marks=pytest.mark.skipif(not fonts.face_for("王"), reason="no CJK font")
        ),
        "<b>O'Neil & {{ x }}</b> \\ (a) ) %",
    ],
)
def test_names_print_as_written(name):
    printed = pdf(Document(name, (), details=(("Name", name),), student_name=name))
    assert text_of(printed.data).count(name) == 2
    assert (faults(printed.data), printed.warnings) == ([], ())


def test_a_name_that_no_font_has_gives_way_to_the_id(square):
    printed = pdf(solution(sheet_of(square, name="Zo\ue000e")))
    [warning] = printed.warnings
    assert "s17" in warning and "U+E000" in warning
    assert "Name s17" in text_of(printed.data) and "Zo" not in text_of(printed.data)
    assert faults(printed.data) == []


def test_other_text_that_no_font_has_is_spelled_out_with_a_warning():
    printed = pdf(Document("Week \ue001", (Paragraph(("See \ue002",)),)))
    assert "Week [U+E001] See [U+E002]" in text_of(printed.data)
    assert "U+E001 and U+E002" in printed.warnings[0]


def test_very_long_and_unruly_text_stays_on_the_page(square):
    long = "Wolfeschlegel\x00steinhausen" * 30 + "\n" + "and so on " * 40
    problem = replace(square, problem=replace(square.problem, title=long, statement=long * 8))
    sheet = sheet_of(problem, name=long, title=long, course=long, due=long)
    assert faults(pdf(handout(sheet)).data) == []


def test_long_and_unruly_names_of_joints_and_members_stay_on_the_page():
    long, marked = "W" * 40, "<b>&{{x}}"
    problem = solved(f"""
        units = {{ length = "m", force = "kN" }}
        joints = {{ {long} = [0, 0], "{marked}" = [4, 0], C = [2, 3] }}
        supports = {{ {long} = "pin", "{marked}" = "pin" }}
        members = {{ {long} = {{ ends = ["{long}", "C"] }}, 2 = {{ ends = ["{marked}", "C"] }} }}
        loads = {{ C = [1e9, -1e-7] }}
        ask = [{{ find = "reactions" }}, {{ find = "forces" }}]
    """)
    for document in (handout(sheet_of(problem)), solution(sheet_of(problem))):
        data = pdf(document).data
        assert faults(data) == [] and marked in text_of(data)
