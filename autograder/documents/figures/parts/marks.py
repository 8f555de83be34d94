"""How a problem's figure marks heated members, misfits, springs, cables and cross-sections."""

from autograder.documents.figures.drawing import Pen, Shape
from autograder.documents.figures.geometry import turned
from autograder.documents.figures.layout.scene import Scene
from autograder.documents.figures.parts import members
from autograder.documents.figures.parts.legend import Sample
from autograder.documents.figures.parts.members import Pens
from autograder.mechanics.data.cross_sections import CrossSection, Rectangle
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
_MOST_SECTIONS, _MOST_NAMED = 3, 5  # With more, the statement alone gives the cross-sections.
_CUT_FACE, _HOLE = Pen(0.5, 0.0, (), 0.78), Pen(0.5, 0.0, (), 1.0)


def marked_members(scene: Scene) -> None:
    for name in scene.plan.lines:
        member = scene.truss.members[name]
        # A cable keeps its own thin line, and only its note says that it is heated or short.
        if (kind := _kind(member)) and not member.tension_only:
            members.member(scene, name, _pens(scene, kind))
        else:
            members.plain_members(scene, (name,))


def note_members(scene: Scene) -> list[tuple[Pens, Phrase]]:
    """Writes the amounts where there is room, and gives a key to the marks that still need one."""
    marked = {name: kind for name, m in scene.truss.members.items() if (kind := _kind(m))}
    few = len(marked) <= _MOST_NOTES and not scene.thin_lines
    unclear = [name for name in marked if not (few and _note(scene, name, briefly=False))]
    for name in unclear if few else ():
        _note(scene, name, briefly=True)
    for name, member in scene.truss.members.items():
        if member.k is not None and not scene.thin_lines:
            box = scene.sketch.maths(display.given(member.k, "stiffness", scene.truss.units), 0.5)
            scene.sketch.try_label(box, members.member_spots(scene, name, box))
    kinds = dict.fromkeys(marked[name] for name in unclear if name not in scene.truss.cables)
    return [(_pens(scene, kind), phrase(f"figures.key_{kind}")) for kind in kinds]


def member_key(scene: Scene) -> list[tuple[Sample, Phrase]]:
    """What the key says of cables, cross-sections and the members' weight."""
    truss = scene.truss
    lines: list[tuple[Sample, Phrase]] = []
    if truss.cables and not scene.thin_lines:
        lines.append((members.CABLE, phrase("figures.key_cable")))
    sharing: dict[CrossSection, list[str]] = {}
    for name, member in truss.members.items():
        if member.section:
            sharing.setdefault(member.section, []).append(name)
    for section, names in sharing.items() if len(sharing) <= _MOST_SECTIONS else ():
        every, sizes = len(names) == len(truss.members) > 1, sizes_of(section, truss.units)
        if every or len(names) <= _MOST_NAMED:
            said = phrase("figures.key_section", names=names, every=every, sizes=sizes)
            lines.append((_outline(section), said))
    if truss.self_weight:
        lines.append(((), phrase("figures.key_weight")))
    return lines


def sizes_of(section: CrossSection, units: Units) -> Phrase:
    sizes = {key: display.given(size, "length", units) for key, size in section.sizes.items()}
    return phrase(f"figures.{section.shape}", **sizes)


def _outline(section: CrossSection) -> list[Shape]:
    if isinstance(section, Rectangle):
        half = complex(section.width.sample(), section.depth.sample())
        half *= 4 / max(half.real, half.imag)
        return [Shape((half, -half.conjugate(), -half, half.conjugate()), _CUT_FACE)]
    circle = [turned(angle) for angle in range(0, 360, 20)]
    rings = ((4.0, _CUT_FACE), (2.5, _HOLE)) if section.bore else ((4.0, _CUT_FACE),)
    return [Shape(tuple(radius * way for way in circle), pen) for radius, pen in rings]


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
    if member.temperature:
        return "heated_misfit" if member.misfit else "heated"
    return "misfit" if member.misfit else ""


def _pens(scene: Scene, kind: str) -> Pens:
    pens = _PENS[kind]
    return tuple(pen._replace(weight=pen.weight / 2) for pen in pens) if scene.thin_lines else pens


def _note(scene: Scene, name: str, briefly: bool) -> bool:
    effects = effects_of(scene.truss.members[name], scene.truss.units, briefly)
    sketch = scene.sketch
    box = sketch.joined(sketch.wording.inline(phrase("figures.effects", effects=effects)), 1.2)
    return sketch.try_label(box, members.member_spots(scene, name, box))
