import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from autograder.course.issued import open_issued
from autograder.lms.gradescope.run import results
from autograder.lms.gradescope.stored import restore_class, stored_class
from tests.support.commands import done
from tests.support.files import saved
from tests.support.lms_class import ASSIGNMENT, handout, issue, right_answers

ROSTER = "id,name,email\ns1,Ann Example,ann@example.com\ns2,Bob Ray,bob@example.com\n"
ANN = {"email": "Ann@example.com", "name": "Annie", "id": 2}
needs_bash = pytest.mark.skipif(sys.platform == "win32", reason="Gradescope runs Linux")


def metadata(*users, created="2026-03-02T09:00:00.365935-08:00", **more):
    assignment = {"due_date": "2026-03-02T17:00:00.000000-08:00", "total_points": "10.0"}
    return {"users": users, "created_at": created, "assignment": assignment, **more}


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    return issue(tmp_path_factory.mktemp("class"), ROSTER)


@pytest.fixture(scope="module")
def archive(issued):
    done("export", issued, "gradescope", "--out", issued.parent / "autograder.zip")
    with zipfile.ZipFile(issued.parent / "autograder.zip") as opened:
        yield opened


@pytest.fixture
def mark(archive, tmp_path):
    def marking(pdf, about):
        sheets = restore_class(json.loads(archive.read("class.json")))
        return results(saved(tmp_path, "submission/work.pdf", pdf).parent, about, sheets)

    return marking


def test_the_zip_has_what_gradescope_needs_and_no_seed(archive):
    for script in ("setup.sh", "run_autograder"):
        assert archive.getinfo(script).external_attr >> 16 & 0o111
        assert archive.read(script).startswith(b"#!") and b"\r" not in archive.read(script)
    folders = {name.rpartition("/")[0] for name in archive.namelist()}
    assert {"lib/autograder/templates", "lib/autograder/problem_bank"} <= folders
    assert b"pypdf" in archive.read("requirements.txt")
    assert not any(b"the-secret-seed" in archive.read(name) for name in archive.namelist())


@needs_bash
@pytest.mark.parametrize("script", ["run_autograder", "source/run_autograder"])
def test_run_autograder_as_gradescope_lays_it_out(issued, archive, tmp_path, script):
    root = tmp_path / "a root"
    archive.extractall(root / "source")
    # Only the zip's own copy of the package has this wording.
    wording = root / "source/lib/autograder/templates/gradescope.toml"
    wording.write_text(wording.read_text("utf-8").replace("was marked", "is done"), "utf-8")
    shutil.copy(root / "source/run_autograder", root)
    (root / script).chmod(0o755)
    saved(root, "submission/hw.pdf", handout(issued, "s1", {"1:force:CD": "987"}))
    saved(root, "submission_metadata.json", json.dumps(metadata(ANN)))
    environment = os.environ | {"AUTOGRADER_PYTHON": sys.executable}
    subprocess.run([root / script], cwd=tmp_path, env=environment, check=True)
    outcome = json.loads((root / "results/results.json").read_text("utf-8"))
    assert (outcome["score"], "is done" in outcome["output"]) == (5, True)
    assert [(t["name"], t["score"], t["max_score"], t["status"]) for t in outcome["tests"]] == [
        ("1:force:AC", 5, 5, "passed"),
        ("1:force:CD", 0, 5, "failed"),
    ]


@pytest.mark.parametrize(
    "users",
    [
        [],
        [{"email": "other@example.com", "sid": "s1", "name": "Bob Ray"}],
        [{"email": "bob@example.com"}, ANN],
    ],
    ids=["test run", "by id", "group"],
)
def test_the_student_is_found(issued, mark, users):
    assert mark(handout(issued, "s1"), metadata(*users))["score"] == 10


def test_nobody_scores_with_a_classmate_s_sheet_or_name(issued, mark):
    pdf = handout(issued, "s2")
    copied = mark(pdf, metadata(ANN))
    assert (copied["score"], "another student" in copied["output"]) == (0, True)
    stranger = mark(pdf, metadata({"email": "bob@example.org", "name": "Bob Ray"}))
    assert (stranger["score"], "bob@" in stranger["output"]) == (0, False)


def test_an_unreadable_upload_keeps_the_previous_score(issued, mark):
    earlier = [{"submission_time": "2026-03-01T09:00:00-08:00", "score": "7.5"}]
    earlier.append(
        {"submission_time": "2026-03-01T18:00:00Z", "score": 0, "autograder_error": True}
    )
    outcome = mark(handout(issued, "s1")[:9000], metadata(ANN, previous_submissions=earlier))
    assert (outcome["score"], "damaged" in outcome["output"]) == (7.5, True)


def test_lateness_and_unreadable_answers_are_explained(issued, mark):
    pdf = handout(issued, "s1", {"1:force:CD": "<b>dunno"})
    outcome = mark(pdf, metadata(ANN, created="2026-03-03T01:30:00Z"))
    assert outcome["score"] == 2.5
    assert "cost 2.5 points" in outcome["output"] and "1:force:CD" in outcome["output"]
    assert {part["output_format"] for part in [outcome, *outcome["tests"]]} == {"text"}


@pytest.mark.parametrize(
    ("created", "score"), [("2026-03-02T12:00Z", 5), ("2026-03-09T12:00Z", 10)]
)
def test_a_worse_upload_lowers_the_score_only_if_it_is_on_time(issued, mark, created, score):
    earlier = [{"submission_time": "2026-03-01T09:00:00-08:00", "score": "10"}]
    about = metadata(ANN, created=created, previous_submissions=earlier)
    assert mark(handout(issued, "s1", {"1:force:CD": "987"}), about)["score"] == score


def test_an_extension_goes_with_the_class(tmp_path):
    issued = issue(tmp_path, ROSTER)
    saved(tmp_path, "assignment.toml", f"due = 2026-03-02T17:00:00-08:00\n{ASSIGNMENT}")
    done("grade", issued, "--rules", tmp_path / "assignment.toml", "--no-pdf")
    done("override", issued, "--student", "s1", "--due", "2026-03-09", "--reason", "illness")
    with open_issued(issued) as opened:
        sheets = restore_class(json.loads(json.dumps(stored_class(opened))))
    for id, user, score in (("s1", ANN, 10), ("s2", {"sid": "s2"}, 5)):
        upload = saved(tmp_path, f"{id}/work.pdf", handout(issued, id)).parent
        about = metadata(user, created="2026-03-09T12:00:00-08:00")
        assert results(upload, about, sheets)["score"] == score


@pytest.mark.parametrize("factor", [-1, 10, 1000], ids=["sign", "power of ten", "unit"])
def test_no_hint_lets_a_student_work_out_the_key_and_upload_again(issued, mark, factor):
    key = float(right_answers(issued, "s1")["1:force:AC"].split()[0])
    outcome = mark(handout(issued, "s1", {"1:force:AC": f"{key * factor:g}"}), metadata(ANN))
    (test,) = [test for test in outcome["tests"] if test["name"] == "1:force:AC"]
    assert test["score"] == 0
    hint = test["output"].splitlines()[-1]
    assert hint == "Not right. Check your signs, units, factors and rounding."
