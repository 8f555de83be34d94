"""The addresses that an LMS uses, and the thread that sends it grades."""

import logging
import threading
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from flask import Flask, Response, jsonify, redirect, request
from werkzeug.wrappers import Response as AnyResponse

from autograder.course.issued import open_issued
from autograder.course.online.links import link
from autograder.documents.answer_page import student_html
from autograder.lms.lti.launch import LOGIN_LASTS, Launch, LaunchError, Launches
from autograder.lms.lti.passback import Passback
from autograder.lms.lti.registration import Platform
from autograder.lms.lti.users import activity_code, admit, waiting_grades
from autograder.web.site import HEADERS
from autograder.web.student.guards import RateLimit
from autograder.web.student.site import message
from autograder.web.student.workers import Runner
from autograder.wording import Wording

_BETWEEN_SENDINGS = 10  # Seconds.
_LOGINS_PER_SECOND = 50
# An LMS frames the pages from hosts that its registration does not name. That is safe, as a page
# can be framed only by someone who has its link.
_FRAMED = HEADERS["Content-Security-Policy"].replace("frame-ancestors 'none'", "frame-ancestors *")


def add_lti(site: Flask, folder: Path, platform: Platform, url: str) -> None:
    with open_issued(folder, quick=True) as issued:
        code, wording = activity_code(issued.record), issued.wording
    launches, limit = Launches(platform, f"{url}/lti/launch"), RateLimit(_LOGINS_PER_SECOND)
    door = _LtiDoor(folder, url, code, wording, launches, limit)
    site.add_url_rule("/lti/login", view_func=door.login, methods=["GET", "POST"])
    site.add_url_rule("/lti/continue", view_func=door.carry_on)
    site.add_url_rule("/lti/launch", view_func=door.launch, methods=["POST"])
    site.add_url_rule("/lti/keys", "keys", lambda: jsonify(keys=platform.registration.get_jwks()))
    site.register_error_handler(LaunchError, door.refusal)
    site.after_request(_allow_frames)


@dataclass(frozen=True)
class _LtiDoor:
    folder: Path
    url: str
    code: str
    wording: Wording
    launches: Launches
    limit: RateLimit

    def login(self) -> AnyResponse:
        """The cookie is tried before the LMS is asked, as Moodle answers each login only once."""
        self.limit.count("login")
        state = self.launches.begin(request.values).state
        query = urlencode({"state": state, "window": request.args.get("window", "")})
        response = redirect(f"{self.url}/lti/continue?{query}", 303)
        response.set_cookie(
            f"lti-{state}", "1", LOGIN_LASTS, secure=True, httponly=True, samesite="None",
            partitioned=True,
        )  # fmt: skip
        return response

    def carry_on(self) -> AnyResponse:
        login = self.launches.under_way(request.args.get("state", ""))
        if f"lti-{login.state}" in request.cookies:
            return redirect(self.launches.address_for(login), 303)
        if request.args.get("window"):
            return message(self.wording, "cookies-off", 403)
        again = urlencode({"iss": self.launches.platform.issuer, **login.hints, "window": 1})
        return message(self.wording, "no-cookies", 200, window=f"{self.url}/lti/login?{again}")

    def launch(self) -> AnyResponse:
        state = request.form.get("state", "")
        if f"lti-{state}" not in request.cookies:
            raise LaunchError("this launch was not begun in this browser, or has expired.")
        launch = self.launches.finish(state, request.form.get("id_token", ""))
        self.limit.count(f"user {launch.user.subject}")
        response = self._welcome(launch)
        response.delete_cookie(f"lti-{state}", secure=True, samesite="None", partitioned=True)
        return response

    def _welcome(self, launch: Launch) -> AnyResponse:
        """Staff get no more than a student would: a tool may be open to every course on a site."""
        if launch.is_deep_link_launch():
            return self._offer(launch)
        if not launch.is_resource_launch():
            raise LaunchError("this kind of launch is not supported.")
        if launch.assignment != self.code:
            return message(self.wording, "other-assignment", 403)
        if not launch.is_student:
            return message(self.wording, "staff", 200)
        with self.limit.in_turn(f"user {launch.user.subject}"):
            admitted = admit(self.folder, launch.user)
        if admitted is None:
            return message(self.wording, "sheet-withheld", 403)
        return redirect(link(self.url, *admitted), 303)

    def _offer(self, launch: Launch) -> Response:
        with open_issued(self.folder, quick=True) as issued:
            settings = issued.settings
        target = self.launches.launch_url
        back, token = launch.activity(target, settings.title, self.code, float(settings.out_of))
        values = {"root": request.script_root, "settings": settings, "back": back, "token": token}
        response = Response(student_html("add_activity", self.wording, **values))
        response.headers["Content-Security-Policy"] = _FRAMED.replace("form-action 'self'; ", "")
        return response

    def refusal(self, error: LaunchError) -> Response:
        return message(self.wording, "launch-refused", 403, detail=f"Cause: {error}")


def _allow_frames(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", _FRAMED)
    return response


def send_grades(
    folder: Path, platform: Platform, run: Runner, log: logging.Logger, stop: threading.Event
) -> None:
    """Until `stop` is set. Marking is done by the workers, and the waiting on the LMS here."""
    passback, pause = Passback(folder, platform), 0
    while not stop.wait(pause):
        now, pause = datetime.now().astimezone(), _BETWEEN_SENDINGS
        try:
            waiting = run(partial(waiting_grades, folder, platform.issuer, now))
            passback.deliver(waiting, now)
            if waiting:
                pause = 0
        except Exception:  # Whatever it was, the grades are still in the record for the next round.
            log.exception("Grades could not be sent this time.")
