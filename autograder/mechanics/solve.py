"""Solve a truss: exactly where that is within budget, otherwise with NumPy, saying why."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from autograder.base.errors import InputError, listed
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solver.cautions import require_stiffness, require_stiffness_throughout
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.solver.exact import solve_exactly
from autograder.mechanics.solver.motions import may_stand
from autograder.mechanics.solver.release import free_motions, release_of
from autograder.mechanics.truss import Truss
from autograder.quantities import surds
from autograder.quantities.budget import limited_algebra
from autograder.quantities.number import Number, all_exact, not_rational
from autograder.quantities.surds import Surd

MOST_EXACT_MEMBERS = 400
MOST_NESTED_MEMBERS = 13  # Where a length such as √(5 + 2√3) needs SymPy.
# Least work costs about r³·4ᵏ for r redundants and k independent square roots.
MOST_EXACT_WORK = 40_000

NON_LINEAR = "it is both non-linear and indeterminate"
_UNTIDY = "its data have no short exact form"


def solve(truss: Truss, slack: tuple[str, ...] | None = None) -> TrussSolution:
    """Raises InputError for a mechanism, or for a stiffness that is needed and missing.

    `slack` names the slack members, where the values of symbols decide which they are.
    """
    try:
        with limited_algebra():
            solution = _solved(truss, slack)
        # A power law can give an exact stretch that no float could print.
        if not truss.linear and any(abs(x.sample()) > 1e100 for x in _results(solution)):
            raise OverflowError
        return solution
    except OverflowError:
        raise InputError(
            "the numbers grow too large to compute. Check the units of each value, and each n."
        ) from None


def require_displacements(solution: TrussSolution) -> None:
    if not solution.displacements:
        strained = [name for name, force in solution.forces.items() if force]
        require_stiffness(solution.truss, strained, "to find how the truss moves")


def _solved(truss: Truss, slack: tuple[str, ...] | None) -> TrussSolution:
    if not may_stand(truss) and free_motions(Equilibrium(truss)):
        from autograder.mechanics.solver.stability import mechanism  # Imports NumPy.

        raise mechanism(Equilibrium(truss))
    if not truss.cables:
        return _solved_with(Equilibrium(truss))
    from autograder.mechanics.solver.slack import check_slack, slack_members  # Imports NumPy.

    solution = _solved_with(Equilibrium(truss, slack_members(truss) if slack is None else slack))
    check_slack(solution, for_any_values=slack is None)
    return solution


def _solved_with(equilibrium: Equilibrium) -> TrussSolution:
    truss, degree = equilibrium.truss, equilibrium.degree
    reason = _past_budget(equilibrium, degree)
    symbolic = bool(truss.symbols) and any(value.symbols for value in _data(truss))
    if not reason or (symbolic and reason == _UNTIDY):
        released = release_of(equilibrium)  # A mechanism is the graver fault, so it comes first.
        if released.redundants:
            require_stiffness_throughout(truss, equilibrium.slack)
        if released.free_motions:
            reason = _past_budget(equilibrium, len(released.redundants))
        if symbolic and reason in ("", _UNTIDY):
            return replace(solve_exactly(released), numeric=reason)
        if not reason and _is_exact(solution := solve_exactly(released)):
            return solution
    if symbolic:
        raise InputError(
            f"this truss can only be solved numerically, because {reason}. "
            f"Give numbers in place of {listed(truss.symbols)}."
        )
    from autograder.mechanics.solver.numeric import solve_numerically  # Imports NumPy.

    return solve_numerically(equilibrium, reason or "its exact answers are too long to be of use")


def _is_exact(solution: TrussSolution) -> bool:
    """An area with π in it makes the movements inexact, but the forces need not be."""
    if all_exact(_results(solution)):
        return True
    return not all_exact(_stiffnesses(solution.truss)) and all_exact(solution.forces.values())


def _past_budget(equilibrium: Equilibrium, degree: int) -> str:
    truss = equilibrium.truss
    if degree > 0 and not truss.linear:
        return NON_LINEAR
    if len(truss.members) > MOST_EXACT_MEMBERS:
        return f"it has more than {MOST_EXACT_MEMBERS} members"
    scales = not_rational(equilibrium.scales)
    needed = _data(truss) if degree > 0 else _data_but_stiffnesses(truss)
    if not all_exact(scales + needed):
        return _UNTIDY
    shape = 0
    if equilibrium.whole_directions is None:
        shape = _roots(x for unknown in equilibrium.unknowns for x in unknown.entries.values())
    if shape > 2 and len(truss.members) * 4**shape > MOST_EXACT_WORK:
        return "its coordinates have too many different square roots"
    nested = not truss.symbols and not all(isinstance(value.form, Surd) for value in scales)
    if nested and (degree > 0 or len(truss.members) > MOST_NESTED_MEMBERS):
        return "its lengths are roots of roots"
    if degree > 0:
        roots = _roots([*scales, *_data(truss)])
        if roots > surds.MOST_ROOTS or degree**3 * 4**roots > MOST_EXACT_WORK:
            return "it has too many redundants or too many different square roots"
    return ""


def _roots(values: Iterable[Number]) -> int:
    forms = [value.form for value in not_rational(values)]
    return surds.independent_roots(n for f in forms if isinstance(f, Surd) for n, _ in f.terms)


def _data(truss: Truss) -> list[Number]:
    """Like the next two, this leaves out plain fractions, which never stand in the way."""
    return _data_but_stiffnesses(truss) + _stiffnesses(truss)


def _data_but_stiffnesses(truss: Truss) -> list[Number]:
    found = [*chain(*truss.joints.values(), *truss.loads.values())]
    for restraint in truss.restraints:
        found += (restraint.settlement, *restraint.direction)
    strains: list[Number] = []
    for member in truss.members.values():
        strains += (member.alpha, member.temperature, member.misfit)
        if member.law is not None:
            found += (member.law.b, member.law.n)
    return not_rational(found) + [value for value in not_rational(strains) if value]


def _stiffnesses(truss: Truss) -> list[Number]:
    found: list[Number | None] = [*truss.springs.values()]
    for member in truss.members.values():
        found += (member.E, member.A, member.EA, member.k)
    return not_rational(found)


def _results(solution: TrussSolution) -> Iterator[Number]:
    vectors = (*solution.reactions.values(), *solution.displacements.values())
    return chain(solution.forces.values(), *vectors)
