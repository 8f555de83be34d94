"""LTI 1.3 against a mock LMS on loopback."""

import logging
import re
import socket
import threading
import time
from datetime import UTC, datetime, timedelta
from urllib.parse import parse_qsl, urlsplit

import pytest

pytest.importorskip("pylti1p3")

import jwt
from playwright.sync_api import expect

from autograder.course.issued import open_issued
from autograder.lms.lti import launch, registration
from autograder.lms.lti.passback import Passback
from autograder.lms.lti.registration import read_platform
from autograder.lms.lti.users import activity_code, waiting_grades
from autograder.web.server import Server
from autograder.web.student.lti import add_lti, send_grades
from autograder.web.student.site import student_site
from autograder.web.student.workers import run_here
from tests.support.commands import refused
from tests.support.lti import CLAIM, MockLms
from tests.support.online import SQUARE_KEY, Live, homework, words_of
from tests.support.web import serving, tab

TOOL = "https://localhost"


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    mock, file = MockLms(), tmp_path_factory.mktemp("lti") / "lti.toml"
    with serving(mock.site) as mock.url:
        file.write_text(mock.registration(), encoding="utf-8")
        mock.platform = read_platform(file, TOOL)
        yield mock


@pytest.fixture
def lms(running):
    running.scores, running.down, running.kid = [], False, "first"
    return running


class Tool(Live):
    def __init__(self, lms, made, site=None, url=TOOL):
        super().__init__(made, site)
        self.lms, self.client = lms, self.site.test_client()
        add_lti(self.site, self.folder, lms.platform, url)
        lms.tool_keys = self.client.get("/lti/keys").json
        with open_issued(self.folder) as issued:
            lms.code = activity_code(issued.record)

    def login(self):
        """What the LMS is asked for."""
        begun = self.client.post("/lti/login", data={"iss": self.lms.url, "login_hint": "7"})
        asking = self.client.get(begun.location).location
        assert asking.startswith(f"{self.lms.url}/auth?")
        return dict(parse_qsl(urlsplit(asking).query))

    def post_launch(self, asked, token, client=None):
        form = {"state": asked["state"], "id_token": token}
        return (client or self.client).post(f"{TOOL}/lti/launch", data=form)

    def launch(self, *who, **changed):
        asked = self.login()
        return self.post_launch(asked, self.lms.token(asked["nonce"], *who, **changed))

    def send(self, **later):
        """As a server that has only just started would."""
        now = datetime.now(UTC) + timedelta(**later)
        waiting = waiting_grades(self.folder, self.lms.url, now)
        Passback(self.folder, self.lms.platform).deliver(waiting, now)


@pytest.fixture
def tool(lms, tmp_path):
    return Tool(lms, homework(tmp_path))


def test_a_student_on_the_roster_gets_their_sheet_and_a_newcomer_is_issued_one(tool):
    assert tool.launch("ann").location == TOOL + tool.links["ann"]
    first, again = tool.launch("dee").location, tool.launch("dee").location
    page = tool.client.get(first)
    assert first == again and "Name Dee ID dee" in words_of(page)
    assert "frame-ancestors *" in page.headers["Content-Security-Policy"]
    assert list(tool.made.key()) == ["ann", "ben", "cai", "dee"]


def test_a_sheet_goes_to_one_account_and_not_to_staff_or_the_dropped(tool):
    tool.launch("ann")
    tool.made.override("ben", "--drop", "--reason", "left")
    assert tool.launch("ann", sub="someone-else").status_code == 403
    assert tool.launch("ben").status_code == 403
    staff = tool.launch("prof", "Instructor")
    assert "connected" in staff.text and tool.instructor not in staff.text
    assert "prof" not in tool.made.key()


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"exp": 1_600_000_000}, "expired"),
        ({"exp": None}, "exp"),
        ({"signer": "a forger"}, "Signature verification failed"),
        ({"aud": "another tool"}, "Client id"),
        ({"iss": "https://another.example"}, "another LMS|iss"),
        ({"nonce": "another"}, "another launch"),
        ({"nonce": None}, "another launch"),
        ({CLAIM + "deployment_id": "2"}, "deployment"),
        ({CLAIM + "version": "1.1"}, "version"),
        ({CLAIM + "custom": {"assignment": "last week's"}}, "not running this activity"),
    ],
)
def test_a_faulty_launch_is_refused(tool, fault, cause):
    reply = tool.launch("dee", **fault)
    assert reply.status_code == 403 and re.search(cause, words_of(reply))
    assert len(tool.course.standings()) == 3


def test_an_unsigned_or_garbled_token_is_refused(tool):
    def unsigned(token):
        claims = jwt.decode(token, options={"verify_signature": False})
        return jwt.encode(claims, None, "none", {"kid": "first"})

    for spoil in (unsigned, lambda token: token[:40], lambda _: "MQ.MQ.MQ"):
        asked = tool.login()
        assert tool.post_launch(asked, spoil(tool.lms.token(asked["nonce"]))).status_code == 403


def test_a_launch_cannot_be_replayed_moved_to_another_browser_or_kept(tool, monkeypatch):
    asked = tool.login()
    token = tool.lms.token(asked["nonce"])
    assert tool.post_launch(asked, token, tool.site.test_client()).status_code == 403
    assert tool.post_launch(asked, token).status_code == 303
    tool.client.set_cookie(f"lti-{asked['state']}", "1")
    assert "used already" in tool.post_launch(asked, token).text
    assert "another launch" in tool.post_launch(tool.login(), token).text
    asked = tool.login()
    monkeypatch.setattr(launch, "LOGIN_LASTS", -1)
    assert "expired" in tool.post_launch(asked, tool.lms.token(asked["nonce"])).text


