"""Set: which problems an assignment has, in what order and for how many points."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from flask import Blueprint, Response, abort, request

from autograder.base.errors import InputError, at
from autograder.base.text import parse_toml
from autograder.course.assignment import read_assignment, read_settings
from autograder.course.folder import path_from
from autograder.course.settings import Settings
from autograder.problems.variants import catalogue
from autograder.problems.variants.recipes.keys import DIFFICULTIES
from autograder.problems.variants.source import Source, open_recipe
from autograder.web.instructor.homework import Homework, current, title_of
from autograder.web.instructor.jobs import Reply
from autograder.web.instructor.problem_view import ask_name, checked, source_of, thumbnail
from autograder.web.instructor.replies import go, in_words, page
from autograder.web.instructor.rules_form import USUAL_POINTS, with_form
from autograder.web.instructor.state import workspace
from autograder.web.instructor.toml_files import Tables, TomlFile, rewritten, tables_of
from autograder.web.instructor.workspace import unused

routes = Blueprint("setting", __name__, url_prefix="/set")


@dataclass(frozen=True)
class ListedProblem:
    """`file` names the instructor's own truss file, if it is one. `fault` is why it is unusable."""

    title: str
    points: object
    asks: tuple[str, ...] = ()
    file: str = ""
    fault: str = ""


@routes.get("")
def problems() -> str:
    homework = current()
    if homework.folder:
        with homework.opened() as issued:
            settings = issued.settings
        listed = listed_problems(homework)
        return page("set", homework=homework, listed=listed, settings=settings, fault="", stamp="")
    file = homework.assignment_file()
    try:
        tables = homework.tables()
    except InputError as error:
        return page("text", homework=homework, file=file, fault=in_words(error))
    listed = listed_problems(homework)
    read, fault = _settings(file.path, tables)
    values = {"listed": listed, "settings": read, "fault": fault, "stamp": file.stamp}
    return page("set", homework=homework, **values)


@routes.post("")
def rearrange() -> Reply:
    """Saves the points, and does what the button that was pressed says."""
    homework, written = draft()
    tables = with_form(written, request.form)
    entries = tables["problem"]
    for action in ("remove", "up", "down"):
        if action in request.form:
            index = problem_index(request.form[action], entries)
            entry = entries.pop(index)
            if action != "remove":
                entries.insert(max(0, index - 1) if action == "up" else index + 1, entry)
    stamp = homework.save(tables, request.form["stamp"])
    if request.form.keys() & {"remove", "up", "down"}:
        return go(homework.url(".problems"))
    settings, _ = _settings(homework.assignment_file().path, tables)
    return {"stamp": stamp, "html": page("parts/total", settings=settings, saved=True)}


@routes.get("/bank")
def bank() -> str:
    homework, tables = draft()
    file, entries = homework.assignment_file(), catalogue.entries()
    own = {path_from(file.path.parent, p): title_of(p) for p in workspace().contents().trusses}
    return page(
        "bank",
        homework=homework,
        entries=entries,
        own=own,
        topics=_topics_in(entries),
        difficulties=DIFFICULTIES,
        chosen=[entry.get("use") for entry in tables["problem"]],
        stamp=file.stamp,
    )


@routes.post("/bank")
def add() -> Reply:
    homework, tables = draft()
    names = request.form.getlist("use")
    if not names:
        raise InputError("tick at least one problem first.")
    if request.form.get("pooled") and len(names) > 1:
        entries: list[Tables] = [{"pool": names}]
    else:
        entries = [{"use": name} for name in names]
    for entry in entries:
        if request.form.get("units") == "US" and set(names) <= catalogue.paths().keys():
            entry["units"] = "US"
        source_of(entry, homework.assignment_file().path.parent)
        tables["problem"].append(entry | {"points": USUAL_POINTS})
    homework.save(tables, request.form["stamp"])
    return go(homework.url(".problems"))


@routes.get("/picture")
def picture() -> Response:
    """Of an entry in the bank, of one of the instructor's files, or of an assignment's problem."""
    if (use := request.args.get("use", "")) in catalogue.paths():
        recipe = open_recipe(str(catalogue.paths()[use]))
    elif use:
        recipe = open_recipe(str(workspace().path(use, current().assignment_file().path.parent)))
    else:
        recipe = _source(current(), request.args.get("problem", "")).recipes[0]
    return Response(thumbnail(recipe), mimetype="image/svg+xml")


