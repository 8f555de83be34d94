import re
from fractions import Fraction

import pytest
from pypdf import PdfReader

import autograder
from tests.support.commands import done
from tests.support.trusses import DATA, course_tables

SQUARE = DATA / "steel-square.toml"


def text_of(path):
    return " ".join(page.extract_text() for page in PdfReader(path).pages)


def test_the_public_names():
    names = ["Course", "InputError", "Mark", "Problem", "Result", "Solution", "build", "load"]
    assert dir(autograder) == sorted(autograder.__all__) == names
    assert all(getattr(autograder, name).__doc__ for name in names)
    assert not hasattr(autograder, "read_problem")


def test_a_file_is_solved():
    solution = autograder.load(SQUARE).solve()
    assert solution.forces["CD"] == autograder.Result(-15, "-15", "kN")
    assert solution.displacements["C"][1] == autograder.Result(-0.3, "-3/10", "mm")
    assert [part.value for part in solution.reactions["D"]] == [0, 15]
    assert (solution.answers["sag"].exact, solution.redundants) == ("3/10", 0)


def test_built_values_may_be_python_numbers():
    tables = course_tables("steel-square") | {"loads": {"C": (Fraction(1, 3), -0.1)}}
    assert autograder.build(tables).solve().forces["CD"].exact == "-13/30"


def test_a_variant_is_the_one_that_generate_issues(tmp_path):
    assignment = tmp_path / "a.toml"
    assignment.write_text('seed = "x"\n[[problem]]\nuse = "warren-bridge"', encoding="utf-8")
    done("generate", assignment, "--count", 1, "--out", tmp_path / "out", "--no-pdf")
    [student] = done("key", tmp_path / "out", "--json").json["students"]
    family = autograder.load("warren-bridge")
    own = family.variant(student["id"], seed="x")
    assert own.tables() == student["problems"][0]["truss"]
    assert own.tables() != family.variant("another", seed="x").tables()
    assert autograder.build(own.tables()).solve().answers == own.solve().answers


def test_marking():
    solution = autograder.load(SQUARE).solve()
    marks = solution.mark({"sag": 0.31, "force:CD": "15 T"}, points=4, marking={"tolerance": "5%"})
    assert (marks["sag"].verdict, marks["sag"].score, marks["sag"].out_of) == ("correct", 1, 1)
    assert (marks["force:CD"].mistake, marks["across"].verdict) == ("sign", "blank")
    with pytest.raises(autograder.InputError, match='Did you mean "sag"'):
        solution.mark({"sagg": "1"})


def test_only_the_solution_shows_answers(tmp_path):
    problem = autograder.load(SQUARE)
    problem.write_pdf(tmp_path / "problem.pdf")
    problem.solve().write_pdf(str(tmp_path / "solution.pdf"), paper="Letter")
    assert "0.5828" not in text_of(tmp_path / "problem.pdf") + problem._repr_html_()
    assert "0.5828" in text_of(tmp_path / "solution.pdf")
    assert "<svg" in problem._repr_html_()
    assert re.search(r"<svg.*<table.*0\.5828", problem.solve()._repr_html_(), re.DOTALL)


def test_faults_raise_and_doubts_warn():
    square = course_tables("steel-square")
    with pytest.warns(UserWarning, match="unit slip"):
        autograder.build(square | {"defaults": {"E": 200, "A": 0.001}})
    del square["members"]["AC"]
    with pytest.raises(autograder.InputError, match="mechanism"):
        autograder.build(square)