def test_only_the_registered_lms_can_begin_and_its_new_key_is_fetched(tool, monkeypatch):
    for given in ({"iss": "https://another.example", "login_hint": "7"}, {"iss": tool.lms.url}):
        assert tool.client.get("/lti/login", query_string=given).status_code == 403
    assert tool.launch("ann").status_code == 303
    monkeypatch.setattr(launch, "_KEYS_REST", 0)
    tool.lms.kid = "a forger"
    assert tool.launch("ann").status_code == 303


def test_an_instructor_adds_the_activity_with_its_code_and_points(tool):
    choosing = {
        CLAIM + "message_type": "LtiDeepLinkingRequest",
        "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings": {
            "deep_link_return_url": f"{tool.lms.url}/chosen",
            "accept_types": ["ltiResourceLink"],
            "accept_presentation_document_targets": ["iframe"],
        },
    }
    page = tool.launch("prof", "Instructor", **choosing).text
    signed, public = re.search('name="JWT" value="(.*?)"', page)[1], tool.lms.tool_keys["keys"][0]
    claims = jwt.decode(signed, jwt.PyJWK(public), ["RS256"], audience=tool.lms.url)
    (item,) = claims["https://purl.imsglobal.org/spec/lti-dl/claim/content_items"]
    assert (item["custom"], item["lineItem"]["scoreMaximum"]) == ({"assignment": tool.lms.code}, 22)


def test_grades_wait_in_the_record_until_the_lms_takes_them(tool, lms):
    tool.launch("ann"), tool.launch("ben")
    tool.check("ann", SQUARE_KEY)
    lms.down = True
    tool.send()
    assert "1 grade has not reached the LMS" in words_of(tool.client.get(tool.instructor))
    tool.send(seconds=31)
    lms.down = False
    tool.send(seconds=80)  # The second wait is of a minute.
    assert lms.scores == []
    tool.send(seconds=92), tool.send(seconds=999)
    assert lms.scores == [("user-ann", 12, 22)]
    assert "not reached" not in tool.client.get(tool.instructor).text
    tool.made.override("ann", "--score", "20", "--reason", "oral exam")
    tool.send()
    assert lms.scores[1:] == [("user-ann", 20, 22)]


def test_the_server_sends_grades_by_itself(tool, lms):
    tool.launch("ann"), tool.check("ann", SQUARE_KEY)
    stop = threading.Event()
    work = (tool.folder, lms.platform, run_here, logging.getLogger(), stop)
    (sender := threading.Thread(target=send_grades, args=work)).start()
    for _ in range(3000):
        time.sleep(0 if lms.scores else 0.01)
    stop.set()
    sender.join()
    assert lms.scores == [("user-ann", 12, 22)]


def test_a_tests_grades_wait_for_its_deadline(lms, tmp_path):
    tool = Tool(lms, homework(tmp_path, 'feedback = "none"'))
    tool.launch("ann"), tool.check("ann", SQUARE_KEY)
    tool.send()
    assert lms.scores == []
    tool.send(days=365 * 100)
    assert lms.scores == [("user-ann", 12, 22)]


def test_an_lms_that_never_answers_is_given_up_on(monkeypatch):
    monkeypatch.setattr(registration, "_PATIENCE", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(OSError, match="timed"):
        registration.LmsSession().get(f"http://127.0.0.1:{silent.getsockname()[1]}")


def test_registration_starts_from_a_file_to_fill_in(tmp_path):
    serve = ("serve", homework(tmp_path).out, "--lti", tmp_path / "lti.toml")
    assert "--url" in refused(*serve)
    assert "has been written" in refused(*serve, "--url", "https://truss.example/hw")
    assert "https://truss.example/hw/lti/login" in (tmp_path / "lti.toml").read_text()
    assert '"issuer" is empty' in refused(*serve, "--url", "https://truss.example/hw")


@pytest.mark.parametrize("blocked", [False, True], ids=["cookies", "no-cookies"])
def test_a_frame_opens_the_sheet_or_offers_a_new_window(browser, lms, tmp_path, blocked):
    made = homework(tmp_path)
    site = student_site(made.out)
    server = Server(site)
    # Two names for loopback make the frame another site's, as it is in an LMS.
    url = f"http://localhost:{server.port}"
    add_lti(site, made.out, lms.platform, url)
    with open_issued(made.out) as issued:
        lms.code = activity_code(issued.record)
    if blocked:
        site.wsgi_app = without_cookies_in_frames(site.wsgi_app)
    threading.Thread(target=server.run, daemon=True).start()
    try:
        with tab(browser) as page:
            page.goto(f"{lms.url}/course?tool={url}")
            shown = page.frame_locator("iframe")
            if blocked:
                with page.context.expect_page() as opened:
                    shown.get_by_role("link", name="Open in a new window").click()
                shown = opened.value
            expect(shown.get_by_text("Student ann")).to_be_visible()
    finally:
        server.stop()


def without_cookies_in_frames(application):
    """As Safari has it."""

    def stripped(environ, respond):
        if environ.get("HTTP_SEC_FETCH_DEST") == "iframe":
            environ.pop("HTTP_COOKIE", None)
        return application(environ, respond)

    return stripped
