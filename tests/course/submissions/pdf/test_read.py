"""A real handout, filled in and then treated as students treat them."""

import io
import random
from contextlib import suppress
from types import SimpleNamespace

import pytest
from PIL import Image
from pypdf import PdfReader
from pypdf.generic import NameObject, TextStringObject

from autograder.course.course import Course
from autograder.course.issued import open_issued
from autograder.course.issuing.roster import Roster
from autograder.course.submissions.files import Found
from autograder.course.submissions.from_file import from_file
from autograder.course.submissions.intake import ClassSheets
from autograder.course.submissions.pdf.form import is_as_printed
from autograder.course.submissions.pdf.read import read_pdf
from autograder.course.submissions.pictures import page_picture
from autograder.course.submissions.sending.senders import Sender
from tests.support import classes, resaved
from tests.support.commands import done
from tests.support.files import saved, typed_into
from tests.support.resaved import annotated, changed, drawn_on, flattened, joined, other_page
from tests.support.trusses import DATA

PROBLEMS = ("king-post-roof", "pratt-bridge", "symbolic-cantilever")
TEXTS = ("-12.5", "7.071 kN (T)", "0", "1,25", "3PL/(2AE)", "11 111", "-0.0042")


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    """Ann's handout, whose boxes take two pages. `part` leaves the box `gap` blank."""
    home = tmp_path_factory.mktemp("handout")
    problems = "".join(f'[[problem]]\nuse = "{name}"\n' for name in PROBLEMS)
    assignment = saved(home, "a.toml", f'title = "Homework"\nseed = "s"\n{problems}')
    course = Course(home / "issued")
    course.issue(assignment, {"ann": "Ann Łęcka", "bob": "Bob"})
    with open_issued(course.folder) as issued:
        fields = {id: issued.record.fields(id) for id in issued.entrants}
        sheets = ClassSheets(issued.roster, fields, issued.record.codes())
        blank, bobs = (issued.path("handouts", id).read_bytes() for id in ("ann", "bob"))
    answers = {id: TEXTS[at % len(TEXTS)] for at, id in enumerate(fields["ann"])}
    gap, boxes = list(answers)[-1], resaved.boxes(blank)
    rest = {id: text for id, text in answers.items() if id != gap}
    full, part = typed_into(blank, answers), typed_into(blank, rest)
    return SimpleNamespace(**locals())


def read(sheet, pdf):
    found = Found("hw.pdf", ("hw.pdf",), pdf)
    (one,) = from_file(found, Sender("ann", by_lms=True), sheet.sheets, alone=False).submissions
    return one


def said(one):
    return dict(one.answers), dict(one.held), one.unreadable


@pytest.mark.parametrize("way", resaved.HARMLESS)
def test_a_handout_saved_again_is_read_in_full_and_its_blank_box_is_not_held(sheet, way):
    assert said(read(sheet, resaved.HARMLESS[way](sheet.part))) == (sheet.rest, {}, "")


def test_whatever_befalls_a_handout_each_answer_is_the_one_typed_or_is_held(sheet):
    dice, outcomes = random.Random(14), set()
    corrected = resaved.saved_again(typed_into(sheet.blank, {sheet.gap: "99"}), sheet.answers)
    for _ in range(24):
        pdf = dice.choice((sheet.full, corrected))
        ways = dice.sample(sorted(resaved.HARMLESS), dice.randrange(3))
        for way in ways:
            with suppress(Exception):  # Not every tool opens what another has saved.
                pdf = resaved.HARMLESS[way](pdf)
        damage = dice.choice((None, *resaved.DAMAGE))
        one = read(sheet, damage(pdf, dice) if damage else pdf)
        wrong = {id for id, text in sheet.answers.items() if one.answers.get(id) != text}
        assert one.unreadable or wrong <= one.held.keys(), (ways, damage)
        outcomes.add(bool(one.unreadable or one.held))
    assert outcomes == {True, False}


def text_at(dx, dy, text="4.5"):
    return lambda pdf, page, x, y: drawn_on(pdf, page, lambda c: c.drawString(x + dx, y + dy, text))


def note_at(kind, dx, dy, text="", width=40):
    return lambda pdf, page, x, y: annotated(
        pdf, page, kind, (x + dx, y + dy, x + dx + width, y + dy + 14), text
    )


def drawing(draw):
    return lambda pdf, page, x, y: drawn_on(pdf, page, lambda canvas: draw(canvas, x, y))


def on_first_page(add):
    return lambda pdf, page, x, y: add(pdf, 0, 400, 700)


def whited_out(canvas, x, y):
    canvas.setFillGray(1)
    canvas.rect(x + 1, y + 1, 70, 18, stroke=0, fill=1)
    canvas.setFillGray(0)
    canvas.drawString(x + 50, y + 6, "1")


def scribble(canvas, x, y):
    canvas.bezier(x, y - 20, x + 5, y, x + 10, y - 40, x + 20, y - 20)


def attach(pdf, *_):
    return changed(pdf, lambda writer: writer.add_attachment("answers.txt", b"4.5"))


