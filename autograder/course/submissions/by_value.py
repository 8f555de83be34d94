"""Answers that come as values, from a web page or a program, and not in a file."""

from collections.abc import Mapping
from datetime import datetime

from autograder.base.errors import InputError, unknown
from autograder.course.issued import Issued
from autograder.course.submissions.intake import Submission, digest_of


def take_answers(
    issued: Issued,
    student_id: str,
    answers: Mapping[str, str | float],
    *,
    when: datetime | None = None,
    late: bool = False,
    source: str,
) -> bool:
    """False if this only repeats the student's last submission, and so changes nothing."""
    record, fields = issued.record, issued.record.fields(student_id)
    for field in answers:
        if field not in fields:
            raise unknown("field", str(field), fields)
    typed = {id: str(a) for id, a in answers.items() if a is not None and str(a).strip()}
    if not typed:
        raise InputError("every answer is blank, so nothing was recorded. Give at least one.")
    with record.transaction():
        group = issued.group_of(student_id)
        batch, code = record.next_batch(), group[student_id].code
        for last in record.received(*group)[-1:]:
            same = (last.answers, last.submitted, last.late, last.code) == (typed, when, late, code)
            if same and not last.held:
                return False
        sent = Submission(
            student_id, source, digest_of(batch), typed, submitted=when, late=late, code=code
        )
        record.receive(sent, batch)
        return True
