import random
from collections import Counter

import pytest

from tests.support.classes import RANDOM, SQUARE, SQUARE_KEY, Course, by_id, contents, key_values
from tests.support.commands import done, refused
from tests.support.trusses import DATA

OFF = SQUARE_KEY | {"1:sag": "0.305"}  # 1.7% out


def test_a_class_of_thirty_scores_by_the_tolerance(tmp_path):
    problems = '[[problem]]\nuse = "wall-bracket"\npoints = 20\n' + RANDOM
    course = Course(tmp_path, problems, [f"s{n}" for n in range(30)]).issued()
    key = course.key()
    values = {id: key_values(student) for id, student in key.items()}
    blank = course.answers(**{id: dict.fromkeys(own, "") for id, own in values.items()})
    assert {s["score"] for s in course.grade(blank).values()} == {0}

    right = {id: {f: f"{value:.4g}" for f, value in own.items()} for id, own in values.items()}
    marks = course.grade(course.answers(**right))
    assert {(s["score"], s["out_of"], s["status"]) for s in marks.values()} == {(30, 30, "graded")}
    assert not any(student["flags"] for student in marks.values())

    dice = random.Random(1)
    picked = {id: dice.choice([f for f in own if own[f]]) for id, own in values.items()}
    off = {id: {f: f"{values[id][f] * dice.choice((0.97, 1.03)):.6g}"} for id, f in picked.items()}
    for id, student in course.grade(course.answers(**off)).items():
        worth = {f: a["points"] for p in key[id]["problems"] for f, a in p["answers"].items()}
        assert student["score"] == pytest.approx(30 - worth[picked[id]])
        assert student["fields"][picked[id]]["verdict"] == "wrong"


def test_grading_the_same_file_twice_changes_nothing(tmp_path):
    course = Course(tmp_path).issued()
    old, new = course.answers("old.csv", ann=OFF), course.answers("new.csv", ann={"1:sag": "0.3"})
    assert course.grade(old)["ann"]["score"] == 9
    marks, files = course.grade(new), contents(course.out)
    record = (course.out / "record.sqlite").read_bytes()
    assert marks["ann"]["score"] == 12
    assert course.grade(new) == course.grade() == marks
    assert contents(course.out) == files
    assert (course.out / "record.sqlite").read_bytes() == record


def test_nobody_gets_a_zero_that_they_did_not_earn(tmp_path):
    course = Course(tmp_path).issued()
    (tmp_path / "ben.pdf").write_bytes(b"%PDF-1.4 cut short")
    marks = course.grade(course.answers(ann={"1:sag": "99"}), tmp_path / "ben.pdf")
    rows = [(row["score"], row["percent"], row["status"]) for row in course.grades().values()]
    assert rows == [("0", "0", "graded"), ("", "", "review"), ("", "", "missing")]
    assert {mark["verdict"] for mark in marks["ben"]["fields"].values()} == {"review"}
    [review] = marks["ben"]["review"]
    assert "ben.pdf" in review["reason"]


def test_strangers_are_listed_until_other_files_are_given(tmp_path):
    course = Course(tmp_path).issued()
    ran = done("grade", course.out, course.answers(anne=OFF, ben=OFF), "--json", "--no-pdf")
    assert 'Did you mean "ann"' in ran.json["unmatched"][0]["reason"]
    assert "anne" in ran.err
    assert done("grade", course.out, "--json", "--no-pdf").json == ran.json
    assert not done("grade", course.out, course.answers(ann=OFF), "--json", "--no-pdf").json[
        "unmatched"
    ]


def test_one_bad_path_records_nothing(tmp_path):
    course = Course(tmp_path).issued()
    assert "nowhere.csv" in refused(
        "grade", course.out, course.answers(ann=OFF), tmp_path / "nowhere.csv"
    )
    assert course.grade()["ann"]["status"] == "missing"


def test_a_looser_tolerance_says_who_moved_and_lasts(tmp_path):
    course = Course(tmp_path).issued()
    course.grade(course.answers(ann=OFF, ben=SQUARE_KEY))
    said = done("grade", course.out, "--tolerance", "2%", "--no-pdf").out
    assert "1 score moved:\n  ann (Student ann): 9 -> 12\n" in said
    course.enrol(["ann", "ben", "cai", "dee"])
    assert course.issued().grade()["ann"]["score"] == 12
    assert "not a tolerance" in refused("grade", course.out, "--tolerance", "2")


def test_edited_rules_are_pointed_out_and_used_only_when_asked_for(tmp_path):
    course = Course(tmp_path).issued()
    course.grade(course.answers(ann=OFF, ben=OFF))
    course.override("ben", "--field", "sag", "--score", "1", "--reason", "half done")
    course.set('[marking]\ntolerance = "2%"\n' + SQUARE.replace("12", "24"))
    assert "--rules" in done("grade", course.out, "--no-pdf").out.partition("Next:")[2]
    assert (
        "--rules" in done("gradebook", course.out, course.roster, "--out", tmp_path / "g.csv").out
    )
    assert course.grades()["ann"]["score"] == "9"
    marks = course.grade("--rules", course.assignment)
    assert [marks[id]["score"] for id in ("ann", "ben")] == [24, 20]
    assert "--rules" not in done("grade", course.out, "--no-pdf").out
    course.set(SQUARE * 2)
    assert "1 were issued" in refused("grade", course.out, "--rules", course.assignment)


