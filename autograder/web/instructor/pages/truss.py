"""Draw a truss. The editor holds a file's tables, and asks here for all that needs the library."""

from pathlib import Path

from flask import Blueprint, abort, request, url_for

from autograder.base.errors import InputError
from autograder.base.resources import TEMPLATES
from autograder.course.folder import path_from
from autograder.problems.file_keys import PROPERTY_KEYS, SUPPORT_KEYS, UNIT_KEYS
from autograder.problems.variants.health import health
from autograder.problems.variants.recipes.keys import FILE_KEYS
from autograder.problems.variants.source import Source, recipe_from
from autograder.quantities import display
from autograder.web.instructor.homework import Homework, current
from autograder.web.instructor.jobs import Reply
from autograder.web.instructor.problem_view import ask_kinds, checked, range_notes, schemas
from autograder.web.instructor.replies import go, in_words, page, sent
from autograder.web.instructor.state import workspace
from autograder.web.instructor.toml_files import (
    Tables,
    TomlFile,
    exact,
    open_toml,
    rewritten,
    tables_of,
)
from autograder.web.instructor.truss_view import NAME, truss_view
from autograder.web.instructor.words import sentence
from autograder.web.instructor.workspace import name_from, unused

routes = Blueprint("truss", __name__, url_prefix="/truss")

_BLANK = TEMPLATES / "web" / "instructor" / "new-truss.toml"
_KEYS = {"units": UNIT_KEYS, "properties": PROPERTY_KEYS, "supports": SUPPORT_KEYS}
_HEALTH_DRAWS = 60  # Enough to show a fault in the ranges, and few enough to follow an edit.


@routes.get("")
def editor() -> str:
    path = _path()
    file = open_toml(path or _BLANK)
    try:
        tables, fault = _read(file.text), False
    except InputError:
        tables, fault = {}, True
    given = {
        "tables": tables,
        "text": file.text,
        "fault": fault,
        "stamp": file.stamp if path else "",
        "notes": range_notes(file.text),
        "kinds": ask_kinds(),
        "keys": {name: schemas(keys) for name, keys in _KEYS.items()},
        "urls": {name: url_for(f".{name}") for name in ("solve", "check_health", "read", "write")}
        | {"save": _address(".save", path)},
    }
    return page("truss", given=given, homework=_homework(), name=path.name if path else "")


@routes.post("/solve")
def solve() -> Reply:
    tables = sent("tables", dict)
    view = truss_view(tables, sent("variant", int))
    view["warnings"] = [_worded(warning) for warning in view.get("warnings", ())]
    return view | {"error": _worded(view["error"])} if "error" in view else view


@routes.post("/health")
def check_health() -> Reply:
    try:
        found = health(_source(sent("tables", dict)), _HEALTH_DRAWS, samples=0)
    except InputError as error:
        return {"error": _worded(error)}
    notes = [_worded(note) for note in found.notes]
    return {"html": page("parts/health", health=found, notes=notes, shown=display.text)}


@routes.post("/read")
def read() -> Reply:
    return {"tables": _read(sent("text", str))}


@routes.post("/write")
def write() -> Reply:
    return {"text": rewritten(sent("text", str), sent("tables", dict))}


@routes.post("/save")
def save() -> Reply:
    """A truss may be saved half drawn. It must be sound only to go into an assignment."""
    tables, homework, leave = sent("tables", dict), _homework(), sent("leave", bool)
    if leave and homework:
        try:
            checked(_source(tables))
        except InputError as error:
            raise InputError(f"It cannot be set yet: {_worded(error)}") from None
    folder = homework.file.parent if homework and homework.file else workspace().root
    path = _path() or unused(folder / f"{name_from(str(tables.get('title', 'truss')))}.toml")
    stamp = TomlFile(path, "", "").save(rewritten(sent("text", str), tables), sent("stamp", str))
    said = f"Saved as {workspace().name(path)}."
    if not leave:
        addresses = {"save": _address(".save", path), "address": _address(".editor", path)}
        return {"stamp": stamp, "said": said} | addresses
    if homework is None:
        return {"stamp": stamp} | go(url_for("home.home"), said)
    _include(homework, path)
    return {"stamp": stamp} | go(homework.url("setting.problems"), said)


def _read(text: str) -> Tables:
    tables = tables_of(text, FILE_KEYS)
    exact(tables)  # It refuses what a script could not send back unchanged.
    return tables


def _include(homework: Homework, path: Path) -> None:
    file, tables = homework.assignment_file(), homework.tables()
    use = path_from(file.path.parent, path)
    named = {str(entry.get("use")).removesuffix(".toml") for entry in tables["problem"]}
    if use.removesuffix(".toml") not in named and homework.folder is None:
        tables["problem"].append({"use": use, "points": 10})
        homework.save(tables, file.stamp)


def _source(tables: Tables) -> Source:
    return Source((recipe_from(exact(tables), NAME),))


def _worded(message: object) -> str:
    return sentence(in_words(message).removeprefix(f"{NAME}: "))


def _path() -> Path | None:
    """The file that the address names. A new truss has none."""
    if "file" not in request.args:
        return None
    path = workspace().path(request.args["file"])
    return path if path.suffix == ".toml" else abort(404, "A truss file's name ends in .toml.")


def _homework() -> Homework | None:
    return current() if "at" in request.args else None


def _address(endpoint: str, path: Path | None) -> str:
    return url_for(endpoint, at=request.args.get("at"), file=path and workspace().name(path))
