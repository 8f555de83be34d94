"""An assignment file that has been edited since issue: what can be taken up, and what cannot."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import timezone
from pathlib import Path
from typing import Any, NamedTuple

from autograder.base.errors import InputError, at, listed, nearest
from autograder.course.assignment import Assignment, read_assignment, read_settings
from autograder.course.due import with_usual_offset
from autograder.course.folder import path_from
from autograder.course.issued import Issued
from autograder.course.results.moves import Logbook
from autograder.course.settings import AskRule, Settings, Table, differences, is_in
from autograder.problems.variants.recipes.choices import mentions
from autograder.problems.variants.recipes.recipe import Recipe
from autograder.problems.variants.source import Source
from autograder.quantities.tolerance import read_tolerance

# The keys of an ask that say how it is marked, and not what is asked.
_MENDABLE = ("tolerance", "near", "weight")


class Amendment(NamedTuple):
    """`notes` say, among other things, which edits could not be taken up."""

    settings: Settings
    notes: tuple[str, ...]


def amendment(
    issued: Issued, rules: Path | None, tolerance: str | None = None, tables: Table | None = None
) -> Amendment:
    """The settings that an edited file and a new tolerance would give. Nothing is written."""
    settings, notes = _from_file(issued, rules, tables) if rules else (issued.settings, ())
    if tolerance is None:
        return Amendment(settings, notes)
    with at("the new tolerance"):
        settings = replace(settings, tolerance=str(read_tolerance(tolerance)))
    return Amendment(settings, (*notes, *_narrower_tolerances(settings)))


def take_up(log: Logbook, settings: Settings, origin: Path | None, reason: str) -> list[str]:
    """Gives what changed, in words."""
    issued = log.issued
    issued.record.set("assignment", settings.stored())
    if origin:
        issued.record.set("origin", path_from(issued.folder, origin))
    if changed := differences(issued.settings, settings):
        why = reason.strip() or (f"edited in {origin.name}" if origin else "")
        log.note(f"changed {listed(changed)}", why)
    return changed


def departures(issued: Issued, assignment: Assignment) -> Iterator[str]:
    """The edits that would change what students were asked."""
    plan = issued.plan
    if assignment.seed not in ("", plan.seed):
        yield "the seed has changed"
    if assignment.settings.groups.casefold() != issued.settings.groups.casefold():
        yield "the groups have changed"
    if len(assignment.sources) != len(plan.sources):
        yield f"its problems have gone from {len(plan.sources)} to {len(assignment.sources)}"
        return
    for number, (old, new) in enumerate(zip(plan.sources, assignment.sources, strict=True), 1):
        if _ask_rules(number, old, new) is None:
            yield f"problem {number} ({new.name}) has changed"


def with_mended_asks(issued: Issued, assignment: Assignment) -> Settings:
    """A problem that has changed in other ways too keeps the mends that it had."""
    rules: list[AskRule] = []
    for number, (old, new) in enumerate(
        zip(issued.plan.sources, assignment.sources, strict=True), 1
    ):
        own = _ask_rules(number, old, new)
        rules += [r for r in issued.settings.ask_rules if r[0] == number] if own is None else own
    return replace(assignment.settings, ask_rules=tuple(rules))


def origin_of(issued: Issued) -> Path | None:
    """The file that the rules last came from, if it is still there."""
    with suppress(OSError, ValueError):
        path = Path(issued.folder, issued.record.setting("origin", "")).resolve()
        if path.is_file():
            return path
    return None


def edited_assignment(issued: Issued) -> Path | None:
    """That file, if it now has other rules.

    They are never taken up unasked: by now the file may be next week's assignment.
    """
    old, path = issued.settings, origin_of(issued)
    if path is None:
        return None
    with suppress(InputError):
        new, _ = _from_file(issued, path, None)
        # A tolerance given by itself, the course's name, the paper and the wording move no mark.
        marking = replace(new, course=old.course, paper=old.paper, wording=old.wording)
        if new.title == old.title and differences(replace(old, tolerance=""), marking):
            return Path(path_from(Path(), path))
    return None


def section_doubts(issued: Issued) -> Iterator[str]:
    sections = sorted({entrant.student.section for entrant in issued.everyone.values()} - {""})
    for name in issued.settings.due_by_section:
        if not any(is_in(section, name) for section in sections):
            if close := nearest(name, sections):
                mend = f'Did you mean "{close}"?'
            elif sections:
                mend = f"The sections are {listed(sections, most=10)}."
            else:
                mend = 'Give the roster a "section" column, and issue it again.'
            yield f'due_by_section names "{name}", but nobody is in that section. {mend}'


def settle_clock(issued: Issued) -> list[str]:
    """Give a date that has no zone the class deadline's offset; or else guess one, and say so."""
    settings = issued.settings
    dues = (settings.due, *map(settings.due_in, settings.due_by_section))
    stated = settings.due.deadline.utcoffset() if settings.due.deadline else None
    offset = None if settings.due.zone else stated
    if stated is None and (due := next((due for due in dues if due.lacks_zone()), None)):
        offset = with_usual_offset(due, issued.record.times()).usual_offset
    if offset != settings.due.usual_offset:
        with issued.record.transaction():
            issued.record.set("usual offset", "" if offset is None else offset.total_seconds())
    if offset is None or stated is not None:
        return []
    return [
        "some submissions give a time zone, but the deadline has none, so it was taken to be in "
        f"{timezone(offset)}, like most of them. To be sure of who is late, put a line such as "
        'timezone = "America/Chicago" in the assignment, and mark by the edited file.'
    ]


