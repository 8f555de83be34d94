"""Solve a truss: exactly where that is within budget, otherwise with NumPy, saying why."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from autograder.base.errors import InputError, listed
from autograder.mechanics.cautions import example
from autograder.mechanics.equilibrium import Equilibrium
from autograder.mechanics.exact import solve_exactly
from autograder.mechanics.release import release_of
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.truss import Truss
from autograder.quantities import surds
from autograder.quantities.budget import limited_algebra
from autograder.quantities.number import ZERO, Number
from autograder.quantities.surds import Surd

MOST_EXACT_MEMBERS = 400
MOST_NESTED_MEMBERS = 13  # Where a length such as √(5 + 2√3) needs SymPy.
# Least work costs about r³·4ᵏ for r redundants and k independent square roots.
MOST_EXACT_WORK = 40_000

NON_LINEAR = "it is both non-linear and indeterminate"
_UNTIDY = "its data have no short exact form"


def solve(truss: Truss) -> TrussSolution:
    """Raises InputError for a mechanism, or for a stiffness that is needed and missing."""
    try:
        with limited_algebra():
            solution = _solved(truss)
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
        _require_stiffness(solution.truss, strained, "to find how the truss moves")


def _solved(truss: Truss) -> TrussSolution:
    equilibrium = Equilibrium(truss)
    reason = _past_budget(equilibrium)
    if equilibrium.degree > 0 and not all(member.stiff for member in truss.members.values()):
        release_of(equilibrium)  # A mechanism is the graver fault, so name it first.
        _require_stiffness(truss, truss.members, "because the truss is statically indeterminate")
    if truss.symbols and any(value.symbols for value in _data(truss)):
        if reason and reason != _UNTIDY:
            raise InputError(
                f"this truss can only be solved numerically, because {reason}. "
                f"Give numbers in place of {listed(truss.symbols)}."
            )
        return replace(solve_exactly(release_of(equilibrium)), numeric=reason)
    if not reason:
        solution = solve_exactly(release_of(equilibrium))
        if all(value.exact for value in _results(solution)):
            return solution
    from autograder.mechanics.numeric import solve_numerically  # Imports NumPy.

    return solve_numerically(equilibrium, reason or "its exact answers are too long to be of use")


def _past_budget(equilibrium: Equilibrium) -> str:
    truss, degree = equilibrium.truss, equilibrium.degree
    if degree > 0 and not truss.linear:
        return NON_LINEAR
    if len(truss.members) > MOST_EXACT_MEMBERS:
        return f"it has more than {MOST_EXACT_MEMBERS} members"
    scales = [unknown.scale for unknown in equilibrium.unknowns]
    if not all(value.exact for value in (*scales, *_data(truss))):
        return _UNTIDY
    shape = _roots(entry for unknown in equilibrium.unknowns for entry in unknown.entries.values())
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
    forms = (value.form for value in values if not value.rational)
    return surds.independent_roots(n for f in forms if isinstance(f, Surd) for n, _ in f.terms)


def _data(truss: Truss) -> Iterator[Number]:
    for vector in (*truss.joints.values(), *truss.loads.values()):
        yield from vector
    for restraint in truss.restraints:
        yield from (restraint.settlement, *restraint.direction)
    for member in truss.members.values():
        for value in (
            member.E,
            member.A,
            member.k,
            member.alpha,
            member.temperature,
            member.misfit,
        ):
            if value is not None and value is not ZERO:
                yield value
        if member.law is not None:
            yield from (member.law.b, member.law.n)


def _results(solution: TrussSolution) -> Iterator[Number]:
    yield from solution.forces.values()
    for vector in (*solution.reactions.values(), *solution.displacements.values()):
        yield from vector


def _require_stiffness(truss: Truss, names: Iterable[str], why: str) -> None:
    soft = {name: truss.members[name] for name in names if not truss.members[name].stiff}
    lacking = [key for key in "EA" if any(getattr(m, key) is None for m in soft.values())]
    raise InputError(
        f"{listed(lacking)} {'are' if len(lacking) > 1 else 'is'} missing for "
        f"{'members' if len(soft) > 1 else 'member'} {listed(soft)}, and needed {why}. Under "
        f"[defaults] or on each member, add {listed(example(truss, key) for key in lacking)} "
        "with your own value, or give a spring's k."
    )
