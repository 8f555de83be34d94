"""Figures of the whole truss: as set, as a free body, released, and with its free movements."""

from autograder.documents.figures import members
from autograder.documents.figures.arrows import MOVE, arrow, draw_arrows, draw_loads
from autograder.documents.figures.dimensions import dimensions
from autograder.documents.figures.drawing import Pen
from autograder.documents.figures.geometry import unit
from autograder.documents.figures.legend import axes, key, orient
from autograder.documents.figures.sketch import Rank
from autograder.documents.figures.spots import beside
from autograder.documents.figures.stage import Stage
from autograder.documents.figures.supports import supports
from autograder.mechanics.truss import Member
from autograder.quantities import display
from autograder.quantities.formula import Formula
from autograder.quantities.units import Units
from autograder.wording import Phrase, phrase
from autograder.working.views import Arrow, FreeBody, Freedoms, Released, Setup

# By whether the member is heated, and whether it is a misfit.
_MARKS = {
    (True, False): ("heated", (Pen(4.2), Pen(2.7, 0.3))),
    (False, True): ("misfit", (Pen(4.2), Pen(2.7, 1.0), Pen(2.7, 0.0, (0.7, 1.7)))),
    (True, True): ("heated_misfit", (Pen(4.2), Pen(2.7, 1.0), Pen(2.7, 0.2, (4.5, 2)))),
}
_MOST_NOTES = 8
_HALF_GAP = 28.0


def setup(stage: Stage, view: Setup) -> None:
    truss = view.truss
    members.rigid_bodies(stage, truss.joints, named=True)
    marks = {}
    for name in stage.plan.lines:
        if mark := _MARKS.get(_effects(truss.members[name])):
            marks[name] = mark
            members.member(stage, name, _scaled(mark[1], stage))
        else:
            members.plain_members(stage, (name,))
    supports(stage, stated=True)
    draw_loads(stage)
    members.name_members(stage, truss.members)
    _finish(stage)
    noted = [name for name in marks if len(marks) <= _MOST_NOTES and _note(stage, name)]
    _name_springs(stage)
    measure(stage)
    if len(noted) < len(marks):
        kinds = dict(marks.values())
        key(
            stage.sketch,
            [(_scaled(pens, stage), phrase(f"figures.key_{k}")) for k, pens in kinds.items()],
        )


def free_body(stage: Stage, view: FreeBody) -> None:
    members.rigid_bodies(stage, view.truss.joints)
    members.plain_members(stage, stage.plan.lines)
    draw_arrows(stage, view.reactions)
    draw_loads(stage)
    _finish(stage)
    measure(stage)


def released(stage: Stage, view: Released) -> None:
    truss = view.truss
    members.rigid_bodies(stage, truss.joints)
    members.plain_members(stage, (name for name in stage.plan.lines if name not in view.redundants))
    for name, label in view.redundants.items():
        if name in truss.members:
            _cut_redundant(stage, name, label)
    supports(stage, view.redundants)
    freed = [r for r in truss.restraints if r.name in view.redundants]
    draw_arrows(stage, [Arrow(r.joint, r.direction, view.redundants[r.name]) for r in freed])
    draw_loads(stage)
    _finish(stage)
    orient(stage)


def freedoms(stage: Stage, view: Freedoms) -> None:
    members.rigid_bodies(stage, view.truss.joints)
    members.plain_members(stage, stage.plan.lines)
    supports(stage)
    draw_arrows(stage, view.arrows, MOVE)
    _finish(stage)
    orient(stage)


def measure(stage: Stage) -> None:
    """Dimensions where they can fix every joint, and otherwise axes for a table's coordinates."""
    if stage.plan.chains is None:
        axes(stage.sketch, stage.plan.projection)
    else:
        dimensions(stage, stage.plan.chains, list(stage.at.values()))


def effects_of(member: Member, units: Units) -> list[Phrase]:
    """Its change of temperature and its misfit, in a word or two each."""
    said = []
    if member.temperature:
        change = display.given(member.temperature, "temperature", units)
        said.append(
            phrase("figures.temperature", change=change, rise=member.temperature.sign() == 1)
        )
    if member.misfit:
        short = member.misfit.sign() == -1
        amount = display.given(-member.misfit if short else member.misfit, "displacement", units)
        said.append(phrase("figures.short" if short else "figures.long", amount=amount))
    return said


def _effects(member: Member) -> tuple[bool, bool]:
    return bool(member.temperature), bool(member.misfit)


def _scaled(pens: members.Pens, stage: Stage) -> members.Pens:
    return tuple(pen._replace(weight=pen.weight / 2) for pen in pens) if stage.fine else pens


def _finish(stage: Stage) -> None:
    stage.joints(stage.at)
    stage.sketch.settle()


def _note(stage: Stage, name: str) -> bool:
    effects = effects_of(stage.truss.members[name], stage.truss.units)
    box = stage.sketch.joined(
        stage.sketch.wording.inline(phrase("figures.effects", effects=effects)), 1
    )
    return stage.sketch.try_label(box, members.member_spots(stage, name, box))


def _name_springs(stage: Stage) -> None:
    for name, member in stage.truss.members.items():
        if member.k is not None and not stage.fine:
            box = stage.sketch.maths(display.given(member.k, "stiffness", stage.truss.units), 0.5)
            stage.sketch.try_label(box, members.member_spots(stage, name, box))


def _cut_redundant(stage: Stage, name: str, label: Formula) -> None:
    """The two halves, each pulled toward the cut as by a tension."""
    pens = members.THIN if stage.fine else members.BAR
    route = members.route(stage, name)
    start, end = members.straight_part(route)
    share = max(0.16, 0.5 - _HALF_GAP / (abs(end - start) or 1))
    first, second = start + share * (end - start), end + share * (start - end)
    members.broken(stage, route, first, second, pens)
    step = unit(second - first) * max(8.0, 0.72 * abs(second - first) / 2)
    arrow(stage.sketch, first, first + step)
    arrow(stage.sketch, second, second - step)
    box = stage.sketch.maths(label)
    stage.sketch.label(box, Rank.FORCE, beside(first, first + step, 1j), first + step / 2)
    stage.sketch.label(box, Rank.EXTRA, beside(second, second - step, -1j), second)