def at_gap(sheet, pdf, add):
    return read(sheet, add(pdf, *sheet.boxes[sheet.gap][:3]))


@pytest.mark.parametrize("add", [text_at(4, 6), note_at("FreeText", 2, 3, "4.5")])
def test_text_put_in_a_box_with_another_tool_is_the_answer(sheet, add):
    assert said(at_gap(sheet, sheet.part, add)) == ({**sheet.rest, sheet.gap: "4.5"}, {}, "")


ELSEWHERE = {
    "a note beside it": note_at("FreeText", -45, 3, "see below"),
    "page text under it": text_at(4, -24),
    "a sticky note on it": note_at("Text", 2, 3, "4.5"),
    "a pen in it": note_at("Ink", 2, 3),
    "flattened ink in it": drawing(lambda canvas, x, y: canvas.line(x + 9, y + 4, x + 9, y + 16)),
    "a pasted picture in it": drawing(lambda c, x, y: resaved.picture(c, x + 4, y + 3, 14)),
    "a value by the figure": on_first_page(text_at(0, 0, "tip = 4.5")),
    "handwriting by the figure": on_first_page(drawing(scribble)),
    "a scan added": lambda pdf, *_: joined(pdf, other_page()),
    "a typed page added": lambda pdf, *_: joined(
        pdf, other_page(lambda c: c.drawString(99, 99, "4"))
    ),
    "handwriting in tiny lines": drawing(
        lambda c, x, y: [c.line(99 + 2 * i, 70 + i % 2, 101 + 2 * i, 71 - i % 2) for i in range(40)]
    ),
    "a file attached": attach,
}


@pytest.mark.parametrize("kind", ELSEWHERE)
def test_a_blank_box_is_held_if_the_file_shows_something_else(sheet, kind):
    one = at_gap(sheet, sheet.part, ELSEWHERE[kind])
    assert (list(one.held), one.answers) == ([sheet.gap], sheet.rest)


@pytest.mark.parametrize(
    "add",
    [
        on_first_page(note_at("Highlight", 0, 0)),
        on_first_page(note_at("FreeText", 0, 0, "Sorry, out of time")),
        lambda pdf, *_: joined(pdf, other_page(lambda canvas: None)),
    ],
)
def test_what_cannot_be_an_answer_holds_no_blank_box(sheet, add):
    assert said(at_gap(sheet, sheet.part, add)) == (sheet.rest, {}, "")


def test_working_added_to_a_full_handout_holds_nothing(sheet):
    pdf = annotated(joined(sheet.full, other_page()), 0, "Ink", (300, 500, 400, 600))
    assert said(read(sheet, pdf)) == (sheet.answers, {}, "")


OVERRULED = {
    "struck out": note_at("Line", 0, 3),
    "struck out and flattened": drawing(lambda c, x, y: c.line(x + 2, y + 10, x + 30, y + 10)),
    "typed over": text_at(3, 6),
    "a note over it": note_at("FreeText", 2, 3, "4.5"),
    "a sign put before it": text_at(-7, 6, "-"),
    "a minus drawn before it": drawing(lambda c, x, y: c.line(x - 8, y + 10, x - 2, y + 10)),
    "whited out": drawing(whited_out),
}


@pytest.mark.parametrize("kind", OVERRULED)
@pytest.mark.parametrize("saving", [bytes, flattened], ids=["form", "flattened"])
def test_an_answer_that_the_page_contradicts_is_held(sheet, kind, saving):
    assert list(at_gap(sheet, saving(sheet.full), OVERRULED[kind]).held) == [sheet.gap]


@pytest.mark.parametrize("value", ["99", ""])
def test_a_field_that_stores_one_value_and_shows_another_is_held(sheet, value):
    one = read(sheet, resaved.stored(sheet.full, {sheet.gap: value}))
    assert list(one.held) == [sheet.gap]
    assert f'shows "{sheet.answers[sheet.gap]}"' in one.held[sheet.gap]


def test_an_answer_too_long_for_its_box_is_held_only_once_it_is_printed(sheet):
    long = typed_into(sheet.part, {sheet.gap: "1.23456789" * 5})
    assert read(sheet, long).held == {}
    assert sheet.gap in read(sheet, flattened(long)).held


def test_a_raised_power_is_not_read_as_another_digit(sheet):
    def add(pdf, *place):
        return text_at(16, 10, "3")(text_at(4, 6, "10")(pdf, *place), *place)

    assert list(at_gap(sheet, sheet.part, add).held) == [sheet.gap]


def test_equal_digits_set_apart_are_not_read_as_one(sheet):
    def add(pdf, *place):
        return text_at(40, 6, "1")(text_at(4, 6, "1")(pdf, *place), *place)

    assert list(at_gap(sheet, sheet.part, add).held) == [sheet.gap]


