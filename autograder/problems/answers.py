"""The answer fields of a problem, each with its key."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from autograder.base.errors import InputError, at, listed
from autograder.mechanics import energy, probes
from autograder.mechanics.equilibrium import ForceSystem
from autograder.mechanics.probes import Probe
from autograder.mechanics.release import Release, release
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solve import require_displacements, solve
from autograder.mechanics.truss import Cause, Truss
from autograder.problems.problem import Ask, TrussProblem
from autograder.quantities.number import ZERO, Number, total
from autograder.quantities.units import Kind, Unit

FieldKind = Literal[
    "reaction", "force", "virtual", "deflection", "separation", "rotation", "energy", "camber"
]
_MEASURED_IN: Mapping[FieldKind, Kind] = {
    "reaction": "force",
    "force": "force",
    "virtual": "ratio",
    "deflection": "displacement",
    "separation": "displacement",
    "camber": "displacement",
    "rotation": "rotation",
    "energy": "energy",
}


@dataclass(frozen=True)
class Field:
    """One answer box. `value` is the key, in `unit`; `share` is its part of the problem's points.

    A reaction has `joint` and `axis`; a real or virtual force has `member`.
    """

    id: str
    kind: FieldKind
    value: Number
    unit: Unit
    ask: Ask
    share: Fraction = Fraction(0)
    member: str = ""
    joint: str = ""
    axis: str = ""


@dataclass(frozen=True)
class Solved:
    """A problem with its key. `by_cause` has "all" and each cause that an ask singles out."""

    problem: TrussProblem
    by_cause: Mapping[Cause, TrussSolution]
    fields: Mapping[str, Field]

    @property
    def truss(self) -> Truss:
        return self.problem.truss

    @property
    def solution(self) -> TrussSolution:
        return self.by_cause["all"]

    @cached_property
    def release(self) -> Release:
        return self.solution.release or release(self.truss)

    def virtual(self, ask: Ask) -> ForceSystem:
        """The unit-load system of a movement or camber ask, on the released truss."""
        return self.release.carry(probe_of(self.truss, ask).loads)

    def largest(self, field: Field) -> Number:
        """The size of the problem's largest value of this field's kind, in its unit.

        With symbols, it is the largest at their stand-in sizes, and may keep its sign.
        """
        values = [f.value for f in self.fields.values() if f.unit == field.unit]
        solution = self.solution
        if field.kind in ("reaction", "force"):
            values += solution.forces.values()
            values += [part for reaction in solution.reactions.values() for part in reaction]
        elif field.kind == "rotation":
            turns = (probes.couple(self.truss, name) for name in self.truss.members)
            values += [turn.measure(solution) for turn in turns if solution.displacements]
        elif _MEASURED_IN[field.kind] == "displacement":
            moves = (part for move in solution.displacements.values() for part in move)
            values.append(self.truss.units.as_displacement(_biggest([ZERO, *moves])))
        return _biggest(values)


def solve_problem(problem: TrussProblem) -> Solved:
    by_cause: dict[Cause, TrussSolution] = {"all": solve(problem.truss)}
    for ask in problem.asks:
        if ask.cause not in by_cause:
            alone = problem.truss.under(ask.cause)
            by_cause[ask.cause] = by_cause["all"] if alone is problem.truss else solve(alone)
    unasked = Solved(problem, by_cause, {})
    groups: list[list[Field]] = []
    seen: set[str] = set()
    for position, ask in enumerate(problem.asks, 1):
        with at(f"[[ask]] {ask.id or position}"):
            groups.append([field for field in _fields(unasked, ask) if field.id not in seen])
        seen.update(field.id for field in groups[-1])
    return replace(unasked, fields={field.id: field for field in _shared_out(groups)})


def probe_of(truss: Truss, ask: Ask) -> Probe:
    """The unit loads whose work is the movement asked for. Camber's pushes its joint down."""
    if ask.find == "separation":
        return probes.apart(truss, *ask.joints)
    if ask.find == "rotation":
        return probes.couple(truss, ask.member)
    return probes.push(ask.joint, ask.direction)


