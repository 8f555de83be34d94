"""Camber: how much longer to make some members, so that a joint is lifted."""

from collections.abc import Sequence

from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name, Product, Ratio, added
from autograder.quantities.number import ONE, Number
from autograder.working.case import Values
from autograder.working.notation import (
    amount,
    clean_total,
    equation,
    reached,
    say,
    scaled,
    shown,
    sigma,
    summed,
)
from autograder.working.results import SENSES, answer
from autograder.working.steps import Line, Step

_E, _SUM = Name("e"), sigma(Name("n"))


def camber_steps(
    truss: Truss, joint: str, members: Sequence[str], virtual: Values, rise: Number
) -> list[Step]:
    """`virtual` holds the forces under a downward unit load, and `rise` is in the result unit."""
    unit = truss.units.displacement
    drop = clean_total(virtual[name] for name in members)
    condition = equation(Product((_E, _SUM)), scaled(shown(-ONE), amount(rise, unit)))
    names = added(Name("n", name) for name in members)
    put_in = summed(scaled(shown(ONE), shown(virtual[name])) for name in members)
    extra, ratio = -rise / drop, Ratio(shown(-rise), shown(drop))
    return [
        say(
            "camber-rule",
            joint=joint,
            members=members,
            condition=condition,
            extra=_E,
            drop=condition.sides[0],
        ),
        Line(equation(_SUM, names, put_in, *reached(drop, ""))),
        answer((_E, ratio), extra, unit, SENSES["camber"]),
    ]
