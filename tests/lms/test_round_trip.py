"""Real handouts, filled in by PDFium, through each LMS's zip and back into its gradebook."""

import csv
import io
import zipfile

import pytest
from pypdf import PdfReader

from tests.support.commands import done, refused
from tests.support.files import CANVAS, MOODLE, saved, zipped
from tests.support.lms_class import handout, issue

WRONG = {"1:force:CD": "987"}
PARTICIPANTS = (
    "First name,Last name,Email address\n"
    "Ann,Example,ann@example.com\nBob,Núñez,bob@example.com\nCy,Third,cy@example.com\n"
)


def graded(issued, entries):
    result = done("grade", issued, saved(issued.parent, "all.zip", zipped(entries)), "--json").json
    assert result["unmatched"] == []
    return result


def standing(result):
    return [(student["status"], student["score"]) for student in result["students"]]


def uploaded(issued, export, column, *options):
    out = issued.parent / "upload.csv"
    done("gradebook", issued, saved(issued.parent, "export.csv", export), "--out", out, *options)
    return [row[column] for row in csv.DictReader(io.StringIO(out.read_text("utf-8-sig")))]


def exported(issued, target, *options):
    done("export", issued, target, "--out", issued.parent / "out.zip", *options)
    with zipfile.ZipFile(issued.parent / "out.zip") as archive:
        pdfs = {name: PdfReader(io.BytesIO(archive.read(name))) for name in archive.namelist()}
    return {name: pdf.pages[0].extract_text() for name, pdf in pdfs.items()}


def test_canvas(tmp_path):
    issued = issue(tmp_path, CANVAS)
    entries = {
        "exampleann_101_5001_hw_1.pdf": handout(issued, "101"),
        "núñezbob_LATE_102_5002_my_link.pdf": handout(issued, "102", WRONG),
        "thirdcy_103_5003_hw.pdf": handout(issued, "103", flatten=True),
    }
    result = graded(issued, entries)
    assert standing(result) == [("graded", 10), ("graded", 2.5), ("review", 5)]
    # PDFium has no glyph for the typed minus, so the flattened page shows the force without it.
    assert "flattened" in result["students"][2]["fields"]["1:force:CD"]["message"]
    assert graded(issued, entries) == result
    column = uploaded(issued, CANVAS, "Truss 1 (901)")
    assert column == ["Manual Posting", "20.00", "20.00", "5.00", "7.50"]
    feedback = exported(issued, "canvas-feedback")
    assert "Ann" in feedback["exampleann_101_5001_hw_1.pdf"]
    assert "Bob" in feedback["núñezbob_LATE_102_5002_my_link_feedback.pdf"]


def test_moodle(tmp_path):
    issued = issue(tmp_path, PARTICIPANTS)
    out = tmp_path / "out.zip"
    assert "--worksheet" in refused("export", issued, "moodle-handouts", "--out", out)
    handouts = exported(issued, "moodle-handouts", "--worksheet", saved(tmp_path, "w.csv", MOODLE))
    assert "Cy Third" in handouts["Cy Third_9_assignsubmission_file/handout.pdf"]
    result = graded(
        issued,
        {
            "Ann Example_7_assignsubmission_file/hw.pdf": handout(issued, "ann@example.com", WRONG),
            "Bob Núñez_8_assignsubmission_file_hw.pdf": handout(issued, "ann@example.com"),
        },
    )
    assert standing(result) == [("graded", 5), ("review", 0), ("missing", 0)]
    assert result["students"][1]["flags"][0]["other"] == "ann@example.com"
    assert uploaded(issued, MOODLE, "Grade") == ["50.00", "", ""]
    anonymous = "Identifier,Grade,Maximum grade\nParticipant 8,,10\nParticipant 7,,10\n"
    # Only a name says that 8 is Bob, until the worksheet gives his email too.
    assert uploaded(issued, anonymous, "Grade", "--include-review") == ["", "5.00"]
    assert len(exported(issued, "moodle-feedback")) == 1
    assert sorted(exported(issued, "moodle-feedback", "--worksheet", tmp_path / "w.csv")) == [
        "Ann Example_7_assignsubmission_file/feedback.pdf",
        "Bob Núñez_8_assignsubmission_file/feedback.pdf",
    ]


@pytest.fixture(scope="module")
def unmarked(tmp_path_factory):
    return issue(tmp_path_factory.mktemp("class"), MOODLE, "--no-pdf")


@pytest.mark.parametrize(
    ("target", "out", "said"),
    [
        ("modle", "a.xml", 'Did you mean "moodle"'),
        ("canvas-feedback", "a.zip", "nothing here came from Canvas"),
        ("moodle-feedback", "a.zip", "nothing is marked yet"),
        ("gradescope", "record.sqlite", "ends in .zip"),
    ],
)
def test_export_refusals(unmarked, target, out, said):
    assert said in refused("export", unmarked, target, "--out", unmarked / out)


def test_the_export_is_not_written_over(unmarked):
    export = unmarked.parent / "roster.csv"
    assert "the export itself" in refused("gradebook", unmarked, export, "--out", export)


@pytest.mark.parametrize(("target", "start"), [("moodle", b"<?xml"), ("canvas", b"PK")])
def test_a_quiz_is_written_with_what_it_cannot_carry(unmarked, tmp_path, target, start):
    ran = done("export", unmarked, target, "--out", tmp_path / "quiz")
    assert (tmp_path / "quiz").read_bytes().startswith(start)
    assert "follow-through" in ran.out.lower()