def _biggest(values: list[Number]) -> Number:
    value = max(values, key=lambda v: abs(v.sample()))
    return -value if value.sign() == -1 else value


def _shared_out(groups: list[list[Field]]) -> Iterator[Field]:
    """Asks share the points by weight. Shown working takes half of its ask's share."""
    whole = sum(group[0].ask.weight for group in groups if group) or Fraction(1)
    for group in filter(None, groups):
        steps = sum(field.kind == "virtual" for field in group)
        own = group[0].ask.weight / whole
        result = own / 2 if steps else own / len(group)
        step = result / (steps or 1)
        for field in group:
            yield replace(field, share=step if field.kind == "virtual" else result)


def _fields(solved: Solved, ask: Ask) -> Iterator[Field]:
    truss, solution = solved.truss, solved.by_cause[ask.cause]

    def field(id: str, kind: FieldKind, value: Number, **where: Any) -> Field:
        return Field(id, kind, value, truss.units.of(_MEASURED_IN[kind]), ask, **where)

    if ask.find == "reactions":
        for joint, axis in _reaction_axes(truss):
            value = solution.reactions[joint][truss.axes.index(axis)]
            yield field(f"reaction:{joint}:{axis}", "reaction", value, joint=joint, axis=axis)
    elif ask.find == "forces":
        for name in ask.members:
            yield field(f"force:{name}", "force", solution.forces[name], member=name)
    else:
        _check_superposition(solved, ask)
        for name, n in (solved.virtual(ask).forces if ask.working else {}).items():
            yield field(f"{ask.id}:virtual:{name}", "virtual", n, member=name)
        value = _result(solved, ask)
        shown = value if ask.find == "rotation" else truss.units.as_displacement(value)
        yield field(ask.id, ask.find, shown)


def _reaction_axes(truss: Truss) -> list[tuple[str, str]]:
    pairs = (
        (restraint.joint, axis)
        for restraint in truss.restraints
        for axis, part in zip(truss.axes, restraint.direction, strict=True)
        if part
    )
    return list(dict.fromkeys(pairs))


def _check_superposition(solved: Solved, ask: Ask) -> None:
    # In a determinate truss only the loads make forces, so the causes add up for any material.
    truss = solved.truss
    if ask.cause != "all" and not truss.linear and solved.solution.degree and len(truss.causes) > 1:
        raise InputError(
            f'cause = "{ask.cause}" has no meaning here: the truss is non-linear and '
            "indeterminate, so its causes do not add up (superposition fails). Remove `cause`."
        )


def _result(solved: Solved, ask: Ask) -> Number:
    if ask.find == "camber":
        return _camber(solved, ask)
    solution = solved.by_cause[ask.cause]
    require_displacements(solution)
    if ask.find == "energy":
        return energy.KINDS[ask.kind](solution)
    return probe_of(solved.truss, ask).measure(solution)


def _camber(solved: Solved, ask: Ask) -> Number:
    """Lengthening the members by e moves the joint down by e·Σn, with the whole truss's n."""
    truss, probe = solved.truss, probe_of(solved.truss, ask)
    if solved.solution.degree and not truss.linear:
        raise InputError(
            "camber needs superposition, which fails in a non-linear indeterminate truss. "
            "Use linear members, or remove the redundant ones."
        )
    n = solve(replace(truss.under("loads"), loads=probe.loads, slants={})).forces
    drop = total(n[name] for name in ask.members)
    if not drop:
        raise InputError(
            f"changing the length of {listed(ask.members)} does not lift joint {ask.joint}. "
            "Choose members that a load at that joint strains, such as the top chord."
        )
    if ask.rise is not None:
        return -ask.rise / drop
    loaded = solve(truss.under("loads"))
    require_displacements(loaded)
    return -probe.measure(loaded) / drop
