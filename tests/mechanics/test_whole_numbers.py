"""Each answer is put back into its equations."""

import random
from fractions import Fraction

import pytest

from autograder.mechanics.solver.whole_numbers import factorise_whole
from autograder.quantities.number import ONE, ZERO, number, symbol, total

ROOT, P = number(13).sqrt(), symbol("P")


def matrix(*columns):
    return {
        c: {r: number(x) for r, x in enumerate(column) if x} for c, column in enumerate(columns)
    }


def random_matrix(dice, size):
    """Sparse, with one large entry in each row and column, so that it has an inverse."""
    columns = [[0] * size for _ in range(size)]
    for column, row in zip(columns, dice.sample(range(size), size), strict=True):
        for other in dice.sample(range(size), min(size, 3)):
            column[other] = Fraction(dice.randint(-6, 6), dice.choice([1, 1, 2, 10]))
        column[row] = dice.choice([-24, 21, 30])
    return matrix(*columns)


@pytest.mark.parametrize("kinds", [[ONE], [ZERO, ONE / 7, ROOT], [ROOT / 3, P, P * ROOT + 2]])
def test_both_solves_satisfy_their_equations_exactly(kinds):
    dice = random.Random(1)
    for size in (1, 2, 3, 5, 8, 13):
        columns = random_matrix(dice, size)
        right = {i: dice.choice(kinds) * dice.randint(-9, 9) for i in range(size)}
        factors = factorise_whole(columns)
        x, u = factors.solve(right), factors.solve_transposed(right)
        assert all(x.values()) and all(u.values())
        for i in range(size):
            assert total(columns[c].get(i, ZERO) * x[c] for c in x) == right[i]
            assert total(columns[i].get(r, ZERO) * u[r] for r in u) == right[i]


def test_a_float_on_the_right_gives_floats():
    factors = factorise_whole(matrix([2, 0], [1, 4]))
    right = {0: number(3.5), 1: number(2)}
    assert factors.solve(right) == {0: 1.5, 1: Fraction(1, 2)}
    moves = factors.solve_transposed(right)
    assert moves == {0: 1.75, 1: 0.0625} and not moves[1].exact


@pytest.mark.parametrize(
    "columns",
    [
        matrix([1, 2, 3], [4, 5, 6], [7, 8, 9]),
        matrix([1, 2], [0, 0]),
        matrix([1, 2, 3], [4, 5, 7]),
        matrix([1, 2], [3, 4], [5, 7]),
        matrix([1, 2], [3, ROOT]),
        matrix([1, 2], [3, 0.5]),
        matrix([3**1300, 0], [0, 1]),
    ],
    ids=["singular", "empty column", "tall", "wide", "root", "float", "long"],
)
def test_other_matrices_are_left_to_the_general_elimination(columns):
    assert factorise_whole(columns) is None
