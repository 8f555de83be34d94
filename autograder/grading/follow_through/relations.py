"""Results that follow from other results: by geometry, by superposition or by work and energy."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.given import Given, Link, drift_through, force_of
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.rows import Row, combinations, without
from autograder.mechanics.floats.statics import Force, Forces
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.truss import Cause


@dataclass(frozen=True)
class _Move:
    """How far one cause moves the point that a load component acts on, along that component."""

    cause: Cause
    at: Force


# An answer is named by its full id.
_Equation = Row[str | _Move]


def relation_links(attempt: Attempt) -> Iterator[Link]:
    """Every result is a sum of joint movements; eliminating those leaves what ties the results."""
    results = [given for given in attempt.results if not given.vanishes]
    forces = _forces_from_movements(attempt)
    wrong = sum(given.wrong for given in results)
    if not wrong or wrong + len(forces) < 2:
        return
    rows = [row for given in results for row in _result_rows(attempt, given)]
    rows += _restraint_equations(attempt.model)
    yield from _links(rows, results, results)
    # A stress stands here for its force, and an elongation has its row already.
    for given in (own for own in forces if all(own.id not in row.terms for row in rows)):
        yield from _links([*rows, *_stretch_rows(attempt.model, given)], [given], [*results, given])


def _links(
    rows: Sequence[_Equation], targets: Sequence[Given], answers: Sequence[Given]
) -> Iterator[Link]:
    moves = dict.fromkeys(v for row in rows for v in row.terms if isinstance(v, _Move))
    drifts = {given.id: given.drift for given in answers}
    for row in combinations(without(rows, moves), drifts):
        plain = Row({str(v): c for v, c in row.terms.items()})
        for given in (target for target in targets if target.id in plain.terms):
            yield from given.link(drift_through(plain, given.id, drifts))


def _forces_from_movements(attempt: Attempt) -> list[Given]:
    """Some methods find the movements first, and the forces from them."""
    if not any(given.field.ask.before_forces for given in attempt.results):
        return []
    forces = (given for force, given in attempt.real.given.items() if force.kind == "member")
    return [given for given in forces if given.wrong and attempt.model.truss.linear]


def _result_rows(attempt: Attempt, given: Given) -> Iterator[_Equation]:
    true = attempt.true_sum(given.field)
    if work := true.as_work():
        loads, scale = work
        yield _equation(attempt.model, given, loads, true.cause, scale)


def _stretch_rows(model: Model, given: Given) -> Iterator[_Equation]:
    force, truss = force_of(given.field), model.truss
    if flexibility := model.material.flexibility.get(force):
        pulls = {end: truss.pull(force.name, end) for end in truss.members[force.name].ends}
        yield _equation(model, given, model.loads(pulls), "all", -1 / flexibility)


def _equation(model: Model, given: Given, loads: Forces, cause: Cause, scale: float) -> _Equation:
    causes = [acting for acting in model.truss.causes if cause in ("all", acting)]
    terms: dict[str | _Move, float] = {given.id: -1.0}
    terms.update(
        (_Move(c, at), scale * size) for c in causes for at, size in loads.items() if scale
    )
    return Row(terms)


def _restraint_equations(model: Model) -> Iterator[_Equation]:
    """No slip can move a rigid support, or bend a rigid body."""
    equilibrium = Equilibrium(model.truss)
    others = equilibrium.unknowns[len(model.truss.members) :]
    for unknown in (unknown for unknown in others if unknown.name not in model.truss.springs):
        loads = model.loads(equilibrium.at_joints(unknown.entries))
        for cause in model.truss.causes:
            yield Row({_Move(cause, at): size for at, size in loads.items()})
