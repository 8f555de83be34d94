"""`working = true` on the forces of an indeterminate truss: the steps to its redundants."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from typing import Any

from autograder.asks.ask import Ask, Field, OwnAnswer
from autograder.asks.rework import OneForce, Rework, WorkSum
from autograder.base.errors import InputError
from autograder.base.keys import FLAG, Key
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.rows import Echelon, Row
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.solver.exact import flexibilities, gaps
from autograder.quantities.formula import Digits, Equation, Name, Product, added
from autograder.quantities.number import ZERO, Number
from autograder.quantities.units import Kind
from autograder.wording import Phrase, phrase
from autograder.working import notation

WORKING_KEY = {
    "working": Key(
        "Whether to ask for the working too: each member's virtual force for a movement, or the "
        "gaps and flexibilities for the forces in an indeterminate truss.",
        FLAG,
    )
}
_MOST_REDUNDANTS = 3


@dataclass(frozen=True, kw_only=True)
class ForceMethodAsk(Ask):
    """An ask for forces. With `working`, it starts with the terms of f·X + Δ = 0."""

    in_a_grid = True

    working: bool = False

    def as_table(self) -> dict[str, object]:
        return {key: value for key, value in super().as_table().items() if value is not False}

    def working_fields(self, analysis: Analysis) -> Iterator[Field]:
        if not self.working:
            return
        _check(analysis)
        released, units = analysis.release, analysis.truss.units
        names, found = released.redundants, gaps(released)

        def step(kind: str, measured: Kind, value: Number, *at: int) -> Field:
            letter, sub = "Δ" if kind == "gap" else "f", "".join(str(i + 1) for i in at)
            id, symbol = ":".join([kind, *(names[i] for i in at)]), Name(letter, sub)
            label, unit = _words(f"{kind}-field", symbol=symbol), units.of(measured)
            return Field(id, kind, units.as_displacement(value), unit, self, symbol, label, step=at)

        for i in range(len(names)):
            yield step("gap", "displacement", found.get(i, ZERO), i)
        matrix = flexibilities(released)
        for i, j in combinations_with_replacement(range(len(names)), 2):
            yield step("flexibility", "flexibility", matrix[j].get(i, ZERO), i, j)

    def working_sentences(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Phrase]:
        if not any(field.step for field in fields):
            return
        truss, names = analysis.truss, analysis.release.redundants
        several, letter = len(names) > 1, notation.unused_letter(truss, "XYZ")
        chosen = [
            _words(
                "redundant",
                x=Name(letter, str(i) if several else ""),
                name=notation.labelled(name.partition(":")[0]),
                axis=name.partition(":")[2],
            )
            for i, name in enumerate(names, 1)
        ]
        i, j = "ij" if several else "11"
        gap, flexibility = Name("Δ", i), Name("f", i + j)
        along, unit = (Name(letter, sub if several else "") for sub in (i, j))
        share = Product((flexibility, unit))
        terms = added([notation.sigma(share) if several else share, gap])
        yield _words(
            "find",
            redundants=chosen,
            equation=Equation((terms, Digits("0"))),
            gap=gap,
            flexibility=flexibility,
            along=along,
            unit=unit,
            settling="settlement" in truss.causes,
        )

    def rework(self, field: Field, model: Model) -> Rework:
        if field.force:
            return OneForce(model, "all", model.real, {}, model.material, field.force)
        return _term(model, field.step)

    def following(self, field: Field, rework: Rework, answers: Sequence[OwnAnswer]) -> Rework:
        """With the redundants that the student's own gaps and flexibilities give."""
        model, count = rework.model, len(rework.model.redundants)
        own = {a.field.step: a.at(model.statics.point) for a in answers if a.field.step}
        if not own or field.step:
            return rework
        echelon = Echelon(range(count))
        for i in range(count):
            places = [*((min(i, j), max(i, j)) for j in range(count)), (i,)]
            terms = (own[at] if at in own else _term(model, at).value for at in places)
            echelon.add(Row({j: term for j, term in enumerate(terms) if term}))
        real, sizes = dict(model.carry(model.truss.loads)), echelon.solved({count: 1.0})
        for i, stress in enumerate(model.self_stresses):
            real |= {force: real[force] + sizes[i] * n for force, n in stress.items()}
        return replace(rework, real=real)


@dataclass(frozen=True)
class ReleasedSum(WorkSum):
    """A gap or a flexibility. It comes before the final forces, so it uses none of them."""

    def uses(self, force: Force, virtual: bool) -> bool:
        return False

    @property
    def on_released_truss(self) -> bool:
        return False

    def as_work(self) -> None:
        return None

    def by_hand(self) -> None:
        return None


def _term(model: Model, at: tuple[int, ...]) -> Rework:
    """The gap at one redundant, or the flexibility between two."""
    released = model.carry(model.truss.loads)
    n, *other = ({**dict.fromkeys(released, 0.0), **model.self_stresses[i]} for i in at)
    real, material = (
        (other[0], model.material.under("loads")) if other else (released, model.material)
    )
    return ReleasedSum(model, "all", real, n, material, model.to_displacement)


def _check(analysis: Analysis) -> None:
    degree = analysis.solution.degree
    if not degree:
        cause = "this truss is determinate, so it has none"
    elif not analysis.truss.linear:
        cause = "a non-linear truss has no flexibilities"
    elif degree > _MOST_REDUNDANTS:
        cause = f"{degree} redundants are too many to work by hand"
    else:
        return
    raise InputError(
        f"working = true asks for the gaps and flexibilities at the redundants, but {cause}. "
        "Remove `working`."
    )


def _words(key: str, /, **values: Any) -> Phrase:
    return phrase(f"compatibility.{key}", **values)