@routes.get("/text")
def text() -> str:
    homework = current()
    return page("text", homework=homework, file=homework.assignment_file(), fault="")


@routes.post("/text")
def save_text() -> Reply:
    homework, written = current(), request.form["text"].replace("\r\n", "\n")
    file = homework.assignment_file()
    with at("text"):
        tables = tables_of(written)
        workspace().check_paths(tables, file.path.parent)
        title = read_assignment(file.path, parse_toml(written)).settings.title
        # The title is what ties an issued folder to its file.
        if homework.folder and title != homework.title:
            raise InputError("leave the title as it was, and change it under Dates and rules.")
    file.save(written, request.form["stamp"])
    return go(homework.url("rules.form" if homework.folder else ".problems"), "Saved.")


@routes.post("/copy")
def copy() -> Reply:
    """Beside the original, so that the paths in it still hold."""
    homework = current()
    file, tables = homework.assignment_file(), homework.tables()
    title, path = f"{homework.title} (copy)", unused(file.path)
    # With the same seed, students would get the problems whose solutions they may have seen.
    tables.pop("seed", None)
    TomlFile(path, "", "").save(rewritten(file.text, tables | {"title": title}), "")
    said = "This is a copy, which you can change and issue. The original is as it was."
    return go(Homework(title, path, None).url(".problems"), said)


def draft() -> tuple[Homework, Tables]:
    """The homework that the address names, whose problems may still change, and its file."""
    homework = current()
    if homework.folder:
        raise InputError(
            f'"{homework.title}" has been issued, and an issued problem never changes. '
            "Make a copy of it under Set, and change that."
        )
    return homework, homework.tables()


def listed_problems(homework: Homework) -> list[ListedProblem]:
    """As they were issued, or else as the file has them."""
    if homework.folder:
        with homework.opened() as issued:
            pairs = zip(issued.plan.sources, issued.settings.points, strict=True)
            return [_listed(*pair) for pair in pairs]
    folder = homework.assignment_file().path.parent
    return [_drafted(entry, folder) for entry in homework.tables()["problem"]]


def problem_index(number: str, problems: list[Tables] | tuple[Source, ...]) -> int:
    if number not in [str(n) for n in range(1, len(problems) + 1)]:
        abort(404, "The assignment has no such problem now. Reload its page.")
    return int(number) - 1


def _topics_in(entries: tuple[catalogue.Entry, ...]) -> dict[str, list[str]]:
    """By heading. The first heading is the courses."""
    used = {topic for entry in entries for topic in entry.topics}
    return {head: [t for t in topics if t in used] for head, topics in catalogue.TOPICS.items()}


def _source(homework: Homework, number: str) -> Source:
    if homework.folder:
        with homework.opened() as issued:
            return issued.plan.sources[problem_index(number, issued.plan.sources)]
    entries = homework.tables()["problem"]
    folder = homework.assignment_file().path.parent
    return source_of(entries[problem_index(number, entries)], folder)


def _drafted(entry: Tables, folder: Path) -> ListedProblem:
    points, file = entry.get("points", USUAL_POINTS), ""
    for name in (entry.get("use"), f"{entry.get('use')}.toml"):
        if workspace().holds(path := folder / str(name)) and path.is_file():
            file = workspace().name(path.resolve())
    try:
        return _listed(checked(source_of(entry, folder)), points, file)
    except InputError as error:
        return ListedProblem(str(entry.get("use", "A pool")), points, (), file, in_words(error))


def _listed(source: Source, points: Fraction | object, file: str = "") -> ListedProblem:
    files = [recipe.file for recipe in source.recipes]
    titles = (own.text("title") or r.name for own, r in zip(files, source.recipes, strict=True))
    written = files[0].get("ask")
    asks = [
        ask_name(ask.get("find")) for ask in (written if isinstance(written, list) else [written])
    ]
    return ListedProblem(", or ".join(titles), points, tuple(dict.fromkeys(asks)), file)


def _settings(path: Path, tables: Tables) -> tuple[Settings | None, str]:
    """Or else why they cannot be read."""
    try:
        workspace().check_paths({"wording": tables.get("wording", "")}, path.parent)
        return read_settings(path) if tables["problem"] else None, ""
    except InputError as error:
        return None, in_words(error)
