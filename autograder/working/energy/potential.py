"""Stationary potential energy, with springs and rigid bodies: ∂Π/∂u = 0 for each freedom."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from autograder.mechanics import vectors
from autograder.mechanics.solver.elimination import factorise
from autograder.mechanics.solver.equilibrium import Equilibrium
from autograder.mechanics.solver.release import free_motions
from autograder.mechanics.truss import Loads, Truss
from autograder.quantities.formula import (
    Digits,
    Equation,
    Minus,
    Name,
    Product,
    Ratio,
    added,
)
from autograder.quantities.number import ONE, ZERO, Number, symbol, total
from autograder.working import notation, results
from autograder.working.case import Values, real_case
from autograder.working.energy.rigid_moves import RigidMoves
from autograder.working.energy.rigid_turns import RigidTurns
from autograder.working.extensions import AE, L
from autograder.working.notation import (
    NOUGHT,
    Linear,
    combined,
    derivative,
    equation,
    reached,
    say,
    shown,
    sigma,
    squared,
    summed,
    times,
    value_of,
    words,
    written,
)
from autograder.working.steps import BoxedResult, Line, Step, StepFigure
from autograder.working.views import Arrow, Freedoms
from autograder.working.virtual_work.movement import Movement

MOST_FREEDOMS = 8

_U, _W, _PI = Name("U"), Name("W"), Name("Π")
_HALF = Ratio(Digits("1"), Digits("2"))


@dataclass(frozen=True)
class Potential:
    """Joints move by u, v and w, in the unit for results. v is downward if the loads mostly are."""

    truss: Truss

    @property
    def obstacle(self) -> str:
        """Why this method cannot be shown for this truss, if it cannot."""
        if not self.truss.linear:
            return "non-linear"
        if not all(member.stiff for member in self.truss.members.values()):
            return "stiffness"
        return "freedoms" if len(self.free) > MOST_FREEDOMS else ""

    @cached_property
    def free(self) -> tuple[Name, ...]:
        return tuple(self._names[row] for row in self._free_rows)

    @cached_property
    def forces(self) -> Values:
        stretches = {m: value_of(self._stretches[m], self._solved) for m in self.truss.members}
        return {member: self._springs[member] * stretch for member, stretch in stretches.items()}

    def steps(self) -> list[Step]:
        """From choosing the free displacements to solving for them."""
        return [*self._kinematics(), *self._energies(), *self._stationary()]

    def force_steps(self, asked: Collection[str]) -> Iterator[Step]:
        case = real_case(self.truss)
        yield say("recover-forces")
        for member in self.truss.members:
            k = self._springs[member]
            stretch = shown(value_of(self._stretches[member], self._solved))
            formula = Product((self._stiffness_name(member), Name("λ", member)))
            show = results.force_answer if member in asked else results.force_line
            yield show(case, member, self.forces[member], (formula, times(shown(k), stretch)))

    def movement(self, movement: Movement) -> BoxedResult:
        per_unit = 1 / self._scale if movement.kind == "rotation" else ONE
        weights = self._work(movement.probe.loads, per_unit)
        in_free = self._in_free(weights)
        sides = (written(weights), written(in_free), written(in_free, self._solved))
        return movement.answer(self.truss, sides, value_of(in_free, self._solved))

    def _kinematics(self) -> Iterator[Step]:
        truss, count = self.truss, self.truss.dimensions
        arrows = []
        for row in self._free_rows:
            way = vectors.scaled(vectors.along(row % count, count), self._senses[row % count])
            arrows.append(Arrow(list(truss.joints)[row // count], way, self._names[row]))
        letters = {letter: Name(letter) for letter in "uvw"}
        down, unit = self._senses[1] == -1, "" if truss.symbols else self._unit
        yield say("freedoms", free=self.free, down=down, space=count == 3, unit=unit, **letters)
        if self._loose_rows:
            yield say("loose-freedoms", held=[self._names[row] for row in self._loose_rows])
        yield StepFigure(Freedoms(truss, tuple(arrows)), words("freedoms-figure"))
        tied = {name: form for name, form in self._moves.items() if form and name not in self.free}
        if tied:
            if count == 3:
                turns = RigidTurns(truss, self._moves, self.free, self._senses)
                yield from turns.steps
                derived = turns.tied
            else:
                derived = RigidMoves(truss, self._moves, self.free, self._senses).proportions()
            yield say("constraints", rigid=bool(truss.rigid), space=count == 3)
            for name, form in tied.items():
                between = [derived[name]] if name in derived else []
                yield Line(equation(name, *between, written(form)))

    def _energies(self) -> Iterator[Step]:
        truss, springs = self.truss, self._springs
        bars = any(member.k is None and member.law is None for member in truss.members.values())
        bar = equation(Name("k"), Ratio(AE, L))
        yield say(
            "stretches", free=any(map(truss.free_extension, truss.members)), bars=bars, bar=bar
        )
        if truss.springs:
            yield say("support-stretches")
        for member, stretch in self._stretches.items():
            raw = written(self._raw_stretches[member])
            stiffness = notation.amount(springs[member], f"{truss.units.force}/{self._unit}")
            k = self._stiffness_name(member)
            remark = words("with-stiffness", k=equation(k, stiffness)) if k.sub else None
            yield Line(
                equation(Name("λ", member.replace(":", "")), raw, written(stretch)), None, remark
            )
        stored = [
            times(shown(springs[member] / 2), squared(written(stretch)))
            for member, stretch in self._stretches.items()
            if stretch
        ]
        yield say("stored-and-work", loaded=bool(truss.loads))
        formula = sigma(Product((_HALF, Name("k"), squared(Name("λ")))))
        yield Line(equation(_U, formula, summed(stored)))
        work = self._work(truss.loads)
        yield Line(equation(_W, written(work), written(self._in_free(work))))

    def _stationary(self) -> Iterator[Step]:
        if not self.free:
            return
        yield say("stationary", total=equation(_PI, added([_U, Minus(_W)])), count=len(self.free))
        for name, slope in self._slopes.items():
            lead = equation(derivative(_PI, name), NOUGHT)
            yield Line(Equation((written(slope), NOUGHT)), lead)
        if self.free[1:]:
            yield say("solve-together", count=len(self.free))
        yield from (Line(equation(x, *reached(u, self._unit))) for x, u in self._solved.items())

    @property
    def _unit(self) -> str:
        return self.truss.units.displacement

    @cached_property
    def _scale(self) -> Number:
        return self.truss.units.as_displacement(ONE)

    @cached_property
    def _equilibrium(self) -> Equilibrium:
        return Equilibrium(self.truss)

    @cached_property
    def _senses(self) -> tuple[int, ...]:
        sagging = total(load[1] for load in self.truss.loads.values()).sample() < 0
        return (1, -1 if sagging else 1, 1)[: self.truss.dimensions]

    @cached_property
    def _names(self) -> tuple[Name, ...]:
        """By row of the joint equations."""
        letters = "uvw"[: self.truss.dimensions]
        return tuple(Name(letter, joint) for joint in self.truss.joints for letter in letters)

    @cached_property
    def _constraints(self) -> tuple[dict[int, dict[int, Number]], dict[int, Number]]:
        """Each displacement's part in every support and rigid body, and what those must equal."""
        truss = self.truss
        others = (unknown for unknown in self._equilibrium.unknowns if unknown.kind != "member")
        held = [unknown for unknown in others if unknown.name not in truss.springs]
        columns: dict[int, dict[int, Number]] = {row: {} for row in range(len(self._names))}
        for i, unknown in enumerate(held):
            for row, entry in unknown.entries.items():
                columns[row][i] = entry * self._sense(row)
        for i, row in enumerate(self._loose_rows, len(held)):
            columns[row][i] = ONE
        moved = (r.settlement * self._scale for r in truss.restraints if not r.stiffness)
        return columns, {i: s * held[i].scale for i, s in enumerate(moved) if s}

    @cached_property
    def _loose_rows(self) -> list[int]:
        """One displacement for each free motion. Any value would do, so it is taken as zero."""
        motions = map(self._equilibrium.rows, free_motions(self._equilibrium))
        return sorted(pivot.row for pivot in factorise(dict(enumerate(motions))).pivots)

    @cached_property
    def _free_rows(self) -> tuple[int, ...]:
        """The first displacements that are independent, taking joints with a member first."""
        columns, joints = self._constraints[0], list(self.truss.joints)

        def preference(row: int) -> tuple[bool, int]:
            return not self.truss.members_at[joints[row // self.truss.dimensions]], row

        last_first = {row: columns[row] for row in sorted(columns, key=preference, reverse=True)}
        return tuple(sorted(columns.keys() - factorise(last_first, in_order=True).columns))

    @cached_property
    def _moves(self) -> Mapping[Name, Linear]:
        """Every displacement in terms of the free ones."""
        columns, settled = self._constraints
        factors = factorise({r: c for r, c in columns.items() if r not in self._free_rows})
        moves: dict[Name, dict[Name | None, Number]] = {name: {} for name in self._names}
        for free in self._free_rows:
            moves[self._names[free]][self._names[free]] = ONE
            for row, share in factors.solve(columns[free]).items():
                moves[self._names[row]][self._names[free]] = -share
        for row, fixed in factors.solve(settled).items():
            moves[self._names[row]][None] = fixed
        return moves

    def _stiffness_name(self, member: str) -> Name:
        alike = all(k == symbol("k") for k in self._springs.values())
        return Name("k", "" if alike else member.replace(":", ""))

    def _sense(self, row: int) -> int:
        return self._senses[row % self.truss.dimensions]

    def _work(self, loads: Loads, factor: Number = ONE) -> Linear:
        """Forces times the displacements that they act through, leaving out those held still."""
        parts = sorted(self._equilibrium.rows(loads).items())
        moving = ((row, load) for row, load in parts if self._moves[self._names[row]])
        return {self._names[row]: load * factor * self._sense(row) for row, load in moving}

    def _in_free(self, linear: Linear) -> Linear:
        form = combined((c, self._moves[x] if x else {None: ONE}) for x, c in linear.items())
        return {name: form[name] for name in (*self.free, None) if name in form}

    @cached_property
    def _raw_stretches(self) -> Mapping[str, Linear]:
        truss, found = self.truss, {}
        for name, member in truss.members.items():
            outward = {end: vectors.scaled(truss.pull(name, end), -1) for end in member.ends}
            found[name] = {**self._work(outward), None: -truss.free_extension(name) * self._scale}
        for held in truss.restraints:
            if held.stiffness:
                moved = self._work({held.joint: held.direction})
                found[held.name] = {**moved, None: -held.settlement * self._scale}
        return found

    @cached_property
    def _stretches(self) -> Mapping[str, Linear]:
        return {name: self._in_free(raw) for name, raw in self._raw_stretches.items()}

    @cached_property
    def _springs(self) -> Mapping[str, Number]:
        """k, or AE/L, as force per unit of displacement."""
        own = {name: 1 / self.truss.stretch(name, ONE) for name in self.truss.members}
        return {name: k / self._scale for name, k in {**own, **self.truss.springs}.items()}

    @cached_property
    def _slopes(self) -> Mapping[Name, Linear]:
        """∂Π/∂u = Σkλ·∂λ/∂u − ∂W/∂u, with its terms collected."""
        work, slopes = self._in_free(self._work(self.truss.loads)), {}
        for name in self.free:
            parts = [(self._springs[m] * s.get(name, ZERO), s) for m, s in self._stretches.items()]
            slopes[name] = self._in_free(combined([*parts, (-work.get(name, ZERO), {None: ONE})]))
        return slopes

    @cached_property
    def _solved(self) -> Mapping[Name, Number]:
        return notation.solved_together(self._slopes.values(), self.free)
