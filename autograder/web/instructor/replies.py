"""What a route gives back: a page, or JSON that tells the page's script what to do next."""

import os
import re
import secrets
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from flask import abort, copy_current_request_context, render_template, request, url_for

from autograder.base.errors import at
from autograder.base.files import replacing
from autograder.base.limits import LARGEST_FILE, no_larger
from autograder.lms.zips import write_zip
from autograder.web.instructor.drops import KEPT_IN
from autograder.web.instructor.jobs import Job, Reply
from autograder.web.instructor.state import Notice, state, workspace
from autograder.web.instructor.workspace import safe_name

# The library speaks of files and commands. The app's forms have words of their own.
_IN_THE_APP = {
    r"\[joints\] (\S+):": r"Joint \1:",
    r"\[members\] (\S+):": r"Member \1:",
    r"\[supports\] (\S+):": r"Support at \1:",
    r"\[loads\] (\S+):": r"Load at \1:",
    r"\[random\] (\S+):": r"Range \1:",
    r"\[defaults\]:": "Every member:",
    r"\[\[ask\]\] (\S+):": r"Question \1:",
    r"\[\[problem\]\] (\d+):": r"Problem \1:",
    r"\[(?:marking|online|shape)\]: ": "",
    r"total: the new score:": "total:",
    r"type its answers into the answer sheet": "type its answers in",
    r"Under \[defaults\] or on each member,": "For every member, or for each,",
    r"Under \[random\], w": "W",
    r"run (?:the same command|this one|this) again": "try again",
    r"(this is a (?:picture|PDF)), not plain text\. Save it as plain text in UTF-8": (
        r"\1. Choose a spreadsheet, such as a CSV or Excel file"
    ),
    r"(no column holds answers:.*)": r"\1 A gradebook to fill in goes under Hand back.",
}


def page(template: str, /, **values: Any) -> str:
    return render_template(f"web/instructor/{template}.html.jinja", **values)


def go(address: str, *said: str, warnings: Iterable[str] = ()) -> Reply:
    """Send the browser to a page, which then says what was done."""
    notice = _notice(said, warnings)
    if not notice.said and not notice.warnings:
        return {"go": address}
    key = secrets.token_hex(4)
    state().notices[key] = notice
    return {"go": f"{address}{'&' if '?' in address else '?'}told={key}"}


def job(work: Callable[[Job], Reply]) -> Reply:
    """Start long work. Its reply reaches the page when it ends."""
    request.get_data(parse_form_data=True)  # It cannot be read once this reply has gone.
    started = state().jobs.start(copy_current_request_context(work))
    return {"job": url_for("running.progress", job_id=started.id)}


def scratch_file(name: str) -> Path:
    """Where to write a download. In the issued folder it could be mistaken for a submission."""
    return state().scratch / secrets.token_hex(8) / safe_name(name)


def uploaded(name: str) -> Path | None:
    """A dropped file that is needed only for now, such as a roster."""
    upload = request.files.get(name)
    if not upload or not upload.filename:
        return None
    path = scratch_file(upload.filename)
    with replacing(path) as partial:
        upload.save(partial)
    with at(path.name):
        no_larger(path.stat().st_size, LARGEST_FILE)
    return path


def download(files: Iterable[Path], *said: str, warnings: Iterable[str] = ()) -> Reply:
    """Have the browser save the first of these files, and link to each beside its button."""
    links = {
        path.name: url_for("running.download", key=state().key_for(_own(path))) for path in files
    }
    html = page("parts/saved", links=links, notice=_notice(said, warnings))
    return {"download": next(iter(links.values())), "html": html}


def download_zip(name: str, files: Iterable[Path], *said: str, warnings: Iterable[str]) -> Reply:
    entries = ((path.name, workspace().inside(path)) for path in files)
    write_zip(bundle := scratch_file(name), entries)
    return download([bundle], *said, warnings=warnings)


def sent(name: str, kind: type[Any]) -> Any:
    """One value of a script's request."""
    body = request.get_json()
    value = body.get(name) if isinstance(body, dict) else None
    if not isinstance(value, kind):
        abort(400, f'The request has no "{name}". Reload the page.')
    return value


def in_words(message: object) -> str:
    """A library's message as the app shows it: short paths, and the places that its forms have."""
    text = str(message).replace(f"{workspace().root}{os.sep}", "")
    text = re.sub(rf"{re.escape(str(state().scratch))}[\\/]\w+[\\/]", "", text)
    text = re.sub(rf"\S*[\\/]{KEPT_IN}[\\/]drop-\d+[\\/]", "", text)
    for place, words in _IN_THE_APP.items():
        text = re.sub(place, words, text)
    return text


def _notice(said: Iterable[str], warnings: Iterable[str]) -> Notice:
    return Notice(*(tuple(in_words(line) for line in lines if line) for lines in (said, warnings)))


def _own(path: Path) -> Path:
    return path if path.is_relative_to(state().scratch) else workspace().inside(path)
