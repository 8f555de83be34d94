"""A student's own file, which reaches the browser only as pictures of its pages."""

import base64
import io

from flask import Blueprint, Response, abort, request
from PIL import Image

from autograder.base.errors import InputError
from autograder.course.folder import HANDED_IN
from autograder.course.issued import Issued
from autograder.course.submissions.pictures import PagePicture, page_picture
from autograder.web.instructor.homework import current
from autograder.web.instructor.jobs import Reply
from autograder.web.instructor.sheet_view import chosen_student
from autograder.web.instructor.state import workspace

routes = Blueprint("pictures", __name__, url_prefix="/mark/pages")


@routes.get("")
def pages() -> Reply:
    """The page that has the field's box comes at once. The others have addresses."""
    first = _picture(request.args.get("field", ""), None)
    own = {name: request.args[name] for name in ("student", "file")}
    homework = current()
    addresses = [homework.url(".one_page", page=n + 1, **own) for n in range(first.pages)]
    addresses[first.page - 1] = f"data:image/png;base64,{base64.b64encode(first.png).decode()}"
    size = Image.open(io.BytesIO(first.png)).size
    return {"pages": addresses, "first": first.page - 1, "size": size, "box": first.box}


@routes.get("/one")
def one_page() -> Response:
    return Response(_picture("", request.args.get("page", 1, int)).png, mimetype="image/png")


def files_of(issued: Issued, student_id: str) -> dict[int, str]:
    """The PDFs and photos that were kept, oldest first, by the number of the submission."""
    files = {}
    for sent in issued.record.received(*issued.group_of(student_id)):
        copies = list((issued.folder / HANDED_IN).glob(f"{sent.digest}.*"))
        if copies and all(map(workspace().holds, copies)):
            files[sent.number] = sent.source
    return files


def _picture(field: str, page: int | None) -> PagePicture:
    """A file is named by its number among the student's own, and never by a path."""
    with current().opened() as issued:
        student_id = chosen_student(issued).id
        source = files_of(issued, student_id).get(request.args.get("file", 0, int))
        if source is None:
            abort(404, "This student has no such file.")
        if picture := page_picture(issued, student_id, source, field, page):
            return picture
    raise InputError("This file cannot be shown. Look at it in your LMS, or ask for it again.")
