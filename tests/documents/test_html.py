import csv
import re
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from autograder.documents.compose.handout import handout
from autograder.documents.compose.solution import solution
from autograder.documents.html import html, notebook_html
from autograder.documents.mathml import linear, mathml
from autograder.documents.model import Column, Document, Heading, Maths, Paragraph, Table
from autograder.documents.sheet import Sheet
from autograder.grading.mark import mark_sheet
from autograder.quantities.display import decimal, exact
from autograder.quantities.formula import Equation, Name, Prefixed, Sum, WithUnit, Words
from autograder.quantities.number import number, symbol
from tests.support.marking import task_of
from tests.support.web import assert_accessible, open_alone

MARKUP = "<b>&amp;{{ 7*7 }}\"'"
SHEET = Sheet("Homework", "", "", "s1", "Łukasz", "ABCD-EFGH", (task_of("steel-square"),))


def shape(element):
    inside = " ".join(filter(None, map(shape, element)))
    if element.tag in ("math", "mrow", "mspace"):
        return inside
    return f"{element.tag[1:]}[{inside}]" if inside else element.text.strip("\u2061\u2062")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (exact((3 + 2 * number(2).sqrt()) / 10), "frac[3 + 2 sqrt[2] 10]"),
        (exact(-(symbol("P") ** 3) / symbol("k1")), "− frac[sup[P 3] sub[k 1]]"),
        (WithUnit(decimal(2.5e-5), "mm"), "2.5 × sup[10 − 5] mm"),
        (exact(symbol("k1") ** 2), "subsup[k 1 2]"),
        (Prefixed("Σ", Name("U", "AB", "*")), "∑ subsup[U AB *]"),
        (Words(MARKUP.replace(" ", "")), MARKUP.replace(" ", "")),
    ],
)
def test_mathml_has_the_formulas_structure(formula, expected):
    tree = ElementTree.fromstring(mathml(formula))
    assert shape(tree) == expected
    assert all(len(e) == 2 for e in tree.iter() if e.tag in ("mfrac", "msup", "msub"))


def test_a_long_line_can_break_at_each_term():
    terms = Sum(tuple(decimal(1000.5 * n) for n in (1, -2, 3, 4, 5, 6, 7)))
    assert mathml(Equation((Name("x"), terms, decimal(1)))).count("</math>") == 9


def test_maths_for_a_site_without_mathml():
    assert linear(Equation((Name("N", "A<B"), decimal(-2)))) == "N<sub>A&lt;B</sub> = −2"


def test_users_text_stays_text_everywhere():
    blocks = (
        Heading((MARKUP,), 1, MARKUP),
        Paragraph((MARKUP, Name(MARKUP, MARKUP)), MARKUP),
        Maths(WithUnit(Words(MARKUP), MARKUP), remark=(MARKUP,)),
        Table((Column((MARKUP,), ((MARKUP,),), MARKUP, (MARKUP,)),), (MARKUP,)),
    )
    page = html(Document(MARKUP, blocks, MARKUP, MARKUP, ((MARKUP, MARKUP),)))
    page += html(handout(replace(SHEET, student_id=MARKUP, student_name=MARKUP, title=MARKUP)))
    assert "<b>" not in page
    assert (
        len(re.findall(r"&lt;b&gt;&amp;amp;{{\s7\*7\s}}&#34;&#39;", page)) == page.count("7*7") > 20
    )


def test_a_notebook_cell_has_figures_and_maths_and_restyles_nothing_else():
    cell = notebook_html(solution(replace(SHEET, title=MARKUP)))
    assert all(tag in cell for tag in ("<h3>&lt;b&gt;", "<svg", "<mfrac>", "<table"))
    assert not re.search("<style|<script|<html|color:", cell)


def spoken(page, *roles):
    """What a screen reader is told of each element with one of these roles."""
    nodes = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
    return [
        " ".join(node.get(key, {}).get("value", "") for key in ("name", "description")).strip()
        for node in nodes
        if node.get("role", {}).get("value") in roles
    ]


def test_a_handout_can_be_heard_filled_in_saved_and_marked(page, tmp_path):
    faults = open_alone(page, tmp_path / "page.html", html(handout(SHEET)))
    [figure] = spoken(page, "image")
    assert "10 kN" in figure
    boxes = spoken(page, "textbox")
    assert len(set(boxes)) == len(SHEET.tasks[0].fields)
    assert any("CD" in box and "kN" in box and "tension" in box for box in boxes)

    page.fill('[name="1:force:CD"]', "=-30/2")
    page.fill('[name="1:sag"]', "0,3 mm ↓")
    with page.expect_download() as saved:
        page.click("#save")
    assert saved.value.suggested_filename == "answers-ABCD-EFGH.csv"
    with saved.value.path().open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["student"] for row in rows} == {"s1"}
    marks = mark_sheet(SHEET.tasks, {row["field"]: row["answer"] for row in rows}).marks
    assert {id for id, mark in marks.items() if mark.verdict == "correct"} == {
        "1:force:CD",
        "1:sag",
    }
    assert faults == []


def test_a_solution_needs_nothing_else_has_table_headers_and_fits_a_phone(page, tmp_path):
    faults = open_alone(page, tmp_path / "page.html", html(solution(SHEET)), width=375)
    assert faults == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert "Member" in spoken(page, "columnheader")
    assert {"CD", "Total"} <= set(spoken(page, "rowheader"))
    assert all(spoken(page, "image"))
    ranks = page.evaluate("[...document.querySelectorAll('h1,h2,h3,h4')].map(h => +h.tagName[1])")
    assert set(ranks) >= {1, 2, 3}
    assert all(later <= earlier + 1 for earlier, later in pairwise(ranks))
    assert_accessible(page)


def test_stressed_rows_are_bold():
    column = Column(("Mark",), (("right",), ("wrong",)), numeric=False, stressed=frozenset([1]))
    page = html(Document("Title", (Table((column,)),)))
    assert re.findall("<strong>(.*?)</strong>", page) == ["wrong"]
