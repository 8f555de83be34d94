"""The exact solve: statics on the released truss, then least work for the redundants."""

from collections.abc import Iterable

from autograder.base.errors import InputError
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solver.elimination import Sparse, factorise
from autograder.mechanics.solver.release import HELD_TWICE, Release
from autograder.quantities.budget import expect_operations, limited_algebra
from autograder.quantities.number import ZERO, Number, total
from autograder.quantities.surds import Surd

# For each member, the rest of a solve handles about this many values as long as a redundant; or,
# with no redundant, as long as a member's extension times its length.
_FOR_REDUNDANT, _FOR_EXTENSION = 20, 30
# Finding redundants in symbols is a small part of a solve, so it gets this share of the allowance.
_TO_REDUNDANTS = 1 / 8


def solve_exactly(released: Release) -> TrussSolution:
    equilibrium = released.equilibrium
    truss = equilibrium.truss
    sizes = released.sizes(equilibrium.rows(truss.loads))
    if released.redundants:
        sizes = _least_work(released, sizes)
    system = equilibrium.system(truss.loads, sizes)
    extensions, displacements = {}, {}
    if not any(system.forces[name] for name, member in truss.members.items() if not member.stiff):
        gaps = equilibrium.gaps(sizes)
        if truss.symbols and not released.redundants:
            works = (gap * equilibrium.scales[column] for column, gap in gaps.items())
            _foresee_the_rest(released, works, _FOR_EXTENSION)
        extensions = {name: gaps[column] for column, name in enumerate(truss.members)}
        displacements = released.displacements(gaps)
    return TrussSolution(
        truss.loads,
        system.forces,
        system.reactions,
        truss,
        extensions,
        displacements,
        len(released.redundants),
        slack=equilibrium.slack,
        free_motions=released.free_motions,
        release=released,
    )


def flexibilities(released: Release) -> dict[int, dict[int, Number]]:
    """By redundant j and then i, how far a unit j moves the released truss along i."""
    stresses = released.self_stresses
    stretches = map(released.equilibrium.stretches, stresses)
    return {j: _works(stresses, stretch) for j, stretch in enumerate(stretches)}


def gaps(released: Release, sizes: Sparse | None = None) -> dict[int, Number]:
    """By redundant, the gap in the released truss. `sizes` are its forces, if they are known."""
    equilibrium = released.equilibrium
    if sizes is None:
        sizes = released.sizes(equilibrium.rows(equilibrium.truss.loads))
    return _works(released.self_stresses, equilibrium.gaps(sizes))


def _least_work(released: Release, sizes: Sparse) -> dict[int, Number]:
    stresses = released.self_stresses
    with limited_algebra(_TO_REDUNDANTS if released.equilibrium.truss.symbols else 1):
        flexibility = factorise(flexibilities(released))
        if len(flexibility.pivots) < len(stresses):
            raise InputError(HELD_TWICE)
        found = flexibility.solve(gaps(released, sizes))
    final = dict(sizes)
    _foresee_the_rest(released, found.values(), _FOR_REDUNDANT)
    for j, x in found.items():
        for column, n in stresses[j].items():
            final[column] = final.get(column, ZERO) - n * x
    return final


def _foresee_the_rest(released: Release, values: Iterable[Number], uses: int) -> None:
    """These values run through all that follows, so their length tells what it will cost."""
    truss = released.equilibrium.truss
    forms = (value.form for value in values if value.symbols) if truss.symbols else ()
    lengths = [f.operations for f in forms if not isinstance(f, Surd | float) and f.exact]
    if lengths:
        expect_operations(uses * len(truss.members) * min(lengths))


def _works(stresses: list[dict[int, Number]], gaps: Sparse) -> dict[int, Number]:
    works = (total(n * gaps[c] for c, n in stress.items() if c in gaps) for stress in stresses)
    return {i: work for i, work in enumerate(works) if work}
