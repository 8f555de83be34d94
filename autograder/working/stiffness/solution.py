"""Solving K d = F for the movements, and the members' forces from those."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from autograder.mechanics.stiffness import Freedom, StiffnessSystem
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Equation, Formula, Matrix, Name, Product
from autograder.quantities.number import ONE, Number
from autograder.working import results
from autograder.working.case import Values, real_case
from autograder.working.notation import (
    Linear,
    amount,
    equation,
    say,
    shown,
    times,
    unused_letter,
    value_of,
    written,
)
from autograder.working.steps import BoxedResult, Line, Step
from autograder.working.stiffness.matrices import (
    MOST_PRINTED,
    K,
    column_of,
    matrix_of,
    movement_name,
)
from autograder.working.tables import Rows
from autograder.working.virtual_work.movement import Movement

_MOST_IN_ONE_LINE = 4
_MOST_FORCE_LINES = 13
_D = Name("d")


@dataclass(frozen=True)
class DirectStiffness:
    """The working that follows the assembly of K."""

    truss: Truss

    @cached_property
    def system(self) -> StiffnessSystem:
        return StiffnessSystem(self.truss)

    @property
    def forces(self) -> Values:
        return {name: self.system.forces[name] for name in self.truss.members}

    def steps(self) -> list[Step]:
        if not self.system.free:
            return [say("nothing-free")]
        return [*self._load_steps(), *self._solution_steps()]

    def movement(self, movement: Movement) -> BoxedResult:
        turning, along = movement.kind == "rotation", self.system.along(movement.probe.loads)
        scale = ONE if turning else self.truss.units.as_displacement(ONE)
        moves = {name: move * scale for name, move in self._moves.items()}
        weights = self._moving(along)
        sides: list[Formula] = [written(weights)]
        if [*weights.values()] not in ([1], [-1]):
            sides.append(written(weights, moves))
        return movement.answer(self.truss, sides, value_of(weights, moves))

    def force_steps(self, asked: Collection[str]) -> Iterator[Step]:
        case, truss = real_case(self.truss), self.truss
        bars = [element for element in self.system.elements if element.name in truss.members]
        yield say("stiffness-forces", free=any(bar.free_extension for bar in bars))
        for name, k, shares, free_extension in bars[:1] if bars[_MOST_FORCE_LINES:] else bars:
            stretch = {**self._moving(shares), None: -free_extension}
            sides = (
                [times(shown(k), written(stretch, self._moves))] if any(stretch.values()) else []
            )
            show = results.force_answer if name in asked else results.force_line
            yield show(case, name, self.forces[name], sides)
        if bars[_MOST_FORCE_LINES:]:
            yield from results.force_answers(case, self.forces, truss.members)

    @property
    def _load_name(self) -> Name:
        return Name(unused_letter(self.truss, "FQR"))

    @cached_property
    def _moves(self) -> Mapping[Name, Number]:
        return {movement_name(f): move for f, move in self.system.movements.items()}

    def _moving(self, shares: Mapping[Freedom, Number]) -> Linear:
        """Leaves out the movements that are held at zero."""
        held = self.system.held
        return {movement_name(f): x for f, x in shares.items() if x and held.get(f, ONE)}

    def _load_steps(self) -> Iterator[Step]:
        system, units = self.system, self.truss.units
        locked = [
            equation(Name("N", name.replace(":", ""), "0"), amount(force, units.force))
            for name, force in system.locked.items()
            if force
        ]
        yield say("load-vector", locked=locked)
        if len(system.free) <= MOST_PRINTED:
            yield Line(Equation((self._load_name, self._column(system.loads, units.force))))

    def _solution_steps(self) -> Iterator[Step]:
        system, units, free = self.system, self.truss.units, self.system.free
        yield say("solve-matrix", equation=Equation((Product((K, _D)), self._load_name)))
        if len(free) <= _MOST_IN_ONE_LINE:
            matrix = matrix_of(free, free, lambda i, j: system.matrix[i, j], "", named=False)
            names = Matrix(tuple(map(movement_name, free)), ("",) * len(free))
            loads = column_of(free, [system.loads[f] for f in free], "", named=False)
            yield Line(Equation((Product((matrix, names)), loads)))
        if len(free) > MOST_PRINTED:
            rows = Rows(tuple(f.label for f in free), bool(self.truss.symbols), "freedom")
            loads_at = {f.label: system.loads[f] for f in free}
            moves = {f.label: system.movements[f] for f in free}
            columns = [
                rows.column(self._load_name, loads_at, units.force),
                rows.column(_D, moves, units.length),
            ]
            yield from rows.tables([columns])
            return
        yield Line(Equation((_D, self._column(system.movements, units.length))))
        if settled := {f: move for f, move in system.held.items() if move}:
            moved = [
                equation(movement_name(f), amount(x, units.length)) for f, x in settled.items()
            ]
            yield say("held-movements", moves=moved)

    def _column(self, values: Mapping[Freedom, Number], unit: str) -> Formula:
        return column_of(self.system.free, [values[f] for f in self.system.free], unit)
