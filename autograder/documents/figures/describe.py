"""A figure in words, full enough to solve the problem from."""

from collections.abc import Iterable, Iterator, Mapping

from autograder.documents.figures.layout.plan import FlatTruss
from autograder.documents.figures.parts.arrows import loads_of
from autograder.documents.figures.parts.directions import heading_of, sense_of, steps_of
from autograder.documents.figures.parts.marks import effects_of, sizes_of
from autograder.documents.figures.parts.slopes import acute, size_of
from autograder.documents.figures.parts.supports import settlements
from autograder.documents.figures.views.deflected import magnified
from autograder.documents.figures.views.forces import SENSES, force_text, unit_of
from autograder.mechanics import vectors
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.truss import Truss
from autograder.mechanics.vectors import Vector
from autograder.quantities import display
from autograder.quantities.formula import Formula
from autograder.quantities.number import ZERO
from autograder.wording import Phrase, Wording, phrase
from autograder.working import views
from autograder.working.notation import labelled
from autograder.working.views import Arrow, View


def describe(view: View, kind: str, plan: FlatTruss, wording: Wording) -> tuple[str, str]:
    """Its title and its description."""
    title = _say(f"title_{kind}", joint=getattr(view, "joint", ""))
    return wording.text(title), " ".join(map(wording.text, _sentences(view, view.truss, plan)))


def _say(name: str, /, **values: object) -> Phrase:
    return phrase(f"figures.{name}", **values)


def _sentences(view: View, truss: Truss, plan: FlatTruss) -> Iterable[Phrase]:
    match view:
        case views.Setup():
            return (*_layout(truss), *_supports(truss), *_loads(truss, True), *_member_marks(truss))
        case views.FreeBody():
            return (_say("free_body"), *_arrows(view.reactions), *_loads(truss))
        case views.JointBody():
            return (*_pulls(truss, view.members, (view.joint,)), *_arrows(view.arrows))
        case views.Cut():
            return _cut(view)
        case views.Forces():
            return (*_released(truss, view.released), *_arrows(view.arrows), _forces(view))
        case views.Released():
            named = (_say("redundant", name=n, label=f) for n, f in view.redundants.items())
            return (*_released(truss, view.redundants), *named, *_loads(truss))
        case views.Freedoms():
            return (_say("freedoms"), *_arrows(view.arrows, "freedom"))
    return _outcome(view, plan)


def _outcome(
    view: views.Deflected | views.Mechanism | views.Influence, plan: FlatTruss
) -> Iterable[Phrase]:
    match view:
        case views.Deflected():
            return (_say("deflected", scale=magnified(plan, view.solution)), *_moves(view.solution))
        case views.Mechanism():
            moves = ((j, heading_of(move)) for j, move in view.motion.items() if any(move))
            return (_say("mechanism"), *(_say("move", joint=j, steps=[way]) for j, way in moves))
        case views.Influence():
            values = view.line.ordinates.items()
            points = [_say("ordinate", joint=j, value=force_text(n)) for j, n in values]
            return (_say("influence", name=view.line.member, points=points),)


def _layout(truss: Truss) -> Iterator[Phrase]:
    counts = {"joints": len(truss.joints), "members": len(truss.members)}
    yield _say("space_truss" if truss.dimensions == 3 else "plane_truss", **counts)
    unplaced = {j: place for j, place in truss.joints.items() if j not in truss.placings}
    places = [_say("place", joint=j, place=_stated(place)) for j, place in unplaced.items()]
    symbolic = any(part.symbols for place in truss.joints.values() for part in place)
    yield _say("joints", places=places, unit="" if symbolic else truss.units.length)
    yield from placing_sentences(truss)
    links = [
        _say("link", name=n, first=m.ends[0], second=m.ends[1]) for n, m in truss.members.items()
    ]
    yield _say("members", links=links)
    for body in truss.rigid.values():
        yield _say("rigid_body", joints=body)


