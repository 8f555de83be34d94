"""Mark: the work goes in, and the class's standing comes out."""

from collections import Counter

from flask import Blueprint, abort, request

from autograder.base.errors import InputError
from autograder.course.results.publishing.class_faults import class_warnings
from autograder.course.results.publishing.publish import Results, kept_flags
from autograder.course.submissions.outcomes import outcomes_in
from autograder.course.submissions.receiving import not_recorded, unmatched_in
from autograder.web.instructor.drops import drops_in, keep_drop
from autograder.web.instructor.homework import current
from autograder.web.instructor.jobs import Job, Reply
from autograder.web.instructor.pages.setting import listed_problems
from autograder.web.instructor.replies import go, job, page
from autograder.web.instructor.sheet_view import class_standings
from autograder.web.instructor.words import counted, moved_text

routes = Blueprint("marking", __name__, url_prefix="/mark")


@routes.get("")
def overview() -> str:
    homework = current()
    if homework.folder is None:
        return page("not_issued", homework=homework, step=3)
    with homework.opened() as issued:
        everyone = class_standings(issued)
        students = {id: entrant.student for id, entrant in issued.everyone.items()}
        dropped = [students[id] for id in students if id not in issued.entrants]
        flags, doubts, unmatched = kept_flags(issued), class_warnings(issued), unmatched_in(issued)
    marked = [standing.score for standing in everyone if standing.status == "graded"]
    return page(
        "mark",
        homework=homework,
        standings=everyone,
        students=students,
        dropped=dropped,
        sections=sorted({student.section for student in students.values()} - {""}),
        flags=flags,
        count=Counter(standing.status for standing in everyone),
        reviews=sum(len(standing.reviews) for standing in everyone),
        mean=sum(marked) / len(marked) if marked else None,
        unmatched=len(unmatched),
        doubts=doubts,
        has_drops=bool(drops_in(homework.folder)),
    )


@routes.get("/files")
def files() -> str:
    homework = current()
    with homework.opened() as issued:
        # Those that need a look come first.
        outcomes = sorted(outcomes_in(issued), key=lambda one: one.outcome == "marked")
        unmatched = unmatched_in(issued)
    drops = drops_in(homework.course.folder)
    return page("files", homework=homework, outcomes=outcomes, unmatched=unmatched, drops=drops)


@routes.post("")
def receive() -> Reply:
    homework = current()
    uploads = [upload for upload in request.files.getlist("work") if upload.filename]
    if not uploads:
        raise InputError("choose the files first.")
    folder = homework.course.folder
    before, drop = drops_in(folder), keep_drop(folder, uploads)

    def work(running: Job) -> Reply:
        try:
            # Feedback shows the keys, so it is printed only when it is asked for.
            results = running.course(folder).grade(drop.path, pdf=False)
        except InputError:
            # The files may have been recorded before the fault, as when grades.csv is locked.
            with homework.opened() as issued:
                recorded = any(str(drop.folder) in one.source for one in outcomes_in(issued))
            if not (recorded or drop in before):
                drop.set_aside()
            raise
        # The page itself goes on showing these two kinds of doubt.
        with homework.opened() as issued:
            lasting = {*class_warnings(issued), *not_recorded(issued)}
        warnings = [warning for warning in running.warnings if warning not in lasting]
        return go(homework.url(".overview"), _received(results), warnings=warnings)

    return job(work)


@routes.post("/again")
def mark_again() -> Reply:
    homework = current()

    def work(running: Job) -> Reply:
        results = running.course(homework.course.folder).grade(pdf=False)
        said = moved_text(results.moved, homework.names())
        return go(homework.url(".overview"), said, warnings=running.warnings)

    return job(work)


@routes.post("/take-back")
def take_back() -> Reply:
    homework = current()
    folder = homework.course.folder
    drop = {drop.folder.name: drop for drop in drops_in(folder)}.get(request.form["drop"])
    if drop is None:
        abort(404, "That file has been taken back already. Reload the page.")

    def work(running: Job) -> Reply:
        results = running.course(folder).grade(drop.path, forget=True, pdf=False)
        drop.set_aside()
        said = f"Took back {counted(results.receipt.forgotten, 'submission')}."
        return go(homework.url(".overview"), said, moved_text(results.moved, homework.names()))

    return job(work)


@routes.get("/changes")
def changes() -> str:
    homework = current()
    with homework.opened() as issued:
        settings = issued.settings
    history, names = homework.course.history()[::-1], homework.names()
    values = {"history": history, "names": names, "settings": settings}
    return page("changes", homework=homework, listed=listed_problems(homework), **values)


@routes.post("/everyone")
def everyone() -> Reply:
    """Full marks to the whole class for a faulty problem, or the undoing of that."""
    homework, form, undo = current(), request.form, "undo" in request.form

    def work(running: Job) -> Reply:
        results = running.course(homework.course.folder).override(
            field=form["problem"],
            score=None if undo else "100%",
            clear=undo,
            everyone=True,
            reason=form["reason"],
        )
        said = moved_text(results.moved, homework.names())
        return go(homework.url(".changes"), said, warnings=running.warnings)

    return job(work)


def _received(results: Results) -> str:
    new, known = results.receipt.new, results.receipt.known
    again = f" {counted(known, 'was', 'were')} already in." if known else ""
    return f"Read {counted(new, 'new submission')}.{again}" if new or known else ""
