"""Files from real programs that once got a wrong mark. They are not part of this repository."""

import shutil
import zipfile
from pathlib import Path

import pytest

from tests.support.commands import done, refused

_NEARBY = (folder / "shared" / "faults" for folder in Path(__file__).resolve().parents[4:6])
FAULTS = next((folder for folder in _NEARBY if folder.is_dir()), None)
pytestmark = pytest.mark.skipif(FAULTS is None, reason="the shared files are not here")


def graded(tmp_path, issued, *names):
    folder = shutil.copytree(FAULTS / issued, tmp_path / "issued", copy_function=shutil.copyfile)
    folder.chmod(0o755)
    paths = [(FAULTS / issued).parent / name for name in names]
    return done("grade", folder, *paths, "--json", "--no-pdf").json["students"]


@pytest.mark.parametrize("name", ["corrected-copy.zip", "typed-on-page", "two-copies", "aes"])
def test_read_in_full(tmp_path, name):
    ann = graded(tmp_path, "files/issued", name)[0]
    assert (ann["status"], ann["score"]) == ("graded", 30)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("notes-beside", "note"),
        ("scan-appended", "scan"),
        ("struck-out", "struck out"),
        ("cut-short", "cut short"),
        ("german-dots.xlsx", "spreadsheet"),
    ],
)
def test_held_with_the_cause(tmp_path, name, cause):
    ann = graded(tmp_path, "files/issued", name)[0]
    assert ann["status"] == "review" and cause in ann["review"][0]["reason"]


def test_a_record_with_a_stale_page_is_named_as_damaged(tmp_path):
    shutil.copyfile(FAULTS / "files/stale-page/record.sqlite", tmp_path / "record.sqlite")
    assert "is damaged" in refused("grade", tmp_path)


def test_a_real_worksheet_gives_drafts_and_lateness(tmp_path):
    names = ("worksheet-workflow-late-draft.csv", "submissions-workflow-draft-onlinetext.zip")
    students = graded(tmp_path, "moodle/issued", *names)[:3]
    expected = [("review", 2), ("graded", 2), ("graded", 2)]
    assert [(one["status"], one["days_late"]) for one in students] == expected


def test_every_name_that_canvas_gives_gets_feedback(tmp_path):
    graded(tmp_path, "canvas/issued", "canvas-names.zip")
    done("export", tmp_path / "issued", "canvas-feedback", "--out", tmp_path / "f.zip")
    with zipfile.ZipFile(tmp_path / "f.zip") as archive:
        assert [name.split("_555")[1][:3] for name in archive.namelist()] == [
            "001",
            "002",
            "003",
            "004",
        ]
