"""An influence line, worked as a book does: one cut, with the unit load at each joint in turn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from autograder.mechanics.free_bodies.bodies import Assembly, Stage
from autograder.mechanics.free_bodies.order import by_sections
from autograder.mechanics.influence import InfluenceLine
from autograder.quantities import display
from autograder.quantities.formula import Formula, Name
from autograder.quantities.number import Number
from autograder.quantities.plain import plain
from autograder.working.case import LoadCase, values_of
from autograder.working.force_writer import ForceWriter
from autograder.working.notation import LONG_FIGURE, NOUGHT, equation, reached, say, words
from autograder.working.statics.stages import Statics
from autograder.working.steps import BoxedResult, Line, Say, Step, StepColumn, StepFigure
from autograder.working.tables import Rows
from autograder.working.views import Influence

_MOST_WORKED_JOINTS = 9
_LONGEST_EXACT = 7


def ordinate_name(member: str, joint: str) -> Name:
    return Name("η", f"{member},{joint}")


def influence_steps(writer: ForceWriter, line: InfluenceLine) -> Iterator[Step]:
    again = any(section.title.key == "working.influence" for section in writer.sections)
    rule = "influence-again" if again else "influence-rule"
    yield say(rule, member=line.member, n=Name("n", line.member), eta=Name("η"))
    if writer.determinate:
        yield from _by_statics(writer, line)
    else:
        yield from _by_least_work(writer, line)
    yield from influence_results(line)


def influence_results(line: InfluenceLine) -> Iterator[Step]:
    name, values = Name("η", line.member), line.ordinates
    if any(values.values()):
        rows = Rows(line.deck, bool(line.truss.symbols), "load-at")
        columns = [] if rows.symbolic else _exact_column([*values.values()])
        caption = words("ordinates-table", member=line.member)
        yield from rows.tables([[*columns, rows.column(name, values)]], caption)
    else:
        yield BoxedResult(equation(name, NOUGHT), words("no-ordinates"))
    yield StepFigure(Influence(line), words("influence-figure", member=line.member))


def _exact_column(values: Sequence[Number]) -> list[StepColumn]:
    """Where every ordinate has a short exact form, and some decimal falls short of it."""
    cells = tuple(map(display.exact, values))
    # A value with no short form is printed as a decimal, which this column must not call exact.
    texts = [plain(cell) for cell in cells]
    short = all(v.exact for v in values) and all(
        len(t) <= _LONGEST_EXACT and "." not in t and not LONG_FIGURE.search(t) for t in texts
    )
    rounded = any(len(display.result(value)) > 1 for value in values)
    return [StepColumn(words("exact-force"), "", cells)] if short and rounded else []


def _by_statics(writer: ForceWriter, line: InfluenceLine) -> Iterator[Step]:
    """The free bodies are chosen with every deck joint loaded, so they serve each position."""
    worked, member, first = replace(line, truss=writer.truss), line.member, line.peak
    stages = by_sections(Assembly(worked.loaded_at(*line.deck)), [member], [member])
    statics = _statics(worked, first)
    reactions = [key for stage in stages if stage.kind == "whole" for key in stage.unknowns]
    table = list(_table(line, [(statics.case.name(key), key) for key in reactions]))
    tabled_above = bool(table) and not writer.unless_shown(table)
    yield say("influence-first", joint=first)
    for stage in stages:
        steps = statics.steps(stage)
        if stage.kind == "cut":
            steps.insert(1, statics.figure(stage))
        if tabled_above and stage.kind == "whole":
            steps = [say("influence-reactions", known=_reactions(statics, [stage]))]
        yield from steps
    others = [joint for joint in line.deck if joint != first]
    yield say("influence-others", reactions=bool(reactions) and not tabled_above)
    yield from [] if tabled_above else table
    if len(line.deck) <= _MOST_WORKED_JOINTS and all(s.kind != "together" for s in stages):
        for joint in others:
            yield from _again(worked, joint, stages)


def _statics(line: InfluenceLine, joint: str) -> Statics:
    truss = line.loaded_at(joint)
    return Statics(LoadCase(truss, "", virtual=True), Assembly(truss))


def _again(line: InfluenceLine, joint: str, stages: Sequence[Stage]) -> Iterator[Step]:
    """The same equations for another position, but for the reactions', which are tabled."""
    statics, steps = _statics(line, joint), list[Step]()
    for stage in stages:
        own = statics.steps(stage)
        lines = [step for step in own if isinstance(step, Line)] if stage.kind != "whole" else []
        # A lever arm is the same wherever the load is.
        steps += [step for step in lines if _letter_of(step) != "d"]
    if steps:
        yield say("influence-at", joint=joint, known=_reactions(statics, stages))
        yield from steps


def _reactions(statics: Statics, stages: Sequence[Stage]) -> list[Formula]:
    """Those that these stages found, and that are not zero."""
    return [
        equation(statics.case.name(key), *reached(statics.values[key], "")[-1:])
        for stage in stages
        for key in stage.unknowns
        if stage.kind == "whole" and statics.values[key]
    ]


def _letter_of(line: Line) -> str:
    left = line.equation.sides[0]
    return left.letter if isinstance(left, Name) else ""


def _by_least_work(writer: ForceWriter, line: InfluenceLine) -> Iterator[Step]:
    first, case = line.peak, LoadCase(writer.truss, "", virtual=True)
    yield say("influence-whole", joint=first, base=Name("n", "0"))
    loaded = replace(line, truss=writer.truss).loaded_at(first)
    for step in writer.unit_forces(replace(case, truss=loaded))[0]:
        # That sentence is of the problem's own loads, and there may be none.
        if isinstance(step, Say) and step.words.key == "working.superpose":
            yield say("influence-superpose", **step.words.values)
        else:
            yield step
    yield say("influence-redundants")
    keys = dict.fromkeys([*writer.released.redundants, line.member])
    yield from _table(line, [(case.name(key), key) for key in keys])


def _table(line: InfluenceLine, forces: Sequence[tuple[Formula, str]]) -> Iterator[Step]:
    """These forces, for each position of the load."""
    rows = Rows(line.deck, bool(line.truss.symbols), "load-at")
    values = {joint: values_of(line.truss, own) for joint, own in line.solutions.items()}
    columns = [
        [rows.column(name, {joint: values[joint][key] for joint in line.deck})]
        for name, key in forces
    ]
    yield from rows.tables(columns, words("influence-table"))
