"""Camber: how much longer to make some members, so that a joint is lifted."""

from collections.abc import Sequence
from dataclasses import replace

from autograder.mechanics.solve import solve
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
from autograder.working.virtual_work.movement import Movement

_E, _SUM = Name("e"), sigma(Name("n"))


def camber_steps(
    truss: Truss, joint: str, members: Sequence[str], virtual: Values, rise: Number
) -> tuple[list[Step], Number]:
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
    ], extra


def camber_check(
    truss: Truss, sag: Movement, members: Sequence[str], extra: Number, *, loaded: bool
) -> list[Step]:
    """Solve the truss afresh with the members made so, and see where the joint ends up."""
    bare = truss.under("loads")
    misfit = extra / truss.units.as_displacement(ONE)
    made = {m: replace(bare.members[m], misfit=misfit) for m in members}
    built = replace(bare, members={**bare.members, **made}, loads=bare.loads if loaded else {})
    drop = truss.units.as_displacement(sag.probe.measure(solve(built)))
    return [
        say("check-camber", joint=sag.subject[0], members=members, loaded=loaded),
        Line(equation(sag.name, *reached(drop, truss.units.displacement))),
    ]
