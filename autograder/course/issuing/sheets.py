"""Putting sheets into the record: a student's first, a copy of their group's, or a fresh one."""

import hashlib
import hmac
import json
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from autograder.base.errors import InputError
from autograder.course.issued import Issued
from autograder.course.issuing.drawing import Drawn, draw_one
from autograder.course.issuing.roster import Student
from autograder.course.record.rows import Entrant, problem_of
from autograder.course.record.store import Record, json_text, packed
from autograder.course.stamps import digest
from autograder.problems.variants.search import SIGNATURE_MARK, signature_of

# No I, L, O or U, which are misread when a code is copied from paper.
_CODE_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"


@dataclass(frozen=True)
class Contents:
    """What is on a sheet, as the record holds it. `fields` gives each one's unit.

    Only a sheet that has just been drawn has anything `to_keep`.
    """

    text: str
    fields: Mapping[str, str]
    signatures: tuple[str, ...]
    to_keep: Sequence[Any] = ()

    @property
    def values_only(self) -> str:
        """Without what only says how data are printed, which must not alter a sheet's code."""
        problems = json.loads(self.text)
        for problem in problems:
            problem["truss"].pop("as_written", None)
        return json_text(problems)


def contents_from(variants: Sequence[Drawn]) -> Contents:
    problems, fields, to_keep = zip(*(variant.unpacked() for variant in variants), strict=True)
    units = {id: unit for own in fields for id, unit in own.items()}
    signatures = tuple(variant.signature for variant in variants)
    return Contents(json_text(problems), units, signatures, to_keep)


def contents_of(record: Record, entrant: Entrant) -> Contents:
    return Contents(record.problems(entrant), record.fields(entrant.student.id), entrant.signatures)


def drawn_for(student: Student) -> str:
    """The name that a student's problems are drawn under: their own id, or their group's."""
    return f"group\n{student.group}" if student.group else student.id


def sheet_code(seed: str, sheet: str, taken: Container[str]) -> str:
    """A keyed digest: it tells sheets and assignments apart, and gives away nothing of either."""
    secret = hmac.digest(seed.encode(), sheet.encode(), hashlib.sha256)
    letters = "".join(_CODE_LETTERS[byte % len(_CODE_LETTERS)] for byte in secret[:8])
    code = f"{letters[:4]}-{letters[4:]}"
    return sheet_code(seed, sheet + code, taken) if code in taken else code


def varied_problems(issued: Issued, field: str) -> list[int]:
    """The numbers of the problems to draw afresh: the one named, or all that can be."""
    sources = dict(enumerate(issued.plan.sources, 1))
    if not field:
        numbers = [n for n in sources if sources[n].random and n not in issued.settings.void]
    elif field in map(str, sources):
        numbers = [int(field)] if sources[int(field)].random else []
    else:
        raise InputError(f"a fresh variant is of a whole problem. Choose from 1 to {len(sources)}.")
    if not numbers:
        what = f"problem {field}" if field else "this assignment"
        raise InputError(f"{what} has nothing random, so there is no other variant to give.")
    return numbers


def signatures_out(issued: Issued) -> list[tuple[str, tuple[str, ...]]]:
    """As `Record.signatures`. An older record's are of the trusses, so those are solved, once."""
    record = issued.record
    by_answers: dict[str, str] = record.derived("signatures") or {}
    known = len(by_answers)
    for id, entrant in issued.everyone.items():
        if not all(s.startswith(SIGNATURE_MARK) or s in by_answers for s in entrant.signatures):
            fresh = (signature_of(task.solved) for task in issued.sheet(id).tasks)
            by_answers.update(zip(entrant.signatures, fresh, strict=True))
    if len(by_answers) > known:
        record.keep([("signatures", "", packed(by_answers))])
    return [(id, tuple(by_answers.get(s, s) for s in own)) for id, own in record.signatures()]


def fresh_contents(
    issued: Issued, student_id: str, numbers: Sequence[int], out: list[tuple[str, tuple[str, ...]]]
) -> Contents:
    """With these problems drawn again. `out` is what `signatures_out` gives, and is added to."""
    entrant, group = issued.entrant(student_id), issued.group_of(student_id)
    old, had = contents_of(issued.record, entrant), [own for id, own in out if id in group]
    problems: list[Any] = json.loads(old.text)
    fields, signatures = dict(old.fields), list(old.signatures)
    name = f"{drawn_for(entrant.student)}\nreissue {len(had)}"
    for number in numbers:
        index = number - 1
        seen = {own[index] for own in had}
        variant = draw_one(issued.plan, index, name, {own[index] for _, own in out})
        if variant.signature in seen:  # They have run out, so a classmate's must do.
            variant = draw_one(issued.plan, index, name, seen)
        if variant.signature in seen:
            raise InputError(f"{student_id} has had every variant of problem {number}.")
        problems[index], units, _ = variant.unpacked()
        fields = {id: u for id, u in fields.items() if problem_of(id) != str(number)} | units
        signatures[index] = variant.signature
    out.append((student_id, tuple(signatures)))
    in_order = dict(sorted(fields.items(), key=lambda item: int(problem_of(item[0]))))
    return Contents(json_text(problems), in_order, tuple(signatures))


def replace_sheet(issued: Issued, entrant: Entrant, contents: Contents, codes: set[str]) -> None:
    """Under a new code, which is added to `codes`, so that the old handout can be told from it."""
    code = sheet_code(issued.plan.seed, digest(entrant.code, contents.text), codes)
    fresh = replace(
        entrant, code=code, signatures=contents.signatures, checksum=digest(contents.text)
    )
    issued.record.reissue(fresh, contents.fields, contents.text)
    codes.add(code)
