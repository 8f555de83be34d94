"""Writing a course's files for an LMS: its gradebook, and each of the export targets."""

from collections.abc import Sequence
from pathlib import Path

from autograder.base.errors import InputError, listed
from autograder.base.files import write_whole
from autograder.base.text import read_bytes
from autograder.course.course import Course, working_on
from autograder.course.issued import open_issued
from autograder.course.online import links
from autograder.lms import returns
from autograder.lms.gradebook.fill import Filled, FillOptions, fill_gradebook
from autograder.lms.gradebook.grades import grades_of
from autograder.lms.gradescope.bundle import gradescope_bundle
from autograder.lms.targets import TARGETS
from autograder.lms.zips import Bundle, write_zip


def write_gradebook(course: Course, download: Path, out: Path, options: FillOptions) -> Filled:
    data = read_bytes(download)
    if out.exists() and out.samefile(download):
        raise InputError(
            f"{out} is the export itself, which is worth keeping. Choose another name."
        )
    as_workbook = out.suffix.lower() == ".xlsx" and b"xl/workbook.xml" in data
    _check_name(out, (".xlsx",) if as_workbook else (".csv", ".tsv", ".txt", ".xls"))
    with open_issued(course.folder) as issued:
        filled = fill_gradebook(data, str(download), grades_of(issued), options, as_workbook)
    write_whole(out, filled.data)
    return filled


def upload_name(download: Path) -> str:
    """A name for the filled gradebook. An .xlsx comes back as one, and all else as text."""
    return "upload.xlsx" if download.suffix.lower() == ".xlsx" else "upload.csv"


def write_export(
    course: Course,
    target: str,
    out: Path,
    worksheet: Path | None = None,
    *,
    url: str | None = None,
    revoke: Sequence[str] = (),
) -> Sequence[str]:
    """Gives the notes that the instructor should read."""
    _check_name(out, (TARGETS[target][1],))
    if worksheet and not target.startswith("moodle-"):
        raise InputError("a worksheet is for moodle-handouts and moodle-feedback. Leave it out.")
    if target == "links":
        return _write_links(course, out, url, revoke)
    if url or revoke:
        raise InputError("an address and revoking are for links alone. Leave them out.")
    if target in ("moodle", "canvas"):
        return _write_quiz(course, target, out)
    if target == "gradescope":
        with open_issued(course.folder) as issued:
            return _zipped(gradescope_bundle(issued), out)
    with working_on(course) as (issued, pool):
        if target == "page":
            from autograder.lms.class_page import class_page  # It loads the fonts and figures.

            page = class_page(issued, pool)
            write_whole(out, page.data)
            return page.notes
        if target == "canvas-feedback":
            return _zipped(returns.canvas_feedback(issued, pool), out)
        if target == "moodle-feedback":
            return _zipped(returns.moodle_feedback(issued, pool, worksheet), out)
        return _zipped(returns.moodle_handouts(issued, pool, worksheet), out)


def _write_links(course: Course, out: Path, url: str | None, revoke: Sequence[str]) -> list[str]:
    if url is None:
        raise InputError(
            "links need the server's address. Add it, such as https://example.edu/hw4."
        )
    site = links.read_site(url)
    with open_issued(course.folder) as issued:
        with issued.record.transaction():
            revoked = [links.revoke(issued, whose) or "your own" for whose in revoke]
            # Written first, so that no link is revoked if its successor cannot be sent.
            write_whole(out, links.links_csv(issued, site))
        own = links.instructor_link(issued.record, site)
    notes = [f"Your own link, which shows everyone's progress: {own}"]
    if revoked:
        notes.append(f"These links are new, and the old ones no longer work: {listed(revoked)}.")
    return notes


def _write_quiz(course: Course, target: str, out: Path) -> Sequence[str]:
    from autograder.lms.canvas_qti import canvas_qti  # These two load the fonts and figures.
    from autograder.lms.moodle_xml import moodle_xml

    with open_issued(course.folder) as issued:
        sheets = list(issued.sheets())
    quiz = (moodle_xml if target == "moodle" else canvas_qti)(sheets)
    write_whole(out, quiz.data)
    return quiz.notes


def _zipped(bundle: Bundle, out: Path) -> Sequence[str]:
    write_zip(out, bundle.entries)
    return bundle.notes


def _check_name(out: Path, suffixes: Sequence[str]) -> None:
    """A slip in the arguments must not put the output over a record."""
    suffix = out.suffix.lower()
    if suffix not in suffixes and (out.is_file() or suffix in (".xlsx", ".ods")):
        raise InputError(f"{out}: give the output a name that ends in {suffixes[0]}.")
