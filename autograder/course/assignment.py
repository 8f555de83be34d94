"""The assignment file: which problems to set, for how many points, marked how."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, cast, get_args

from autograder.base.errors import InputError, at
from autograder.base.keys import (
    FLAG,
    TEXT,
    Entries,
    Key,
    Keys,
    as_list,
    as_text,
    shown,
    table_schema,
)
from autograder.base.limits import MOST_PROBLEMS, at_most
from autograder.base.text import read_toml, telling_guesses
from autograder.course.due import read_date, read_due, read_zone
from autograder.course.online.rules import ONLINE_KEYS, OnlineRules, read_online
from autograder.course.settings import Paper, Settings, Table, read_points
from autograder.grading.rules import MARKING_KEYS, read_rules
from autograder.problems.variants.source import SOURCE_KEYS, Source, load_source
from autograder.wording import STANDARD, Wording, read_wording

_USUAL_POINTS = 10
_LONGEST_HEADING = 200

PROBLEM_KEYS: Keys = {
    **SOURCE_KEYS,
    "use": replace(SOURCE_KEYS["use"], mistaken_for="file name path truss source bank"),
    "points": Key(
        f"What the problem is worth; {_USUAL_POINTS} by default.",
        {"type": "number", "exclusiveMinimum": 0},
        "marks score weight pts worth",
    ),
    "marking": Key("Marking rules for this problem alone.", table_schema(MARKING_KEYS)),
    "void": Key(
        "true takes it out of the score and the total. It keeps its number.",
        FLAG,
        "cancel cancelled drop dropped skip",
    ),
    "bonus": Key("true counts it in the score, but not in the total.", FLAG, "extra extra-credit"),
}
ASSIGNMENT_KEYS: Keys = {
    "title": Key('The heading of every sheet, such as "Homework 4".', TEXT),
    "course": Key("The course's name, printed above the title.", TEXT),
    "due": Key(
        "The deadline, such as 2027-03-02 17:00:00. Words are printed as they are.",
        TEXT,
        "deadline date due-date",
    ),
    "timezone": Key(
        'The zone of every time that gives none, such as "America/Chicago".',
        TEXT,
        "time-zone zone tz",
    ),
    "due_by_section": Key(
        "A deadline for each section of the roster, such as { Thu = 2027-03-18 12:00:00 }.",
        {"type": "object", "additionalProperties": TEXT},
        "sections section",
    ),
    "groups": Key(
        'The roster column whose members share one sheet and one mark, such as "Team".',
        TEXT,
        "team teams",
    ),
    "seed": Key(
        "Any secret. The same seed gives the same problems; by default a random one is made.",
        {"type": ["string", "integer"]},
    ),
    "paper": Key("The paper size: A4 (the default) or Letter.", {"enum": list(get_args(Paper))}),
    "wording": Key("A folder of your own wording files, as a path from this file.", TEXT),
    "marking": Key(
        "The marking rules for every problem.", table_schema(MARKING_KEYS), "grading rules marks"
    ),
    "online": Key("How live homework behaves.", table_schema(ONLINE_KEYS), "serve live"),
    "problem": Key(
        'A [[problem]] table for each problem, with a line such as use = "pratt-bridge".',
        {"type": "array", "items": table_schema(PROBLEM_KEYS), "minItems": 1},
        "question questions exercise task",
    ),
}


@dataclass(frozen=True)
class Assignment:
    """An empty `seed` leaves it to the record. `path` is the file that this was read from."""

    settings: Settings
    sources: tuple[Source, ...]
    seed: str = ""
    path: Path | None = None
    notes: tuple[str, ...] = ()


def read_assignment(path: Path, tables: Table | None = None) -> Assignment:
    """`tables` stand in for what the file holds, as for edits that are not saved yet."""
    doubts: list[str] = []
    with telling_guesses(doubts.append):
        assignment = _assignment(path, read_toml(path) if tables is None else tables)
    return replace(assignment, notes=(*doubts, *assignment.notes))


def _assignment(path: Path, tables: Table) -> Assignment:
    with at(path):
        file, problems = _entries(tables)
        settings, sources = _settings(file, problems, path), []
        for number, problem in enumerate(problems, 1):
            entry = {key: value for key, value in problem.values.items() if key in SOURCE_KEYS}
            with at(f"[[problem]] {number}"):
                sources.append(load_source(entry, path.parent))
        notes = tuple(f"{path}: {doubt}" for doubt in settings.doubts)
        return Assignment(settings, tuple(sources), file.text("seed"), path, notes)


def read_settings(path: Path, tables: Table | None = None) -> Settings:
    """All but the problems, whose files need not be at hand."""
    tables = read_toml(path) if tables is None else tables
    with at(path):
        return _settings(*_entries(tables), path)


def is_assignment(path: Path) -> bool:
    try:
        with telling_guesses(str):  # It is told when the file is read in earnest.
            tables = read_toml(path)
    except InputError:
        return False
    return "problem" in tables and not _is_truss(tables)


def _is_truss(tables: Mapping[str, Any]) -> bool:
    return "joints" in tables or "shape" in tables


def _entries(tables: Mapping[str, Any]) -> tuple[Entries, list[Entries]]:
    if _is_truss(tables):
        raise InputError(
            "this is a truss file, not an assignment. Name it in an assignment's [[problem]] "
            "table, with `use`. `autograder new` writes an assignment to start from."
        )
    _check_places(tables, ASSIGNMENT_KEYS, "at the top of the file")
    file = Entries(tables, ASSIGNMENT_KEYS)
    written = file.need("problem")
    with at("[[problem]]"):
        listed = [written] if isinstance(written, Mapping) else as_list(written)
    if not listed:
        raise InputError("there are no problems. Add a [[problem]] table for each.")
    at_most(len(listed), MOST_PROBLEMS, "problems", "Split the assignment.")
    problems = []
    for number, table in enumerate(listed, 1):
        with at(f"[[problem]] {number}"):
            _check_places(table, PROBLEM_KEYS, "in a problem")
            problems.append(Entries(table, PROBLEM_KEYS))
    return file, problems


def _check_places(table: object, own: Keys, place: str) -> None:
    """A line belongs to the [table] above it, which a newcomer to TOML does not expect."""
    homes = (
        (ASSIGNMENT_KEYS, "Move it to the top of the file, above every [table]."),
        (MARKING_KEYS, "Put it under [marking], or under [problem.marking] for one problem alone."),
        (PROBLEM_KEYS, "Put it under each [[problem]] that it is for."),
        (ONLINE_KEYS, "Put it under [online]."),
    )
    for key in table if isinstance(table, Mapping) else ():
        for keys, mend in homes:
            if key in keys and key not in own:
                raise InputError(f'"{key}" does not belong {place}. {mend}')


def _settings(file: Entries, problems: list[Entries], path: Path) -> Settings:
    points, own_marking, void, bonus = [], [], [], []
    for number, problem in enumerate(problems, 1):
        with at(f"[[problem]] {number}"):
            own_marking.append(_marking(problem))
            points.append(_points(problem.get("points", _USUAL_POINTS)))
            if problem.flag("void"):
                void.append(number)
            if problem.flag("bonus"):
                bonus.append(number)
    if len({*void, *bonus}) == len(problems):
        raise InputError(
            "every problem is void or a bonus, so the total would be zero. Let one of them count."
        )
    written_zone = file.text("timezone")
    with at("timezone"):
        zone = read_zone(written_zone)
    with at("due"):
        due = read_due(file.get("due", ""), zone)
    return Settings(
        title=_heading(file, "title") or path.stem,
        points=tuple(points),
        own_marking=tuple(own_marking),
        marking=_marking(file),
        course=_heading(file, "course"),
        due=due,
        paper=cast(Paper, file.choice("paper", get_args(Paper), "A4")),
        wording=_wording(file, path.parent),
        due_by_section=_section_dates(file, zone),
        groups=file.text("groups"),
        void=tuple(void),
        bonus=tuple(bonus),
        online=_online(file),
    )


def _section_dates(file: Entries, zone: str) -> dict[str, str]:
    dates = {}
    for section, written in file.table("due_by_section").items():
        with at(f"due_by_section: {section}"):
            dates[section] = read_date(written, zone).written
    return dates


def _heading(file: Entries, key: str) -> str:
    text = file.text(key)
    at_most(len(text), _LONGEST_HEADING, f"characters in the {key}", "Shorten it.")
    return text


def _points(written: object) -> Fraction:
    with at("points"):
        if not (points := read_points(as_text(written))):
            raise InputError(f"{shown(written)} is not above zero. Write a number such as 10.")
    return points


def _marking(entries: Entries) -> Table:
    """Checked now, then kept as the plain JSON that the record will give back."""
    table = entries.table("marking")
    with at("[marking]"):
        _check_places(table, MARKING_KEYS, "among the marking rules")
        read_rules(table)
    return dict(json.loads(json.dumps(table, default=str)))


def _online(file: Entries) -> OnlineRules:
    table = file.table("online")
    with at("[online]"):
        _check_places(table, ONLINE_KEYS, "among the online settings")
        return read_online(table)


def _wording(file: Entries, beside: Path) -> Wording:
    if not file.text("wording"):
        return STANDARD
    folder = beside / file.text("wording").replace("\\", "/")
    with at("wording"):
        if not folder.is_dir():
            raise InputError(f"there is no folder {folder}. Give its path from this file.")
        return read_wording(folder)
