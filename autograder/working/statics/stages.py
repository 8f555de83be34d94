"""Statics told stage by stage: reactions, zero-force members, joints and sections."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from autograder.mechanics import vectors
from autograder.mechanics.free_bodies.bodies import Axis, Balance, Move, Part, Stage
from autograder.quantities.formula import Equation, Formula, Name, Ratio
from autograder.quantities.number import ZERO, Number
from autograder.working import results
from autograder.working.case import LoadCase
from autograder.working.notation import NOUGHT, reached, say, words
from autograder.working.preparation import resolved
from autograder.working.statics.centres import centre_steps
from autograder.working.statics.equations import EquationWriter
from autograder.working.steps import Line, Say, Section, Step, StepBeside, StepColumn, StepFigure
from autograder.working.tables import Rows
from autograder.working.views import Arrow, Cut, FreeBody, JointBody


@dataclass(frozen=True)
class Statics(EquationWriter):
    """Works through stages, adding what each finds to `values`.

    Results that are `asked` for are boxed where there is room, and then listed in `boxed`.
    """

    values: dict[str, Number] = field(default_factory=dict)
    asked: Collection[str] = ()
    boxed: set[str] = field(default_factory=set)

    def sections(self, stages: Sequence[Stage]) -> list[Section]:
        sections: list[Section] = []
        members = self.case.truss.members.keys()
        settling = [i for i, stage in enumerate(stages) if not members.isdisjoint(stage.unknowns)]
        last = stages[max(settling, default=-1) + 1 :]
        for topic, group in groupby(stages, lambda stage: self._topic(stage, stage in last)):
            steps = [] if sections else list(self._inclined_loads())
            if not any(section.title == words(topic) for section in sections):
                steps += self._introduction(topic, stages)
            steps += [step for stage in group for step in self.steps(stage)]
            sections.append(Section(words(topic), tuple(steps)))
        return sections

    def steps(self, stage: Stage) -> list[Step]:
        if stage.kind == "zero":
            return [self._zero(stage)]
        if stage.kind == "together":
            return self._all_at_once(stage)
        if self.assembly.is_joint(stage.part):
            return self._joint(stage)
        steps: list[Step] = [*self._opening(stage)]
        steps += [] if self.case.virtual else [self.figure(stage)]
        for move in stage.moves:
            steps += [*self._reasons(stage, move), *self._boxed(move, self._lines(move))]
        return steps

    def _introduction(self, topic: str, stages: Sequence[Stage]) -> Iterator[Step]:
        """In space no figure can show the slopes, so a table gives the direction cosines."""
        truss = self.case.truss
        yield say(f"{topic}-opening", space=truss.dimensions == 3)
        if topic == "joints" and truss.dimensions == 3:
            yield from _cosine_steps(self.case, stages)
        elif topic == "joints" and not self.case.exact_cosines:
            yield say("decimal-cosines")

    def _topic(self, stage: Stage, members_known: bool) -> str:
        if stage.kind == "whole":
            return "reactions"
        if stage.kind == "zero":
            return "zero-members"
        if members_known:
            return "last-reactions"
        if stage.rule == "section":
            return "sections"
        return "bodies" if self.case.truss.rigid else "joints"

    def _lines(self, move: Move) -> list[Say | Line]:
        lines, found = self.solve(move, self.values)
        self.values.update(found)
        if len(found) == 1:
            return [*lines]
        return [*lines[: len(found)], say("solve-together", count=len(found)), *lines[len(found) :]]

    def _boxed(self, move: Move, lines: Sequence[Say | Line]) -> Iterator[Step]:
        count = len(move.unknowns)
        yield from lines[:-count]
        for key, line in zip(move.unknowns, lines[-count:], strict=True):
            assert isinstance(line, Line)
            yield from self._result(key, line) if key in self.asked else [line]

    def _result(self, key: str, line: Line) -> Iterator[Step]:
        self.boxed.add(key)
        value = self.values[key]
        if key.endswith(":n"):
            held = next(held for held in self.case.truss.restraints if held.name == key)
            yield line
            yield from results.components(self.case, held, value)
            return
        last = reached(value, self.case.unit)
        between = [side for side in line.equation.sides[1:] if side not in last]
        answer = results.force_answer(self.case, key, value, between)
        yield replace(answer, lead=line.lead)

    def _zero(self, stage: Stage) -> Say:
        joint, idle = min(stage.part), stage.unknowns
        acting = self.assembly.acting(stage.part)
        members = self.assembly.members_on(stage.part)
        gone = [key for key in members if key in stage.moves[0].needs]
        self.values.update(dict.fromkeys(idle, ZERO))
        return say(
            f"zero-{stage.rule}",
            joint=joint,
            members=idle,
            others=[key for key in members if key not in (*idle, *gone)],
            gone=gone,
            loaded=any(self.case.truss.loads.get(joint, ())),
            held=any(key not in (*members, *stage.moves[0].needs) for key in acting),
            result=Equation((*map(self.case.name, idle), NOUGHT)),
        )

    def _joint(self, stage: Stage) -> list[Step]:
        joint, truss = min(stage.part), self.case.truss
        view = JointBody(truss, joint, self._labels(stage.part), self._arrows(stage.part))
        lines: list[Say | Line] = []
        for move in stage.moves:
            lines += [*self._reasons(stage, move), *self._lines(move)]
        opening = say(
            "at-joint",
            joint=joint,
            unknowns=[*map(self.case.name, stage.unknowns)],
            section=stage.rule == "section",
        )
        if self.case.virtual:
            return [opening, *lines]
        return [StepBeside(StepFigure(view), (opening, *lines))]

    def _all_at_once(self, stage: Stage) -> list[Step]:
        [move] = stage.moves
        count, lines = len(move.unknowns), self._lines(move)
        steps: list[Step] = [say("together", count=count, rigid=bool(self.case.truss.rigid))]
        for balance, line in zip(move.balances, lines, strict=False):
            assert isinstance(line, Line)
            piece = min(balance.part)
            on_body = piece.startswith(":")
            place = words("on-body", body=piece[1:]) if on_body else words("on-joint", joint=piece)
            steps.append(replace(line, remark=place))
        return [*steps, *lines[count:]]

    def _opening(self, stage: Stage) -> Iterator[Say]:
        if stage.kind == "cut":
            cut = self.assembly.members_on(stage.part)
            joints = self.assembly.joints_of(stage.part)
            yield say("cut", members=cut, joints=joints, stuck=stage.rule == "stuck")
        elif stage.kind == "piece":
            unknowns = [*map(self.case.name, stage.unknowns)]
            yield say("at-body", body=self.body_name(stage.part), unknowns=unknowns)
        elif stage.uses_hinges:
            yield say("too-many-reactions", count=len(stage.unknowns))

    def figure(self, stage: Stage) -> StepFigure:
        truss = self.case.truss
        if stage.kind == "whole":
            return StepFigure(FreeBody(truss, self._reactions(stage.part)), words("free-body"))
        axes = [balance.axis for move in stage.moves for balance in move.balances]
        return self.cut_figure(
            stage.part, axes, "cut-figure" if stage.kind == "cut" else "body-figure"
        )

    def cut_figure(
        self, part: Part, axes: Sequence[Axis], caption: str = "cut-figure"
    ) -> StepFigure:
        """The free body of a part, with the moment centres of these axes."""
        centres = {axis.point: axis.centre for axis in axes if axis.centre}
        joints = self.assembly.joints_of(part)
        view = Cut(self.case.truss, joints, self._labels(part), self._arrows(part), centres)
        return StepFigure(view, words(caption))

    def _reasons(self, stage: Stage, move: Move) -> Iterator[Say | Line]:
        for balance in move.balances:
            axis = balance.axis
            if balance.part != stage.part:
                yield say("hinge", joint=axis.point, joints=self.assembly.joints_of(balance.part))
            elif axis.centre:
                yield from centre_steps(self.case, self.assembly, balance)
                yield self.moments_about(balance, self._dropped(balance))
            elif axis.name.startswith("⊥"):
                yield say("resolve-across", member=axis.name[1:], reaction=":" in axis.point)
            elif stage.kind == "cut" and (dropped := self._dropped(balance)):
                yield say("resolve", axis=axis.name, dropped=dropped)
                yield from () if self.case.exact_cosines else [say("decimal-cosines")]
            acting = [*move.unknowns, *(key for key in move.needs if self.values[key])]
            yield from self.lever_arms(balance, acting)

    def _dropped(self, balance: Balance) -> list[Name]:
        """The cut members and unknown reactions that this equation is free of."""
        return [
            self.case.name(key)
            for key, pull in self.assembly.acting(balance.part).items()
            if not balance.axis.share(pull)
            and (key not in self.values or key in self.case.truss.members)
        ]

    def _labels(self, part: Part) -> dict[str, Formula]:
        return {
            key: NOUGHT if key in self.values and not self.values[key] else self.case.name(key)
            for key in self.assembly.members_on(part)
        }

    def _arrows(self, part: Part) -> tuple[Arrow, ...]:
        carried = [j for j, piece in self.assembly.piece_of.items() if piece in part]
        return (*self.case.load_arrows(carried), *self._reactions(part))

    def _reactions(self, part: Part) -> tuple[Arrow, ...]:
        return tuple(
            Arrow(pull.joint, pull.line, self.case.name(key))
            for key, pull in self.assembly.acting(part).items()
            if key not in self.case.truss.members and self.values.get(key, True)
        )

    def _inclined_loads(self) -> Iterator[Step]:
        """One at a joint that also takes some weight was resolved when the two were added."""
        truss = self.case.truss
        for joint in truss.slants:
            if truss.is_as_given(joint):
                yield from resolved(truss, joint)


def _cosine_steps(case: LoadCase, stages: Sequence[Stage]) -> Iterator[Step]:
    """Cosines of the members that lie along no axis, each from the joint that it is found at."""
    truss, unit = case.truss, case.truss.units.length
    starts = {
        name: max(truss.members[name].ends, key=lambda end: end in stage.part)
        for stage in stages
        for name in stage.unknowns
        if stage.kind != "zero" and sum(map(bool, truss.spans.get(name, ()))) > 1
    }
    if not starts:
        return
    spans = {
        name: vectors.minus(truss.joints[truss.members[name].other_end(joint)], truss.joints[joint])
        for name, joint in starts.items()
    }
    rows = Rows(tuple(spans), bool(truss.symbols))
    sides, cosines = [StepColumn(words("measured-from"), "", tuple(starts.values()))], []
    for i, axis in enumerate(truss.axes):
        side = Name(f"Δ{axis}")
        sides.append(rows.column(side, {m: span[i] for m, span in spans.items()}, unit))
        shares = {m: span[i] / truss.lengths[m] for m, span in spans.items()}
        cosines.append(rows.column(Ratio(side, Name("L")), shares))
    yield say("cosines")
    lengths = rows.column(Name("L"), truss.lengths, unit)
    yield from rows.tables([[*sides, lengths, *cosines]], words("cosine-table"))
