import io
import struct
import zipfile
from functools import cache

import pytest
from pypdf import PdfWriter
from pypdf.annotations import FreeText
from pypdf.generic import ArrayObject, NameObject, TextStringObject
from reportlab.pdfgen.canvas import Canvas

from autograder.base import limits
from autograder.base.errors import InputError
from autograder.course.issuing.roster import Roster, Student, read_roster
from autograder.course.submissions.intake import ClassSheets
from autograder.course.submissions.read import read_submissions
from tests.support.files import CANVAS, saved, typed_into, workbook, zipped
from tests.support.resaved import annotated, changed

ROSTER = Roster(
    (Student("ann", "Ann Example"), Student("bob", "Bob Núñez"), Student("bob2", "Bob Núñez"))
)
CODES = {"AAAA-1111": "ann", "BBBB-2222": "bob", "CCCC-3333": "bob2"}
ANSWERS = {"1:force:AB": "−15", "1:sag": "4,29 mm"}


@cache
def blank(code="AAAA-1111"):
    buffer = io.BytesIO()
    canvas = Canvas(buffer, invariant=1)
    canvas.drawString(50, 15, f"Sheet {code}")
    canvas.acroForm.textfield(name="sheet", value=code, x=0, y=0, annotationFlags="hidden")
    for row, name in enumerate(ANSWERS):
        canvas.acroForm.textfield(name=name, x=100, y=100 + 100 * row)
    canvas.save()
    return buffer.getvalue()


@cache
def filled(code="AAAA-1111"):
    return typed_into(blank(code), ANSWERS)


def write_over_first_box(writer):
    writer.add_annotation(0, FreeText(text="15", rect=(110, 105, 150, 125)))


def scan():
    writer, buffer = PdfWriter(), io.BytesIO()
    writer.add_blank_page(595, 842)
    writer.write(buffer)
    return buffer.getvalue()


@pytest.fixture
def read(tmp_path):
    def reading(entries, roster=ROSTER, codes=CODES):
        path = saved(
            tmp_path, "work.zip", zipped(entries) if isinstance(entries, dict) else entries
        )
        return read_submissions(
            [path], ClassSheets(roster, dict.fromkeys(roster.by_id, ANSWERS), codes)
        )

    return reading


@pytest.mark.parametrize(
    "name",
    [
        "hw4.pdf",
        "scan_2026_03_02_0905.pdf",
        "../../no extension/ann.PDF",
        "exampleann_101_5001_hw_1_2_final.pdf",
        "anon_a1B2c_5001_hw1.pdf",
        "Ann Example_7_assignsubmission_file/bob.pdf",
        "Ann Example_7_assignsubmission_file_\\hw1.pdf",
        "Ann Example_7_assignsubmission_file_hw1.pdf",
        "Participant_7_assignsubmission_file/hw1.pdf",
        "Truss 1_ann_attempt_2026-03-02-09-05-07_hw1.pdf",
        "123-456 - Ann Example - Mar 2, 2026 905 AM - hw1.pdf",
    ],
)
def test_a_handout_is_found_under_any_name(read, name):
    intake = read({name: filled(), "__MACOSX/._x.pdf": "junk", ".DS_Store": "", "a/Thumbs.db": ""})
    assert [(one.student_id, one.answers, one.held, one.flags) for one in intake.submissions] == [
        ("ann", ANSWERS, {}, ())
    ]
    assert intake.unmatched == ()


def test_singly_in_a_folder_or_nested_it_is_the_same_submission(tmp_path):
    paths = [
        saved(tmp_path, "one.pdf", filled()),
        saved(tmp_path, "folder/deep/two.pdf", filled()).parent.parent,
        saved(tmp_path, "all.zip", zipped({"inner.zip": zipped({"three.pdf": filled()})})),
    ]
    intakes = [
        read_submissions([path], ClassSheets(ROSTER, {"ann": ANSWERS}, CODES)) for path in paths
    ]
    assert len({one.digest for intake in intakes for one in intake.submissions}) == 1
    assert [len(intake.submissions) for intake in intakes] == [1, 1, 1]


def test_canvas_says_what_is_late_and_which_is_newer(read):
    newer = typed_into(blank(), {"1:sag": "5"})
    intake = read({"exampleann_LATE_101_10000_a.pdf": newer, "exampleann_101_9999_b.pdf": filled()})
    assert [(one.late, one.answers["1:sag"]) for one in intake.submissions] == [
        (False, "4,29 mm"),
        (True, "5"),
    ]


def test_namesakes_are_told_apart_by_their_sheets(read):
    intake = read(
        {
            "Bob Núñez_8_assignsubmission_file/a.pdf": filled("CCCC-3333"),
            "Bob Núñez_9_assignsubmission_file/a.pdf": scan(),
        }
    )
    assert [one.student_id for one in intake.submissions] == ["bob2"]
    assert "bob and bob2" in intake.unmatched[0].reason


@pytest.mark.parametrize(
    "change",
    [
        lambda writer: writer.root_object.pop("/AcroForm"),
        lambda writer: writer.root_object["/AcroForm"].update(
            {NameObject("/Fields"): ArrayObject()}
        ),
        lambda writer: writer.encrypt(user_password="", owner_password="x", algorithm="RC4-128"),
    ],
    ids=["no form", "emptied form", "opens without a password"],
)
def test_values_are_read_from_the_widgets(read, change):
    assert read({"a.pdf": changed(filled(), change)}).submissions[0].answers == ANSWERS


