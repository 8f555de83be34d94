"""A problem with its answer fields, each with its key and its share of the points."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby

from autograder.asks.ask import Field
from autograder.base.errors import InputError, at
from autograder.mechanics.analysis import Analysis, largest_size
from autograder.mechanics.classification import Classification
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solve import solve
from autograder.mechanics.solver.cautions import NOTHING_ACTS
from autograder.mechanics.truss import Cause, Truss
from autograder.problems.problem import TrussProblem
from autograder.quantities.number import Number

_TRIAL_SIZES = tuple(10.0**power for power in range(-6, 9))
_JUST_BELOW = 1 - 1e-5


@dataclass(frozen=True)
class Solved(Analysis):
    problem: TrussProblem
    fields: Mapping[str, Field]

    @property
    def parts(self) -> list[tuple[Field, ...]]:
        """Each ask's fields. One that only repeats earlier asks has none, and so is no part."""
        return [tuple(own) for _, own in groupby(self.fields.values(), lambda field: id(field.ask))]

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.relevant(self.solution.warnings)

    def relevant(self, warnings: Iterable[str]) -> tuple[str, ...]:
        """A truss needs no loads if no answer depends on them."""
        asks = self.problem.asks
        unloaded = bool(asks) and all(ask.geometric for ask in asks)
        return tuple(said for said in warnings if not (unloaded and said == NOTHING_ACTS))

    def largest(self, field: Field) -> Number:
        """The size of the problem's largest value of this field's kind, in its unit."""
        values = [f.value for f in self.fields.values() if f.unit == field.unit]
        return largest_size([*values, *(() if field.is_working else field.ask.peers(self))])


def solve_problem(problem: TrussProblem) -> Solved:
    """A formula is never converted: 21PL/AE does not become 21000PL/AE for the sake of mm."""
    truss = problem.truss
    as_filed = _solved(problem, truss)
    formulas = (field for field in as_filed.fields.values() if field.value.symbols)
    if all(truss.units.is_consistent(field.unit) for field in formulas):
        return as_filed
    solved = _solved(problem, replace(truss, units=truss.units.consistent))
    fields = {
        id: field if field.unit == filed.unit else replace(field, file_unit=filed.unit)
        for (id, field), filed in zip(solved.fields.items(), as_filed.fields.values(), strict=True)
    }
    return replace(solved, fields=fields)


def _solved(problem: TrussProblem, truss: Truss) -> Solved:
    try:
        solution = solve(truss) if problem.needs_solution else _if_possible(truss)
    except InputError:
        if found := _slack_as_at_the_answer(problem, truss):
            return found
        raise
    return _answered(problem, truss, solution)


def _slack_as_at_the_answer(problem: TrussProblem, truss: Truss) -> Solved | None:
    """Where the symbol that is asked for decides which cables are slack, try each set in turn.

    The right one is that which holds as the symbol rises to the answer that it gives.
    """
    asks, names = [ask for ask in problem.asks if not ask.geometric], set(truss.symbols)
    shaped = any(part.symbols for place in truss.joints.values() for part in place)
    asked = asks and all(ask.sought(truss) == names for ask in asks)
    if not truss.cables or len(names) != 1 or shaped or not asked:
        return None
    from autograder.mechanics.solver.slack import slack_members  # Imports NumPy.

    def slack_at(size: float) -> tuple[str, ...]:
        return slack_members(truss, dict.fromkeys(names, size))

    sets = list(dict.fromkeys(map(slack_at, _TRIAL_SIZES)))
    for slack in sets:
        with suppress(InputError):
            found = _answered(problem, truss, solve(truss, slack))
            sizes = [float(f.value) for f in found.fields.values() if not f.ask.geometric]
            actual = {slack_at(size * _JUST_BELOW) for size in sizes}
            if actual == {slack} and min(sizes) > 0:
                return found
            sets += sorted(actual.difference(sets))
    return None


def _answered(problem: TrussProblem, truss: Truss, solution: TrussSolution) -> Solved:
    by_cause: dict[Cause, TrussSolution] = {"all": solution}
    for ask in problem.asks:
        if ask.cause not in by_cause:
            alone = truss.under(ask.cause)
            by_cause[ask.cause] = by_cause["all"] if alone is truss else solve(alone)
    analysis = Analysis(truss, by_cause)
    groups: list[list[Field]] = []
    seen: set[str] = set()
    for position, ask in enumerate(problem.asks, 1):
        with at(f"[[ask]] {ask.id or position}"):
            groups.append([field for field in ask.fields(analysis) if field.id not in seen])
        seen.update(field.id for field in groups[-1])
    return Solved(
        truss, by_cause, problem, {field.id: field for field in _shared_out(groups, truss)}
    )


def _if_possible(truss: Truss) -> TrussSolution:
    """With no forces for a mechanism, or for an indeterminate truss that has no stiffnesses."""
    found = Classification(truss)
    if not found.motions:
        with suppress(InputError):
            return solve(truss)
    return TrussSolution(
        truss.loads, {}, {}, truss, {}, {}, found.redundants, free_motions=found.motions
    )


def _shared_out(groups: list[list[Field]], truss: Truss) -> Iterator[Field]:
    """Asks share the points by weight. Shown working takes half of its ask's share."""
    whole = sum(group[0].ask.weight for group in groups if group) or Fraction(1)
    in_symbols = {field.unit for group in groups for field in group if field.value.symbols}
    for group in filter(None, groups):
        steps = sum(field.is_working for field in group)
        own = group[0].ask.weight / whole / (2 if steps else 1)
        # Nobody expects a formula where a symbol's value is asked for, or where no load enters.
        ask = group[0].ask
        apart = (ask.geometric or ask.sought(truss)) and not any(f.value.symbols for f in group)
        for_step, for_answer = own / (steps or 1), own / (len(group) - steps or 1)
        for field in group:
            formulas = field.unit in in_symbols and not apart
            share = for_step if field.is_working else for_answer
            # Quicker than `replace`, and this is done for every box of every sheet.
            yield Field(**{**vars(field), "share": share, "among_formulas": formulas})
