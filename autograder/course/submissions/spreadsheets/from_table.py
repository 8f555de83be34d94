"""Submissions from one table of answers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from autograder.base.errors import InputError, listed
from autograder.course.submissions.answers import Answers, disagreements
from autograder.course.submissions.intake import (
    ClassSheets,
    Intake,
    Submission,
    Unmatched,
    digest_of,
    file_digest,
    joined,
)
from autograder.course.submissions.sending.sheet_codes import as_code, why_not_marked, wrong_sheet
from autograder.course.submissions.spreadsheets.columns import Cell, Columns, kind_of
from autograder.course.submissions.spreadsheets.times import Times, read_times
from autograder.course.submissions.spreadsheets.worksheet import worksheet_in
from autograder.course.tables.lookup import Match
from autograder.course.tables.read import InputTable, TableRow, read_tables

_YES = ("yes", "y", "true", "1", "late", "x")


def from_tables(data: bytes, source: str, sheets: ClassSheets, sender: str | None = None) -> Intake:
    """Every sheet of answers in the file. A student's own upload can answer only for them."""
    tables = read_tables(data, source, lambda heading: kind_of(heading, sheets.field_ids))
    stamp = file_digest(data)
    parts, faults = [], []
    for position, table in enumerate(tables):
        try:
            columns = Columns(table, sheets)
            columns.check(needs_student=sender is None)
        except InputError as fault:
            if sender is None and (worksheet := worksheet_in(table, sheets.roster)):
                parts.append(worksheet)
            else:
                faults.append(InputError(f"{table.source}: {fault}"))
        else:
            parts.append(_Reader(table, columns, sheets, sender).read(f"{stamp}:{position}"))
    if not parts:
        raise faults[0]
    return joined([*parts, Intake(notes=tuple(f"Not read: {fault}" for fault in faults))])


@dataclass
class _Attempt:
    """The rows of one student that carry one time."""

    answers: Answers
    first_row: int
    last_row: int = 0
    rows: int = 0
    late: bool = False
    codes: set[str] = field(default_factory=set)