def test_a_box_in_doubt_is_held(read):
    def second_widget(writer):
        notes = writer.pages[0]["/Annots"]
        copy = type(notes[-1].get_object())(notes[-1].get_object())
        notes.append(copy)
        copy[NameObject("/V")] = TextStringObject("5")

    def lost_box(writer):
        writer.root_object.pop("/AcroForm")
        writer.pages[0]["/Annots"].pop()

    changes = (write_over_first_box, second_widget, lost_box)
    held = [list(read({"a.pdf": changed(filled(), c)}).submissions[0].held) for c in changes]
    assert held == [["1:force:AB"], ["1:sag"], ["1:sag"]]


UNREADABLE = {
    "no answer boxes that can be found": lambda: typed_into(blank(), ANSWERS, flatten=True),
    "scan": scan,
    "encrypted": lambda: changed(filled(), lambda w: w.encrypt("secret", algorithm="RC4-128")),
    "damaged": lambda: filled()[:700],
    "markup tool": lambda: annotated(blank(), 0, "Ink", (110, 105, 150, 125)),
    "every answer box empty": blank,
}


@pytest.mark.parametrize("cause", UNREADABLE)
def test_an_unreadable_pdf_gives_its_reason_and_the_batch_goes_on(read, cause):
    intake = read({"exampleann_101_1_a.pdf": UNREADABLE[cause](), "z.pdf": filled("BBBB-2222")})
    first, second = intake.submissions
    assert (first.student_id, first.answers, second.answers) == ("ann", {}, ANSWERS)
    assert cause in first.unreadable


def test_whose_an_unreadable_file_is(read):
    intake = read(
        {
            "a.pdf": UNREADABLE["no answer boxes that can be found"](),
            "hw4 bob.jpg": "x",
            "hw 1.pdf": scan(),
        }
    )
    assert [one.student_id for one in intake.submissions] == ["ann", "bob"]
    assert "Nothing says whose it is" in intake.unmatched[0].reason


@pytest.mark.parametrize("name", ["exampleann_101_1_a.pdf", "ann.pdf"])
@pytest.mark.parametrize(
    ("code", "kind"), [("BBBB-2222", "other-students-sheet"), ("ZZZZ-9999", "other-assignment")]
)
def test_a_wrong_sheet_is_flagged_and_marked_for_nobody(read, name, code, kind):
    (one,) = read({name: filled(code)}).submissions
    assert (one.student_id, one.answers, one.flags[0]["kind"]) == ("ann", {}, kind)
    assert "not marked" in one.unreadable


def test_a_stranger_s_copy_does_not_replace_the_owner_s(read, tmp_path):
    copy = {"zzz_555_2_a.pdf": typed_into(blank(), {"1:sag": "0"})}
    intake = read({"exampleann_101_1_a.pdf": filled(), **copy})
    assert ([one.answers for one in intake.submissions], len(intake.unmatched)) == ([ANSWERS], 1)
    assert read(copy).submissions[0].flags[0]["kind"] == "unknown-sender"
    canvas = read_roster(saved(tmp_path, "canvas.csv", CANVAS))
    assert read(copy, canvas, {"AAAA-1111": "101"}).submissions == ()


def test_a_student_s_own_table_answers_only_for_them(read):
    book = workbook(A=[["student", "1:sag"], ["ann", 4], ["bob", 0]])
    intake = read({"exampleann_101_1_a.xlsx": book, "answers_2026_03_02.csv": "id,1:sag\nbob2,1"})
    assert [one.student_id for one in intake.submissions] == ["bob2", "ann"]
    assert "names bob" in intake.unmatched[0].reason


def claiming(size, entries):
    """A zip whose directory says that each entry unpacks to this size."""
    data = bytearray(zipped(entries))
    at = -1
    while (at := data.find(b"PK\x01\x02", at + 1)) >= 0:
        struct.pack_into("<I", data, at + 24, size)
    return bytes(data)


def test_limits_are_checked_before_anything_is_unpacked(read, monkeypatch):
    monkeypatch.setattr(zipfile.ZipFile, "open", _never_to_read(zipfile.ZipFile.open))
    with pytest.raises(InputError, match=r"work\.zip: unpacked: it is too large"):
        read(claiming(2**31, dict.fromkeys(["a.pdf", "b.pdf", "c.pdf"], "x")))
    assert "limit is 100 MB" in read(claiming(2**28, {"ann.pdf": "x"})).submissions[0].unreadable
    monkeypatch.setattr(limits, "MOST_ZIP_ENTRIES", 2)
    with pytest.raises(InputError, match="3 entries"):
        read(dict.fromkeys("abc", ""))


def _never_to_read(opener):
    def guarded(archive, name, mode="r", **options):
        assert mode == "w"
        return opener(archive, name, mode, **options)

    return guarded


def test_bad_zips(read):
    deep = zipped({"b.zip": zipped({"c.zip": zipped({"d.pdf": filled()})})})
    assert "nested more than 3" in read({"a.zip": deep, "b.pdf": filled()}).unmatched[0].reason
    with pytest.raises(InputError, match=r"work\.zip/a\.csv: it unpacks to over 200 times"):
        read({"a.csv": bytes(2**23)})
    assert "damaged" in read({"exampleann_101_1_a.zip": "PK"}).submissions[0].unreadable
    for content, said in [(zipped({"a.pdf": filled()})[:200], "damaged"), (zipped({}), "empty")]:
        with pytest.raises(InputError, match=f"work.zip: the zip is {said}"):
            read(content)
