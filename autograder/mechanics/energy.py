"""The energies of a solved truss, in its force unit times its length unit.

They count elastic stretch only: free thermal expansion and misfit store nothing.
"""

from collections.abc import Callable, Mapping

from autograder.mechanics import vectors
from autograder.mechanics.probes import work
from autograder.mechanics.solution import TrussSolution
from autograder.quantities.number import ONE, Number, total


def member_strain(solution: TrussSolution, name: str) -> Number:
    """∫F dλ, which is Nλ/(n + 1)."""
    force = solution.forces[name]
    return force * solution.truss.stretch(name, force) / (_exponent(solution, name) + 1)


def member_complementary(solution: TrussSolution, name: str) -> Number:
    """∫λ dF, which is n times the strain energy."""
    return member_strain(solution, name) * _exponent(solution, name)


def in_springs(solution: TrussSolution) -> dict[str, Number]:
    """R²/2k for each spring support, by its reaction's name."""
    return {
        held.name: vectors.dot(solution.reactions[held.joint], held.direction) ** 2
        / (2 * held.stiffness)
        for held in solution.truss.restraints
        if held.stiffness
    }


def strain(solution: TrussSolution) -> Number:
    members = total(member_strain(solution, name) for name in solution.forces)
    return members + total(in_springs(solution).values())


def complementary(solution: TrussSolution) -> Number:
    members = total(member_complementary(solution, name) for name in solution.forces)
    return members + total(in_springs(solution).values())


def potential(solution: TrussSolution) -> Number:
    """U + V, where V is minus each load times its displacement."""
    return strain(solution) - work(solution.loads, solution)


KINDS: Mapping[str, Callable[[TrussSolution], Number]] = {
    "strain": strain,
    "complementary": complementary,
    "potential": potential,
}


def _exponent(solution: TrussSolution, name: str) -> Number:
    law = solution.truss.members[name].law
    return ONE if law is None else law.n
