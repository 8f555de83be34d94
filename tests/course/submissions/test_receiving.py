"""Whose work it is, which of it is the latest, and what became of each file."""

import csv
import shutil
import zipfile

import pytest

from tests.support.commands import done, refused
from tests.support.files import saved, typed_into
from tests.support.lms_class import ASSIGNMENT, TRUSS, issue, right_answers
from tests.support.resaved import flattened, other_page

WORKSHEET = """\
Identifier,Full name,Email address,Status,Grade,Maximum Grade,Last modified (submission)
Participant 1,Ann Lee,ann@example.com,{},,10.00,"Monday, 2 March 2026, 9:05 AM"
Participant 2,Bob Ray,bob@example.com,{},,10.00,"Monday, 2 March 2026, 9:05 AM"
"""
ANN, BOB = "ann@example.com", "bob@example.com"
IN = "Submitted for grading"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """The issued folder, and handouts that earn 10, 5 and, for Bob, 10."""
    issued = issue(tmp_path_factory.mktemp("class"), WORKSHEET.format("", ""))

    def filled(id, **changes):
        (blank,) = (issued / "handouts").glob(f"{id[:3]}*")
        answers = {field: t.replace("−", "-") for field, t in right_answers(issued, id).items()}
        return typed_into(blank.read_bytes(), answers | changes)

    return issued, filled(ANN), filled(ANN, **{"1:force:CD": "777"}), filled(BOB)


class Teacher:
    def __init__(self, home, made):
        self.home, self.issued = home, shutil.copytree(made[0], home / "issued")
        self.right, self.wrong, self.bobs = made[1:]

    def zip(self, name, entries, minute=0):
        with zipfile.ZipFile(self.home / name, "w") as archive:
            for entry, content in entries.items():
                archive.writestr(zipfile.ZipInfo(entry, (2026, 3, 2, 9, minute, 0)), content)
        return self.home / name

    def file(self, name, content):
        return saved(self.home, name, content)

    def grade(self, *paths):
        """Ann's status and score. The same command again must change nothing."""
        self.ran = done("grade", self.issued, *paths, "--json", "--no-pdf")
        again = done("grade", self.issued, *paths, "--json", "--no-pdf")
        assert again.json == self.ran.json and "Recorded 1" not in again.err
        self.ann, self.bob = self.ran.json["students"][:2]
        return self.ann["status"], self.ann["score"]

    def addressed(self, *options):
        done("export", self.issued, "moodle-feedback", "--out", self.home / "f.zip", *options)
        with zipfile.ZipFile(self.home / "f.zip") as archive:
            return sorted(name.split("_")[1] for name in archive.namelist())


@pytest.fixture
def t(tmp_path, made):
    return Teacher(tmp_path, made)


def moodle(number=1, name="Ann Lee", file="hw.pdf"):
    return f"{name}_{number}_assignsubmission_file/{file}"


@pytest.mark.parametrize(
    ("minutes", "scores"),
    [
        ((1, 2, 3), (10, 5, 10)),
        ((0, 0, 0), (10, 5, 10)),
        ((1, 2, 1), (10, 5, 5)),
        ((2, 1, 2), (10, 10, 10)),
    ],
    ids=["uploaded again", "no times", "an old download again", "downloads out of order"],
)
def test_the_latest_upload_counts_even_if_it_is_an_earlier_file(t, minutes, scores):
    for pdf, minute, score in zip((t.right, t.wrong, t.right), minutes, scores, strict=True):
        assert t.grade(t.zip("all.zip", {moodle(): pdf}, minute)) == ("graded", score)


def test_a_file_that_is_named_again_counts_but_one_swept_up_again_is_held(t):
    first, second = t.file("in/a.pdf", t.right), t.file("b.pdf", t.wrong)
    assert [t.grade(path)[1] for path in (first, second, first, second)] == [10, 5, 10, 5]
    assert t.grade(first.parent)[0] == "review"


def test_the_instructor_s_typed_correction_outlasts_a_new_download(t):
    t.grade(t.zip("1.zip", {moodle(): t.right}))
    assert t.grade(t.file("fix.csv", f"student,1:force:CD\n{ANN},777")) == ("graded", 5)
    assert t.grade(t.zip("2.zip", {moodle(): t.right, moodle(2, "Bob Ray"): t.bobs})) == (
        "graded",
        5,
    )


@pytest.mark.parametrize(
    ("first", "second", "outcome"),
    [
        ("a.pdf", "b.pdf", ("review", 5)),
        (moodle(file="a.pdf"), moodle(file="b.pdf"), ("review", 5)),
        ("leeann_7_9_a.pdf", "leeann_7_10_a.pdf", ("graded", 10)),
        (
            "1-2 - Ann Lee - Mar 30, 2026 905 PM - a.pdf",
            "1-2 - Ann Lee - Apr 2, 2026 805 AM - a.pdf",
            ("graded", 10),
        ),
    ],
)
def test_two_files_that_disagree_are_held_unless_their_order_is_known(t, first, second, outcome):
    assert t.grade(t.zip("all.zip", {first: t.wrong, second: t.right})) == outcome


@pytest.mark.parametrize(
    ("name", "damaged", "status"),
    [("working.pdf", False, "graded"), ("hw-1.pdf", False, "review"), ("x.pdf", True, "review")],
)
def test_a_scan_of_the_working_holds_nobody_but_another_copy_does(t, name, damaged, status):
    other = t.right[:5000] if damaged else other_page()
    entries = {"leeann_7_9_hw.pdf": t.wrong, f"leeann_7_10_{name}": other}
    assert t.grade(t.zip("all.zip", entries)) == (status, 5)
    assert t.ran.json["files"][1]["outcome"] == ("held" if status == "review" else "passed over")


