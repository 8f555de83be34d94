"""Home: each assignment in the folder, where it stands, and what to do next."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from flask import Blueprint, request

from autograder.base.errors import InputError, at
from autograder.base.resources import TEMPLATES
from autograder.course.folder import RECORD
from autograder.course.ready import COURSES, ready_assignment
from autograder.course.results.standings import UnmarkedError
from autograder.lms.demo import run_demo
from autograder.web.instructor.homework import Homework, issued_in, title_of
from autograder.web.instructor.jobs import Job, Reply
from autograder.web.instructor.replies import go, in_words, job, page
from autograder.web.instructor.sheet_view import class_standings
from autograder.web.instructor.state import workspace
from autograder.web.instructor.toml_files import TomlFile, open_toml, rewritten
from autograder.web.instructor.words import counted
from autograder.web.instructor.workspace import FolderContents, name_from, unused

routes = Blueprint("home", __name__)

_BLANK = TEMPLATES / "web" / "instructor" / "new-assignment.toml"


@dataclass(frozen=True)
class Progress:
    """Where one assignment stands. `step` counts from 1: set, issue, mark, hand back."""

    homework: Homework
    step: int
    state: str
    action: str
    endpoint: str
    attend: bool = False


@routes.get("/")
def home() -> str:
    found = workspace().contents()
    listed, faults = _listed(found)
    trusses = [(title_of(path), workspace().name(path)) for path in found.trusses]
    ready = [ready_assignment(course) for course in COURSES]
    return page(
        "home", listed=listed, faults=faults, trusses=trusses, ready=ready, workspace=workspace()
    )


@routes.post("/new")
def new() -> Reply:
    title = " ".join(request.form.get("title", "").split())
    if not title:
        with at("title"):
            raise InputError('give it a title, such as "Homework 4".')
    blank = open_toml(_BLANK)
    homework = _created(title, title, rewritten(blank.text, blank.tables() | {"title": title}))
    return go(homework.url("setting.bank"))


@routes.post("/ready")
def start_ready() -> Reply:
    ready = ready_assignment(request.form["course"], request.form["units"])
    said = "This is ready to issue as it is, and you can change any of it."
    return go(_created(ready.name, ready.title, ready.text).url("setting.problems"), said)


@routes.post("/demo")
def demo() -> Reply:
    folder = unused(workspace().root / "demo")

    def work(running: Job) -> Reply:
        run_demo(running.course(folder), lambda _: None)
        said = "This is a simulated class, whose work is in and marked. Try the reviews."
        return go(issued_in(folder).url("marking.overview"), said)

    return job(work)


def _created(name: str, title: str, text: str) -> Homework:
    """A new assignment, in a folder of its own."""
    path = unused(workspace().root / name_from(name)) / "assignment.toml"
    TomlFile(path, "", "").save(text, "")
    return Homework(title, path, None)


def _listed(found: FolderContents) -> tuple[list[Progress], list[str]]:
    """The most recently changed first, and what is wrong with any that cannot be opened."""
    listed, faults = [], []
    for folder in found.issued:
        try:
            listed.append(_issued_progress(issued_in(folder)))
        except InputError as error:
            faults.append(in_words(error))
    issued_files = {one.homework.file for one in listed}
    drafts = (path for path in found.assignments if path not in issued_files)
    listed += (_draft_progress(Homework(title_of(path), path, None)) for path in drafts)
    return sorted(listed, key=lambda one: -_changed(one.homework).stat().st_mtime), faults


def _changed(homework: Homework) -> Path:
    return homework.folder / RECORD if homework.folder else homework.assignment_file().path


def _draft_progress(homework: Homework) -> Progress:
    try:
        problems = len(homework.tables()["problem"])
    except InputError:
        return Progress(homework, 1, "Its file has a slip", "Mend it", "setting.problems", True)
    if not problems:
        return Progress(homework, 1, "No problems yet", "Choose problems", "setting.bank")
    state = f"{counted(problems, 'problem')}, not issued yet"
    return Progress(homework, 2, state, "Issue it", "issuing.overview")


def _issued_progress(homework: Homework) -> Progress:
    try:
        with homework.opened() as issued:
            standings = class_standings(issued)
    except UnmarkedError:
        return Progress(
            homework, 3, "Its marks are out of date", "Mark it again", "marking.overview"
        )
    count = Counter(standing.status for standing in standings)
    if count["missing"] == len(standings):
        state = f"Issued to {counted(len(standings), 'student')}, and no work is in yet"
        return Progress(homework, 3, state, "Mark the work", "marking.overview")
    state = f"{count['graded']:,} of {len(standings):,} marked"
    if count["review"]:
        state += f", and {count['review']:,} waiting for you"
        return Progress(homework, 3, state, "Settle the reviews", "reviews.queue", True)
    return Progress(homework, 4, state, "Hand it back", "handing_back.overview")
