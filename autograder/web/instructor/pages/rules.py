"""Dates and marking rules. After issue, a change first shows whose score it would move."""

import zoneinfo
from functools import cache

from flask import Blueprint, request

from autograder.base.text import parse_toml
from autograder.course.amending import edited_assignment
from autograder.course.assignment import read_settings
from autograder.grading.diagnosis.mistakes import MISTAKES
from autograder.web.instructor.homework import Homework, current
from autograder.web.instructor.jobs import Job, Reply
from autograder.web.instructor.pages.setting import listed_problems
from autograder.web.instructor.replies import go, job, page
from autograder.web.instructor.rules_form import form_of, with_form
from autograder.web.instructor.state import workspace
from autograder.web.instructor.toml_files import Tables
from autograder.web.instructor.words import moved_text
from autograder.wording import STANDARD, phrase

routes = Blueprint("rules", __name__, url_prefix="/rules")


@routes.get("")
def form() -> str:
    homework = current()
    stamp, tables = homework.assignment_file().stamp, homework.tables()
    shown = form_of(tables)
    sections = {name[len("section.") : -len(".day")] for name in shown if _is_section(name)}
    edited, tolerance = False, ""
    if homework.folder:
        workspace().check_paths(tables, homework.assignment_file().path.parent)
        with homework.opened() as issued:
            own = {entrant.student.section for entrant in issued.entrants.values()} - {""}
            edited, tolerance = bool(edited_assignment(issued)), issued.settings.tolerance
        sections |= own if len(own) > 1 else set()
    return page(
        "rules",
        homework=homework,
        stamp=stamp,
        form=shown,
        due_in_words="" if shown["due.day"] else tables.get("due", ""),
        problems=tables["problem"],
        titles=[one.title for one in listed_problems(homework)],
        sections=sorted(sections),
        mistakes={id: STANDARD.text(phrase(f"marks.{id}-title")) for id in MISTAKES},
        zones=_zones(),
        edited=edited,
        other_tolerance=tolerance,
    )


@routes.post("")
def save() -> Reply:
    homework = current()
    tables = with_form(homework.tables(), request.form)
    checked = _checked(homework, tables)
    if homework.folder is None:
        homework.save(tables, request.form["stamp"])
        doubts = read_settings(homework.assignment_file().path, checked).doubts
        return go(homework.url("setting.problems"), "Saved the dates and rules.", warnings=doubts)
    homework.assignment_file().check_unchanged(request.form["stamp"])
    if "apply" in request.form:
        return job(lambda running: _apply(running, homework, tables))
    return job(lambda running: _preview(running, homework, checked))


def _checked(homework: Homework, tables: Tables) -> Tables:
    """As the library would read them, once they were saved."""
    path, read = homework.assignment_file().path, parse_toml(homework.text_with(tables))
    workspace().check_paths(read, path.parent)
    # The rules may be set before any problem is chosen.
    read.setdefault("problem", [{}])
    read_settings(path, read)
    return read


def _preview(running: Job, homework: Homework, tables: Tables) -> Reply:
    course = running.course(homework.course.folder)
    moved = course.preview(homework.file, tables=tables)
    with homework.opened() as issued:
        before, after = issued.out_of, read_settings(homework.assignment_file().path, tables).out_of
    values = {"moved": moved, "names": homework.names(), "before": before, "after": after}
    return {"html": page("parts/moved", warnings=running.warnings, **values)}


def _apply(running: Job, homework: Homework, tables: Tables) -> Reply:
    homework.save(tables, request.form["stamp"])
    course = running.course(homework.course.folder)
    reason = request.form.get("reason", "").strip() or "changed in the app"
    results = course.grade(rules=homework.file, reason=reason, pdf=False)
    said = f"The new rules are in force. {moved_text(results.moved, homework.names())}"
    return go(homework.url("marking.overview"), said, warnings=running.warnings)


def _is_section(name: str) -> bool:
    return name.startswith("section.") and name.endswith(".day")


@cache
def _zones() -> list[str]:
    return sorted(zone for zone in zoneinfo.available_timezones() if "/" in zone)
