"""The force in every member. Line weight tells tension from compression, so no colour is needed."""

from autograder.documents.figures import members
from autograder.documents.figures.arrows import draw_arrows
from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.legend import key
from autograder.documents.figures.sketch import Rank
from autograder.documents.figures.stage import Stage
from autograder.documents.figures.supports import supports
from autograder.documents.figures.whole import orient
from autograder.mechanics.solution import Solution
from autograder.quantities import display
from autograder.quantities.formula import Formula
from autograder.quantities.number import ZERO, Number
from autograder.quantities.plain import plain
from autograder.wording import Phrase, phrase
from autograder.working.views import Forces

SENSES = {1: "tension", -1: "compression", 0: "no_force", None: "either"}
_PENS = {1: Pen(0.9), -1: Pen(3.0), 0: Pen(0.7, 0.25, (2.5, 2)), None: Pen(1.9, 0.55)}
_FINE_PENS = {1: Pen(0.35), -1: Pen(1.2), 0: Pen(0.35, 0.4, (1.5, 1.5)), None: Pen(0.8, 0.55)}
_LONGEST_EXACT = 8
_LONGEST_VALUE = 24


def forces(stage: Stage, view: Forces) -> None:
    pens = _FINE_PENS if stage.fine else _PENS
    members.rigid_bodies(stage, view.truss.joints)
    values = {name: view.system.forces.get(name, ZERO) for name in stage.plan.lines}
    signs = {name: value.sign() for name, value in values.items()}
    for name, sign in signs.items():
        if name in view.released:
            _cut(stage, name, pens[sign])
        else:
            members.member(stage, name, (pens[sign],))
    supports(stage, view.released)
    draw_arrows(stage, view.arrows)
    stage.joints(stage.at)
    for name, value in values.items():
        if value:
            _write(stage, name, value)
    stage.sketch.settle()
    orient(stage)
    shown = [
        ((pens[s],), phrase(f"figures.key_{k}")) for s, k in SENSES.items() if s in signs.values()
    ]
    key(stage.sketch, [*shown, *(((), note) for note in _notes(stage, view))])


def force_text(value: Number) -> Formula:
    """Symbols keep their book form where it is short."""
    if value.symbols and len(plain(book := display.exact(value))) <= _LONGEST_EXACT:
        return book
    return display.decimal(value)


def _write(stage: Stage, name: str, value: Number) -> None:
    if not stage.fine:
        formula = force_text(value)
        if not value.symbols or len(plain(formula)) <= _LONGEST_VALUE:
            members.label_member(stage, name, stage.sketch.maths(formula, 1), Rank.MEMBER)
            return
    stage.sketch.left_out += 1


def _notes(stage: Stage, view: Forces) -> list[Phrase]:
    # Only the real forces are sure to be in the force unit: a unit load's are plain numbers.
    real = isinstance(view.system, Solution) and not stage.fine
    if real and not any(value.symbols for value in view.system.forces.values()):
        return [phrase("figures.key_unit", unit=view.truss.units.force)]
    return []


def _cut(stage: Stage, name: str, pen: Pen) -> None:
    """Cut off centre, where a crossing brace will not hide the gap."""
    points = members.route(stage, name)
    middle = len(points) // 2
    start, end = members.straight_part(stage, name)
    way, gap = (end - start) / (abs(end - start) or 1), start + 0.32 * (end - start)
    first, second = gap - 3 * way, gap + 3 * way
    stage.sketch.line((*points[:middle], first), pen)
    stage.sketch.line((second, *points[middle:]), pen)
    for face in (first, second):
        stage.sketch.line((face - 3.2j * way, face + 3.2j * way), _PENS[1])
