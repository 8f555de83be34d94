"""A figure of the joint or cut that a student's own values fail to balance."""

from collections.abc import Iterator
from typing import Any

from autograder.asks.phrases import words
from autograder.documents.figures.parts.directions import sense_of
from autograder.documents.model import Figure
from autograder.grading.marks import Imbalance
from autograder.mechanics import vectors
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.truss import Truss
from autograder.quantities import display
from autograder.quantities.formula import Brackets, Equation, Formula, Name, WithUnit
from autograder.quantities.number import number, symbol
from autograder.wording import Phrase, Wording, phrase
from autograder.working.notation import labelled, reaction_name
from autograder.working.views import Arrow, Cut, FreeBody, JointBody, View

_FIGURES = 3  # What is left over is a small difference of rounded values.


def imbalance_figure(
    truss: Truss, imbalance: Imbalance, withhold: bool, wording: Wording
) -> Figure:
    """With `withhold` it shows only what the student typed and what their sheet gives.

    The amount left over is then kept back too, as it would solve the joint for them.
    """
    said = [*_about_values(truss, imbalance, withhold)]
    said += [] if withhold else _left_over(truss, imbalance)
    caption = wording.inline(words("sentences", sentences=said))
    return Figure(_view(truss, imbalance, withhold), caption)


def _words(key: str, /, **values: Any) -> Phrase:
    return phrase(f"feedback.{key}", **values)


def _view(truss: Truss, imbalance: Imbalance, withhold: bool) -> View:
    of_kind = {
        kind: [force for force in imbalance.forces if force.kind == kind]
        for kind in ("member", "reaction", "load")
    }
    members = {force.name: _label(force, imbalance, withhold) for force in of_kind["member"]}
    arrows = [
        Arrow(force.name, _along(truss, force.axis), _label(force, imbalance, withhold))
        for force in of_kind["reaction"]
        if withhold or imbalance.forces[force] or force not in imbalance.assumed
    ]
    if imbalance.body != "whole":
        arrows += _loads(truss, imbalance, of_kind["load"])
    if not withhold and any(imbalance.net):
        arrows.append(_left_over_arrow(truss, imbalance))
    if imbalance.body == "joint":
        return JointBody(truss, imbalance.joints[0], members, tuple(arrows))
    if imbalance.body == "whole":
        return FreeBody(truss, tuple(arrows))
    return Cut(truss, imbalance.joints, members, tuple(arrows))


def _along(truss: Truss, axis: str, sense: int = 1) -> vectors.Vector:
    return vectors.scaled(vectors.along(truss.axes.index(axis), truss.dimensions), sense)


def _label(force: Force, imbalance: Imbalance, withhold: bool) -> Formula:
    """A value that the student did not give is in brackets, or is left out if it is withheld."""
    if force.kind == "member":
        name = Name("n" if imbalance.unit_load else "N", force.name)
    else:
        name = reaction_name(force.key, "r" if imbalance.unit_load else "R")
    value = display.decimal(imbalance.forces[force])
    if force not in imbalance.assumed:
        return Equation((name, value))
    return name if withhold else Equation((name, Brackets(value)))


def _loads(truss: Truss, imbalance: Imbalance, loads: list[Force]) -> Iterator[Arrow]:
    for load in loads:
        if size := imbalance.forces[load]:
            way = _along(truss, load.axis, 1 if size > 0 else -1)
            yield Arrow(load.name, way, display.decimal(abs(size)))


def _left_over_arrow(truss: Truss, imbalance: Imbalance) -> Arrow:
    size = display.decimal(sum(part**2 for part in imbalance.net) ** 0.5, _FIGURES)
    label = Equation((Name("ΣF"), size))
    return Arrow(imbalance.joints[0], tuple(map(number, imbalance.net)), label, left_over=True)


def _about_values(truss: Truss, imbalance: Imbalance, withhold: bool) -> Iterator[Phrase]:
    yield _words(
        "free-body",
        body=imbalance.body,
        joint=labelled(imbalance.joints[0]),
        unit="" if imbalance.unit_load else truss.units.force,
        symbol=display.name_of(imbalance.symbol) if imbalance.symbol else "",
    )
    if imbalance.assumed:
        yield _words("unknown-values" if withhold else "assumed-values")


def _left_over(truss: Truss, imbalance: Imbalance) -> list[Phrase]:
    units = truss.units
    force = "" if imbalance.unit_load else units.force
    moment = f"{force}·{units.length}" if force else units.length
    parts = [
        _words(
            "net-force",
            size=_amount(part, force, imbalance.symbol),
            way=sense_of(axis, number(part)),
        )
        for axis, part in zip(truss.axes, imbalance.net, strict=True)
        if part
    ]
    if imbalance.moment:
        about, size = labelled(imbalance.joints[0]), _amount(imbalance.moment, moment)
        parts.append(_words("net-moment", size=size, clockwise=imbalance.moment < 0, joint=about))
    return [_words("left-over", parts=parts, drawn=any(imbalance.net))] if parts else []


def _amount(value: float, unit: str, name: str = "") -> Formula:
    if name:
        return display.decimal(number(float(f"{abs(value):.{_FIGURES}g}")) * symbol(name), _FIGURES)
    return WithUnit(display.decimal(abs(value), _FIGURES), unit)
