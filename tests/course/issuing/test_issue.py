import math
import re
import shutil

import pytest

from tests.support.classes import HANGER, RANDOM, SQUARE, SQUARE_KEY, Course, by_id, key_values
from tests.support.commands import done, refused, run_apart
from tests.support.trusses import solved

IDS = [f"s{number}" for number in range(1, 13)]
BANK = '[[problem]]\nuse = "pratt-bridge"\n'


def test_the_key_agrees_with_a_derivation_and_spells_a_valid_truss(tmp_path):
    for student in Course(tmp_path, RANDOM).issued().key().values():
        [problem] = student["problems"]
        truss = problem["truss"]
        w, h, P = truss["joints"]["B"][0], truss["joints"]["C"][1], -truss["loads"]["B"][1]
        tie = math.hypot(w, h)
        sag = P * (w**3 + tie**3) / h**2 / 200
        expected = {"1:force:AB": -P * w / h, "1:force:BC": P * tie / h, "1:sag": sag}
        assert key_values(student) == pytest.approx(expected)
        assert float(solved(truss).fields["sag"].value) == pytest.approx(sag)
        assert [answer["points"] for answer in problem["answers"].values()] == [2.5, 2.5, 5]


def test_variants_are_the_same_for_any_hash_seed_roster_order_and_worker_count(tmp_path):
    keys = []
    for name, ids, jobs in (("1", IDS[:4], 1), ("2", IDS[3::-1], 2)):
        course = Course(tmp_path / name, RANDOM + BANK, ids)
        ran = run_apart(
            *course.generating, "--no-pdf", "--jobs", jobs, env={"PYTHONHASHSEED": name}
        )
        assert ran.code == 0, ran.err
        keys.append(done("key", course.out, "--json").out)
    assert keys[0] == keys[1]


def small_family(tmp_path, ids):
    course = Course(tmp_path, RANDOM, ids)
    few = HANGER.replace("[3, 4, 5, 6]", "[4]").replace("[2, 3, 4]", "[3]").replace("60", "21")
    (tmp_path / "hanger.toml").write_text(few, encoding="utf-8")
    return course


def trusses(key):
    return {str(student["problems"][0]["truss"]) for student in key.values()}


def test_late_students_get_unused_variants_and_change_nobody_elses(tmp_path):
    course = small_family(tmp_path, IDS[4:]).issued()
    before = course.key()
    course.enrol(IDS)
    assert "Added 4 students: s1, s2, s3 and s4" in done(*course.generating, "--no-pdf").out
    after = course.key()
    assert {id: after[id] for id in before} == before
    assert len(trusses(after)) == 12


def test_too_few_variants_are_all_used_and_the_instructor_is_told(tmp_path):
    course = small_family(tmp_path, [f"s{n}" for n in range(40)])
    assert "only 12 different variants" in done(*course.generating, "--no-pdf").err
    assert len(trusses(course.key())) == 12


def test_a_problem_with_nothing_random_says_so(tmp_path):
    assert "nothing random" in done(*Course(tmp_path).generating, "--no-pdf").err


def test_without_a_seed_the_record_keeps_a_random_one(tmp_path):
    first, second = Course(tmp_path / "a", RANDOM), Course(tmp_path / "b", RANDOM)
    for course in (first, second):
        course.assignment.write_text(RANDOM, encoding="utf-8")
    key = first.issued().key()
    assert first.issued().key() == key != second.issued().key()


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("square.toml", "[5, -10]", "[6, -10]", "problem 1 (square.toml) has changed"),
        ("assignment.toml", "quiet-heron", "other", "the seed has changed"),
        ("assignment.toml", SQUARE, SQUARE * 2, "from 1 to 2"),
    ],
)
def test_an_issued_problem_never_changes(tmp_path, file, old, new, cause):
    course = Course(tmp_path).issued()
    record = (course.out / "record.sqlite").read_bytes()
    path = tmp_path / file
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert cause in refused(*course.generating, "--no-pdf")
    assert (course.out / "record.sqlite").read_bytes() == record
    assert course.grade(course.answers(ann=SQUARE_KEY))["ann"]["score"] == 12


