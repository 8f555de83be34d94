"""Either side of every band."""

import pytest

from tests.support.marking import marks_of, task_of, with_asks
from tests.support.trusses import course_tables, solved


def verdict(task, id, text):
    return marks_of(task, {id: text})[id].verdict


@pytest.mark.parametrize(
    ("tolerance", "id", "inside", "outside"),
    [
        ("1%", "sag", "0.303", "0.3030000000000001"),
        ("1%", "sag", "0.297", "0.2969999999999999"),
        ("1%", "sag", "0.000303 m", "0.00030300001 m"),
        ("1%", "force:AC", "5.05√2", "5.05√2 + 1e-14"),
        ("1%", "force:AB", "0.015", "0.0150001"),
        ("0%", "force:AC", "10/√2", "7.0710678"),
        ("0.05 mm", "sag", "0.35", "0.3501"),
        ("0.05 mm", "force:CD", "-15.15", "-15.16"),
        ("200 N", "force:AB", "-0.2", "-0.201"),
        ("3 significant figures", "force:CD", "-15.05", "-15.051"),
        ("2 s.f.", "force:AC", "7.1", "7.0"),
        (["1%", "0.5 kN"], "force:CD", "-15.5", "-15.51"),
    ],
)
def test_edges_are_included_and_exact(tolerance, id, inside, outside):
    task = task_of("steel-square", tolerance=tolerance)
    assert (verdict(task, id, inside), verdict(task, id, outside)) == ("correct", "wrong")


def test_a_small_key_gets_no_absolute_band():
    tables = course_tables("steel-square") | {"loads": {"C": ["1/1000", -10]}}
    assert verdict(task_of(solved(tables)), "reaction:A:x", "0") == "wrong"


@pytest.mark.parametrize(
    ("id", "text", "expected"),
    [
        ("tip", "7PL/AE + 4√2 LP/(EA)", "correct"),
        ("tip", "1.01(7+4√2)PL/AE", "correct"),
        ("tip", "1.0101(7+4√2)PL/AE", "wrong"),
        ("tip", "12.66 PA/LE", "wrong"),
        ("tip", "12.66 PL^2/AE", "wrong"),
        ("tip", "12.66 PL/AE + 1", "wrong"),
        ("force:AC", "-2P/√2", "correct"),
        ("force:AC", "-1.414", "wrong"),
    ],
)
def test_the_tolerance_is_on_a_symbolic_keys_coefficient(id, text, expected):
    assert verdict(task_of("cantilever"), id, text) == expected


def test_an_absolute_band_leaves_a_symbolic_key_with_the_usual_one():
    task = task_of("cantilever", tolerance="5 m")
    assert [verdict(task, "tip", f"{c}PL/AE") for c in (12.7, 13)] == ["correct", "wrong"]


def test_each_term_of_a_key_has_its_own_coefficient():
    tables = course_tables("braced-square") | {"symbols": ["A", "E", "P", "Q"]}
    task = with_asks(tables | {"loads": {"C": ["P", "-1000*Q"]}}, {"find": "forces"})
    assert verdict(task, "force:CD", "-(1000Q + P)") == "correct"
    assert verdict(task, "force:CD", "(1000Q + P) C") == "correct"
    assert verdict(task, "force:CD", "-1000Q - 1.1P") == "wrong"
    assert [verdict(task, "force:AB", text) for text in ("0", "P")] == ["correct", "wrong"]


def test_forms_with_no_one_spelling():
    springs = {
        "units": {"length": "m", "force": "kN"},
        "symbols": ["F", "k1", "k2"],
        "joints": {"A": [0, 0], "B": [1, 0]},
        "supports": {"A": "pin", "B": "roller"},
        "members": {n: {"ends": ["A", "B"], "k": f"k{n}"} for n in "12"},
        "loads": {"B": ["F", 0]},
    }
    move = {"find": "deflection", "id": "u", "joint": "B", "direction": "right"}
    task = with_asks(springs, {"find": "forces"}, move)
    texts = ("F/(k1+k2)", "2F/(2k2+2k1)", "1.02F/(k1+k2)", "F/k1 + F/k2", "F/(k1-k1)")
    assert [verdict(task, "u", text) == "correct" for text in texts] == [1, 1, 0, 0, 0]
    assert verdict(task, "force:1", "F/(1 + k2/k1)") == "correct"
    assert marks_of(task, {"u": "-F/(k1+k2)"})["u"].mistake == "sign"
