"""The force in every member. Line weight tells tension from compression, so no colour is needed."""

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import unit
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.layout.sketch import Rank
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.arrows import draw_arrows
from autograder.documents.figures.parts.legend import key, orient
from autograder.documents.figures.parts.supports import supports
from autograder.quantities import display
from autograder.quantities.formula import Formula, WithUnit
from autograder.quantities.number import ZERO, Number
from autograder.quantities.plain import plain
from autograder.wording import Phrase, phrase
from autograder.working.notation import is_unwieldy
from autograder.working.views import Forces

SENSES = {1: "tension", -1: "compression", 0: "no_force", None: "either"}
_PENS = {1: Pen(0.9), -1: Pen(3.0), 0: Pen(0.7, 0.25, (2.5, 2)), None: Pen(1.9, 0.55)}
_SLIM_PENS = _PENS | {1: Pen(0.6), -1: Pen(2.0), None: Pen(1.3, 0.55)}
_FINE_PENS = {1: Pen(0.35), -1: Pen(1.2), 0: Pen(0.35, 0.4, (1.5, 1.5)), None: Pen(0.8, 0.55)}
_LONGEST_EXACT = 8
_LONGEST_VALUE = 24


def forces(scene: Scene, view: Forces) -> None:
    pens = _FINE_PENS if scene.thin_lines else _SLIM_PENS if scene.plan.dense else _PENS
    members.rigid_bodies(scene, view.truss.joints)
    values = {name: view.system.forces.get(name, ZERO) for name in scene.plan.lines}
    signs = {name: value.sign() for name, value in values.items()}
    for name, sign in signs.items():
        if name in view.released:
            _cut(scene, name, pens[sign])
        else:
            members.member(scene, name, (pens[sign],))
    # Where the reactions are drawn, they stand in place of the supports.
    if not any(any(view.system.reactions.get(arrow.joint, ())) for arrow in view.arrows):
        supports(scene, view.released)
    draw_arrows(scene, view.arrows)
    scene.joints(scene.at)
    in_book_form = bool(view.truss.symbols) and not unit_of(view)
    for name, value in values.items():
        if value:
            _write(scene, name, value, in_book_form)
    scene.sketch.place_labels()
    orient(scene)
    shown = [
        ((pens[s],), phrase(f"figures.key_{k}")) for s, k in SENSES.items() if s in signs.values()
    ]
    scene.remarks += _notes(scene, view)
    key(scene, shown)


def force_text(value: Number, in_book_form: bool = False) -> Formula:
    """Symbols keep their book form where it is short, and so do the unit forces beside them."""
    wanted = value.symbols or in_book_form
    if wanted and len(plain(book := display.exact(value))) <= _LONGEST_EXACT:
        return display.decimal(value) if is_unwieldy(book) else book
    return display.decimal(value)


def unit_of(view: Forces) -> str:
    """The unit that the arrows are in, which the members share. A unit load has none."""
    units = {a.label.unit if isinstance(a.label, WithUnit) else "" for a in view.arrows}
    plain_numbers = not any(value.symbols for value in view.system.forces.values())
    return units.pop() if len(units) == 1 and plain_numbers else ""


def _write(scene: Scene, name: str, value: Number, in_book_form: bool) -> None:
    if not scene.thin_lines:
        formula = force_text(value, in_book_form)
        if not value.symbols or len(plain(formula)) <= _LONGEST_VALUE:
            members.label_member(scene, name, scene.sketch.maths(formula, 1), Rank.VALUE)
            return
    scene.sketch.left_out += 1


def _notes(scene: Scene, view: Forces) -> list[Phrase]:
    if scene.thin_lines:
        return []
    notes = [phrase("figures.key_unit", unit=name)] if (name := unit_of(view)) else []
    return [*notes, phrase("figures.key_left_out")] if scene.sketch.left_out else notes


def _cut(scene: Scene, name: str, pen: Pen) -> None:
    """Cut off centre, where a crossing brace will not hide the gap."""
    route = members.route(scene, name)
    start, end = members.straight_part(route)
    way, gap = unit(end - start), end + 0.3 * (start - end)
    members.broken(scene, route, gap - 3 * way, gap + 3 * way, (pen,))
    for face in (gap - 3 * way, gap + 3 * way):
        scene.sketch.line((face - 3.2j * way, face + 3.2j * way), _PENS[1])
