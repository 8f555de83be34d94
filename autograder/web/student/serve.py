"""Putting the live homework together: its workers, its site and its server."""

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from flask import Flask

from autograder.base.errors import InputError
from autograder.course.issued import Issued, open_issued
from autograder.course.online.links import instructor_link, is_private, read_site
from autograder.course.online.rules import NEVER
from autograder.course.pool import usual_workers
from autograder.lms.lti.users import activity_code
from autograder.web.server import LOOPBACK, Server
from autograder.web.student.site import student_site
from autograder.web.student.workers import Runner, Workers

# Threads only wait for workers. Windows can watch no more than 512 sockets.
_WAITRESS = {
    "threads": 32,
    "connection_limit": 500,
    "channel_timeout": 30,
    "cleanup_interval": 5,
    "max_request_header_size": 32 * 1024,
}


class Serving(NamedTuple):
    """`url` is where students reach it. `activity` is the code for an LMS, if one is registered."""

    server: Server
    url: str
    instructor_link: str
    activity: str
    doubts: tuple[str, ...]


@contextmanager
def serving_homework(
    folder: Path,
    host: str = LOOPBACK,
    port: int = 0,
    url: str | None = None,
    lti: Path | None = None,
    jobs: int | None = None,
) -> Iterator[Serving]:
    """It is listening when this yields. Requests are answered once `server.run` is called."""
    url = None if url is None else read_site(url)
    # Two at least, so that one slow request never holds up the class.
    workers = Workers(jobs or max(2, usual_workers()), "autograder.web.student.site")
    with ExitStack() as stack:
        stack.callback(workers.close)
        site = student_site(folder, workers)
        if lti:
            stack.enter_context(_with_lti(site, folder, lti, url, workers))
        server = Server(site, host, port, url_prefix=urlsplit(url or "").path, **_WAITRESS)
        url = url or server.url
        with open_issued(folder, quick=True) as issued:
            link, doubts = instructor_link(issued.record, url), tuple(_doubts(issued, url))
            code = activity_code(issued.record) if lti else ""
        workers.start()
        yield Serving(server, url, link, code, doubts)


@contextmanager
def _with_lti(
    site: Flask, folder: Path, path: Path, url: str | None, run: Runner
) -> Iterator[None]:
    if url is None or not is_private(url):
        raise InputError("an LMS needs the https:// address at which students reach this server.")
    try:
        from autograder.lms.lti.registration import read_platform
        from autograder.web.student.lti import add_lti, send_grades
    except ModuleNotFoundError:
        raise InputError(
            "LTI needs two more libraries. Install them with: "
            f'{sys.executable} -m pip install "pylti1p3next>=2.0.2,<3" requests'
        ) from None
    platform, stop = read_platform(path, url), threading.Event()
    add_lti(site, folder, platform, url)
    work = (folder, platform, run, site.logger, stop)
    threading.Thread(target=send_grades, args=work, daemon=True).start()
    try:
        yield
    finally:
        stop.set()


def _doubts(issued: Issued, url: str) -> Iterator[str]:
    settings = issued.settings
    if not is_private(url):
        yield (
            f"{url} is not encrypted, so anyone on the network can read the students' links. "
            "Put the server behind an HTTPS proxy."
        )
    if settings.due.lacks_zone():
        yield (
            "the deadline has no time zone, so this computer's clock decides what is late. "
            'Add a line such as timezone = "America/Chicago" to the assignment.'
        )
    fixed = [n for n, source in enumerate(issued.plan.sources, 1) if not source.random]
    if fixed and settings.online.solutions != NEVER and settings.due.deadline:
        yield (
            f"problem {fixed[0]} is the same for everyone, so once its solution is out, it can be "
            "passed to those who are late or have an extension."
        )
