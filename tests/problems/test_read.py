import pytest

from autograder.base.errors import InputError
from autograder.problems.read import read_problem
from tests.support.exact import same
from tests.support.trusses import DATA, tables

SQUARE = (DATA / "steel-square.toml").read_text(encoding="utf-8")


def changed(old, new):
    assert old in SQUARE
    return read_problem(tables(SQUARE.replace(old, new, 1)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[loads]", "[laods]", 'unknown key "laods". Did you mean "loads"'),
        ("AB = {}", "AB = { temprature = 5 }", r'\[members\] AB: .*Did you mean "temperature"'),
        ("[joints]", "[nodes]", 'Did you mean "joints"'),
        ("AB = {}", "AB = { dT = 5 }", 'Did you mean "temperature"'),
        ("AB = {}", "AB = { EA = 5, E = 2 }", "stiffness is given twice"),
        ('"deflection"', '"displacement"', 'Did you mean "deflection"'),
        ("AB = {}", "AX = {}", 'unknown joint "X"'),
        ("AB = {}", 'AB = { ends = ["A", "b"] }', 'unknown joint "b". Did you mean "B"'),
        ("AB = {}", 'AB = { ends = ["A"] }', "two ends"),
        ("AB = {}", "AB = { temperature = 5 }", "alpha is missing"),
        ("AB = {}", "AB = { k = 5, A = 1 }", "stiffness is given twice"),
        ("AB = {}", '"A.B" = { ends = ["A", "B"] }', "no colon or dot"),
        ("B = [0, 4]", "B = [0, 0]", "AB: it has zero length"),
        ("B = [0, 4]", "B = [0, 4, 5]", r"\[joints\] B: .*plane truss"),
        ("B = [0, 4]", "B = 4", "not a list"),
        ("C = [5, -10]", "c = [5, -10]", 'Did you mean "C"'),
        ("C = [5, -10]", "C = { magnitude = 5 }", '"angle" is missing'),
        ("200 GPa", "200 kN", r"\[defaults\]: E: .*kN is a unit of a force"),
        ('"200 GPa"', "0", "not above zero"),
        ('"roller"', '"rolle"', 'Did you mean "roller"'),
        ('"roller"', '{ holds = ["z"] }', 'unknown axis "z"'),
        ('"roller"', "{ normal = [0, 0] }", "points nowhere"),
        ('length = "m"', 'length = "kN"', "unit of a force"),
        ('units = { length = "m", force = "kN", displacement = "mm" }', "", '"units" is missing'),
        ('"reactions"', '"reaction forces"', 'Did you mean "reactions"'),
        ('id = "sag"', 'id = "across"', "used twice"),
        ('id = "sag"', 'kind = "strain"', "does not go with"),
        ('direction = "down"', "", '"direction" is missing'),
        ('E = "200 GPa"\nA = "1000 mm^2"', "law = { b = 1, n = 0 }", "not above zero"),
    ],
)
def test_a_fault_is_named_with_its_place(old, new, message):
    with pytest.raises(InputError, match=message):
        changed(old, new)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[loads]", "[Loads]"),
        ('"pin"', '"Pinned"'),
        ('"roller"', '{ holds = "y" }'),
        ('"roller"', "{ normal = [0, 2] }"),
        ("AB = {}", 'AB = ["A", "B"]'),
        ('"down"', '"Downwards"'),
        ('"down"', "[0, -3]"),
        ("200 GPa", "2 x 10^5 N/mm2"),
        ("1000 mm^2", "10 sq cm"),
        ('force = "kN"', 'force = "KN"'),
        ("C = [5, -10]", 'C = ["5000 N", "−10"]'),
    ],
)
def test_other_spellings_mean_the_same(old, new):
    assert changed(old, new) == read_problem(tables(SQUARE))


def test_a_load_by_magnitude_and_angle():
    load = changed("C = [5, -10]", "C = { magnitude = 10, angle = -60 }").truss.loads["C"]
    assert same(load[0], "5") and same(load[1], "-5*sqrt(3)")


def test_a_spring_replaces_the_default_stiffness():
    member = changed("AB = {}", 'AB = { k = "2 kN/mm" }').truss.members["AB"]
    assert (member.k, member.E, member.A) == (2000, None, None)


def test_a_bare_alpha_is_per_the_degree_that_is_written():
    truss = changed("AB = {}", 'AB = { alpha = 6.5e-6, temperature = "40 F" }').truss
    assert same(truss.thermal_extension("AB"), "6.5e-6*40*4")


def test_a_member_name_that_reads_two_ways_is_refused():
    data = tables(SQUARE)
    data["joints"] = {"1": [0, 0], "11": [1, 0], "12": [2, 0], "2": [3, 0]}
    with pytest.raises(InputError, match="1 to 12 or 11 to 2"):
        read_problem(data | {"members": {"112": {}}})


def test_castigliano_is_refused_for_a_non_linear_truss():
    text = (DATA / "nonlinear-cantilever.toml").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=r"only for linear members.*engesser"):
        read_problem(tables(text.replace('"engesser"', '"castigliano"')))


def test_too_many_joints_are_refused():
    with pytest.raises(InputError, match="1,001 joints, and the limit is 1,000"):
        read_problem(tables(SQUARE) | {"joints": {f"J{i}": [i, 0] for i in range(1001)}})
