"""The addresses of the live homework, and the guards that each request passes.

Whose work a request is about is decided by its link alone: no address or form names a student.
There are no cookies behind a link, so no other site can act for a student who has one open.
"""

import logging
from datetime import datetime
from functools import partial
from pathlib import Path

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from autograder.base.errors import InputError
from autograder.course.issued import open_issued
from autograder.course.online.links import INSTRUCTOR, holder_of, link
from autograder.documents.answer_page import script, student_html, style_sheet
from autograder.web.site import new_site
from autograder.web.student import pages, progress_page
from autograder.web.student.guards import (
    LARGEST_REQUEST,
    RateLimit,
    TooFastError,
    keep_links_out_of,
)
from autograder.web.student.pages import View, Visit
from autograder.web.student.workers import TIME_LIMIT, BusyError, OverrunError, Runner, run_here
from autograder.wording import Wording

_PROBLEM = "/s/<token>/<int(min=1):number>"
_PRACTICE = f"{_PROBLEM}/practice/<int(min=1, max=999999999):turn>"
_ROUTES: tuple[tuple[str, str, View], ...] = (
    ("GET", "/s/<token>", pages.whole_sheet),
    ("GET", _PROBLEM, pages.whole_sheet),
    ("POST", _PROBLEM, pages.check),
    ("POST", f"{_PROBLEM}/read", pages.read),
    ("GET", f"{_PROBLEM}/solution", pages.solution),
    ("GET", _PRACTICE, pages.practise),
    ("POST", _PRACTICE, pages.practise),
    ("POST", f"{_PRACTICE}/read", pages.read),
    ("GET", f"{_PRACTICE}/solution", pages.solution),
    ("GET", "/instructor/<token>", progress_page.progress),
    ("GET", "/instructor/<token>/answers.csv", progress_page.all_answers),
)
_REFUSALS = {404: "no-page", 413: "too-large"}


def student_site(folder: Path, run: Runner = run_here) -> Flask:
    with open_issued(folder) as issued:
        wording = issued.wording
    site, limit = new_site(LARGEST_REQUEST), RateLimit()
    site.url_map.strict_slashes = False
    for method, rule, view in _ROUTES:
        respond = partial(_respond, folder, run, limit, view)
        site.add_url_rule(rule, f"{method} {rule}", respond, methods=[method])
    styles, scripts = style_sheet(), script("live")
    site.add_url_rule("/", "front", lambda: message(wording, "front", 200))
    site.add_url_rule("/sheet.css", "css", lambda: Response(styles, mimetype="text/css"))
    site.add_url_rule("/sheet.js", "js", lambda: Response(scripts, mimetype="text/javascript"))
    site.view_functions["static"] = lambda filename: abort(404)  # Those are the app's.
    site.register_error_handler(Exception, partial(_refusal, site.logger, wording))
    site.after_request(_unlisted)
    keep_links_out_of(site.logger, logging.getLogger("waitress"))
    return site


def message(wording: Wording, key: str, status: int, **values: str) -> Response:
    page = student_html("message", wording, root=request.script_root, key=key, **values)
    return Response(page, status)


def _respond(
    folder: Path, run: Runner, limit: RateLimit, view: View, token: str, **place: int
) -> Response:
    # Read before any wait, so that a queue at the deadline makes nobody late.
    now = datetime.now().astimezone()
    holder = _holder(folder, token, limit)
    # Reading has an account of its own, so that fast typing never holds up a check.
    account = f"{'read' if view is pages.read else 'page'} {holder}"
    limit.count(account)
    if view is pages.solution and (request.method == "HEAD" or "Sec-Purpose" in request.headers):
        abort(403)  # Opening a solution ends the checks, so a browser's look ahead must not.
    root, in_place = request.script_root, "X-In-Place" in request.headers
    visit = Visit(
        *(folder, holder, now, root, link(root, holder, token)),
        *(place.get("number", 0), place.get("turn"), request.form.to_dict(), in_place),
    )
    with limit.in_turn(f"turn {holder}"):
        try:
            reply, seconds = run(partial(pages.answer, view, visit))
        except OverrunError:
            limit.charge(account, TIME_LIMIT)
            raise
    if holder != INSTRUCTOR:
        limit.charge(account, seconds)
    return Response(reply.body, reply.status, mimetype=reply.kind)


def _holder(folder: Path, token: str, limit: RateLimit) -> str:
    """A wrong link, and a right one at the other kind's address, get the same answer."""
    with open_issued(folder, quick=True) as issued:
        holder = holder_of(issued.record, token)
    if holder is None or (holder == INSTRUCTOR) != request.path.startswith("/instructor/"):
        limit.count("unknown")
        abort(404)
    return holder


def _refusal(log: logging.Logger, wording: Wording, error: Exception) -> Response:
    """The cause goes to the log. It may name files and students, so no visitor sees it."""
    if isinstance(error, HTTPException):
        status = error.code or 400
        return message(wording, _REFUSALS.get(status, "bad-request"), status)
    if isinstance(error, TooFastError | BusyError):
        fast = isinstance(error, TooFastError)
        response = message(wording, "too-fast" if fast else "busy", 429 if fast else 503)
        response.headers["Retry-After"] = "10"
        return response
    if isinstance(error, OverrunError):
        log.error("A request took too long or lost its worker, so it was stopped.")
        return message(wording, "overrun", 503)
    known = isinstance(error, InputError)
    log.error("A request failed: %s", error if known else "", exc_info=not known)
    return message(wording, "failed", 500)


def _unlisted(response: Response) -> Response:
    response.headers["Referrer-Policy"] = "no-referrer"
    response.headers["X-Robots-Tag"] = "noindex, nofollow"
    return response
