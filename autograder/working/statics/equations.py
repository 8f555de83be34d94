"""Equations of equilibrium, written out term by term and solved."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from autograder.mechanics import vectors
from autograder.mechanics.free_bodies.bodies import Assembly, Axis, Balance, Move, Part, Pull
from autograder.mechanics.vectors import Vector
from autograder.quantities.formula import Equation, Formula, Minus, Name, Ratio, negated
from autograder.quantities.number import ONE, ZERO, Number
from autograder.quantities.plain import plain
from autograder.working import notation
from autograder.working.case import LoadCase, Values
from autograder.working.notation import (
    NOUGHT,
    amount,
    equation,
    proportion,
    reached,
    rounded,
    say,
    scaled,
    shown,
    summed,
    times,
)
from autograder.working.results import force_line
from autograder.working.steps import Line, Say


class Term(NamedTuple):
    """`coefficient` times the force with this `key`, or else times a `load` component."""

    coefficient: Number
    key: str = ""
    load: Number = ZERO


@dataclass(frozen=True)
class EquationWriter:
    """Writes the equations of one load case on one truss."""

    case: LoadCase
    assembly: Assembly

    def solve(self, move: Move, known: Values) -> tuple[list[Line], dict[str, Number]]:
        """The equations, then a line for each unknown in the move's order; and their values."""
        rows = [self.terms(balance, known, move.unknowns) for balance in move.balances]
        lines = []
        for (_, axis), terms in zip(move.balances, rows, strict=True):
            left = summed(self._term(axis, term) for term in terms)
            lines.append(Line(Equation((left, NOUGHT)), lead(axis)))
        if len(rows) > 1:
            found = self._together(rows, move.unknowns, known)
            return lines + [force_line(self.case, key, x) for key, x in found.items()], found
        [key], [(own, *rest)], axis = move.unknowns, rows, move.balances[0].axis
        value = -_total(rest, known) / own.coefficient
        if not rest and own.coefficient in (1, -1):
            return [force_line(self.case, key, value, lead=lines[0].lead)], {key: value}
        between = [self._isolated(axis, own, rest, known)] if rest else []
        between = between if value or any(term.key for term in rest) else []
        return [*lines, force_line(self.case, key, value, between)], {key: value}

    def check(self, balance: Balance, known: Values) -> Line:
        """The equation with every force put in, and what it then comes to."""
        terms = self.terms(balance, known)
        left = summed(self._term(balance.axis, term, known) for term in terms)
        return Line(Equation((lead(balance.axis, alone=True), left, shown(_total(terms, known)))))

    def lever_arms(self, balance: Balance, keys: Collection[str]) -> list[Say | Line]:
        """The arm of each of these forces that is inclined, from the moments of its components."""
        arms = [*self._arms(balance, keys)] if self.case.truss.dimensions == 2 else []
        return [say("lever-arms", count=len(arms), d=Name("d")), *arms] if arms else []

    def _arms(self, balance: Balance, keys: Collection[str]) -> Iterator[Line]:
        truss, (part, axis) = self.case.truss, balance
        for key, pull in self.assembly.acting(part).items():
            if axis.centre and key in keys and axis.share(pull) and all(pull.line):
                ends = (truss.joints[end.joint] for end in self.assembly.forces[key])
                x, y = min((vectors.minus(end, axis.centre) for end in ends), key=all)
                arm = self._share(axis, pull)
                across, up = vectors.scaled(pull.line, (-1 if arm.sign() == -1 else 1) / pull.size)
                parts = sorted(((x, up), (-y, across)), key=lambda p: (p[0] * p[1]).sample() < 0)
                put_in = summed(_moment(length, share) for length, share in parts if length)
                size = reached(x * up - y * across, truss.units.length)
                yield Line(equation(Name("d", self.case.name(key).sub), put_in, *size))

    def moments_about(self, balance: Balance, dropped: Sequence[Name]) -> Say:
        """Names the centre or the axis, and the forces that are `dropped` by that choice."""
        axis, truss = balance.axis, self.case.truss
        if truss.dimensions == 3:
            along = next((a.name for a in self.assembly.force_axes if a.way == axis.way), "")
            towards = axis.name.removeprefix(axis.point)
            return say("moments-axis", point=axis.point, axis=along, to=towards, dropped=dropped)
        joint, place = self.assembly.joints_of(balance.part)[0], list[Formula]()
        if axis.centre and axis.point not in truss.joints:
            offset = vectors.minus(axis.centre, truss.joints[joint])
            place = [amount(part, truss.units.length) for part in offset]
        return say("moments", point=axis.point, place=place, joint=joint, dropped=dropped)

    def body_name(self, part: Part) -> str:
        """A rigid body needs its name only where there are several."""
        return min(part)[1:] if len(self.case.truss.rigid) > 1 else ""

    def terms(self, balance: Balance, known: Values, unknowns: Sequence[str] = ()) -> list[Term]:
        """Unknowns first, then the known forces that are not zero, then the loads."""
        part, axis = balance
        acting = self.assembly.acting(part)
        keys = [k for k in unknowns if k in acting] + [k for k in acting if known.get(k)]
        forces = [Term(self._share(axis, acting[k]), k) for k in keys if axis.share(acting[k])]
        loads = list(self._loads(balance))
        if axis.centre:
            loads.sort(key=lambda term: abs(term.coefficient.sample()))
        return [*forces, *loads]

    def _loads(self, balance: Balance) -> Iterator[Term]:
        assembly = self.assembly
        for joint, load in self.case.truss.loads.items():
            if assembly.piece_of[joint] not in balance.part:
                continue
            for along, part in zip(assembly.force_axes, load, strict=True):
                if part and balance.axis.share(pull := assembly.pull(joint, along.way, ONE)):
                    sense = -1 if part.sign() == -1 else 1
                    yield Term(self._share(balance.axis, pull) * sense, load=part * sense)

    def _share(self, axis: Axis, pull: Pull) -> Number:
        """A unit force's component along the axis, or its lever arm about it."""
        effect: Vector = pull.line
        if axis.centre is not None:
            arm = vectors.minus(self.case.truss.joints[pull.joint], axis.centre)
            effect = vectors.cross(arm, effect)
        parts = [(part, way) for part, way in zip(effect, axis.way, strict=True) if way]
        if len(parts) == 1 and parts[0][1] == 1:
            return parts[0][0] / pull.size
        return vectors.dot(effect, axis.way) / (pull.size * vectors.size(axis.way))

    def _term(self, axis: Axis, term: Term, known: Values | None = None) -> Formula:
        factor = self._coefficient(axis, term.coefficient)
        if term.key:
            return scaled(factor, shown(known[term.key]) if known else self.case.name(term.key))
        if term.load.symbols or term.coefficient.symbols:
            return shown(term.coefficient * term.load)
        return (times if axis.centre else scaled)(factor, rounded(term.load))

    def _coefficient(self, axis: Axis, value: Number) -> Formula:
        return shown(value) if axis.centre else self.case.cosine(value)

    def _put_in(self, axis: Axis, terms: Sequence[Term], known: Values) -> Formula:
        """A force alone needs no working to change its sign: 5, and not −(−5)."""
        if len(terms) == 1 and terms[0].key and terms[0].coefficient == -1:
            return shown(-known[terms[0].key])
        return summed(self._term(axis, term, known) for term in terms)

    def _isolated(self, axis: Axis, own: Term, rest: Sequence[Term], known: Values) -> Formula:
        """The other terms taken across, and divided by the unknown's coefficient."""
        sense = 1 if own.coefficient.sign() == -1 else -1
        size = own.coefficient * -sense
        moved = [Term(coefficient * sense, key, load) for coefficient, key, load in rest]
        moved.sort(key=lambda term: term.coefficient.sign() == -1)
        divisor = self._coefficient(axis, size)
        if _cancels(moved, size, isinstance(divisor, Ratio) and not axis.centre):
            shares = [Term(coefficient / size, key, load) for coefficient, key, load in moved]
            return self._put_in(axis, shares, known)
        if axis.centre and not any(term.key for term in rest):
            top = shown(_total(moved, known))
        else:
            top = self._put_in(axis, moved, known)
        if plain(divisor) == "1":
            return top
        if not isinstance(divisor, Ratio) and "/" not in plain(top):
            return Ratio(top, divisor)
        exact = isinstance(divisor, Ratio)
        inverse = self._coefficient(axis, 1 / size) if exact else Ratio(shown(ONE), divisor)
        return negated(times(inverse, top.of)) if isinstance(top, Minus) else times(inverse, top)

    def _together(
        self, rows: Sequence[Sequence[Term]], keys: Sequence[str], known: Values
    ) -> dict[str, Number]:
        names = {key: Name(key) for key in keys}
        linear = [
            {
                None: _total([term for term in terms if term.key not in names], known),
                **{names[term.key]: term.coefficient for term in terms if term.key in names},
            }
            for terms in rows
        ]
        found = notation.solved_together(linear, names.values())
        return {key: found[name] for key, name in names.items()}


def lead(axis: Axis, *, alone: bool = False) -> Formula:
    """ΣFx = 0 or ΣM_A = 0; `alone`, without the zero."""
    whole = _lead("M" if axis.centre else "F", axis.name)
    return whole.sides[0] if alone else whole


@lru_cache(maxsize=256)
def _lead(letter: str, subscript: str) -> Equation:
    return Equation((notation.sigma(Name(letter, subscript)), NOUGHT))


def _moment(length: Number, share: Number) -> Formula:
    if share.sign() == -1:
        length, share = -length, -share
    return times(shown(length), proportion(share))


def _cancels(terms: Sequence[Term], size: Number, fraction: bool) -> bool:
    """Whether to divide term by term: where every factor cancels, or one `fraction` does."""
    scale = abs(size.sample())
    alike = [bool(t.key) and math.isclose(abs(t.coefficient.sample()), scale) for t in terms]
    lone = len(terms) == 1 and bool(terms[0].key)
    return (any(alike) or lone) if fraction else all(alike)


def _total(terms: Sequence[Term], known: Values) -> Number:
    return notation.clean_total(t.coefficient * (known[t.key] if t.key else t.load) for t in terms)
