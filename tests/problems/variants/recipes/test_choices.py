"""The [random] table of an instructor's own file."""

from fractions import Fraction

import pytest

from autograder.base.errors import InputError
from tests.support.own_files import LOADED, SAG, bracket, independent, issued, loads_at


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("P = [10, 20, 35]", "10 20 35"),
        ("P = { from = 10, to = 30, step = 10 }", "10 20 30"),
        ("P = { from = 10, to = 35, step = 10 }", "10 20 30"),
        ("P = { from = 3, to = 5 }", "3 4 5"),
        ("P = { from = 30, to = 10, step = -10 }", "10 20 30"),
        ("P = { from = 0.1, to = 0.3, step = 0.1 }", "1/10 2/10 3/10"),
        ('P = ["500 N", "2 kN", "1500N"]', "1/2 3/2 2"),
        ('P = { from = 500, to = 1500, step = 500, unit = "N" }', "1/2 1 3/2"),
        ('P = { from = "500 N", to = "1.5 kN", step = "500 N" }', "1/2 1 3/2"),
        ('P = "2*Q + e"\nQ = [1, 2]\ne = 1e1', "12 14"),
        ('Q = [2, 7]\nP = ["Q", "10*Q"]', "2 7 20 70"),
    ],
)
def test_every_value_is_reached_and_exact(tmp_path, line, values):
    expected = [Fraction(value) for value in values.split()]
    variants = issued(bracket(tmp_path, random=line, **LOADED), len(expected))
    assert sorted(loads_at(variants)) == expected
    for variant, load in zip(variants, loads_at(variants), strict=True):
        assert variant.solved.fields["force:AC"].value == load * 5 / 3


def test_a_row_is_drawn_together(tmp_path):
    rows = "size = [{ h = 3, w = 4 }, { h = 4, w = 3 }]"
    variants = independent(bracket(tmp_path, random=rows, height='"h"', reach='"w"'), 12)
    assert {variant.solved.truss.lengths["AC"] for variant in variants} == {5}
    assert len({variant.signature for variant in variants}) == 2


@pytest.mark.parametrize(
    ("line", "area"),
    [('A = ["500 mm^2"]', '"A"'), ("A = [500]", '"A mm^2"'), ('m = "5 cm^2"', '"m"')],
)
def test_a_unit_may_stand_with_the_value_or_with_its_use(tmp_path, line, area):
    [variant] = independent(bracket(tmp_path, random=line, area=area), 1)
    assert Fraction(1, 2000) == variant.solved.truss.members["AC"].A


@pytest.mark.parametrize("key", ['"{hot}"', "hot"])
def test_a_member_is_chosen(tmp_path, key):
    source = bracket(
        tmp_path, random='hot = ["AC", "BC"]', members=f"{key} = {{ temperature = 30 }}"
    )
    trusses = [variant.solved.truss for variant in issued(source, 2)]
    heated = [[name for name, m in truss.members.items() if m.temperature] for truss in trusses]
    assert sorted(heated) == [["AC"], ["BC"]]
    assert all(list(truss.members) == ["AC", "BC"] for truss in trusses)


def test_an_ask_takes_drawn_words_and_values(tmp_path):
    ask = SAG.replace('"down"', '"way"') + '\nweight = "k"'
    source = bracket(tmp_path, random='way = ["down", "left"]\nk = 2', ask=ask)
    asks = [variant.solved.problem.asks[0] for variant in issued(source, 2)]
    assert {(ask.heading, ask.weight) for ask in asks} == {("down", 2), ("left", 2)}


def test_values_may_share_names_with_joints_members_and_axes(tmp_path):
    source = bracket(
        tmp_path,
        random='BC = [4]\nx = [3]\nC = ["10 cm^2"]',
        reach='"BC"',
        height='"x"',
        area='"C"',
        ask='find = "forces"\nmembers = ["BC"]',
    )
    assert independent(source, 1)[0].solved.fields["force:BC"].value == -40


def test_loads_on_one_joint_add_up(tmp_path):
    source = bracket(tmp_path, random='J = ["C"]', loads='C = [0, -30]\n"{J}" = [0, "-500 N"]')
    assert loads_at(independent(source, 1)) == [Fraction(61, 2)]


def test_a_statement_is_filled_in_and_never_evaluated(tmp_path):
    top = 'statement = "{P} hangs at {J}. {1+1} {P.__class__} {{ 7*7 }} F_{AB}"'
    source = bracket(tmp_path, top=top, random='P = ["2.5 kN"]\nJ = ["C"]', **LOADED)
    statement = independent(source, 1)[0].solved.problem.statement
    assert " ".join(statement.split()) == "2.5 kN hangs at C. {1+1} {P.__class__} {{ 7*7 }} F_{AB}"


def test_fahrenheit_in_a_list_makes_alpha_per_fahrenheit(tmp_path):
    source = bracket(tmp_path, random='T = ["50 F"]', members='AB = { temperature = "T" }')
    truss = independent(source, 1)[0].solved.truss
    assert truss.thermal_extension("AB") == Fraction("12e-6") * 50 * 3


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"random": "P = []"}, r"\[random\] P: the list is empty"),
        ({"random": "P = { from = 1, to = 5, step = 0 }"}, "P: a step of 0"),
        ({"random": "P = { from = 9, to = 5 }"}, "P: no value lies from 9 to 5"),
        ({"random": "P = { from = 1, to = 2.5 }"}, '"step" is missing'),
        ({"random": "P = { form = 1, to = 5 }"}, 'Did you mean "from"'),
        ({"random": 'P = { from = "1 kN", to = "5 m" }'}, "P: to: m is a unit of a length"),
        ({"random": 'P = ["10 kN", 20]'}, "not in the same kind of unit"),
        ({"random": 'P = ["10 m", "20 m"]'}, r"\[loads\] C: .*not a force"),
        ({"random": 'P = ["10 kN"]', "loads": 'C = [0, "-P N"]'}, "has its unit"),
        ({"random": 'Q = ["1 N"]\nP = "2*Q"', "loads": 'C = [0, "-P N"]'}, "has its unit"),
        ({"random": 'P = "2*Q"\nQ = "P + 1"'}, "worked out from itself"),
        ({"random": 'P = "2*Qq"\nQ = [1, 2]'}, r'\[random\] P: .*unknown name "Qq"'),
        ({"random": "P = [{ a = 1 }, { b = 2 }]"}, "do not all give the same names"),
        ({"random": "sqrt = [1]"}, "cannot name a value"),
        ({"random": "P = [1]", "top": 'symbols = ["P"]'}, "also under `symbols`"),
        ({"random": "p = [1, 2]"}, r'\[loads\] C: .*did you mean "p"'),
        ({"random": 'J = ["C", "Z"]', "loads": "J = [0, -9]"}, r'J: choice 2: .*unknown joint "Z"'),
        ({"random": 'J = ["C"]', "loads": '"{K}" = [0, -9]'}, 'unknown name in braces "K"'),
    ],
)
def test_a_slip_names_the_file_and_the_key(tmp_path, parts, message):
    with pytest.raises(InputError, match=f"^own.toml: .*{message}"):
        bracket(tmp_path, **LOADED | parts)