def test_a_root_sign_that_chrome_leaves_off_the_page_costs_nothing(tmp_path):
    """The steel square's AC is 5√2, and flattened it shows as 52. Ben's 53 is plainly wrong."""
    course = classes.Course(tmp_path, ids=("ann", "ben"))
    done(*course.generating)
    for id, typed in (("ann", "5√2"), ("ben", "53")):
        blank = (course.out / "handouts" / f"{id}.pdf").read_bytes()
        answers = classes.SQUARE_KEY | {"1:force:AC": typed}
        saved(tmp_path, f"in/{id}.pdf", typed_into(blank, answers, flatten=True))
    ann, ben = (s["fields"]["1:force:AC"] for s in course.grade(tmp_path / "in").values())
    assert ann["verdict"] in ("review", "correct") and ben["verdict"] == "wrong"


def test_two_copies_in_one_file_are_read_together_unless_they_disagree(sheet):
    def rename(writer):
        for name, widget in resaved.widgets(writer).items():
            widget[NameObject("/T")] = TextStringObject(f"{name}+1")

    second = changed(typed_into(sheet.blank, {sheet.gap: "4.5"}), rename)
    assert said(read(sheet, joined(sheet.part, second))) == (
        {**sheet.rest, sheet.gap: "4.5"},
        {},
        "",
    )
    assert list(read(sheet, joined(sheet.full, second)).held) == [sheet.gap]


def test_a_filled_field_that_cannot_be_placed_holds_the_blanks(sheet):
    def add_field(canvas):
        canvas.acroForm.textfield(name="Text1", value="4.5", x=99, y=99)

    assert list(read(sheet, joined(sheet.part, other_page(add_field))).held) == [sheet.gap]


def test_a_box_that_lost_its_field_is_held_and_not_taken_for_blank(sheet):
    def lose_field(writer):
        widget = resaved.widgets(writer)[sheet.gap].indirect_reference
        writer.pages[sheet.boxes[sheet.gap][0]]["/Annots"].remove(widget)
        writer.root_object["/AcroForm"]["/Fields"].remove(widget)

    one = read(sheet, changed(sheet.full, lose_field))
    assert (one.answers, list(one.held)) == (sheet.rest, [sheet.gap])
    assert "lost its form field" in one.held[sheet.gap]


def test_a_classmate_s_page_is_never_marked_as_the_student_s(sheet):
    def last_page_only(writer):
        del writer.pages[:-1]

    page = changed(flattened(typed_into(sheet.bobs, sheet.answers)), last_page_only)
    assert "several sheets" in read(sheet, joined(sheet.part, page)).unreadable


def test_an_unfinished_save_is_held_but_padding_after_the_end_is_not(sheet):
    twice = resaved.saved_again(sheet.full, {sheet.gap: "4.5"})
    assert read(sheet, twice + b"\r\n\0\0<html>").answers[sheet.gap] == "4.5"
    for size in (len(sheet.full) + 9, (len(sheet.full) + len(twice)) // 2, len(twice) - 5):
        assert "cut short" in read(sheet, twice[:size]).unreadable


def test_a_held_answer_can_be_seen_on_its_page_when_the_file_is_gone(sheet):
    pdf = note_at("Line", 0, 3)(sheet.full, *sheet.boxes[sheet.gap][:3])
    path = saved(sheet.home, "hw.pdf", pdf)
    sheet.course.grade(path, pdf=False)
    path.unlink()
    with open_issued(sheet.course.folder) as issued:
        shown = page_picture(issued, "ann", str(path), sheet.gap)
        assert page_picture(issued, "bob", str(path)) is None
    index, left, _, _, top = sheet.boxes[sheet.gap]
    assert shown.page == index + 1
    assert shown.box[:2] == pytest.approx((left / 595.3, 1 - top / 841.9), abs=0.005)
    image = Image.open(io.BytesIO(shown.png)).convert("L")
    x1, y1, x2, y2 = (share * size for share, size in zip(shown.box, image.size * 2, strict=True))
    assert image.crop((x1 + 6, y1 + 6, x2 - 6, y2 - 6)).getextrema()[0] < 100


def test_a_handout_of_the_first_release_is_read_from_its_page_alone():
    """It is encrypted too. What its fields hold is what the flattened pages must give."""
    pdf = (DATA / "handout-first-release.pdf").read_bytes()
    typed = PdfReader(io.BytesIO(pdf)).get_form_text_fields()
    sheets = ClassSheets(Roster(()), {"ann": typed}, {typed.pop("sheet"): "ann"})
    form = read_pdf(flattened(pdf), sheets)
    assert (form.values, form.held) == ({id: (text,) for id, text in typed.items()}, {})
    assert len(typed) == 39


def test_only_a_page_as_printed_with_all_of_its_fields_escapes_a_close_look(sheet):
    page = next(page for page in PdfReader(io.BytesIO(sheet.full)).pages[::-1] if page.annotations)
    fields = sum(one.get_object()["/T"] != "sheet" for one in page.annotations)
    assert is_as_printed(page, fields)
    assert not is_as_printed(page, fields - 1)
    contents = page["/Contents"].get_object()
    contents.set_data(contents.get_data() + b"\n100 100 m 104 100 l S")
    assert not is_as_printed(page, fields)
