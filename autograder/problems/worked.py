"""The whole worked solution of a problem: the working that its asks need, and no more."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from autograder.asks.ask import Ask
from autograder.asks.kinds.deflection import DeflectionAsk
from autograder.asks.movement import usual_method
from autograder.mechanics import vectors
from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.truss import Truss
from autograder.problems.answers import Solved
from autograder.quantities import surds
from autograder.quantities.budget import limited_algebra
from autograder.quantities.number import Number, TooIntricateError, number
from autograder.quantities.surds import Surd
from autograder.working import results
from autograder.working.case import real_case, values_of
from autograder.working.checks import equilibrium_check
from autograder.working.notation import say, words
from autograder.working.real_forces import BY_DISPLACEMENTS, Wanted, all_of
from autograder.working.statics.counters import slack_checks
from autograder.working.statics.determinacy import determinacy
from autograder.working.statics.equations import EquationWriter
from autograder.working.steps import Say, Section, Step, StepFigure
from autograder.working.views import Cut, FreeBody
from autograder.working.writer import SolutionWriter

# Past these sizes nobody would work by hand, and only the results are given.
MOST_WORKED_MEMBERS = 60
MOST_WORKED_REDUNDANTS = 12
# Equations solved together in more square roots than this have no short exact answer.
_MOST_ROOTS = 2
_HEADINGS = (("right", "left"), ("up", "down"), ("", ""))


def worked(solved: Solved) -> tuple[Section, ...]:
    """With no asks: the reactions, the forces and the displacements. Any check is last."""
    if not solved.problem.needs_solution:
        return solved.problem.asks[0].without_solution(solved.truss)
    if len(solved.truss.members) > MOST_WORKED_MEMBERS:
        return _results_only(solved, say("too-many-members", most=MOST_WORKED_MEMBERS))
    if solved.solution.degree > MOST_WORKED_REDUNDANTS:
        return _results_only(solved, say("too-many-redundants", most=MOST_WORKED_REDUNDANTS))
    try:
        with limited_algebra():
            return _in_full(solved)
    except TooIntricateError:
        return _results_only(solved, say("too-intricate"))


def _in_full(solved: Solved) -> tuple[Section, ...]:
    asks = _with_their_steps(solved.problem.asks) or _largest_deflection(solved.solution)
    truss = _for_working(solved, asks)
    taut = truss.without(solved.solution.slack)
    writer = SolutionWriter(taut, solved, _wanted(solved, truss, asks))
    groups: dict[str, list[Ask]] = {}
    for ask in sorted(asks, key=lambda ask: ask.worked_last):
        groups.setdefault(ask.worked_with or ask.find, []).append(ask)
    for group in groups.values():
        group[0].write_working(group, writer)
    if asks and not solved.problem.asks:
        tables = results.displacement_table(solved.solution)
        writer.sections.append(
            Section(words("displacements"), (say("displacements-opening"), *tables))
        )
    return tuple(_dimensioned(section, solved.truss) for section in _with_checks(writer))


def _with_checks(writer: SolutionWriter) -> list[Section]:
    """Where nothing can be checked by hand there is no check."""
    solution = writer.analysis.solution
    checks = (
        *(writer.force_checks or writer.unit_check()),
        *slack_checks(writer.analysis),
        *writer.checks,
    )
    if not checks:
        idle = writer.wanted.members and not (any(solution.forces.values()) or solution.truss.loads)
        if not idle:
            return writer.sections
        checks = (say("check-nothing"),)
    return [*writer.sections, Section(words("check"), checks)]


def _with_their_steps(asks: tuple[Ask, ...]) -> tuple[Ask, ...]:
    """First, any that these build on and that are not asked anyway."""

    def question(ask: Ask) -> object:
        return ask.find, ask.as_table() | {"id": "", "working": False}

    asked = [*map(question, asks)]
    return (*(step for ask in asks for step in ask.builds_on if question(step) not in asked), *asks)


def _results_only(solved: Solved, reason: Say) -> tuple[Section, ...]:
    truss, solution = solved.truss, solved.solution
    wanted = _wanted(solved, truss, solved.problem.asks)
    case, values, assembly = real_case(truss), values_of(truss, solution), Assembly(truss)
    steps: list[Step] = [reason]
    steps += results.reaction_answers(case, values, truss.restraints) if wanted.reactions else []
    steps += results.force_answers(case, values, wanted.members)
    steps += results.displacement_table(solution) if not solved.problem.asks else []
    steps += [step for fields in solved.parts for step in fields[0].ask.results(solved, fields)]
    sections = [
        determinacy(Assembly(truss.without(solution.slack)), solution),
        Section(words("results"), tuple(steps)),
    ]
    with suppress(TooIntricateError), limited_algebra():
        if check := equilibrium_check(EquationWriter(case, assembly), (), values):
            sections.append(Section(words("check"), tuple(check)))
    return tuple(sections)


def _wanted(solved: Solved, truss: Truss, asks: Sequence[Ask]) -> Wanted:
    unasked = [] if solved.problem.asks else [Wanted(tuple(truss.members), reactions=True)]
    return all_of([*unasked, *(ask.wanted(truss) for ask in asks)])


def _largest_deflection(solution: TrussSolution) -> tuple[Ask, ...]:
    """With nothing asked, one displacement is worked out as a pattern for the rest."""
    truss = solution.truss
    parts = [
        (u.sample(), j, i)
        for j, move in solution.displacements.items()
        for i, u in enumerate(move)
        if u and solution.is_fixed(j, i)
    ]
    if not parts:
        return ()
    size, joint, axis = max(parts, key=lambda part: round(abs(part[0]), 14))
    direction = vectors.scaled(vectors.along(axis, truss.dimensions), -1 if size < 0 else 1)
    return (DeflectionAsk(joint, direction, _HEADINGS[axis][size < 0], method=usual_method(truss)),)


def _for_working(solved: Solved, asks: Sequence[Ask]) -> Truss:
    """The truss in floats, where exact working would be slow and none of it would be printed."""
    truss, solution = solved.truss, solved.solution
    if truss.symbols:
        return truss
    forms = [length.form for length in truss.lengths.values()]
    roots = surds.independent_roots(n for f in forms if isinstance(f, Surd) for n, _ in f.terms)
    together = solution.degree or any(ask.method in BY_DISPLACEMENTS for ask in asks)
    tidy = all(isinstance(form, Surd) for form in forms) and not (together and roots > _MOST_ROOTS)
    if tidy and not solution.numeric:
        return truss
    return replace(truss, joints={j: tuple(map(_rough, at)) for j, at in truss.joints.items()})


def _dimensioned(section: Section, truss: Truss) -> Section:
    """Free bodies are drawn from the truss as given: one in floats has no dimensions to print."""
    steps = (
        replace(step, view=replace(step.view, truss=truss))
        if isinstance(step, StepFigure) and isinstance(step.view, FreeBody | Cut)
        else step
        for step in section.steps
    )
    return replace(section, steps=tuple(steps))


def _rough(value: Number) -> Number:
    return number(float(value))
