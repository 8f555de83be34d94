"""The released truss: determinate, so that statics alone gives its forces under any loads."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from autograder.base.cached import cached_property
from autograder.base.errors import InputError, listed
from autograder.mechanics.solver.elimination import Factors, Sparse, factorise
from autograder.mechanics.solver.equilibrium import Equilibrium, ForceSystem
from autograder.mechanics.solver.motions import Motion, does_work, require_no_work
from autograder.mechanics.solver.redundants import keeping_order
from autograder.mechanics.solver.whole_numbers import WholeFactors, factorise_whole
from autograder.mechanics.truss import Loads, Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities.number import ONE, Number, all_exact, number

HELD_TWICE = (
    "a rigid body is held in more ways than it can move, so the reactions cannot be found. "
    "Change one of its pins to a roller, or hold it with a member or a spring."
)


@dataclass(frozen=True)
class Release:
    """A determinate truss is its own release, with no redundants.

    One with `free_motions` carries only loads that do no work on them.
    """

    equilibrium: Equilibrium
    factors: Factors | WholeFactors
    released: Mapping[str, int]
    free_motions: tuple[Motion, ...] = ()

    @property
    def redundants(self) -> tuple[str, ...]:
        """Members by name, and reactions as "C:y"."""
        return tuple(self.released)

    def carry(self, loads: Loads) -> ForceSystem:
        """The forces under these loads, with every redundant at zero."""
        require_no_work(loads, self.free_motions, self.equilibrium.slack)
        return self.equilibrium.system(loads, self.sizes(self.equilibrium.rows(loads)))

    def unit_redundant(self, name: str) -> ForceSystem:
        """The self-balanced forces when this redundant is 1 and the others are 0."""
        return self.equilibrium.system({}, self.self_stress(name))

    def sizes(self, loads: Sparse) -> dict[int, Number]:
        sizes = self.factors.sizes(loads) if isinstance(self.factors, WholeFactors) else None
        if sizes is None:
            found = self._general.solve({row: -load for row, load in loads.items()})
            sizes = {column: x * self.equilibrium.scales[column] for column, x in found.items()}
        return sizes

    @cached_property
    def self_stresses(self) -> list[dict[int, Number]]:
        return [self.self_stress(name) for name in self.redundants]

    def self_stress(self, name: str) -> dict[int, Number]:
        column = self.released[name]
        unknown = self.equilibrium.unknowns[column]
        sizes = self.sizes(unknown.entries)
        return {column: ONE} | {other: size / unknown.scale for other, size in sizes.items()}

    def displacements(self, gaps: Sparse) -> dict[str, Vector]:
        """How the joints move, from each member's extension and minus each settlement."""
        moves = self.factors.moves(gaps) if isinstance(self.factors, WholeFactors) else None
        if moves is None:
            right = {column: gap * -self.equilibrium.scales[column] for column, gap in gaps.items()}
            moves = self._general.solve_transposed(right)
        return self.equilibrium.at_joints(moves)

    @cached_property
    def _general(self) -> Factors:
        """Whole numbers cannot take every right-hand side, such as the stretches of round bars."""
        if isinstance(self.factors, Factors):
            return self.factors
        return factorise(_columns(self.equilibrium, self.released.values()))


def release(truss: Truss, slack: tuple[str, ...] = ()) -> Release:
    """Raises InputError for a mechanism that cannot stand, naming the joints that can move."""
    return release_of(Equilibrium(truss, slack))


def release_of(equilibrium: Equilibrium) -> Release:
    found = _released(equilibrium)
    if does_work(equilibrium.truss.loads, found.free_motions):
        from autograder.mechanics.solver.stability import mechanism  # Imports NumPy.

        raise mechanism(equilibrium)
    _check_choice(equilibrium.truss, found.released)
    return found


def free_motions(equilibrium: Equilibrium) -> tuple[Motion, ...]:
    """The independent ways in which the joints can move without stretching any member."""
    if factorise_whole(equilibrium):
        return ()
    columns = _columns(equilibrium)
    return _motions(equilibrium, columns, factorise(columns))


def _released(equilibrium: Equilibrium) -> Release:
    if whole := factorise_whole(equilibrium):
        return Release(equilibrium, whole, {})
    columns = _columns(equilibrium)
    factors = factorise(columns) if equilibrium.degree <= 0 else None
    released: dict[str, int] = {}
    if factors is None or len(factors.pivots) < len(columns):
        released = _redundants(equilibrium, columns)
        if whole := factorise_whole(equilibrium, released.values()):
            return Release(equilibrium, whole, released)
        factors = factorise(_columns(equilibrium, released.values()))
    return Release(equilibrium, factors, released, _motions(equilibrium, columns, factors))


def _redundants(equilibrium: Equilibrium, columns: Mapping[int, Sparse]) -> dict[str, int]:
    ordered = {c: columns[c] for c in keeping_order(equilibrium)}
    kept = factorise(ordered, in_order=True).columns
    spare = [column for column in columns if column not in kept]
    if any(equilibrium.unknowns[column].kind == "tie" for column in spare):
        raise InputError(HELD_TWICE)
    return {equilibrium.unknowns[column].name: column for column in spare}


def _motions(
    equilibrium: Equilibrium, columns: Mapping[int, Sparse], factors: Factors
) -> tuple[Motion, ...]:
    """One for each equation that no unknown is left for: a unit move there, and what follows."""
    motions = []
    for row in sorted(set(range(equilibrium.equations)) - {p.row for p in factors.pivots}):
        pulls = {column: -entries[row] for column, entries in columns.items() if row in entries}
        motions.append(equilibrium.at_joints({row: ONE} | factors.solve_transposed(pulls)))
    return tuple(motions)


def _columns(equilibrium: Equilibrium, spare: Iterable[int] = ()) -> dict[int, Sparse]:
    columns = {i: unknown.entries for i, unknown in enumerate(equilibrium.unknowns)}
    for column in (*equilibrium.slack_columns, *spare):
        del columns[column]
    if equilibrium.truss.symbols or all_exact(equilibrium.scales):
        return columns
    # Long exact fractions would only be slow here: the lengths are floats already.
    return {i: {r: number(float(x)) for r, x in column.items()} for i, column in columns.items()}


def _check_choice(truss: Truss, released: Mapping[str, int]) -> None:
    if needed := [name for name in truss.redundants if name not in released]:
        mend = f"Release {listed(released)} instead" if released else "The truss is determinate"
        raise InputError(
            f"redundants: without {listed(needed)} the released truss would be a mechanism. "
            f"{mend}, or leave `redundants` out."
        )
