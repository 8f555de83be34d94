"""Every query on the record."""

import json
import sqlite3
import zlib
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from autograder.course.issuing.roster import Student
from autograder.course.record.database import damaged, decoding, transaction
from autograder.course.record.rows import Decision, Entrant, Received
from autograder.course.stamps import digest
from autograder.course.submissions.intake import Submission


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
        query = "SELECT id, name, identifiers, file_name, code, signatures, checksum FROM students"
        if only is None:
            rows = self.ask(f"{query} ORDER BY position")
        else:
            rows = self.ask(f"{query} WHERE id = ?", _storable(only))
        return {
            id: Entrant(
                Student(id, name, self._loaded(known)), stem, code, tuple(self._loaded(signs)), sum
            )
            for id, name, known, stem, code, signs, sum in rows
        }

    def enter(self, entrant: Entrant, fields: Mapping[str, str], problems: str) -> None:
        student = entrant.student
        self.ask(
            "INSERT INTO students VALUES (?, -1, ?, ?, ?, ?, ?, ?)",
            *(student.id, student.name, json_text(student.identifiers), entrant.file_name),
            *(entrant.code, json_text(entrant.signatures), entrant.checksum),
        )
        self.ask("INSERT INTO sheets VALUES (?, ?, ?)", student.id, json_text(fields), problems)

    def arrange(self, students: Iterable[Student]) -> None:
        """Put the students in this order, with these names and identifiers."""
        self.database.executemany(
            "UPDATE students SET position = :at, name = :name, identifiers = :known "
            "WHERE id = :id AND (position, name, identifiers) != (:at, :name, :known)",
            (
                {"id": s.id, "at": position, "name": s.name, "known": json_text(s.identifiers)}
                for position, s in enumerate(students)
            ),
        )

    def codes(self) -> dict[str, str]:
        """The student whose sheet has each code."""
        return dict(self.ask("SELECT code, id FROM students"))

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

    def receive(self, submission: Submission, batch: int) -> bool:
        """False if it was recorded before."""
        s, known = submission, "SELECT 1 FROM submissions WHERE student = ? AND digest = ?"
        if self.ask(known, s.student_id, s.digest):
            return False
        self.ask(
            "INSERT INTO submissions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            *(s.student_id, s.digest, batch, _storable(s.source)),
            *(s.submitted and s.submitted.isoformat(), s.late, _storable(s.unreadable)),
            *(json_text(s.answers), json_text(s.held), json_text(s.flags)),
        )
        return True

    def forget(self, submission: Submission) -> bool:
        """False if it was not recorded."""
        query = "DELETE FROM submissions WHERE student = ? AND digest = ?"
        return self.database.execute(query, (submission.student_id, submission.digest)).rowcount > 0

    def received(self, student_id: str) -> tuple[Received, ...]:
        rows = self.ask(
            "SELECT number, batch, source, submitted, late, unreadable, answers, held, flags "
            "FROM submissions WHERE student = ? ORDER BY number",
            student_id,
        )
        with decoding(self.path):
            return tuple(
                Received(
                    *(number, batch, source, datetime.fromisoformat(when) if when else None),
                    *(bool(late), unreadable, _texts(answers), _texts(held)),
                    flags=tuple(json.loads(flags)),
                )
                for number, batch, source, when, late, unreadable, answers, held, flags in rows
            )

    def decide(self, student_id: str, decision: Decision) -> None:
        d, now = decision, datetime.now(UTC).isoformat(timespec="seconds")
        self.ask(
            "INSERT INTO overrides VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
            *(student_id, d.field, d.action, _storable(d.value), _storable(d.reason), d.seen, now),
        )

    def decisions(self, student_id: str) -> tuple[Decision, ...]:
        rows = self.ask(
            "SELECT field, action, value, reason, seen FROM overrides "
            "WHERE student = ? ORDER BY number",
            student_id,
        )
        decisions = tuple(Decision(*row) for row in rows)
        fields = {"", *self.fields(student_id)} if rows else set()
        if not all(d.field in fields and d.is_sound for d in decisions):
            raise damaged(self.path, f"an override of {student_id} is garbled")
        return decisions

    def history(self, student_id: str) -> str:
        """A digest of a student's submissions and overrides, which any change to them alters."""
        query = "SELECT * FROM {} WHERE student = ? ORDER BY number"
        return digest([self.ask(query.format(t), student_id) for t in ("submissions", "overrides")])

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
    return _storable(json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=str))


def packed(value: object) -> bytes:
    return zlib.compress(json_text(value).encode(), 1)


def _texts(cell: str) -> dict[str, str]:
    texts = dict(json.loads(cell))
    if not all(isinstance(text, str) for text in texts.values()):
        raise TypeError(cell)
    return texts


def _storable(text: str) -> str:
    """A file name that is not UTF-8 reaches Python with surrogates, which SQLite refuses."""
    return text.encode(errors="replace").decode()
