"""Adjusting one problem of an assignment: its units, ranges and questions, beside a variant."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from flask import Blueprint, request

from autograder.base.errors import InputError
from autograder.documents.compose.question.statement import statement_blocks
from autograder.documents.compose.working import working_blocks
from autograder.problems.variants import catalogue
from autograder.problems.variants.draw import draw
from autograder.problems.variants.recipes.keys import SHAPE_KEYS, SYSTEMS
from autograder.web.instructor.jobs import Reply
from autograder.web.instructor.pages.setting import draft, problem_index
from autograder.web.instructor.problem_view import (
    ask_kinds,
    checked,
    range_notes,
    schemas,
    source_of,
    typeset,
)
from autograder.web.instructor.replies import go, in_words, page, sent
from autograder.web.instructor.toml_files import Tables, open_toml
from autograder.wording import STANDARD

routes = Blueprint("adjusting", __name__, url_prefix="/set/problem")


@routes.get("")
def form() -> str:
    homework, tables = draft()
    file, number = homework.assignment_file(), request.args.get("problem", "")
    entry = tables["problem"][problem_index(number, tables["problem"])]
    given = {
        "entry": entry,
        "versions": _versions(entry, file.path.parent),
        "kinds": ask_kinds(),
        "shapeKeys": schemas(SHAPE_KEYS),
        "stamp": file.stamp,
        "urls": {name: homework.url(f".{name}", problem=number) for name in ("variant", "save")},
    }
    return page("problem", homework=homework, number=number, given=given, pool="pool" in entry)


@routes.post("/variant")
def variant() -> Reply:
    homework, _ = draft()
    source = source_of(sent("entry", dict), homework.assignment_file().path.parent)
    # Not the assignment's seed, so that no student's own problem is ever on show here.
    drawn = draw(source, "preview", str(sent("variant", int)), 1)
    solved, truss = drawn.solved, drawn.solved.truss
    html = page(
        "parts/variant",
        title=solved.problem.title or drawn.source_name,
        statement=typeset(statement_blocks(solved, None, STANDARD)),
        solution=typeset(working_blocks(solved, STANDARD)) if sent("solution", bool) else None,
        warnings=[
            in_words(warning.removeprefix(f"{drawn.source_name}: ")) for warning in drawn.warnings
        ],
    )
    names = {"joints": [*truss.joints], "members": [*truss.members], "loaded": [*truss.loads]}
    return {"html": html, "names": names | {"symbols": [*truss.symbols]}}


@routes.post("")
def save() -> Reply:
    homework, tables = draft()
    entry, number = sent("entry", dict), request.args.get("problem", "")
    checked(source_of(entry, homework.assignment_file().path.parent))
    tables["problem"][problem_index(number, tables["problem"])] = entry
    homework.save(tables, sent("stamp", str))
    return go(homework.url("setting.problems"), f"Saved your changes to problem {number}.")


def _versions(entry: Tables, folder: Path) -> dict[str, dict[str, Any]]:
    """The problem as its own file has it, in each system of units that it comes in."""
    named: Tables = {key: entry[key] for key in ("use", "pool") if key in entry}
    source_of(named, folder)
    versions = {}
    for system in SYSTEMS:
        with suppress(InputError):
            recipe = source_of(named | {"units": system}, folder).recipes[0]
            path = catalogue.paths()[recipe.name] if recipe.from_bank else folder / recipe.name
            notes = range_notes(open_toml(path).text)
            # The problems of a pool share no ranges or questions.
            tables = {} if "pool" in entry else recipe.file.values
            versions[system] = {"tables": tables, "notes": notes}
    return versions or {"SI": {"tables": {}, "notes": {}}}