def test_a_student_who_left_the_roster_keeps_their_submission(tmp_path):
    course = Course(tmp_path).issued()
    course.grade(course.answers(ann=SQUARE_KEY))
    course.enrol(["ben", "dee"])
    assert "kept: ann and cai" in done(*course.generating, "--no-pdf").err
    assert {id: s["score"] for id, s in course.grade().items()} == {
        "ann": 12,
        "ben": 0,
        "cai": 0,
        "dee": 0,
    }


def test_a_moved_folder_marks_and_takes_late_students_without_its_sources(tmp_path):
    whole = Course(tmp_path / "whole", RANDOM, ["ann", "ben"]).issued().key()
    course, moved = Course(tmp_path / "home", RANDOM, ["ann"]).issued(), tmp_path / "é moved"
    course.out.rename(moved)
    shutil.rmtree(course.home)
    done(
        "generate", moved, "--roster", tmp_path / "whole" / "roster.csv", "--out", moved, "--no-pdf"
    )
    assert by_id(done("key", moved, "--json").json) == whole
    assert len(done("grade", moved, "--json", "--no-pdf").json["students"]) == 2


def test_sheet_codes_differ_by_student_and_by_assignment(tmp_path):
    first, second = Course(tmp_path / "a"), Course(tmp_path / "b")
    second.assignment.write_text(
        f'title = "Next"\nseed = "quiet-heron"\n{SQUARE}', encoding="utf-8"
    )
    codes = {s["sheet"] for course in (first, second) for s in course.issued().key().values()}
    assert len(codes) == 6
    assert all(re.fullmatch(r"[0-9A-HJKMNP-TV-Z]{4}-[0-9A-HJKMNP-TV-Z]{4}", code) for code in codes)


def test_a_refused_assignment_leaves_no_folder(tmp_path):
    course = Course(tmp_path, RANDOM)
    (tmp_path / "hanger.toml").write_text(
        HANGER.replace('C = "pin"', 'C = "roller"'), encoding="utf-8"
    )
    course.out = tmp_path / "new" / "issued"
    assert "mechanism" in refused(*course.generating)
    assert not (tmp_path / "new").exists()


def test_handouts_whose_record_is_gone_are_not_replaced(tmp_path):
    course = Course(tmp_path)
    (course.out / "handouts").mkdir(parents=True)
    (course.out / "handouts" / "ann.pdf").write_bytes(b"issued")
    assert "no record.sqlite" in refused(*course.generating)


def test_count_issues_unnamed_sheets_and_excludes_a_roster(tmp_path):
    course = Course(tmp_path)
    bare = ("generate", course.assignment, "--out", course.out, "--no-pdf")
    assert "--roster" in refused(*bare)
    assert "--roster" in refused(*course.generating, "--count", 2)
    assert "limit is 20,000" in refused(*bare, "--count", 10**12)
    done(*bare, "--count", 2)
    assert list(course.key()) == ["S001", "S002"]


def test_the_answer_sheet_reads_back_and_is_never_written_over(tmp_path):
    course = Course(tmp_path).issued()
    sheet = course.out / "answer-sheet.csv"
    assert "no answers" in done("grade", course.out, sheet, "--no-pdf").err
    typed = sheet.read_bytes().replace(b"1:sag,mm,", b"1:sag,mm,0.3", 1)
    sheet.write_bytes(typed)
    course.enrol(["ann", "ben", "cai", "dee"])
    assert "has been edited" in done(*course.generating, "--no-pdf").err
    assert sheet.read_bytes() == typed
    marks = course.grade(sheet)
    assert (marks["ann"]["score"], marks["ben"]["status"]) == (3, "missing")


def test_a_late_students_handout_is_named(tmp_path):
    course = Course(tmp_path, ids=["ann"]).issued()
    course.enrol(["ann", "ben"])
    assert f"Hand out {course.out / 'handouts' / 'ben.pdf'}." in done(*course.generating).out
