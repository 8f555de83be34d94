"""Putting the app together, and running it."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from flask import Flask, Response, g, request
from flask.json.provider import DefaultJSONProvider
from flask.typing import ResponseReturnValue, RouteCallable
from werkzeug.exceptions import HTTPException, InternalServerError, RequestEntityTooLarge

from autograder.base.errors import InputError
from autograder.base.limits import LARGEST_TOML, LARGEST_ZIP
from autograder.base.text import telling_guesses
from autograder.course.results.standings import UnmarkedError
from autograder.documents.compose.labels import points_text
from autograder.web.instructor.guards import Guard
from autograder.web.instructor.homework import current
from autograder.web.instructor.jobs import FAULT
from autograder.web.instructor.pages import (
    adjusting,
    handing_back,
    home,
    issuing,
    marking,
    pictures,
    reviews,
    rules,
    running,
    setting,
    students,
    truss,
    typing_in,
)
from autograder.web.instructor.replies import in_words, page
from autograder.web.instructor.state import AppState, state
from autograder.web.instructor.words import change_text, counted, sentence, when
from autograder.web.instructor.workspace import Workspace
from autograder.web.site import new_site

_PARTS = (
    *(home, setting, adjusting, rules, truss, issuing),
    *(marking, reviews, pictures, typing_in, students, handing_back, running),
)
_MOST_FILES = 5_000


@contextmanager
def instructor_app(folder: Path) -> Iterator[tuple[Flask, str]]:
    """The site for a folder, and the token that opens it."""
    if not folder.is_dir():
        cause = "this is a file, not a folder" if folder.exists() else "there is no such folder"
        raise InputError(f"{folder}: {cause}. Give the folder that holds your assignments.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        kept, guard = AppState(Workspace(folder.resolve()), Path(scratch)), Guard()
        try:
            yield _site(kept, guard), guard.token
        finally:
            kept.jobs.stop()
            kept.catch_up.now()


def _site(kept: AppState, guard: Guard) -> Flask:
    site = new_site(LARGEST_ZIP)
    site.extensions["instructor"] = kept
    site.config.update(MAX_FORM_PARTS=_MOST_FILES, MAX_FORM_MEMORY_SIZE=LARGEST_TOML)
    # The order of a file's lines is the order of a student's answer boxes.
    assert isinstance(site.json, DefaultJSONProvider)
    site.json.sort_keys = False
    site.jinja_env.policies["json.dumps_kwargs"] = {}
    site.jinja_env.filters.update(
        points=points_text,
        counted=counted,
        sentence=sentence,
        in_words=in_words,
        change_text=change_text,
        when=when,
    )
    site.before_request(guard.check)
    site.before_request(_limit_size)
    site.after_request(_keep_static)
    site.context_processor(_for_every_page)
    site.register_error_handler(InputError, lambda error: _refusal(in_words(error), 422))
    site.register_error_handler(UnmarkedError, lambda _: page("unmarked", homework=current()))
    site.register_error_handler(OSError, lambda error: _refusal(in_words(error), 422))
    site.register_error_handler(HTTPException, _http_refusal)
    for part in _PARTS:
        site.register_blueprint(part.routes)
    site.view_functions.update({name: _telling(view) for name, view in site.view_functions.items()})
    return site


def _telling(view: RouteCallable) -> RouteCallable:
    """A page says so if it had to guess the encoding of a file."""

    def told(**arguments: Any) -> Any:
        with telling_guesses(g.setdefault("guesses", []).append):
            return view(**arguments)

    return told


def _limit_size() -> None:
    """Only a form with files may be large."""
    if request.mimetype != "multipart/form-data":
        request.max_content_length = 2 * LARGEST_TOML


def _keep_static(response: Response) -> Response:
    """Scripts and styles hold nothing private, and a run of reviews need not fetch them again."""
    if request.endpoint == "static" and response.status_code == 200:
        response.headers["Cache-Control"] = "max-age=600"
    return response


def _for_every_page() -> dict[str, object]:
    told = state().notices.get(request.args.get("told", ""))
    return {"told": told, "running": state().jobs.running}


def _http_refusal(error: HTTPException) -> ResponseReturnValue:
    message = error.description or error.name
    if isinstance(error, InternalServerError):
        message = FAULT
    elif isinstance(error, RequestEntityTooLarge):
        message = (
            f"That is too large. The app takes up to {LARGEST_ZIP // 2**30} GB, or "
            f"{_MOST_FILES:,} files, at a time. Send it in parts."
        )
    return _refusal(message, error.code or 500)


def _refusal(message: str, status: int) -> ResponseReturnValue:
    if request.accept_mimetypes.best == "application/json":
        return {"error": message}, status
    return page("refused", message=message, signed_in=status != 403), status
