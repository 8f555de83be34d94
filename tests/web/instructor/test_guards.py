"""The app holds grades. Each of its guards, tried on a folder and a server of the test's own."""

import re
import subprocess
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from autograder.web.instructor.workspace import safe_name
from tests.support.commands import refused, start
from tests.support.instructor import ASSIGNMENT, HOST, SQUARE, Visitor, contents, upload

OUTSIDE = "outside the folder"


def addresses(app, method):
    """Every route, with whatever it needs in its path."""
    rules = [r for r in app.site.url_map.iter_rules() if method in r.methods]
    assert len(rules) > 15
    paths = (r.rule.replace("<path:place>", "-/issued") for r in rules if r.endpoint != "static")
    return [re.sub(r"<\w+>", "s1", path) for path in paths]


@pytest.fixture
def secret(folder):
    """A truss and an assignment that lie beside the app's folder."""
    (folder.parent / "secret.toml").write_text(SQUARE, encoding="utf-8")
    (folder.parent / "other.toml").write_text(ASSIGNMENT, encoding="utf-8")
    return folder.parent / "secret.toml"


def test_the_command_listens_on_loopback_and_prints_the_only_way_in(folder):
    with start("app", folder, "--no-browser", stdout=subprocess.PIPE, text=True) as running:
        try:
            address = running.stdout.readline().split()[-1]
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{43}", address)
            opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
            with pytest.raises(HTTPError, match="403"):
                opener.open(address.partition("?")[0])
            with opener.open(address) as answer:
                assert "token" not in answer.url
                assert b"Homework 1" in answer.read()
        finally:
            running.terminate()
    assert "--host" in refused("app", folder, "--host", "127.0.0.1")
    assert "there is no such folder" in refused("app", folder / "none")


def test_the_token_is_exchanged_for_another_secret_that_scripts_cannot_read(app):
    cookie = Visitor(app.site, app.token).sign_in().headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    assert "SameSite=Lax" in cookie
    assert app.token not in cookie
    assert Visitor(app.site, app.token[:-1] + "é").sign_in().status_code == 403


def test_no_route_answers_without_the_cookie(app):
    stranger = Visitor(app.site, "")
    for method in ("GET", "POST"):
        for address in addresses(app, method):
            headers = {"Origin": f"http://{HOST}"}
            answer = stranger.request(method, f"{address}?at=issued&token=", headers=headers)
            assert (answer.status_code, "Homework" in answer.text) == (403, False), address


@pytest.mark.parametrize("host", ["other.test:8123", "127.0.0.1.other.test:8123", "127.0.0.1:1"])
def test_another_name_for_this_computer_is_refused(app, host):
    sent = {"environ_overrides": {"HTTP_HOST": host}}
    assert "only at the address" in app.request("GET", f"/?token={app.token}", **sent).text


@pytest.mark.parametrize("origin", [None, "null", "http://other.test", "http://127.0.0.1:8124"])
def test_another_site_can_change_nothing(app, origin):
    for address in addresses(app, "POST"):
        headers = {"Origin": origin} if origin else {}
        answer = app.request("POST", f"{address}?at=issued", headers=headers)
        assert "asked for by another site" in answer.text, address


def test_a_get_changes_nothing_and_every_reply_has_a_strict_policy(app, folder):
    before, opened = contents(folder), set()
    for address in addresses(app, "GET"):
        for query in ("at=issued&student=s2&problem=1&file=2", "at=draft.toml&problem=1"):
            answer = app.request("GET", f"{address}?{query}")
            policy = answer.headers["Content-Security-Policy"]
            assert answer.status_code < 500, address
            assert "default-src 'none'" in policy
            assert "script-src 'self';" in policy or policy.startswith("sandbox allow-scripts")
            assert "allow-same-origin" not in policy
            opened |= {address} if answer.status_code == 200 else set()
    assert len(opened) >= 15
    assert contents(folder) == before


def test_no_address_leads_outside_the_folder(app, folder, secret):
    for address in (
        "/set?at=../other.toml",
        "/set?at=..%5Cother.toml",
        f"/truss?file={secret}",
        "/truss?file=../secret.toml",
        "/set/picture?at=draft.toml&use=../secret.toml",
        "/report/-/issued/..%2F..%2F/report.html",
    ):
        assert OUTSIDE in app.request("GET", address, follow_redirects=True).text, address
    saving = {"tables": {}, "text": "", "stamp": "", "leave": False}
    assert OUTSIDE in app.refused("/truss/save?file=../new.toml", json=saving)
    assert ".toml" in app.refused("/truss/save?file=issued/grades.csv", json=saving)
    assert not (folder.parent / "new.toml").exists()


def test_no_link_leads_outside_the_folder(app, folder, secret):
    try:
        (folder / "link.toml").symlink_to(secret)
    except OSError:
        pytest.skip("this account may not make links")
    (folder / "issued/report.html").unlink()
    (folder / "issued/report.html").symlink_to(secret)
    assert "link.toml" not in app.text("/")
    assert OUTSIDE in app.request("GET", "/truss?file=link.toml").text
    assert OUTSIDE in app.request("GET", "/report/-/issued/report.html").text


