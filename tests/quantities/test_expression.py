import math
from decimal import Decimal

import pytest

from autograder.base.errors import InputError
from autograder.quantities.expression import cosine, read_value, sine
from autograder.quantities.number import number, symbol
from autograder.quantities.units import unit
from tests.support.exact import same

NAMES = {"P": symbol("P"), "L": symbol("L"), "w": number(4), "m": number(3)}


@pytest.mark.parametrize(
    ("written", "wanted", "expected"),
    [
        (Decimal("0.1"), "m", "1/10"),
        (0.1, "m", "1/10"),
        ("1/75000", "/C", "1/75000"),
        ("1/75000 /°C", "/C", "1/75000"),
        ("6.5e-6/F", "/C", "117/10**7"),
        ("2*sqrt(3)", "m", "2*sqrt(3)"),
        ("2√3 cm", "mm", "20*sqrt(3)"),
        ("−P", "kN", "-P"),
        ("1.5L", "m", "3*L/2"),
        ("-w^2 + 2(w - 1)", "m", "-10"),
        ("200GPa", "kN/m^2", "200000000"),
        ("2e5 N/mm²", "MPa", "200000"),
        ("w cm^2", "mm^2", "400"),
        ("10*cos(30)", "kN", "5*sqrt(3)"),
        ("sin(pi/4) + tan(45°)", "kN", "sqrt(2)/2 + 1"),
        ("round(w/3, 0.5) + max(w, 1)", "m", "11/2"),
    ],
)
def test_values_are_exact(written, wanted, expected):
    assert same(read_value(written, unit(wanted), NAMES), expected)


def test_a_pasted_float_is_not_passed_off_as_exact():
    assert not read_value(Decimal("1.7320508075688772")).exact


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("5 kN", "unit of a force, not a length"),
        ("5 furlongs", 'unknown unit "furlongs"'),
        ("2*p", 'Did you mean "P"'),
        ("1,5", "decimal point"),
        ("1 500", "no gaps"),
        ("1/0", "divides by zero"),
        ("sqrt(-1)", "no value"),
        ("9^9^9", "power"),
        ("1e999", "out of range"),
        ("(2", "not closed"),
        ("P/2L", "below the line"),
        ("3 m", "could be a unit or your own name"),
        ("(" * 100 + "1" + ")" * 100, "levels of brackets"),
        ("1+" * 200 + "1", "limit is 300"),
        ("__import__('os')", "missing|unknown"),
        ("", "missing"),
        (True, "not a value"),
        (Decimal("nan"), "out of range"),
    ],
)
def test_what_cannot_be_read_says_why(written, message):
    with pytest.raises(InputError, match=message):
        read_value(written, unit("m"), NAMES)


@pytest.mark.parametrize("degrees", [*range(-360, 361, 45), 15, 20, 105, 210, 300])
def test_angles(degrees):
    assert float(cosine(number(degrees))) == pytest.approx(math.cos(math.radians(degrees)))
    assert float(sine(number(degrees))) == pytest.approx(math.sin(math.radians(degrees)))
    assert cosine(number(degrees)).exact == (degrees % 15 == 0)
