import math
import pickle
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from autograder.base.errors import InputError
from autograder.quantities.number import ONE, ZERO, TooIntricateError, number, symbol, total
from autograder.quantities.surds import independent_roots
from tests.support.exact import as_sympy, same

terms = st.lists(
    st.tuples(st.fractions(-20, 20, max_denominator=12), st.sampled_from([1, 2, 3, 6, 8, 10, 15])),
    min_size=1,
    max_size=4,
)


def root(n):
    return number(n).sqrt()


def both(parts):
    return total(root(n) * c for c, n in parts), sum(c * math.sqrt(n) for c, n in parts)


@settings(max_examples=60)
@given(terms, terms)
def test_arithmetic_agrees_with_floats_and_division_undoes_multiplication(first, second):
    (a, x), (b, y) = both(first), both(second)
    assert float(a + b) == pytest.approx(x + y, abs=1e-9)
    assert float(a * b) == pytest.approx(x * y, abs=1e-9)
    assert float(as_sympy(a)) == pytest.approx(x, abs=1e-9)
    if b:
        assert (a * b / b).form == a.form


def test_roots_are_simplified():
    assert str(root(32)) == "4*sqrt(2)"
    assert root(2) * root(8) == 4
    assert same(root(Fraction(9, 8)), "3*sqrt(2)/4")
    assert same((4 + 2 * root(3)).sqrt(), "1 + sqrt(3)")
    assert same((2 - root(3)).sqrt(), "(sqrt(6) - sqrt(2))/2")


def test_sign_is_right_where_floats_cancel():
    tiny = (root(2) - 1) ** 60  # About 1e-23, as a difference of terms near 1e22.
    assert tiny > 0 > -tiny
    assert float(tiny) == pytest.approx((math.sqrt(2) - 1) ** 60, rel=1e-12, abs=0)


def test_symbols_are_positive():
    p, q = symbol("P"), symbol("Q")
    assert (p + q).sign() == 1
    assert (p - q).sign() is None
    assert (2 * p * p).sqrt() == root(2) * p
    with pytest.raises(InputError, match="sign of"):
        abs(p - q)


def test_sums_of_symbols_divide_and_have_roots():
    a, h = symbol("a"), symbol("h")
    assert a / (a + h) + h / (a + h) == ONE
    assert (a * a + h * h).sqrt() ** 2 == a * a + h * h
    assert (a * a + 2 * a * h + h * h).sqrt() == a + h
    assert same(number(16) ** Fraction(1, 3), "2*2**(1/3)")


def test_a_float_stays_a_float_and_round_off_is_zero():
    assert not (number(0.5) + 1).exact
    assert not number(0.1) + number(0.2) - number(0.3)
    assert (number(0.5) * ZERO).exact


def test_past_the_budget_numbers_turn_into_floats_and_symbols_are_refused():
    primes = (2, 3, 5, 7, 11, 13, 17, 19)
    inverse = 1 / total(map(root, primes))
    assert not inverse.exact
    assert float(inverse) == pytest.approx(1 / sum(map(math.sqrt, primes)))
    assert not root(10**40 + 121).exact
    with pytest.raises(TooIntricateError):
        total(symbol(name) for name in "abcdefgh") ** 8


def test_independent_roots():
    assert independent_roots([1, 2, 3, 6]) == 2
    assert independent_roots([6, 10, 15]) == 2
    assert independent_roots([6, 10, 15, 5]) == 3


def test_numbers_cross_to_other_processes():
    values = [root(2) * symbol("P"), number(0.5), 1 / (1 + symbol("k"))]
    assert pickle.loads(pickle.dumps(values)) == values