@pytest.mark.parametrize(
    "text",
    [
        '[[problem]]\nuse = "../secret.toml"',
        '[[problem]]\nUSE = "../secret"',
        '[[problem]]\npool = ["square.toml", "../secret.toml"]',
        '[[problem]]\npool = [{ use = "../secret.toml" }]',
        'wording = ".."\n[[problem]]\nuse = "square.toml"',
    ],
)
def test_no_assignment_names_a_file_outside_the_folder(app, folder, secret, text):
    form = {"text": text, "stamp": app.stamp("/set/text?at=draft.toml")}
    assert OUTSIDE in app.refused("/set/text?at=draft.toml", form)
    (folder / "draft.toml").write_text(text, encoding="utf-8")
    assert OUTSIDE in app.refused("/issue?at=draft.toml", {"count": "1"})


def test_a_dropped_file_stays_where_it_is_put_and_replaces_nothing(app, folder):
    for answer in ("1", "2", "1"):
        table = f"student,field,answer\ns3,1:force:CD,{answer}\n"
        app.done("/mark?at=issued", {"work": upload("../../roster.csv", table)})
    kept = sorted(path.parts[-2:] for path in (folder / "issued/submissions").rglob("*.csv"))
    assert kept == [("drop-2", "roster.csv"), ("drop-3", "roster.csv")]
    assert "Ada One" in (folder / "roster.csv").read_text(encoding="utf-8")
    names = ("C:\\work\\a.pdf", "nul.pdf", "..", 'a<b>".pdf')
    assert list(map(safe_name, names)) == ["a.pdf", "_nul.pdf", "file", "a_b__.pdf"]


def test_uploads_have_limits(app, folder):
    before = contents(folder)
    assert "too large" in app.refused("/truss/read", json={"text": "#" * 5 * 2**20})
    app.site.config.update(MAX_CONTENT_LENGTH=5_000, MAX_FORM_PARTS=3)
    assert "too large" in app.refused("/mark?at=issued", {"work": upload("a.zip", b"0" * 6_000)})
    many = [upload(f"{n}.pdf", b"0") for n in range(4)]
    assert "too large" in app.refused("/mark?at=issued", {"work": many})
    assert contents(folder) == before


def test_a_student_s_file_is_only_ever_sent_as_pictures(app):
    pages = app.request("GET", "/mark/pages?at=issued&student=s2&file=2").json["pages"]
    assert sum(page.startswith("data:image/png;") for page in pages) == 1
    one = app.request("GET", "/mark/pages/one?at=issued&student=s2&file=2&page=1")
    assert one.data.startswith(b"\x89PNG")
    assert app.request("GET", "/mark/pages?at=issued&student=s1&file=2").status_code == 404
    for address in (
        "/report/-/issued/feedback/..%5Csubmissions%5Cdrop-1%5Cs2.pdf",
        "/download/s2.pdf",
    ):
        assert app.request("GET", address).status_code == 404


def test_all_text_stays_text(app, course, folder):
    marked_up = "<i>{{ 7 * 7 }}</i>"
    course.submit("s3", {"1:force:CD": marked_up})
    course.override("s3", "2", score="1", reason=marked_up)
    (folder / "square.toml").write_text(f'title = "{marked_up}"\n{SQUARE}', encoding="utf-8")
    app.done("/new", {"title": marked_up})
    for address in addresses(app, "GET"):
        for query in ("at=issued&student=s3", "at=draft.toml&problem=1&file=square.toml"):
            assert b"<i>" not in app.request("GET", f"{address}?{query}").data, address
    for address in ("/", "/mark/reviews?at=issued&student=s3", "/mark/changes?at=issued"):
        assert marked_up in app.text(address)


def test_a_file_that_changed_on_disk_is_not_overwritten(app, folder):
    stamps = {at: app.stamp(f"/rules?at={at}") for at in ("draft.toml", "issued")}
    saving = {"tables": {"title": "A"}, "text": "", "leave": False}
    saved = app.done("/truss/save", json=saving | {"stamp": ""})
    for name in ("draft.toml", "assignment.toml", "a.toml"):
        with (folder / name).open("a", encoding="utf-8") as file:
            file.write("# An edit made meanwhile.\n")
    before, draft = contents(folder), {"stamp": stamps["draft.toml"]}
    refusals = [
        app.refused("/rules?at=draft.toml", draft | {"course": "CE 201"}),
        app.refused("/rules?at=issued", {"stamp": stamps["issued"], "apply": "true"}),
        app.refused("/set?at=draft.toml", draft | {"remove": "1"}),
        app.refused("/set/bank?at=draft.toml", draft | {"use": "wall-bracket"}),
        app.refused("/set/text?at=draft.toml", draft | {"text": ASSIGNMENT}),
        app.refused(
            "/set/problem?at=draft.toml&problem=1", json=draft | {"entry": {"use": "square.toml"}}
        ),
        app.refused(saved["save"], json=saving | {"stamp": saved["stamp"]}),
    ]
    assert all("was changed on disk" in refusal for refusal in refusals), refusals
    assert contents(folder) == before
