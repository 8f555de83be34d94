"""Check, and the rules that it follows: [online], and the record's deadlines and groups."""

import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from autograder.course.issued import open_issued
from autograder.course.online import checks
from autograder.course.online.sitting import Sitting
from tests.support import classes
from tests.support.commands import done, refused
from tests.support.online import DUE_BEFORE, DUE_LATER, SQUARE_KEY, Live, hanger_key, homework
from tests.support.online import words_of as words

PENALTY = '[marking]\nlate_penalty = "50% per day"\n'


def live(home, *settings, **more):
    return Live(homework(home, *settings, **more))


def wrong(factor=1.3):
    """The square's sag is worth 3 of its 12 points."""
    return SQUARE_KEY | {"2:sag": f"{0.3 * factor:.4g}"}


def test_a_check_is_marked_at_once_and_is_in_the_record_for_grade(tmp_path):
    site = live(tmp_path)
    said = site.check("ann", hanger_key(site.folder, "ann"))
    assert said.count("Correct") == 3 and "10 out of 10" in said
    said = site.check("ann", wrong())
    assert said.count("Correct") == 9 and "9 out of 12" in said
    assert "9 out of 12" in words(site.get("ann")) and "out of" not in words(site.get("ben"))
    marks = site.made.grade()
    assert (marks["ann"]["score"], marks["ben"]["status"]) == (19, "missing")


@pytest.mark.parametrize(("top", "status"), [(DUE_LATER, "graded"), (DUE_BEFORE, "review")])
def test_printing_feedback_holds_up_no_check_that_is_on_time(tmp_path, top, status):
    site = live(tmp_path, top=top, ids=["ann"], problems=classes.SQUARE)
    site.check("ann", {"1:sag": "9"})
    done("grade", site.folder)
    said = site.check("ann", {"1:sag": "0.3"})
    assert ("Correct" in said) == (status == "graded")
    assert site.made.grade()["ann"]["status"] == status


def test_the_form_works_with_no_script(tmp_path):
    site = live(tmp_path)
    form = {"sheet": site.course.key("ann")["sheet"], **SQUARE_KEY}
    page = site.site.test_client().post(site.links["ann"] + "/2", data=form)
    assert "12 out of 12" in words(page) and "Problem 1" in words(page)


def test_answers_handed_in_another_way_cost_no_attempt(tmp_path):
    site = live(tmp_path, "attempts = 2", ids=["ann"], problems=classes.SQUARE)
    site.course.submit("ann", {"1:sag": "9"})
    assert "1 of 2 attempts left" in site.check("ann", {"1:sag": "8"})


def test_only_a_readable_new_answer_costs_an_attempt(tmp_path):
    site = live(tmp_path, "attempts = 2")
    for free in ({"2:sag": "0.3 +", "2:across": "1"}, {"2:sag": " "}, {"2:sag": "9" * 5000}):
        said = site.check("ann", free)
        assert "2 of 2 attempts left" in said and "Not right" not in said
    assert "1 of 2 attempts left" in site.check("ann", wrong())
    assert "no attempt was used" in site.check("ann", wrong())
    assert "used every attempt" in site.check("ann", wrong(1.4))
    assert "not recorded" in site.check("ann", SQUARE_KEY)
    assert site.recorded("ann") == [wrong(), wrong(1.4)]
    assert "1 of 2 attempts left" in site.check("ann", {"1:sag": "1"})


def test_attempts_are_counted_atomically_across_a_group(tmp_path):
    made = classes.Course(tmp_path, top='groups = "Team"\n[online]\nattempts = 2')
    made.table("roster.csv", [("id", "Team"), *((id, "red") for id in "abcdef")])
    site = Live(made.issued())
    with ThreadPoolExecutor(6) as senders:
        said = list(senders.map(lambda id: site.check(id, {"1:sag": str(ord(id))}), "abcdef"))
    assert sum(len(site.recorded(id)) for id in "abcdef") == 2
    assert sum("not recorded" in text for text in said) == 4


def test_the_last_attempt_is_not_given_twice_to_a_check_that_began_before_it(tmp_path):
    site = live(tmp_path, "attempts = 1")
    with open_issued(site.folder) as issued:
        sitting = Sitting(issued, "ann", datetime.now(UTC))
        sheet = sitting.stored.solved(only=2)
        assert sitting.attempts_left(2) == 1
        site.check("ann", wrong())
        shown = checks.check(sitting, sheet, SQUARE_KEY, sheet.code)
    assert not shown.taken and not shown.score and site.recorded("ann") == [wrong()]