class _Reader:
    def __init__(
        self, table: InputTable, columns: Columns, sheets: ClassSheets, sender: str | None
    ) -> None:
        self._table, self._columns, self._sheets, self._sender = table, columns, sheets, sender
        self._naming = columns.people.columns
        self._matches: dict[tuple[str, ...], Match] = {}
        self._attempts: dict[tuple[str, str], _Attempt] = {}
        self._rows_by_fault: defaultdict[str, list[int]] = defaultdict(list)
        self._unread = {at for at, kind in enumerate(columns.kinds) if not kind}

    def read(self, stamp: str) -> Intake:
        filled: set[int] = set()
        self._doubt_shared_emails()
        for row in self._table.rows():
            if not self._columns.people.is_label_row(row):
                filled.update(at for at in self._unread if row.cells[at])
                self._take(row)
        times = read_times([time for _, time in self._attempts])
        keys = list(self._attempts)
        if all(time in times.order for _, time in keys):
            keys.sort(key=lambda key: times.order[key[1]])
        keys = [key for key in keys if self._counts(key)]
        self._hold_unordered(keys, times)
        submissions = [self._submission(*key, times, stamp) for key in keys]
        notes = [*self._table.notes, *(f"{self._table.source}: {n}" for n in self._notes(times))]
        return Intake(tuple(submissions), tuple(self._unmatched(filled)), tuple(notes))

    def _doubt_shared_emails(self) -> None:
        """Rows that share only an email with a student's own rows may be someone else's."""
        people, lookup = self._columns.people, self._sheets.roster.lookup
        if self._sender is not None or "email" not in people.kinds:
            return
        known, strange = set(), []
        for key, row in {self._key(row): row for row in self._table.rows()}.items():
            owner = self._match(row).student_id
            for kind, text in people.person(row).identifiers.items() if owner else ():
                if lookup.by_identifier(text, kind).student_id == owner:
                    known.add((owner, kind))
                elif owner and kind != "email":
                    strange.append((key, owner, kind, text))
        for key, owner, kind, text in strange:
            if (owner, kind) in known:
                reason = f'"{text}" has the email of {owner}, who has rows under their own id.'
                self._matches[key] = Match(None, f"{reason} Correct one or the other.", (owner,))

    def _take(self, row: TableRow) -> None:
        cells = list(self._columns.labelled(row))
        match = self._match(row)
        if row.extra and not row.shifted:
            self._rows_by_fault["a cell under no heading was not read."].append(row.number)
        if match.student_id is None:
            if cells:
                self._rows_by_fault[match.remark].append(row.number)
                self._hold_candidates(match, row, cells)
            return
        attempt = self._attempt(match.student_id, row)
        attempt.codes.add(self._columns.cell(row, "sheet"))
        if self._columns.is_long:
            self._put(attempt.answers, row, cells)
        elif cells:
            attempt.answers.update(self._wide_row(attempt.answers.own, row, cells))

    def _put(self, answers: Answers, row: TableRow, cells: list[Cell]) -> None:
        for cell in cells:
            if reason := answers.put(*cell):
                self._rows_by_fault[reason].append(row.number)

    def _wide_row(self, own: Mapping[str, str], row: TableRow, cells: list[Cell]) -> Answers:
        """One row of a wide table. Two columns that disagree are held, since neither is later."""
        answers = Answers(own, self._sheets)
        self._put(answers, row, cells)
        for id_ in sorted(answers.changed):
            answers.held[id_] = self._sheets.why_held("two-columns", row=row.number)
        answers.hold_case_mixups()
        for at in self._columns.boxes if row.shifted else ():
            for id_ in answers.fields_of(self._table.header[at]):
                answers.hold_if_blank(id_, cells[0].doubt)
        return answers

    def _hold_candidates(self, match: Match, row: TableRow, cells: list[Cell]) -> None:
        """Hold these fields for every student whose row it may be, so none is marked missing."""
        reason = self._sheets.why_held("whose-row", row=row.number)
        for student_id in match.candidates if self._sender is None else ():
            answers = self._attempt(student_id, row).answers
            for id_ in (id_ for cell in cells for id_ in answers.fields_of(cell.label)):
                answers.hold_if_blank(id_, reason)

    def _attempt(self, student_id: str, row: TableRow) -> _Attempt:
        time = "" if self._sender else self._columns.cell(row, "time")
        if (student_id, time) not in self._attempts:
            own = self._sheets.fields.get(student_id, {})
            answers = Answers(own, self._sheets)
            self._attempts[student_id, time] = _Attempt(answers, row.number)
        attempt = self._attempts[student_id, time]
        attempt.last_row = row.number
        attempt.rows += 1
        attempt.late |= self._columns.cell(row, "late").lower() in _YES
        return attempt

    def _key(self, row: TableRow) -> tuple[str, ...]:
        return (self._columns.cell(row, "sheet"), *(row.cells[at] for at in self._naming))

    def _match(self, row: TableRow) -> Match:
        key = self._key(row)
        if key not in self._matches:
            self._matches[key] = self._first_match(row, as_code(key[0]), any(key[1:]))
        return self._matches[key]

    def _first_match(self, row: TableRow, code: str, is_named: bool) -> Match:
        match = self._sheets.roster.lookup.match(self._columns.people.person(row))
        if self._sender is not None:
            if match.student_id in (None, self._sender):
                return Match(self._sender)
            return Match(None, f"{self._sender} handed this in, but it names {match.student_id}.")
        owner = self._sheets.codes.get(code)
        if owner and match.student_id is None and (not is_named or owner in match.candidates):
            return Match(owner)
        return match

    def _counts(self, key: tuple[str, str]) -> bool:
        """Whether these rows are work handed in, and not just blank rows of an answer sheet."""
        attempt = self._attempts[key]
        answers, is_timed = attempt.answers, bool(key[1])
        is_list = not self._columns.is_long or "sheet" in self._columns.kinds
        is_list = is_list or 1 < len(answers.own) <= attempt.rows
        return bool(answers.given or answers.held or is_timed or not is_list)

    def _hold_unordered(self, keys: list[tuple[str, str]], times: Times) -> None:
        """Where 3/4 and 4/3 could be either way round, so could a student's two answers."""
        last: dict[str, str] = {}
        for student_id, time in keys:
            earlier, last[student_id] = last.get(student_id, time), time
            if times.may_be_reversed(earlier, time):
                first, second = (self._attempts[student_id, t].answers for t in (earlier, time))
                second.held |= disagreements([first.given, second.given], self._sheets)

    def _submission(self, student_id: str, time: str, times: Times, stamp: str) -> Submission:
        attempt = self._attempts[student_id, time]
        answers = attempt.answers
        answers.hold_case_mixups()
        codes = sorted({as_code(code) for code in attempt.codes if code})
        flags = self._flags(student_id, codes)
        held = answers.held
        if flags:
            held = dict.fromkeys(answers.given, why_not_marked(flags[0], self._sheets))
        # A form's export grows, so a timed row is known by its content and not by its file.
        moment = times.certain.get(time)
        when = str(moment.replace(microsecond=0) if moment else time) or stamp
        return Submission(
            student_id,
            self._place([attempt.first_row, attempt.last_row], span=True),
            digest_of(student_id, when, answers.given, sorted(held), attempt.late),
            answers.given,
            held,
            moment,
            attempt.late,
            flags=flags,
            lacking=frozenset(() if time else held.keys() - answers.given.keys()),
            code=codes[0] if len(codes) == 1 else "",
        )

    def _flags(self, student_id: str, codes: list[str]) -> tuple[Mapping[str, str], ...]:
        return tuple(filter(None, (wrong_sheet(student_id, c, self._sheets) for c in codes)))

    def _unmatched(self, filled: set[int]) -> Iterator[Unmatched]:
        for reason, rows in self._rows_by_fault.items():
            yield Unmatched(self._place(rows), reason)
        for at in sorted(filled) if not self._columns.is_long else ():
            heading = self._table.header[at]
            reason = (
                self._sheets.field_ids.why_unknown(heading) if heading else "it has no heading."
            )
            yield Unmatched(f"{self._table.source}, column {at + 1}", reason)

    def _notes(self, times: Times) -> Iterator[str]:
        if times.note:
            yield times.note
        if not self._attempts and not self._rows_by_fault:
            yield "there are no answers under the header."
        if self._columns.is_long and (names := [self._table.header[at] for at in self._unread]):
            yield f"columns not read: {listed(name or 'one with no heading' for name in names)}."
        remarks = {m.remark: None for m in self._matches.values() if m.student_id and m.remark}
        if remarks:
            yield f"{'; '.join(list(remarks)[:10])}{_more(len(remarks) - 10)}."
        twice = [f"{s} {id_}" for (s, _), a in self._attempts.items() for id_ in a.answers.changed]
        if twice:
            yield f"answered twice, and the last answer counts: {listed(sorted(twice), most=10)}."

    def _place(self, rows: list[int], span: bool = False) -> str:
        numbers = [str(number) for number in dict.fromkeys(rows)]
        which = " to ".join(numbers) if span else listed(numbers, most=5)
        return f"{self._table.source}, {'rows' if len(numbers) > 1 else 'row'} {which}"


def _more(count: int) -> str:
    return f"; and {count:,} more like these" if count > 0 else ""
