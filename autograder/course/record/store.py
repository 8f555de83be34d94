"""The queries on a class's students, sheets, submissions and overrides."""

import json
import sqlite3
import zlib
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from autograder.course.issuing.roster import Student
from autograder.course.record.database import damaged, decoding, transaction
from autograder.course.record.rows import Decision, Entrant, Received
from autograder.course.stamps import digest

if TYPE_CHECKING:  # Printing has no need to load the readers of submissions.
    from autograder.course.submissions.intake import Submission

_SAME_FILE = "student = ? AND digest = ? AND forgotten = ''"


@dataclass(frozen=True)
class Record:
    """No query stays open, so a slow reader never holds up another command."""

    path: Path
    database: sqlite3.Connection

    def transaction(self) -> AbstractContextManager[None]:
        return transaction(self.database)

    def setting(self, name: str, default: Any = None) -> Any:
        rows = self.ask("SELECT value FROM settings WHERE name = ?", name)
        if not rows and default is None:
            raise damaged(self.path, f"it has no {name}")
        return self._loaded(rows[0][0]) if rows else default

    def set(self, name: str, value: object) -> None:
        text = json_text(value)
        if self.ask("SELECT value FROM settings WHERE name = ?", name) != [(text,)]:
            self.ask("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, text)

    def entrants(self, only: str | None = None) -> dict[str, Entrant]:
        """In the roster's order; or `only` the one with this id, if there is one."""
        if only is None:
            return self._entrants("ORDER BY position")
        return self._entrants("WHERE id = ?", storable(only))

    def members(self, group: str) -> dict[str, Entrant]:
        return self._entrants("WHERE group_name = ? ORDER BY position", group)

    def dropped(self) -> frozenset[str]:
        query = "SELECT student, action FROM overrides WHERE action IN ('drop', 'restore')"
        last = dict(self.ask(f"{query} ORDER BY number"))
        return frozenset(id for id, action in last.items() if action == "drop")

    def enter(self, entrant: Entrant, fields: Mapping[str, str], problems: str) -> None:
        student = entrant.student
        self.ask(
            "INSERT INTO students (id, position, name, identifiers, file_name, code, signatures, "
            "checksum, section, group_name) VALUES (?, -1, ?, ?, ?, ?, ?, ?, ?, ?)",
            *(student.id, student.name, json_text(student.identifiers), entrant.file_name),
            *(entrant.code, json_text(entrant.signatures), entrant.checksum),
            *(student.section, student.group),
        )
        self.ask("INSERT INTO sheets VALUES (?, ?, ?)", student.id, json_text(fields), problems)

    def reissue(self, entrant: Entrant, fields: Mapping[str, str], problems: str) -> None:
        """Give a student this sheet, and keep the one that they had."""
        id = entrant.student.id
        self.ask(
            "INSERT INTO old_sheets SELECT code, id, signatures, checksum, fields, problems "
            "FROM students JOIN sheets ON student = id WHERE id = ?",
            id,
        )
        self.ask(
            "UPDATE students SET code = ?, signatures = ?, checksum = ? WHERE id = ?",
            *(entrant.code, json_text(entrant.signatures), entrant.checksum, id),
        )
        self.ask("REPLACE INTO sheets VALUES (?, ?, ?)", id, json_text(fields), problems)

    def arrange(self, students: Iterable[Student]) -> None:
        """Put the students in this order, with these names, identifiers and sections."""
        self.database.executemany(
            "UPDATE students SET (position, name, identifiers, section) = (?, ?, ?, ?) "
            "WHERE id = ?",
            (
                (at, s.name, json_text(s.identifiers), s.section, s.id)
                for at, s in enumerate(students)
            ),
        )

    def codes(self) -> dict[str, str]:
        """The student whose sheet has each code, or had it before a reissue."""
        query = "SELECT code, id FROM students UNION ALL SELECT code, student FROM old_sheets"
        return dict(self.ask(query))

    def signatures(self) -> list[tuple[str, tuple[str, ...]]]:
        """Each sheet's student and variants, those since replaced included."""
        rows = self.ask(
            "SELECT id, signatures FROM students "
            "UNION ALL SELECT student, signatures FROM old_sheets"
        )
        return [(id, tuple(self._loaded(signatures))) for id, signatures in rows]

    def old_fields(self, student_id: str) -> dict[str, str]:
        """As `fields`, for the sheets that this student had before."""
        rows = self.ask("SELECT fields FROM old_sheets WHERE student = ?", student_id)
        return {id: unit for (fields,) in rows for id, unit in self._loaded(fields).items()}

    def fields(self, student_id: str) -> dict[str, str]:
        """The unit of each of a student's answer fields, by full id."""
        return dict(self._loaded(self._of_sheet("fields", student_id)))

    def problems(self, entrant: Entrant) -> str:
        """The JSON of a student's problems: a list of {"source", "truss"}."""
        text = self._of_sheet("problems", entrant.student.id)
        if digest(text) != entrant.checksum:
            raise damaged(self.path, f"the problems of {entrant.student.id} are not as issued")
        return text

    def next_batch(self) -> int:
        return int(self.ask("SELECT coalesce(max(batch), 0) + 1 FROM submissions")[0][0])

    def last_submission(self) -> int:
        return int(self.ask("SELECT coalesce(max(number), 0) FROM submissions")[0][0])

    def receive(self, submission: "Submission", batch: int) -> None:
        s = submission
        self.ask(
            "INSERT INTO submissions (student, digest, batch, source, submitted, late, unreadable, "
            f"answers, held, flags, code, upload, doubt) VALUES ({_slots(range(13))})",
            *(s.student_id, s.digest, batch, storable(s.source)),
            *(s.submitted and s.submitted.isoformat(), s.late, storable(s.unreadable)),
            *(json_text(s.answers), json_text(s.held), json_text(s.flags), s.code),
            *(s.upload, storable(s.doubt)),
        )

    def revise(self, sent: Received) -> None:
        """Keep what an LMS has since said of a submission. Its answers never change."""
        self.ask(
            "UPDATE submissions SET (submitted, upload, doubt, overdue) = (?, ?, ?, ?) "
            "WHERE number = ?",
            *(sent.submitted and sent.submitted.isoformat(), sent.upload, sent.doubt),
            *(sent.overdue, sent.number),
        )

    def forget(self, submission: "Submission") -> bool:
        """False if it was not recorded. Its row stays, but is never read again."""
        query = f"UPDATE submissions SET forgotten = ? WHERE {_SAME_FILE}"
        values = (now(), submission.student_id, submission.digest)
        return self.database.execute(query, values).rowcount > 0

    def received(self, *student_ids: str) -> tuple[Received, ...]:
        """What these students sent, in order of arrival."""
        with decoding(self.path):
            return tuple(_received(*row) for row in self._submission_rows(student_ids))

    def times(self) -> list[datetime]:
        """When each of the class's submissions was sent, where that is known."""
        rows = self.ask("SELECT submitted FROM submissions WHERE submitted > '' AND forgotten = ''")
        with decoding(self.path):
            return [datetime.fromisoformat(when) for (when,) in rows]

    def decide(self, decision: Decision) -> None:
        d = decision
        self.ask(
            "INSERT INTO overrides (student, field, action, value, reason, seen, made, typed) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            *(None if d.for_everyone else d.student_id, d.field, d.action, storable(d.value)),
            *(storable(d.reason), d.seen, now(), d.typed),
        )

    def decisions(self, *student_ids: str) -> tuple[Decision, ...]:
        """Those on these students, who share a sheet, and those on everyone; oldest first."""
        rows = self._override_rows(student_ids)
        decisions = tuple(
            replace(Decision(*row), student_id=id or "", for_everyone=id is None)
            for *row, id in rows
        )
        own = {d.field for d in decisions if not d.for_everyone and d.action != "reissue"} - {""}
        for id in student_ids if own else ():
            own -= {*self.fields(id), *self.old_fields(id)}
        if own or not all(decision.is_sound for decision in decisions):
            whose = " or ".join(student_ids) or "the class"
            raise damaged(self.path, f"an override of {whose} is garbled")
        return decisions

    def history(self, *student_ids: str) -> str:
        """A digest of their submissions and overrides, which any change to those alters."""
        return digest(self._submission_rows(student_ids), self._override_rows(student_ids))

    def stamp_of(self, name: str) -> str:
        rows = self.ask("SELECT stamp FROM derived WHERE name = ?", name)
        return str(rows[0][0]) if rows else ""

    def derived(self, name: str) -> Any:
        rows = self.ask("SELECT value FROM derived WHERE name = ?", name)
        with decoding(self.path):
            return json.loads(zlib.decompress(rows[0][0])) if rows else None

    def keep(self, items: Iterable[tuple[str, str, bytes]]) -> None:
        """Store (name, stamp, packed value) items, all or none."""
        if rows := list(items):
            with self.transaction():
                self.database.executemany("INSERT OR REPLACE INTO derived VALUES (?, ?, ?)", rows)

    def _entrants(self, which: str, *values: str) -> dict[str, Entrant]:
        rows = self.ask(
            "SELECT id, name, identifiers, section, group_name, file_name, code, signatures, "
            f"checksum FROM students {which}",
            *values,
        )
        with decoding(self.path):
            return {
                id: Entrant(
                    Student(id, name, json.loads(known), section, group),
                    *(stem, code, tuple(json.loads(signatures)), checksum),
                )
                for id, name, known, section, group, stem, code, signatures, checksum in rows
            }

    def _submission_rows(self, ids: Sequence[str]) -> list[Any]:
        return self.ask(
            "SELECT number, batch, source, submitted, late, unreadable, answers, held, flags, "
            "code, student, digest, upload, doubt, overdue "
            f"FROM submissions WHERE student IN ({_slots(ids)}) AND forgotten = '' ORDER BY number",
            *ids,
        )

    def _override_rows(self, ids: Sequence[str]) -> list[Any]:
        return self.ask(
            "SELECT field, action, value, reason, seen, typed, student FROM overrides "
            f"WHERE student IN ({_slots(ids)}) OR student IS NULL ORDER BY number",
            *ids,
        )

    def _of_sheet(self, column: str, student_id: str) -> str:
        rows = self.ask(f"SELECT {column} FROM sheets WHERE student = ?", student_id)
        if not rows:
            raise damaged(self.path, f"the sheet of {student_id} is gone")
        return str(rows[0][0])

    def ask(self, query: str, *values: object) -> list[Any]:
        return self.database.execute(query, values).fetchall()

    def _loaded(self, text: str) -> Any:
        with decoding(self.path):
            return json.loads(text)


def json_text(value: object) -> str:
    """JSON that a person can read. A Decimal becomes its text, which every reader takes."""
    return storable(json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=str))


def packed(value: object) -> bytes:
    return zlib.compress(json_text(value).encode(), 1)


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def _received(number: int, batch: int, source: str, when: str | None, *cells: Any) -> Received:
    late, unreadable, answers, held, flags, *rest = cells
    submitted = datetime.fromisoformat(when) if when else None
    read = (unreadable, _texts(answers), _texts(held), tuple(json.loads(flags)))
    return Received(number, batch, source, submitted, bool(late), *read, *rest)


def _slots(values: Sequence[object]) -> str:
    return ", ".join("?" for _ in values)


def _texts(cell: str) -> dict[str, str]:
    texts = dict(json.loads(cell))
    if not all(isinstance(text, str) for text in texts.values()):
        raise TypeError(cell)
    return texts


def storable(text: str) -> str:
    """A file name that is not UTF-8 reaches Python with surrogates, which SQLite refuses."""
    return text.encode(errors="replace").decode()