def test_every_file_is_accounted_for_by_name(t):
    entries = {
        ".DS_Store": "",
        "leeann_7_8_old.pdf": t.wrong,
        "leeann_7_9_new.pdf": flattened(t.right),
        "notes.txt": "Remember the milk",
        "raybob_8_1_photo.jpg": "x",
        "whose.pdf": other_page(),
    }
    assert t.grade(t.zip("all.zip", entries)) == ("graded", 10)
    outcomes = ["passed over", "superseded", "marked", "passed over", "held", "held"]
    with (t.issued / "files.csv").open(encoding="utf-8-sig") as file:
        listed = [(row["file"].rpartition("/")[2], row["outcome"]) for row in csv.DictReader(file)]
    assert listed == list(zip(entries, outcomes, strict=True))
    assert all(name in t.ran.err for name in entries)


def test_moodle_s_number_outranks_the_name(t):
    assert t.grade(t.zip("all.zip", {moodle(1, "Bob Ray"): t.right})) == ("graded", 10)


@pytest.mark.parametrize("with_own", [True, False])
def test_a_namesake_who_is_not_on_the_roster_gets_nobody_s_feedback(t, with_own):
    entries = {moodle(2, "Bob Ray"): t.bobs, moodle(5): other_page()}
    entries |= {moodle(1): t.right} if with_own else {}
    assert t.grade(t.zip("all.zip", entries))[0] == ("graded" if with_own else "missing")
    assert "number 5" in t.ran.json["unmatched"][0]["reason"]
    assert t.addressed() == (["1", "2"] if with_own else ["2"])


def test_two_numbers_for_one_student_are_held_and_never_merged(t):
    entries = {moodle(11): t.wrong, moodle(15): t.right, moodle(12, "Bob Ray"): t.bobs}
    assert t.grade(t.zip("all.zip", entries)) == ("review", 0)
    assert t.addressed() == ["12"]
    assert t.grade(t.file(f"{ANN}.pdf", t.right)) == ("graded", 10)


def test_a_second_number_in_a_later_download_is_held_too(t):
    assert t.grade(t.zip("first.zip", {moodle(11): t.wrong})) == ("graded", 5)
    assert t.grade(t.zip("second.zip", {moodle(15): t.right}, minute=1)) == ("review", 5)


def test_an_anonymous_sender_s_sheet_shows_whose_their_other_files_are(t):
    files = {"a.pdf": t.right[:900], "hw.pdf": t.wrong}
    entries = {moodle(31, "Participant", name): pdf for name, pdf in files.items()}
    assert t.grade(t.zip("all.zip", entries)) == ("review", 5)


@pytest.mark.parametrize(
    ("status", "days", "outcome"),
    [
        (f"{IN} - 2 days late - Not marked", 2, ("graded", 0)),
        (f"{IN} - 5 mins 3 secs late", 1, ("graded", 5)),
        (f"{IN} - 1 day 3 hours late - Graded", 2, ("graded", 0)),
        (f"{IN} - Extension granted until: Monday", 0, ("graded", 10)),
        ("Draft (not submitted)", 0, ("review", 10)),
    ],
)
def test_drafts_and_lateness_come_from_the_worksheet(t, status, days, outcome):
    rules = t.file("rules.toml", ASSIGNMENT.replace('"50%"', '"50% per day"'))
    t.file("square.toml", TRUSS)
    worksheet = t.file("w.csv", WORKSHEET.format(status, IN))
    done("grade", t.issued, worksheet, "--rules", rules, "--no-pdf")
    assert t.grade(t.zip("all.zip", {moodle(): t.right})) == outcome
    assert t.ann["days_late"] == days


def test_a_draft_counts_once_it_is_submitted(t):
    files = t.zip("all.zip", {moodle(): t.right})
    assert (
        t.grade(files, t.file("w.csv", WORKSHEET.format("Draft (not submitted)", IN)))[0]
        == "review"
    )
    assert t.grade(t.file("w.csv", WORKSHEET.format(f"{IN} - 1 hour late", IN))) == ("graded", 5)


def test_a_worksheet_that_matches_nobody_is_refused(t):
    other = t.file("w.csv", "Identifier,Status,Grade,Maximum Grade\nParticipant 14,Submitted,,10\n")
    export = ("export", t.issued, "moodle-handouts", "--out", t.home / "h.zip")
    assert "matches nobody" in refused(*export, "--worksheet", other)
    assert "matches nobody" in refused("grade", t.issued, other)


def test_an_older_record_does_not_replace_newer_grades_in_silence(t):
    backup = (t.issued / "record.sqlite").read_bytes()
    t.grade(t.file("a.pdf", t.right))
    assert "older copy" not in t.ran.err
    newer = (t.issued / "grades.csv").read_bytes()
    (t.issued / "record.sqlite").write_bytes(backup)
    export = t.file("w.csv", WORKSHEET.format(IN, IN))
    assert "older copy" in done("gradebook", t.issued, export, "--out", t.home / "up.csv").err
    assert f"{ANN} (10)" in done("grade", t.issued, "--no-pdf").err
    assert (t.issued / "grades-before-1.csv").read_bytes() == newer
