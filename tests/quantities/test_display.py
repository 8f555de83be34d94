import math
from fractions import Fraction

import pytest

from autograder.quantities import display
from autograder.quantities.expression import read_value
from autograder.quantities.formula import Equation, Name, evaluate
from autograder.quantities.number import number, symbol
from autograder.quantities.plain import plain
from autograder.quantities.units import Units

NAMES = {name: symbol(name) for name in ("P", "L", "A", "E", "a", "h", "k1", "k2")}


def value(text):
    return read_value(text, names=NAMES)


@pytest.mark.parametrize(
    ("written", "book"),
    [
        ("(7 + 4*sqrt(2))*P*L/(A*E)", "(7 + 4√2)PL/(AE)"),
        ("(3 + 2*sqrt(2))/10", "(3 + 2√2)/10"),
        ("-687/160", "−687/160"),
        ("-1 - sqrt(2)", "−(1 + √2)"),
        ("sqrt(2) - 1", "√2 − 1"),
        ("-sqrt(2)*P", "−√2 P"),
        ("81*P^4/(4*a^3)", "81P⁴/(4a³)"),
        ("P/(k1 + k2)", "P/(k_1 + k_2)"),
        ("P*sqrt(a^2 + h^2)/h", "P√(a² + h²)/h"),
        ("0", "0"),
    ],
)
def test_book_form(written, book):
    shown = display.exact(value(written))
    assert plain(shown) == book
    sizes = {name: 1.5 + i for i, name in enumerate(NAMES)}
    names = {display.name_of(name): size for name, size in sizes.items()}
    assert evaluate(shown, names) == pytest.approx(value(written).at(sizes))


@pytest.mark.parametrize(
    ("amount", "shown"),
    [
        (-15, "−15"),
        (7.0710678, "7.071"),
        (2.99996, "3.000"),
        (0.00012345, "0.0001235"),
        (123456.7, "123457"),
        (1e-5, "1 × 10⁻⁵"),
        (9.99996e-6, "1.000 × 10⁻⁵"),
        (-2.5e8, "−2.5 × 10⁸"),
        (0, "0"),
    ],
)
def test_decimals(amount, shown):
    assert display.text(amount) == shown


def test_halves_round_up_and_there_is_no_minus_zero():
    assert plain(display.decimal(Fraction(9, 16), places=3)) == "0.563"
    assert plain(display.decimal(-0.0001, places=2)) == "0.00"


def test_a_result_shows_its_exact_form_only_where_that_adds_something():
    def shown(text):
        return plain(Equation(display.result(value(text), "mm")))

    assert shown("687/160") == "687/160 mm = 4.294 mm"
    assert shown("3/4") == "0.75 mm"
    assert shown("1234567/7654321 + 55555*sqrt(2)/77777") == "1.171 mm"


def test_data_are_stated_in_natural_units_and_never_rounded():
    metric, customary = Units("m", "kN"), Units("ft", "kip")
    assert plain(display.given(number(2 * 10**8), "stress", metric)) == "200 GPa"
    assert plain(display.given(number(29000 * 144), "stress", customary)) == "29000 ksi"
    assert plain(display.given(number(Fraction(5, 288)), "area", customary)) == "2.5 in²"
    assert plain(display.stated(value("1/75000"))) == "1/75000"
    assert plain(display.stated(value("12.3456789"))) == "12.3456789"


def test_symbols_are_typeset():
    assert [display.name_of(s) for s in ("k1", "alpha", "P_B")] == [
        Name("k", "1"),
        Name("α"),
        Name("P", "B"),
    ]


@pytest.mark.parametrize(
    ("size", "symbols", "book"),
    [
        (math.pi**2 / 2, "E/L^2", "π²E/(2L²)"),
        (-4 / math.pi, "P/a^2", "−4P/(πa²)"),
        (math.pi**3 / 64, "E", "π³E/64"),
        (math.pi**2 / math.sqrt(8), "E", "√2 π²E/4"),
        (9.87, "E", "9.87E"),
    ],
)
def test_pi_is_recognised_in_a_formula(size, symbols, book):
    formula = number(size) * value(symbols)
    assert plain(display.exact(formula)) == book
    assert "π" not in plain(display.decimal(formula))