def placing_sentences(truss: Truss) -> Iterator[Phrase]:
    """Where each joint is that an angle places. The statement gives these too."""
    for joint, placing in truss.placings.items():
        rays = [
            _say(
                "ray",
                origin=labelled(ray.origin),
                heading=heading_of(ray.heading, acute(ray.angle)),
            )
            for ray in placing.rays
        ]
        if placing.length is not None:
            length = display.given(placing.length, "length", truss.units)
            yield _say("placed_along", joint=labelled(joint), length=length, ray=rays[0])
        elif len(rays) == 2:
            yield _say("placed_by_rays", joint=labelled(joint), rays=rays)
        else:
            axis = 0 if placing.x is not None else 1
            origin = placing.rays[0].origin
            step = truss.joints[joint][axis] - truss.joints[origin][axis]
            size = display.given(size_of(step), "length", truss.units)
            said = {"size": size, "origin": labelled(origin), "upright": axis == 1}
            yield _say("placed_across", joint=labelled(joint), ray=rays[0], **said)


def _supports(truss: Truss) -> Iterator[Phrase]:
    for joint, support in truss.supports.items():
        if support.normal is not None:
            yield _say("inclined_roller", joint=joint, normal=_stated(support.normal))
        elif support.holds:
            kind = "pin" if len(support.holds) == truss.dimensions else "roller"
            yield _say(kind, joint=joint, axes=support.holds)
        for axis, k in support.sprung.items():
            stiffness = display.given(k, "stiffness", truss.units)
            yield _say("spring_support", joint=joint, axis=axis, stiffness=stiffness)
        for axis, part in settlements(truss, joint):
            amount = display.given(size_of(part), "displacement", truss.units)
            yield _say("settlement", joint=joint, amount=amount, heading=sense_of(axis, part))


def _loads(truss: Truss, as_set: bool = False) -> Iterator[Phrase]:
    for load, angle in loads_of(truss, as_set):
        kind = "mass" if as_set and load.joint in truss.masses else "load"
        heading = heading_of(load.direction, angle)
        yield _say(kind, joint=load.joint, label=load.label, heading=heading)
    if as_set and truss.self_weight:
        yield _say("weight")


def _member_marks(truss: Truss) -> Iterator[Phrase]:
    for name, member in truss.members.items():
        if member.k is not None:
            stiffness = display.given(member.k, "stiffness", truss.units)
            yield _say("spring", name=name, stiffness=stiffness)
        if member.tension_only:
            yield _say("cable", name=name)
        if member.section:
            yield _say("section", name=name, sizes=sizes_of(member.section, truss.units))
        if effects := effects_of(member, truss.units):
            yield _say("marked", name=name, effects=effects)


def _arrows(arrows: Iterable[Arrow], kind: str = "force") -> list[Phrase]:
    return [
        _say(kind, joint=arrow.joint, label=arrow.label, heading=heading_of(arrow.direction))
        for arrow in arrows
        if any(arrow.direction)
    ]


def _pulls(truss: Truss, labels: Mapping[str, Formula], kept: tuple[str, ...]) -> Iterator[Phrase]:
    for name, label in labels.items():
        member = truss.members[name]
        joint = next(end for end in member.ends if end in kept)
        span = vectors.minus(truss.joints[member.other_end(joint)], truss.joints[joint])
        yield _say("pull", name=name, joint=joint, label=label, heading=heading_of(span))


def _cut(view: views.Cut) -> Iterator[Phrase]:
    yield _say("cut", members=list(view.members), kept=view.kept)
    yield from _pulls(view.truss, view.members, view.kept)
    yield from _arrows(view.arrows)
    for name, place in view.centres.items():
        yield _say("centre", name=name, place=[display.decimal(part) for part in place])


def _released(truss: Truss, names: Iterable[str]) -> Iterator[Phrase]:
    for name in names:
        joint, _, axis = name.rpartition(":")
        if name in truss.members:
            yield _say("member_cut", name=name)
        else:
            yield _say("support_freed", joint=joint, axis=axis)


def _forces(view: views.Forces) -> Phrase:
    said = []
    for name in view.truss.members:
        force = view.system.forces.get(name, ZERO)
        size = force_text(size_of(force) if force.sign() else force)
        said.append(_say(f"in_{SENSES[force.sign()]}", name=name, value=size))
    return _say("forces", forces=said, unit=unit_of(view))


def _moves(solution: TrussSolution) -> Iterator[Phrase]:
    units = solution.truss.units
    for joint, move in solution.displacements.items():
        if any(move):
            steps = steps_of(tuple(map(units.as_displacement, move)), units.displacement)
            yield _say("move", joint=joint, steps=steps)


def _stated(vector: Vector) -> list[Formula]:
    return [display.stated(part) for part in vector]
