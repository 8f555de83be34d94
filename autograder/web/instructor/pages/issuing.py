"""Issue: the class list goes in, and the handouts come out in whichever form is wanted."""

from flask import Blueprint, request

from autograder.base.errors import InputError, at
from autograder.course.assignment import read_assignment
from autograder.course.issuing.roster import read_roster
from autograder.course.settings import Settings
from autograder.web.instructor.homework import Homework, current
from autograder.web.instructor.jobs import Job, Reply
from autograder.web.instructor.replies import download, download_zip, go, job, page, uploaded
from autograder.web.instructor.state import state, workspace
from autograder.web.instructor.words import counted

routes = Blueprint("issuing", __name__, url_prefix="/issue")


@routes.get("")
def overview() -> str:
    homework = current()
    if homework.folder:
        with homework.opened() as issued:
            students = [entrant.student for entrant in issued.entrants.values()]
        sections = {student.section for student in students} - {""}
        return page("issued", homework=homework, count=len(students), sections=len(sections))
    try:
        return page("issue", homework=homework, settings=_settings(homework), fault="")
    except InputError as error:
        return page("issue", homework=homework, settings=None, fault=str(error))


@routes.post("/roster")
def roster() -> Reply:
    """Shows who was read. Nothing is issued yet."""
    homework, path = current(), uploaded("roster")
    if path is None:
        raise InputError("choose the class list first.")
    read, known = read_roster(path, _settings(homework).groups), set[str]()
    if homework.folder:
        with homework.opened() as issued:
            known = set(issued.everyone)
    values = {"roster": read, "known": known, "name": path.name, "key": state().key_for(path)}
    return {"html": page("parts/roster", homework=homework, **values)}


@routes.post("")
def issue() -> Reply:
    homework = current()
    students = state().file(request.form["key"]) if "key" in request.form else _count()
    _settings(homework)
    source, folder = homework.folder or homework.file, homework.folder or homework.new_folder()
    assert source

    def work(running: Job) -> Reply:
        # Printing waits for the choice of form, since a class page needs no PDFs.
        added = running.course(folder).issue(source, students, pdf=False).added
        said = f"Issued to {counted(len(added), 'student')}."
        address = Homework(homework.title, homework.file, folder).url(".overview")
        return go(address, said if added else "Nobody was new.", warnings=running.warnings)

    return job(work)


@routes.post("/handouts")
def handouts() -> Reply:
    homework, merged = current(), "merged" in request.form
    by_section = "by-section" in request.form if merged else None

    def work(running: Job) -> Reply:
        course = running.course(homework.course.folder)
        printed = course.handouts(merged=merged, by_section=by_section)
        if merged:
            return download(printed["merged"].files, warnings=running.warnings)
        name, files = homework.file_called("handouts.zip"), printed["pdf"].files
        said = f"The same PDFs are in {files[0].parent}."
        return download_zip(name, files, said, warnings=running.warnings)

    return job(work)


def _settings(homework: Homework) -> Settings:
    """Checks all that issuing will read."""
    if homework.folder:
        with homework.opened() as issued:
            return issued.settings
    path, tables = homework.assignment_file().path, homework.tables()
    if not tables["problem"]:
        raise InputError("this assignment has no problems yet.")
    workspace().check_paths(tables, path.parent)
    return read_assignment(path).settings


def _count() -> int:
    typed = request.form.get("count", "").strip()
    with at("count"):
        if not (typed.isdecimal() and len(typed) < 10 and int(typed)):
            raise InputError("write how many sheets you need, such as 30.")
    return int(typed)