def test_late_answers_lose_their_share_until_that_is_waived(tmp_path):
    top = 'due = 2027-03-02 17:00:00\n[marking]\nlate_penalty = "10% per day"'
    course = Course(tmp_path, top=top).issued()
    rows = [("Timestamp", "student", "1:sag"), ("2027-03-04 09:00", "ann", "0.3")]
    marks = course.grade(course.table("form.csv", [*rows, ("2027-03-02 16:59", "ben", "0.3")]))
    assert [(marks[id]["score"], marks[id]["days_late"]) for id in ("ann", "ben")] == [
        (2.4, 2),
        (3, 0),
    ]
    assert course.grades()["ann"]["penalty"] == "0.6"
    course.override("ann", "--days-late", "0", "--reason", "extension")
    assert course.grades()["ann"]["score"] == "3"


def test_a_copied_sheet_is_flagged_for_the_instructor(tmp_path):
    course = Course(tmp_path, '[[problem]]\nuse = "warren-bridge"').issued()
    key = course.key()
    theirs = {
        f: f"{v:.4g}" for f, v in key_values(key["ann"]).items() if f in key_values(key["ben"])
    }
    [flag] = course.grade(course.answers(ben=theirs))["ben"]["flags"]
    assert (flag["kind"], flag["other"]) == ("matches-classmate", "ann")
    assert course.grades()["ben"]["notes"] == "matches-classmate"


def test_a_name_stays_text_in_the_table_and_the_report(tmp_path):
    course = Course(tmp_path)
    course.table("roster.csv", [("id", "name"), ("x'); --", "=1+1<script>x")])
    course.issued().grade()
    assert course.grades()["x'); --"]["name"] == "'=1+1<script>x"
    assert "<script>x" not in (course.out / "report.html").read_text(encoding="utf-8")


def test_the_wrong_file_can_be_taken_back_out(tmp_path):
    course = Course(tmp_path).issued()
    right = course.grade(course.answers(ann=SQUARE_KEY))
    wrong = course.answers("last week.csv", ann={"1:sag": "7"}, ben={"1:sag": "7"}, zed=OFF)
    marks = course.grade(wrong)
    assert marks["ann"]["score"] == 9
    ran = done("grade", course.out, wrong, "--forget", "--json", "--no-pdf")
    assert (by_id(ran.json), ran.json["unmatched"]) == (right, [])
    assert course.grade(wrong) == marks


def test_the_printed_example_is_marked_with_its_two_slips_carried(tmp_path):
    course = Course(tmp_path, f"[[problem]]\nuse = '{DATA / 'heated-bridge.toml'}'", ["printed"])
    fields = course.issued().grade(DATA / "heated-bridge-as-printed.csv")["printed"]["fields"]
    verdicts = Counter(mark["verdict"] for mark in fields.values())
    assert (verdicts["wrong"], verdicts["carried"], verdicts["correct"]) == (2, 3, 32)
    assert "joint B" in fields["1:force:BD"]["message"].replace("Joint", "joint")


def test_a_given_tolerance_lasts_until_the_files_own_is_edited(tmp_path):
    course = Course(tmp_path).issued()
    course.grade(course.answers(ann=OFF), "--tolerance", "2%")
    course.set(top='[marking]\nlate_penalty = "10% per day"')
    assert course.issued().grade()["ann"]["score"] == 12
    course.set(top='[marking]\ntolerance = "1.5%"')
    assert "the tolerance (from 2% to 1.5%)" in done(*course.generating, "--no-pdf").out
    assert course.grade()["ann"]["score"] == 9


def test_rules_taken_from_a_copy_end_the_reminder_of_the_original(tmp_path):
    course = Course(tmp_path).issued()
    copy = tmp_path / "looser.toml"
    copy.write_text(f'title = "Homework"\n[marking]\ntolerance = "2%"\n{SQUARE}', encoding="utf-8")
    assert "--rules" not in done("grade", course.out, "--rules", copy, "--no-pdf").out


def test_the_folders_own_files_are_nobodys_work(tmp_path):
    course = Course(tmp_path, ids=["ann", "ben"])
    done(*course.generating)
    course.grade()
    course.answers("issued/typed.csv", ann=SQUARE_KEY)
    printed = done("grade", course.out, course.out, "--json", "--no-pdf").json
    assert [student["status"] for student in printed["students"]] == ["graded", "missing"]
    assert printed["unmatched"] == []

    blank = course.out / "handouts"
    assert "--forget" in done("grade", course.out, blank, "--no-pdf").out
    assert course.grade(blank, "--forget")["ben"]["status"] == "missing"
