"""A solved truss in floats. Symbols take one point's values."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import field, replace

from autograder.base.cached import cached_property
from autograder.base.quick import quick_dataclass
from autograder.mechanics import vectors
from autograder.mechanics.floats.material import Material, least_work
from autograder.mechanics.floats.rows import Factored
from autograder.mechanics.floats.statics import Balances, Force, Forces, Point, balances_of
from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.solver.equilibrium import ForceSystem
from autograder.mechanics.solver.release import Release, release
from autograder.mechanics.truss import Cause, Loads, Truss
from autograder.quantities.number import ONE, Number

_ROUND_OFF = 1e-10


@quick_dataclass
class Model:
    """`solution` is that of `truss`, or of one that differs from it only in some values."""

    truss: Truss
    statics: Balances
    solution: TrussSolution
    _found: dict[Hashable, Forces] = field(default_factory=dict, compare=False, init=False)

    def with_truss(self, truss: Truss) -> "Model":
        """Solved again for other values. The equations are kept unless a joint or support moved."""
        moved = truss.joints is not self.truss.joints or truss.restraints != self.truss.restraints
        statics = replace(self.statics, assembly=Assembly(truss)) if moved else self.statics
        return replace(self, truss=truss, statics=statics)

    def with_slack(self, slack: tuple[str, ...]) -> "Model":
        """A determinate truss solved again, as if these were the slack members."""
        # A copy of the truss, since `_as_solved` must not take the old forces for its own.
        return replace(
            self, truss=replace(self.truss), solution=replace(self.solution, slack=slack)
        )

    def with_cosines(self, rounded: Callable[[float], float]) -> "Model":
        """Solved again with each member's direction cosines rounded."""
        # Copies, so that nothing is read from the exact solution.
        truss = replace(self.truss, joints=dict(self.truss.joints))
        return replace(self, truss=truss, statics=replace(self.statics, cosine=rounded))

    def first_order_change(self, forces: Forces, truss: Truss, loads: Loads | None) -> Forces:
        """Roughly how these forces change in a determinate truss that is a little different.

        A member that turns leaves part of its force unbalanced, which then acts as a load. That
        takes no new equations, so it is far quicker than solving again.
        """
        extra = {} if loads is None else self.loads(loads)
        for force in (force for force in forces if force.kind == "load" and loads is not None):
            extra[force] = extra.get(force, 0.0) - forces[force]
        if truss.joints is not self.truss.joints:
            point, members = self.statics.point, self.statics.members
            places = {j: tuple([x.at(point) for x in at]) for j, at in truss.joints.items()}
            moves = {j: vectors.step(self.statics.places[j], at) for j, at in places.items()}
            for name, member in truss.members.items():
                start, end = member.ends
                if moves[start] == moves[end]:
                    continue
                way = vectors.rough_unit(vectors.step(places[start], places[end]))
                turns, size = vectors.step(self.statics.ways[name], way), forces[members[name]]
                for axis, turn in zip(truss.axes, turns, strict=True):
                    if abs(turn) > _ROUND_OFF:
                        for joint, pull in ((start, turn * size), (end, -turn * size)):
                            load = Force("load", joint, axis)
                            extra[load] = extra.get(load, 0.0) + pull
        return self._balancing(extra) if any(extra.values()) else {}

    def rough(self, value: Number) -> float:
        return value.at(self.statics.point)

    def loads(self, loads: Loads) -> dict[Force, float]:
        return {
            Force("load", joint, axis): self.rough(part)
            for joint, load in loads.items()
            for axis, part in zip(self.truss.axes, load, strict=True)
            if part
        }

    def carry(self, loads: Loads) -> Forces:
        """The members' forces, the reactions and these loads, with every redundant at zero."""
        known = self.loads(loads)
        key = frozenset(known.items())
        if key not in self._found:
            exact = self._release.carry(loads) if self._as_solved else None
            self._found[key] = self._floats(exact) if exact else self._balancing(known)
        return self._found[key]

    @cached_property
    def real(self) -> Forces:
        return self._floats(self.solution) if self._as_solved else self._under("all")

    def real_under(self, cause: Cause) -> Forces:
        return self.real if self.shows(cause) else self._under(cause)

    def real_with(self, material: Material) -> Forces:
        """The real forces, had the members and supports been like this."""
        data = tuple(tuple(table.items()) for table in vars(material).values())
        if data not in self._found:
            self._found[data] = self.compatible(self.real, material)
        return self._found[data]

    def shows(self, cause: Cause) -> bool:
        """Whether the real forces are also those under this cause alone."""
        if cause == "all" or set(self.truss.causes) <= {cause}:
            return True
        return cause == "loads" and not self.solution.degree

    def movements(self, cause: Cause) -> dict[str, list[float]]:
        """Each joint's movement along each axis, in the answers' displacement unit."""
        if self._as_solved and cause == "all":
            moves = self.solution.displacements.items()
            return {j: [self.rough(x) * self.to_displacement for x in move] for j, move in moves}
        real, material = self.real_under(cause), self.material.under(cause)
        units = (Force("load", j, axis) for j in self.truss.joints for axis in self.truss.axes)
        found: dict[str, list[float]] = {}
        works = _cleaned({f: material.work(self._balancing({f: 1.0}), real) for f in units})
        for load, move in works.items():
            found.setdefault(load.name, []).append(move * self.to_displacement)
        return found

    @cached_property
    def redundants(self) -> tuple[str, ...]:
        return self._release.redundants if self.solution.degree else ()

    @cached_property
    def self_stresses(self) -> tuple[Forces, ...]:
        """The self-balanced forces when each redundant in turn is 1."""
        if self.truss.joints is self.solution.truss.joints:
            stresses = [self._floats(self._release.unit_redundant(r)) for r in self.redundants]
        else:
            stresses = [self._balancing({force: size}) for force, size in self._cut.items()]
        return tuple({f: n for f, n in own.items() if abs(n) > _ROUND_OFF} for own in stresses)

    def compatible(self, forces: Forces, material: Material) -> Forces:
        """These forces, with the redundants that least work gives for this material."""
        if not self.self_stresses or not self.truss.linear:
            return forces
        return least_work(forces, self.self_stresses, material)

    @cached_property
    def material(self) -> Material:
        truss = self.truss
        flexibility, power, heat, misfit = {}, {}, {}, {}
        for name, member in truss.members.items():
            force = self.statics.members[name]
            if member.law:
                power[force] = 1 / self.rough(member.law.n)
                flexibility[force] = self.rough(member.law.b) ** -power[force]
            elif member.k:
                flexibility[force] = 1 / self.rough(member.k)
            elif rigidity := member.rigidity:
                flexibility[force] = self.lengths[force] / self.rough(rigidity)
            if member.alpha and member.temperature:
                heat[force] = self.rough(member.alpha * member.temperature) * self.lengths[force]
            if member.misfit:
                misfit[force] = self.rough(member.misfit)
        for key, stiffness in truss.springs.items():
            flexibility[Force("reaction", *key.split(":"))] = 1 / self.rough(stiffness)
        settlement = {
            Force("reaction", held.joint, axis): self.rough(part) * self.rough(held.settlement)
            for held in truss.restraints
            for axis, part in zip(truss.axes, held.direction, strict=True)
            if part and held.settlement
        }
        return Material(flexibility, power, heat, misfit, settlement)

    @cached_property
    def lengths(self) -> Forces:
        if self.truss.joints is self.solution.truss.joints:
            exact = self.solution.truss.lengths
            return {
                self.statics.members[name]: self.rough(length) for name, length in exact.items()
            }
        places, members = self.statics.places, self.truss.members.items()
        return {Force("member", n): math.dist(*(places[j] for j in m.ends)) for n, m in members}

    @cached_property
    def to_displacement(self) -> float:
        """How many of the answers' displacement unit make one of the truss's length unit."""
        return float(self.truss.units.as_displacement(ONE))

    @property
    def _as_solved(self) -> bool:
        """If so, forces come from the exact solution, and match the key to the last bit."""
        return self.truss is self.solution.truss

    @cached_property
    def _release(self) -> Release:
        return self.solution.release or release(self.solution.truss, self.solution.slack)

    def _floats(self, system: ForceSystem) -> Forces:
        point, named = self.statics.point, self.statics.members
        members = {named[name]: n.at(point) for name, n in system.forces.items()}
        reactions = {
            Force("reaction", joint, axis): self.rough(part)
            for joint, reaction in system.reactions.items()
            for axis, part in zip(self.truss.axes, reaction, strict=True)
        }
        return members | reactions | self.loads(system.loads)

    def _under(self, cause: Cause) -> Forces:
        released = self.carry(self.truss.loads if cause in ("all", "loads") else {})
        if not self.redundants:
            return released
        return _cleaned(self.compatible(released, self.material.under(cause)))

    @cached_property
    def _cut(self) -> Forces:
        """Each redundant at 1. An inclined roller's is known by its first component."""
        found = {}
        for name in self.redundants:
            joint, _, axis = name.partition(":")
            parts = (f for f in self.statics.reactions if f.name == joint and axis in ("n", f.axis))
            force = next(parts, Force("member", name))
            found[force] = self.statics.reactions.get(force, 1.0)
        return found

    @cached_property
    def _equations(self) -> Factored[Force]:
        slack = (Force("member", name) for name in self.solution.slack)
        return self.statics.released(frozenset([*self._cut, *slack]))

    def _balancing(self, known: Forces) -> Forces:
        """Every force, given the loads and redundants that are not zero."""
        values = self._equations.solved(known)
        return _cleaned({force: values.get(force, 0.0) for force in (*self.statics.forces, *known)})


def model_of(solution: TrussSolution, point: Point) -> Model:
    return Model(solution.truss, balances_of(solution.truss, point), solution)


def _cleaned(values: Mapping[Force, float]) -> dict[Force, float]:
    """Round-off becomes a true zero, which marking treats differently from a small value."""
    least = _ROUND_OFF * max(map(abs, values.values()))
    return {force: value if abs(value) > least else 0.0 for force, value in values.items()}
