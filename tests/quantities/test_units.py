from fractions import Fraction

import pytest

from autograder.base.errors import InputError
from autograder.quantities.number import ONE
from autograder.quantities.units import convert, find_unit, unit


@pytest.mark.parametrize(
    ("given", "wanted", "factor"),
    [
        ("GPa", "kN/m²", 10**6),
        ("N/mm^2", "MPa", 1),
        ("KN", "n", 1000),
        ("cm2", "mm**2", 100),
        ("ft", "in", 12),
        ("in", "mm", Fraction("25.4")),
        ("kips", "N", Fraction("4448.2216152605")),
        ("ksi", "kip/ft^2", 144),
        ("kip-in", "lbf·in", 1000),
        ("kN mm", "J", 1),
        ("per degree F", "1/K", Fraction(9, 5)),
        ("°C^-1", "/C", 1),
        ("µm", "mm", Fraction(1, 1000)),
    ],
)
def test_conversions_are_exact(given, wanted, factor):
    assert convert(ONE, unit(given), unit(wanted)).fraction == factor


@pytest.mark.parametrize("text", ["", "knots", "kg", "m^99", "*m", "5 m", "m//s"])
def test_what_is_no_unit(text):
    assert find_unit(text) is None


def test_a_unit_of_the_wrong_kind_is_named():
    with pytest.raises(InputError, match="mm is a unit of a length, not a force"):
        convert(ONE, unit("mm"), unit("kN"))
