"""Each guard of a server that faces the network. Every request goes to our own, on loopback."""

import logging
import os
import re
import threading
import time
from functools import partial
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import urlopen

import pytest

from autograder.base.errors import InputError
from autograder.course.online import checks
from autograder.web.student import guards
from autograder.web.student.site import student_site
from autograder.web.student.workers import OverrunError, Workers
from tests.support.commands import refused, start
from tests.support.online import DUE_BEFORE, SQUARE_KEY, Live, hanger_key, homework, words_of


@pytest.fixture
def site(tmp_path):
    return Live(homework(tmp_path, top=DUE_BEFORE))


def status(site, path):
    return site.site.test_client().get(path).status_code


def test_links_are_long_random_and_lasting(site, tmp_path):
    first = dict(site.links)
    site.export()
    twin = Live(homework(tmp_path / "twin", top=DUE_BEFORE))  # The same seed and ids.
    assert site.links == first and len({*first.values(), *twin.links.values()}) == 6
    assert all(re.fullmatch("/s/[0-9a-f]{32}", path) for path in first.values())
    table = (tmp_path / "links.csv").read_text(encoding="utf-8")
    assert table.startswith("id,name,email,link\nann,Student ann,,http://localhost/s/")
    assert "instructor" not in table


def test_a_revoked_link_and_a_dropped_students_stop_at_once(site):
    old, own = dict(site.links), site.instructor
    site.check("ann", SQUARE_KEY)
    site.export("--revoke", "ann", "--revoke", f"http://localhost{own}")
    site.made.override("cai", "--drop", "--reason", "left")
    assert [status(site, path) for path in (*old.values(), own)] == [404, 200, 404, 404]
    assert "12 out of 12" in words_of(site.get("ann")) and status(site, site.instructor) == 200


def test_export_says_what_links_need(site):
    out = ("--out", site.made.home / "more.csv")
    assert "--url" in refused("export", site.folder, "links", *out)
    assert "https://" in refused("export", site.folder, "links", "--url", "uni.example", *out)
    assert "nobody" in refused(
        "export", site.folder, "links", "--url", "http://localhost", "--revoke", "nobody", *out
    )


def test_a_link_reaches_its_own_students_work_and_nothing_else(site):
    site.check("ben", SQUARE_KEY)
    bens = site.course.key("ben")["sheet"]
    for more in ("", "?student=ben", "/2/solution?student=ben", "/1/practice/1"):
        page = site.get("ann", more).text
        assert "Student ben" not in page and bens not in page and "out of 12" not in page
    site.check("ann", hanger_key(site.folder, "ann") | {"student": "ben", "2:sag": "0.3"})
    assert site.recorded("ann") == [hanger_key(site.folder, "ann")]
    assert "not recorded" in site.check("ann", {"1:sag": "1", "sheet": bens})
    assert site.recorded("ben") == [SQUARE_KEY]


def test_every_address_refuses_a_wrong_link_and_the_other_kinds(site):
    client = site.site.test_client()
    tokens = {"/s/": site.instructor[-32:], "/in": site.links["ann"][-32:]}
    rules = [rule for rule in site.site.url_map.iter_rules() if "token" in rule.arguments]
    assert len(rules) > 10
    for rule in rules:
        for token in (tokens[rule.rule[:3]], "0" * 32, "ann"):
            path = re.sub("<int.*?>", "1", rule.rule).replace("<token>", token)
            method = "POST" if "POST" in rule.methods else "GET"
            assert client.open(path, method=method).status_code == 404, path
    for path in ("/record.sqlite", "/grades.csv", "/static/tokens.css", "/static/../page.css"):
        assert status(site, path) == 404
    assert site.get("ann", "/3").status_code == site.get("ann", "/0/solution").status_code == 404


def test_what_people_type_stays_text(site):
    site.made.table("roster.csv", [("id", "name"), ("ann", "<script>A</script>")])
    site.made.issued()
    replies = [site.post("ann", "/2", {"2:sag": '"><script>'}), site.get("ann")]
    replies.append(site.site.test_client().get(site.instructor))
    assert all("&lt;" in reply.text and "<script>" not in reply.text for reply in replies)


def test_a_link_stays_out_of_referrers_caches_and_the_log(site, monkeypatch, caplog):
    page = site.get("ann")
    assert page.headers["Referrer-Policy"] == "no-referrer"
    assert page.headers["Cache-Control"] == "no-store"
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]
    assert not re.search(r'(?:src|href|action)="(?!/\w|#|data:)', page.text)

    def failing(*_):
        raise ValueError(f"at {site.links['ann']} in {site.folder}")

    monkeypatch.setattr(checks, "standing", failing)
    failed = site.get("ann")
    logging.getLogger("waitress").error("Exception while serving %s", site.links["ann"])
    assert failed.status_code == 500 and str(site.folder) not in failed.text
    assert caplog.text.count("/s/[link]") == 2 and site.links["ann"][-32:] not in caplog.text