def _from_file(issued: Issued, path: Path, tables: Table | None) -> Amendment:
    old, new = issued.settings, read_settings(path, tables)
    if len(new.points) != len(old.points):
        raise InputError(
            f"{path}: it has {len(new.points)} [[problem]] tables, but {len(old.points)} were "
            "issued. Give the assignment file that this folder was made from. To take a problem "
            "out, keep its table and add void = true."
        )
    notes = [f"{path}: {doubt}" for doubt in new.doubts]
    try:
        assignment = read_assignment(path, tables)
    except InputError as error:
        new = replace(new, ask_rules=old.ask_rules)
        notes.append(f"no edit to a problem or its asks was taken up, because of this: {error}")
    else:
        _check_order(issued, assignment, path)
        new = with_mended_asks(issued, assignment)
        if causes := listed(departures(issued, assignment)):
            notes.append(
                f"{path}: since issue, {causes}. That was NOT taken up, as students are marked on "
                "what they were given. Only an ask's tolerance, near and weight can be mended. "
                "If a problem is faulty, make it void or credit everyone."
            )
    return Amendment(replace(new, groups=old.groups), tuple(notes))


def _check_order(issued: Issued, assignment: Assignment, path: Path) -> None:
    old, new = ([s.name for s in sources] for sources in (issued.plan.sources, assignment.sources))
    if old != new and sorted(old) == sorted(new):
        raise InputError(
            f"{path}: its problems are in another order, so their points and rules would go to "
            f"the wrong ones. Put them back as they were issued: {listed(old)}."
        )


def _ask_rules(number: int, old: Source, new: Source) -> list[AskRule] | None:
    """How the asks' marking differs. None if anything else does."""
    if len(old.recipes) != len(new.recipes):
        return None
    rules: list[AskRule] = []
    for was, now in zip(old.recipes, new.recipes, strict=True):
        (problem, before), (edited, after) = _split(was), _split(now)
        if problem != edited:
            return None
        own = [
            (number, was.name, position, key, mended.get(key))
            for position, (given, mended) in enumerate(zip(before, after, strict=True))
            for key in _MENDABLE
            if given.get(key) != mended.get(key)
        ]
        # A sheet knows its problem by name alone, and no longer knows what was drawn for it.
        if own and ([r.name for r in old.recipes].count(was.name) > 1 or _is_drawn(own, now)):
            return None
        rules += own
    return rules


def _is_drawn(rules: list[AskRule], recipe: Recipe) -> bool:
    return any(mentions(str(value)) & set(recipe.choices.values) for *_, value in rules)


def _split(recipe: Recipe) -> tuple[str, list[Mapping[str, Any]]]:
    """What a problem asks, and the keys that say how each of its asks is marked."""
    file = json.loads(recipe.text)
    asks = [file["ask"]] if isinstance(file["ask"], dict) else file["ask"]
    asks = [{key.strip().casefold(): value for key, value in ask.items()} for ask in asks]
    marking = [{key: ask.pop(key) for key in _MENDABLE if key in ask} for ask in asks]
    return json.dumps(file | {"ask": [sorted(ask.items()) for ask in asks]}), list(marking)


def _narrower_tolerances(settings: Settings) -> Iterator[str]:
    for number, table in enumerate(settings.own_marking, 1):
        if any(key.casefold() == "tolerance" for key in table):
            yield f"problem {number} keeps its own tolerance. Edit it, and mark by the edited file."
