"""How a problem's figure marks heated members, misfits and springs."""

from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.layout.stage import Scene
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.members import Pens
from autograder.mechanics.truss import Member
from autograder.quantities import display
from autograder.quantities.units import Units
from autograder.wording import Phrase, phrase

_EDGE, _BLANK = Pen(4.2), Pen(2.7, 1.0)
_PENS: dict[str, Pens] = {
    "heated": (_EDGE, Pen(2.7, 0.3)),
    "misfit": (_EDGE, _BLANK, Pen(2.7, 0.0, (0.7, 1.7))),
    "heated_misfit": (_EDGE, _BLANK, Pen(2.7, 0.2, (4.5, 2))),
}
_MOST_NOTES = 10


def marked_members(stage: Scene) -> None:
    for name in stage.plan.lines:
        if kind := _kind(stage.truss.members[name]):
            members.member(stage, name, _pens(stage, kind))
        else:
            members.plain_members(stage, (name,))


def note_members(stage: Scene) -> list[tuple[Pens, Phrase]]:
    """Writes the amounts where there is room, and gives a key to the marks that still need one."""
    marked = {name: kind for name, m in stage.truss.members.items() if (kind := _kind(m))}
    few = len(marked) <= _MOST_NOTES and not stage.fine
    unclear = [name for name in marked if not (few and _note(stage, name, False))]
    for name in unclear if few else ():
        _note(stage, name, True)
    for name, member in stage.truss.members.items():
        if member.k is not None and not stage.fine:
            box = stage.sketch.maths(display.given(member.k, "stiffness", stage.truss.units), 0.5)
            stage.sketch.try_label(box, members.member_spots(stage, name, box))
    kinds = dict.fromkeys(marked[name] for name in unclear)
    return [(_pens(stage, kind), phrase(f"figures.key_{kind}")) for kind in kinds]


def effects_of(member: Member, units: Units, briefly: bool = False) -> list[Phrase]:
    """Its change of temperature and its misfit, in a word or two each."""
    said = []
    if member.temperature:
        change = display.given(member.temperature, "temperature", units)
        rise = member.temperature.sign() == 1
        said.append(phrase("figures.temperature", change=change, rise=rise))
    if member.misfit:
        short = member.misfit.sign() == -1
        amount = display.given(-member.misfit if short else member.misfit, "displacement", units)
        name = ("short" if short else "long") + ("_briefly" if briefly else "")
        said.append(phrase(f"figures.{name}", amount=amount))
    return said


def _kind(member: Member) -> str:
    return "_".join(
        (["heated"] if member.temperature else []) + (["misfit"] if member.misfit else [])
    )


def _pens(stage: Scene, kind: str) -> Pens:
    pens = _PENS[kind]
    return tuple(pen._replace(weight=pen.weight / 2) for pen in pens) if stage.fine else pens


def _note(stage: Scene, name: str, briefly: bool) -> bool:
    effects = effects_of(stage.truss.members[name], stage.truss.units, briefly)
    sketch = stage.sketch
    box = sketch.joined(sketch.wording.inline(phrase("figures.effects", effects=effects)), 1.2)
    return sketch.try_label(box, members.member_spots(stage, name, box))