def test_a_request_that_is_too_large_is_refused_unread(site):
    reply = site.post("ann", "/2", SQUARE_KEY | {"padding": "1" * guards.LARGEST_REQUEST})
    assert reply.status_code == 413 and site.recorded("ann") == []


def test_a_flood_is_slowed_without_holding_up_anyone_else(site, monkeypatch):
    monkeypatch.setattr(guards.time, "monotonic", lambda: 1e9)
    form, client = {"2:sag": "1"}, site.site.test_client()
    reads = [client.post(site.links["ann"] + "/2/read", data=form) for _ in range(guards.BURST + 1)]
    assert reads[0].status_code == 200
    assert (reads[-1].status_code, reads[-1].headers["Retry-After"]) == (429, "10")
    assert [status(site, "/s/guess") for _ in range(guards.BURST + 1)][-1] == 429
    assert "12 out of 12" in site.check("ann", SQUARE_KEY)
    assert site.post("ben", "/2/read", form).status_code == 200
    monkeypatch.setattr(guards.time, "monotonic", lambda: 1e9 + 10)
    assert site.post("ann", "/2/read", form).status_code == 200


def test_one_link_holds_one_worker_at_most(site):
    inside, release = [], threading.Event()

    def slow(job):
        inside.append(job)
        release.wait(30)
        return job()

    site.site, codes = student_site(site.folder, slow), []
    visits = [
        threading.Thread(target=lambda: codes.append(site.get("ann", "/9").status_code))
        for _ in range(6)
    ]
    for visit in visits:
        visit.start()
    while len(codes) < 2 or not inside:
        time.sleep(0.01)
    assert (len(inside), codes) == (1, [429, 429])
    release.set()
    for visit in visits:
        visit.join()
    assert codes.count(404) == 4


@pytest.mark.parametrize("typed", ["9^9^9^9", "(" * 99 + "1" + ")" * 99, "1e999999", "1/0", "\x00"])
def test_a_monstrous_answer_is_only_unreadable(site, typed):
    assert "cannot be read" in site.check("ann", {"2:sag": typed})


def test_a_worker_that_overruns_or_dies_is_replaced():
    workers = Workers(1, "os", time_limit=0.5)
    workers.start()
    try:
        first = workers(os.getpid)
        for stalling in (partial(time.sleep, 600), partial(os._exit, 1)):
            with pytest.raises(OverrunError):
                workers(stalling)
        assert workers(os.getpid) not in (first, os.getpid())
        with pytest.raises(RuntimeError, match="ValueError"):
            workers(partial(int, "x"))
    finally:
        workers.close()


def test_an_answer_that_cannot_be_marked_is_not_recorded_and_pauses_its_link(site, monkeypatch):
    def overrun(*_):
        raise OverrunError

    monkeypatch.setattr(checks, "marks_of", overrun)
    assert [site.post("ann", "/2", SQUARE_KEY).status_code for _ in range(2)] == [503, 429]
    assert site.recorded("ann") == []


def test_serve_is_on_loopback_and_an_acknowledged_answer_survives_a_kill(site):
    with start("serve", site.folder, "--port", 0, "--jobs", 1, text=True) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            form = urlencode({"sheet": site.course.key("ann")["sheet"], **SQUARE_KEY}).encode()
            with pytest.raises(HTTPError, match="404"):
                urlopen(f"{url}{site.links['ann']}/7", form)
            assert site.made.grade()["ann"]["status"] == "missing"
            with urlopen(f"{url}{site.links['ann']}/2", form) as reply:
                assert b"12 out of 12" in reply.read()
        finally:
            server.kill()
        # This ends only when the workers, who share the pipes, have gone too.
        printed = server.stdout.read() + server.stderr.read()
    assert site.made.grade()["ann"]["score"] == 12
    assert site.instructor in printed and site.links["ann"][-32:] not in printed


def test_serve_warns_of_an_open_network_and_refuses_a_bad_address(tmp_path):
    from autograder.web.student.serve import serving_homework

    made = homework(tmp_path, top="due = 2099-01-01")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Workers, "start", lambda _: None)
        with serving_homework(made.out, url="http://truss.example/hw4/") as serving:
            serving.server.stop()
            serving.server.run()
    assert serving.instructor_link.startswith("http://truss.example/hw4/instructor/")
    assert [doubt.split(",")[0] for doubt in serving.doubts] == [
        "http://truss.example/hw4 is not encrypted",
        "the deadline has no time zone",
        "problem 2 is the same for everyone",
    ]
    with pytest.raises(InputError, match="not the address"), serving_homework(made.out, url="x"):
        pass
