"""How a roster relates to the students who already have sheets."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from autograder.base.errors import InputError, listed
from autograder.base.limits import LONGEST_ID, MOST_STUDENTS, at_most
from autograder.course.issuing.roster import Roster, Student, label_key, read_roster
from autograder.course.tables.lookup import ALSO, may_be_one_name

# An LMS numbers participants anew in each assignment, so that number proves nothing here.
_PERSONAL = ("canvas", "number", "username", "email", "integration")


@dataclass(frozen=True)
class Enrolment:
    """`everyone` is the whole class in order, with its newest names; `added` are the new ids."""

    everyone: tuple[Student, ...]
    added: tuple[str, ...]
    notes: tuple[str, ...]


def roster_from(given: str | PathLike[str] | int | Mapping[str, str], groups: str = "") -> Roster:
    """From a file, a number of unnamed sheets, or names by id."""
    if isinstance(given, str | PathLike):
        return read_roster(Path(given), groups)
    if isinstance(given, int):
        at_most(given, MOST_STUDENTS, "students", "Ask for fewer sheets.")
        # The letter keeps a spreadsheet from dropping the zeros.
        given = {f"S{number:03}": "" for number in range(1, given + 1)}
    names = {str(id).strip(): str(name) for id, name in given.items()}
    if not names or len(names) < len(given) or not all(0 < len(id) <= LONGEST_ID for id in names):
        raise InputError("a roster needs students, each with a short id of their own.")
    return Roster(tuple(Student(id, name, {"id": id}) for id, name in names.items()))


def enrol(issued: Roster, roster: Roster, dropped: Container[str] = ()) -> Enrolment:
    """A roster drops nobody, and nobody gets a second sheet under another of their ids."""
    roster = _spelled_alike(roster, issued)
    aliases = dict(_aliases(issued, roster))
    listed_now = {
        (id := aliases.get(student.id, student.id)): _updated(issued.by_id.get(id), student)
        for student in roster.students
    }
    absent = [id for id in issued.by_id if id not in listed_now]
    everyone = {**issued.by_id, **listed_now} if absent else listed_now
    at_most(len(everyone), MOST_STUDENTS, "students", "Split the class.")
    added = tuple(id for id in listed_now if id not in issued.by_id)
    renamed = [id for id, old in issued.by_id.items() if old.name != everyone[id].name]
    notes = {
        "not on this roster, but their sheets and submissions are kept": [
            id for id in absent if id not in dropped
        ],
        "on this roster, but they stay dropped until you restore them": [
            id for id in listed_now if id in dropped
        ],
        "in another group on this roster, but they keep the sheet and mark that they had": [
            id
            for student in roster.students
            if (id := aliases.get(student.id, student.id)) in issued.by_id
            and student.group not in ("", everyone[id].group)
        ],
        "names changed to those on this roster": renamed,
        "already issued under another id, so given no second sheet": [
            f"{new} (as {old})" for new, old in aliases.items()
        ],
        "given a new sheet, but check that they are not already issued under another id": list(
            _lookalikes(issued, [everyone[id] for id in added], set(absent))
        ),
    }
    said = [f"{note}: {listed(ids, most=10)}." for note, ids in notes.items() if ids]
    if len(added) > 1 and 0 < len(absent) == len(issued.students):
        said.append(
            "this roster has nobody in common with the folder. If the folder was a trial, or is "
            "another class's, issue into a new one."
        )
    return Enrolment(tuple(everyone.values()), added, tuple(said))


def _spelled_alike(roster: Roster, issued: Roster) -> Roster:
    """The first spelling stands, so that "Team A" and "team a" are one group, or one section."""
    latest_first = list(reversed((*issued.students, *roster.students)))
    groups = {label_key(student.group): student.group for student in latest_first}
    sections = {label_key(student.section): student.section for student in latest_first}
    return Roster(
        tuple(
            replace(
                one, group=groups[label_key(one.group)], section=sections[label_key(one.section)]
            )
            for one in roster.students
        )
    )


def _lookalikes(issued: Roster, added: Sequence[Student], absent: set[str]) -> Iterator[str]:
    """New students with the id or the name of someone who has left the roster."""
    for student in added if absent else ():
        same_id = issued.lookup.by_identifier(student.id, "student").student_id
        if like := sorted(absent & {same_id, *issued.lookup.by_name(student.name)}):
            yield f"{student.id} (like {listed(like, 'or')})"


def _updated(old: Student | None, new: Student) -> Student:
    """An identifier that changes is kept beside the new one, as older files still have it."""
    if old is None:
        return new
    kept = {kind: text for kind, text in old.identifiers.items() if text == old.id}
    identifiers = {**old.identifiers, **new.identifiers, **kept}
    for kind, text in (*old.identifiers.items(), *new.identifiers.items()):
        if kind != "participant" and text not in identifiers.values():
            while kind in identifiers:
                kind = ALSO + kind
            identifiers[kind] = text
    return replace(
        old, name=new.name or old.name, identifiers=identifiers, section=new.section or old.section
    )


def _aliases(issued: Roster, roster: Roster) -> Iterator[tuple[str, str]]:
    """(id on the roster, id as issued), as when a spreadsheet has made 00429 into 429."""
    unclaimed = {id for id in issued.by_id if id not in roster.by_id}
    for student in roster.students if unclaimed else ():
        if student.id not in issued.by_id:
            fits = {id for id in _candidates(issued, student) if id in unclaimed}
            if len(fits) == 1:
                unclaimed -= fits
                yield student.id, fits.pop()


def _candidates(issued: Roster, student: Student) -> Iterator[str | None]:
    """Those who share a personal identifier, or both the name and something like the id."""
    given: Mapping[str, str] = student.identifiers or {"id": student.id}
    namesakes = issued.lookup.by_name(student.name)
    for kind, text in given.items():
        if id := issued.lookup.by_identifier(text, kind).student_id:
            personal = kind in _PERSONAL and kind in issued.by_id[id].identifiers
            if kind == "email":  # Two people may share one.
                personal = personal and may_be_one_name(student.name, issued.by_id[id].name)
            if personal or id in namesakes or not (student.name and issued.by_id[id].name):
                yield id