@pytest.mark.parametrize(
    ("feedback", "shown", "hidden"),
    [
        ("hints", ["Not right", "out of 12", "does not balance"], []),
        ("verdicts", ["Not right", "out of 12"], ["balance"]),
        ("none", ["Answers recorded"], ["Not right", "Correct", "out of", "balance", "Practise"]),
    ],
)
def test_feedback_follows_the_setting(tmp_path, feedback, shown, hidden):
    site = live(tmp_path, f'feedback = "{feedback}"')
    said = site.check("ann", SQUARE_KEY | {"2:force:CD": "-12.3"})
    for text in (said, words(site.get("ann"))):
        assert all(part in text for part in shown) and not any(part in text for part in hidden)


def test_in_a_test_right_and_wrong_answers_get_the_same_reply(tmp_path):
    site = live(tmp_path, 'feedback = "none"')
    right, mistaken = (site.post("ann", "/2", {"2:sag": sag}).text for sag in ("0.3", "0.7"))
    assert right.replace("0.3", "0.7") == mistaken


@pytest.mark.parametrize("typed", ["0", "15", "-15000", "-14.6", "-12.3", "-1.5"])
def test_no_hint_gives_the_key_or_the_way_to_it(served_square, typed):
    """CD is −15. Its out-of-balance, or "the sign is wrong", would each lead straight there."""
    # The figure shows a student's own values, so the reaction of 15 beside CD is left blank.
    answers = SQUARE_KEY | {"2:force:CD": typed, "2:reaction:D:y": ""}
    page = served_square.post("ann", "/2", answers)
    hints = re.search(r'class="hints">(.*)<p class="for-screen', page.text, re.DOTALL)[1]
    said = " ".join(re.findall(">([^<]+)<", hints))
    gap = abs(float(typed) + 15)
    numbers = {abs(float(n)) for n in re.findall(r"\d+(?:\.\d+)?", said)} - {abs(float(typed))}
    assert not any(abs(n - secret) < 0.02 * secret for n in numbers for secret in (15, gap))
    assert not re.search("size is right|figures are right|Close, but", said)


@pytest.fixture(scope="module")
def served_square(tmp_path_factory):
    return live(tmp_path_factory.mktemp("square"))


def test_a_sheet_with_every_sign_reversed_is_not_told_so(served_square):
    flipped = {id: str(-float(text)) for id, text in SQUARE_KEY.items() if ":force:" in id}
    said = served_square.check("ben", SQUARE_KEY | flipped)
    assert "Not right" in said and not re.search("Carried|ompression.{0,20}positive", said)


def test_a_reading_is_shown_and_does_not_depend_on_the_key(tmp_path):
    symbolic = classes.HANGER.replace('"-P"', '"-P*Q"').replace("BC = {} }", "BC = {}, AC = {} }")
    symbolic += 'symbols = ["Q"]\n'
    made = classes.Course(tmp_path, classes.RANDOM + classes.SQUARE)
    (tmp_path / "hanger.toml").write_text(symbolic, encoding="utf-8")
    site = Live(made.issued())
    assert "Read as −15 kN" in words(site.post("ann", "/2/read", {"2:force:CD": "15000 N (C)"}))
    # AC joins the two pins, so it is zero. The marker reads 1/2Q as Q/2 only where Q is expected.
    replies = [words(site.post("ann", "/1/read", {f"1:force:{m}": "1/2Q"})) for m in ("AB", "AC")]
    assert replies[0] == replies[1] and "Cannot be read" in replies[0]
    assert site.recorded("ann") == []


def test_the_best_attempt_counts_where_the_rules_say_so(tmp_path):
    site = live(tmp_path, top='[marking]\ncounts = "best"\n')
    site.check("ann", SQUARE_KEY)
    said = site.check("ann", wrong())
    assert "12 out of 12" in said and "would earn 9" in said and "Not right" in said
    assert site.score("ann") == 12


