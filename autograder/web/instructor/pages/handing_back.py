"""Hand back: the report, the filled gradebook, feedback and solutions, and the files for an LMS."""

from collections import Counter
from pathlib import Path

from flask import Blueprint, Response, abort, request, send_file, url_for

from autograder.base.errors import InputError, at
from autograder.course.folder import GRADES, RECORD, REPORT
from autograder.course.results.publishing.class_faults import class_warnings
from autograder.course.settings import read_points
from autograder.lms.exports import upload_name, write_export, write_gradebook
from autograder.lms.gradebook.fill import FillOptions, grade_columns
from autograder.lms.targets import TARGETS
from autograder.web.instructor.homework import current
from autograder.web.instructor.jobs import Job, Reply
from autograder.web.instructor.replies import (
    download,
    download_zip,
    job,
    page,
    scratch_file,
    uploaded,
)
from autograder.web.instructor.sheet_view import class_standings
from autograder.web.instructor.state import workspace
from autograder.web.instructor.words import counted

routes = Blueprint("handing_back", __name__)

# The report carries its own script and styles. In a sandbox they can reach nothing of the app's.
_REPORT_POLICY = (
    "sandbox allow-scripts allow-downloads allow-modals; default-src 'none'; "
    "script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; font-src data:; "
    "form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
)


@routes.get("/hand-back")
def overview() -> str:
    homework = current()
    if homework.folder is None:
        return page("not_issued", homework=homework, step=4)
    with homework.opened() as issued:
        count = Counter(standing.status for standing in class_standings(issued))
        withheld = issued.record.setting("feedback", {}).get("withhold", False)
        doubts = class_warnings(issued)
    return page("hand_back", homework=homework, count=count, withheld=withheld, doubts=doubts)


@routes.post("/hand-back/gradebook")
def gradebook() -> Reply:
    homework, export, options = current(), uploaded("gradebook"), _fill_options()
    if export is None:
        raise InputError("choose the gradebook first.")
    out = scratch_file(f"{export.stem}-{upload_name(export)}")

    def work(running: Job) -> Reply:
        try:
            filled = write_gradebook(running.course(homework.course.folder), export, out, options)
        except InputError as error:
            if "Say which column" not in str(error):
                raise
            columns = grade_columns(export.read_bytes(), export.name)
            return {"html": page("parts/columns", columns=columns)}
        made = f'It has {counted(filled.count, "grade")} in the column "{filled.heading}".'
        warnings = (*filled.warnings, *running.warnings)
        return download([out], made, *filled.notes, filled.system.upload, warnings=warnings)

    return job(work)


@routes.post("/hand-back/feedback")
def feedback() -> Reply:
    homework, target, worksheet = current(), request.form["target"], uploaded("worksheet")

    def work(running: Job) -> Reply:
        course = running.course(homework.course.folder)
        printed = course.grade(pdf=True, withhold="withhold" in request.form).feedback
        if target in TARGETS:
            return _exported(running, target, worksheet if "moodle" in target else None)
        assert printed
        name = homework.file_called("feedback.zip")
        return download_zip(name, printed.files, warnings=running.warnings)

    return job(work)


@routes.post("/hand-back/solutions")
def solutions() -> Reply:
    homework, merged = current(), "merged" in request.form

    def work(running: Job) -> Reply:
        printed = running.course(homework.course.folder).solutions(merged=merged)
        if merged:
            return download(printed["merged"].files, warnings=running.warnings)
        name = homework.file_called("solutions.zip")
        return download_zip(name, printed["pdf"].files, warnings=running.warnings)

    return job(work)


@routes.post("/export")
def export() -> Reply:
    target, worksheet = request.form["target"], uploaded("worksheet")
    if target not in TARGETS:
        abort(400, "There is no such export. Reload the page.")
    return job(lambda running: _exported(running, target, worksheet))


@routes.post("/hand-back/report")
def report() -> Reply:
    folder = current().course.folder

    def work(running: Job) -> Reply:
        running.course(folder).report()
        if "grades" in request.form:
            return download([folder / GRADES])
        return {
            "go": url_for(".report_page", place=f"-/{workspace().name(folder)}".removesuffix("/."))
        }

    return job(work)


@routes.get(f"/report/<path:place>/{REPORT}")
def report_page(place: str) -> Response:
    """The folder is in the path, so that the report's own links to feedback lead below."""
    response = send_file(_issued_file(place, REPORT), mimetype="text/html")
    response.headers["Content-Security-Policy"] = _REPORT_POLICY
    return response


@routes.get("/report/<path:place>/feedback/<name>.pdf")
def report_link(place: str, name: str) -> Response:
    return send_file(_issued_file(place, f"feedback/{name}.pdf"), as_attachment=True)


def _fill_options() -> FillOptions:
    form, out_of = request.form, None
    if form.get("out-of", "").strip():
        with at("out-of"):
            out_of = float(read_points(form["out-of"]))
    column = form.get("column", "").strip() or None
    return FillOptions(column, "zero-missing" in form, "include-review" in form, out_of)


def _issued_file(place: str, name: str) -> Path:
    """`place` starts with a dash that stands for the app's folder, which may itself be the one."""
    folder = workspace().path(place.partition("/")[2])
    path = workspace().path(name, folder)
    # A link, or dots in the name, could lead to a student's own file.
    if not ((folder / RECORD).is_file() and path.is_file() and path == folder.joinpath(name)):
        abort(404, "That file is not there. Make it under Hand back.")
    return path


def _exported(running: Job, target: str, worksheet: Path | None) -> Reply:
    homework, (_, suffix, upload) = current(), TARGETS[target]
    out = scratch_file(homework.file_called(target + suffix))
    course, url = running.course(homework.course.folder), request.form.get("url")
    notes = write_export(course, target, out, worksheet, url=url)
    return download([out], *notes, upload, warnings=running.warnings)
