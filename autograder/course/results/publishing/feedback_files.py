"""Each student's feedback as a file, kept in step with their marks."""

from functools import partial

from autograder.base.files import remove
from autograder.course.issued import Issued
from autograder.course.issuing.printing import Batch, Page, out_of_date, print_batch, sheet_stamps
from autograder.course.pool import Pool
from autograder.course.record.reveals import note_reveals
from autograder.course.results.marking import Script, fall, marked, script_of, work_of
from autograder.course.results.standings import mark_stamps
from autograder.course.stamps import digest


def print_feedback(issued: Issued, pool: Pool, withhold: bool) -> Batch:
    paths = {id: issued.path("feedback", id) for id in issued.entrants}
    stamps, make = _feedback_stamps(issued, withhold), partial(_feedback_pdf, withhold)
    with_keys = () if withhold else out_of_date(issued, paths, stamps)
    note_reveals(issued.record, [id for id in with_keys if not work_of(issued, id).pending])
    return print_batch(issued, pool, paths, stamps, partial(script_of, issued), make, "feedback")


def remove_old_feedback(issued: Issued, withhold: bool) -> int:
    """Feedback that no longer matches the marks must not be handed back. Says how many went."""
    paths = {id: issued.path("feedback", id) for id in issued.entrants}
    if not any(path.is_file() for path in paths.values()):
        return 0
    stale = out_of_date(issued, paths, _feedback_stamps(issued, withhold))
    old = [paths[id] for id in stale if paths[id].is_file()]
    for path in old:
        remove(path)
    return len(old)


def _feedback_stamps(issued: Issued, withhold: bool) -> dict[str, str]:
    sheets = sheet_stamps(issued, issued.entrants)
    return {id: digest(sheets[id], marks, withhold) for id, marks in mark_stamps(issued).items()}


def _feedback_pdf(withhold: bool, script: Script) -> Page:
    from autograder.documents.compose.feedback import feedback
    from autograder.documents.pdf.write import pdf

    sheet, work = script.sheet.solved(), script.work
    marks = marked(sheet, work)
    held = bool(fall(script, marks)) or any(work.copied.values())
    document = feedback(sheet, marks, withhold or work.pending, held)
    printed = pdf(document, script.sheet.settings.paper)
    return printed.data, printed.warnings