def test_lateness_and_extensions_follow_the_record(tmp_path):
    due = (datetime.now(UTC) - timedelta(hours=2)).strftime("due = %Y-%m-%d %H:%M:00Z\n")
    site = live(tmp_path, top=due + PENALTY)
    site.made.override("ben", "--due", "2099-01-01", "--reason", "ill")
    assert "deadline has passed" in words(site.get("ann"))
    assert "deadline has passed" not in words(site.get("ben"))
    assert "1 day late" in site.check("ann", SQUARE_KEY)
    assert "late" not in site.check("ben", SQUARE_KEY)
    assert (site.score("ann"), site.score("ben")) == (6, 12)
    assert [site.get(id, "/2/solution").status_code for id in ("ann", "ben")] == [200, 403]


@pytest.mark.parametrize(
    ("top", "online", "status"),
    [
        (DUE_LATER, "", 403),
        ("", "", 403),
        (DUE_BEFORE, "", 200),
        (DUE_BEFORE, 'solutions = "never"', 403),
        (DUE_BEFORE, "solutions = 2099-01-01 09:00:00", 403),
        (DUE_LATER, "solutions = 2020-01-01 09:00:00", 200),
    ],
)
def test_solutions_are_released_as_set(tmp_path, top, online, status):
    site = live(tmp_path, online, top, ids=["ann"], problems=classes.SQUARE)
    page = site.get("ann", "/1/solution")
    assert page.status_code == status
    assert ("0.5828" in page.text) == ("/solution" in site.get("ann").text) == (status == 200)


def test_opening_a_solution_closes_that_problem_until_it_is_reissued(tmp_path):
    site = live(tmp_path, top=DUE_BEFORE)
    assert site.get("ann", "/1/solution", headers={"Sec-Purpose": "prefetch"}).status_code == 403
    assert "Not right" in site.check("ann", {"1:sag": "99"})
    assert site.get("ann", "/1/solution").status_code == 200
    assert "not recorded" in site.check("ann", hanger_key(site.folder, "ann"))
    assert "12 out of 12" in site.check("ann", SQUARE_KEY)
    old = site.course.key("ann")["sheet"]
    site.made.override("ann", "--reissue", "--field", "1", "--reason", "saw it")
    assert "new sheet" in site.check("ann", {"1:sag": "1", "sheet": old})
    assert "10 out of 10" in site.check("ann", hanger_key(site.folder, "ann"))


def test_edited_rules_take_effect_while_it_runs(tmp_path):
    site = live(tmp_path, "attempts = 1")
    assert "used every attempt" in site.check("ann", wrong())
    site.made.set(classes.RANDOM + "void = true\n" + classes.SQUARE, "[online]\nattempts = 2")
    site.made.grade("--rules", site.made.assignment)
    assert "12 out of 12" in site.check("ann", SQUARE_KEY)
    assert "withdrawn" in site.check("ann", {"1:sag": "1"})


def test_the_instructor_sees_progress_and_grades_the_download_elsewhere(tmp_path):
    site = live(tmp_path, top=DUE_BEFORE + '[marking]\nlate_penalty = "0.001% per day"\n')
    shutil.copytree(site.folder, tmp_path / "elsewhere")
    site.check("ann", wrong())
    site.check("ann", SQUARE_KEY | {"2:force:CD": "-15 kN"})
    site.check("ben", wrong())
    client = site.site.test_client()
    shown = words(client.get(site.instructor))
    assert "2 of 3" in shown and re.search(r"Student ann ann – 11\.\d+ 2 checks", shown)
    (tmp_path / "all.csv").write_bytes(client.get(site.instructor + "/answers.csv").data)
    there = done("grade", tmp_path / "elsewhere", tmp_path / "all.csv", "--json", "--no-pdf").json
    assert classes.by_id(there) == site.made.grade()
    assert 11 < classes.by_id(there)["ann"]["score"] < 12


@pytest.mark.parametrize(
    ("online", "mend"),
    [
        ("attempts = 0", "whole number"),
        ("attempts = 2.5", "whole number"),
        ('feedback = "hint"', "hints"),
        ('solutions = "soon"', "after due"),
        ("tries = 3", "attempts"),
        ('tolerance = "1%"', "[marking]"),
    ],
)
def test_a_bad_setting_is_refused_with_its_mend(tmp_path, online, mend):
    said = refused(*classes.Course(tmp_path, top=f"[online]\n{online}").generating)
    assert "[online]" in said and mend in said
