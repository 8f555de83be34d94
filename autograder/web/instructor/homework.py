"""One piece of homework: its assignment file, the folder that it was issued into, or both."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flask import abort, request, url_for

from autograder.base.errors import InputError
from autograder.base.keys import as_list, as_table
from autograder.course.assignment import ASSIGNMENT_KEYS, PROBLEM_KEYS
from autograder.course.course import Course
from autograder.course.folder import RECORD
from autograder.course.issued import Issued, open_issued
from autograder.web.instructor.state import workspace
from autograder.web.instructor.toml_files import Tables, TomlFile, open_toml, respelled, rewritten
from autograder.web.instructor.workspace import name_from, unused


@dataclass(frozen=True)
class Homework:
    """`folder` is None until it is issued. `file` is None if that has gone since."""

    title: str
    file: Path | None
    folder: Path | None

    def url(self, endpoint: str, **values: Any) -> str:
        place = self.folder or self.file
        assert place
        return url_for(endpoint, at=workspace().name(place), **values)

    @property
    def course(self) -> Course:
        """For quick calls. A job makes its own, which reports its progress."""
        if self.folder is None:
            raise InputError(f'"{self.title}" has not been issued yet. Issue it first.')
        return Course(self.folder, warn=lambda _: None)

    def file_called(self, ending: str) -> str:
        """A download's name, such as homework-4-handouts.zip."""
        return f"{name_from(self.title)}-{ending}"

    @contextmanager
    def opened(self) -> Iterator[Issued]:
        with open_issued(self.course.folder, quick=True, untouched=True) as issued:
            yield issued

    def names(self) -> dict[str, str]:
        """What to call each student, by their id. One who has no name goes by the id."""
        with self.opened() as issued:
            return {id: entrant.student.name or id for id, entrant in issued.everyone.items()}

    def assignment_file(self) -> TomlFile:
        if self.file is None:
            raise InputError(
                f'the assignment file that "{self.title}" was issued from is no longer in this '
                "folder, or now has another title. Put it back to change the assignment."
            )
        return open_toml(self.file)

    def tables(self) -> Tables:
        """The assignment, with `problem` always a list."""
        tables = self.assignment_file().tables(ASSIGNMENT_KEYS)
        written = tables.get("problem", [])
        problems = [written] if isinstance(written, dict) else as_list(written)
        return tables | {"problem": [respelled(as_table(one), PROBLEM_KEYS) for one in problems]}

    def text_with(self, tables: Tables) -> str:
        kept = {key: value for key, value in tables.items() if value != []}
        return rewritten(self.assignment_file().text, kept)

    def save(self, tables: Tables, stamp: str) -> str:
        return self.assignment_file().save(self.text_with(tables), stamp)

    def new_folder(self) -> Path:
        """Where to issue it."""
        assert self.file
        return unused(_usual_folder(self.file))


def current() -> Homework:
    """The homework that the address names."""
    place = workspace().path(request.args.get("at", ""))
    if (place / RECORD).is_file():
        return issued_in(place)
    if place.suffix != ".toml" or not place.is_file():
        abort(404, "That assignment is no longer there. It may have been moved or renamed.")
    # A tab opened before the issue still names the file.
    if (_usual_folder(place) / RECORD).is_file():
        with suppress(InputError):
            if (homework := issued_in(_usual_folder(place))).file == place:
                return homework
    return Homework(title_of(place), place, None)


def issued_in(folder: Path) -> Homework:
    workspace().path(RECORD, folder)
    with open_issued(folder, quick=True, untouched=True) as issued:
        title, file = issued.title, folder / issued.record.setting("origin", "")
    # By now the file may be next week's assignment.
    own = workspace().holds(file) and file.is_file() and title_of(file, title) == title
    return Homework(title, file.resolve() if own else None, folder)


def title_of(file: Path, if_unreadable: str = "") -> str:
    try:
        return str(open_toml(file).tables(["title"]).get("title", "")).strip() or file.stem
    except InputError:
        return if_unreadable or file.stem


def _usual_folder(file: Path) -> Path:
    return file.with_name("issued" if file.stem == "assignment" else f"{file.stem}-issued")
