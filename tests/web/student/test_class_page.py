"""The class page, used in a browser as a student would, and what `grade` makes of its file."""

import base64
import json
import re
import shutil
import zipfile

import pytest
from playwright.sync_api import expect

from autograder.course.course import Course
from tests.support import classes
from tests.support.commands import done, refused
from tests.support.online import SQUARE_KEY, hanger_key, homework
from tests.support.web import LAPTOP, PHONE, assert_accessible, tab

ROSTER = [
    ("id", "name", "email"),
    ("00417", "Ann Quillfeather", "Ann.Q@uni.example"),
    ("b.okafor", "Ben <b>Okafor", "ben@uni.example"),
    ("Cx7", "Cai Upper", ""),
    ("cx7", "Cai Lower", ""),
]


@pytest.fixture(scope="module")
def posted(tmp_path_factory):
    made = classes.Course(tmp_path_factory.mktemp("page"), classes.RANDOM + classes.SQUARE)
    made.table("roster.csv", ROSTER)
    made.issued()
    made.said = done("export", made.out, "page", "--out", made.home / "class.html").out
    made.page = made.home / "class.html"
    return made


def open_sheet(page, posted, typed):
    page.goto(posted.page.as_uri())
    page.locator("input[name=student]").fill(typed)
    page.keyboard.press("Enter")
    page.locator(".entry, #unknown-id:not(:empty)").first.wait_for()


def saved(page, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save my answers").click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def graded(posted, home, *files):
    shutil.copytree(posted.out, home / "issued")
    return classes.by_id(done("grade", home / "issued", *files, "--json", "--no-pdf").json)


@pytest.mark.parametrize("viewport", [PHONE, LAPTOP], ids=["phone", "laptop"])
def test_a_student_answers_offline_and_the_saved_file_is_graded(
    browser, posted, tmp_path, viewport
):
    answers = hanger_key(posted.out, "00417") | SQUARE_KEY | {"2:force:CD": "-15 kN"}
    with tab(browser, viewport, offline=True) as page:
        open_sheet(page, posted, "417")
        assert [box.get_attribute("name") for box in page.locator(".entry input").all()] == [
            *answers
        ]
        page.locator(".entry input").first.focus()
        for text in answers.values():  # By keyboard alone.
            page.keyboard.insert_text(text)
            page.keyboard.press("Tab")
        assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
        assert_accessible(page)
        file = saved(page, tmp_path)
        expect(page.locator("#saved")).to_contain_text("Saved 13 of 13 answers")
    marks = graded(posted, tmp_path, file)
    assert (marks["00417"]["score"], marks["00417"]["status"]) == (22, "graded")
    assert marks["b.okafor"]["status"] == "missing"


def test_each_id_opens_its_own_sheet_and_no_other_opens_any(page, posted):
    codes = {id: Course(posted.out).key(id)["sheet"] for id, *_ in ROSTER[1:]}
    for typed, owner in {" ann.q@UNI.example ": "00417", "Cx7": "Cx7", "cx7": "cx7"}.items():
        open_sheet(page, posted, typed)
        assert page.locator("[data-sheet]").get_attribute("data-sheet") == codes[owner]
    open_sheet(page, posted, "418")
    expect(page.get_by_role("alert")).to_contain_text("No sheet has that ID")
    assert not page.locator(".entry").count()
    assert_accessible(page)


def test_a_draft_outlives_its_tab_and_stays_with_its_sheet(page, posted):
    open_sheet(page, posted, "b.okafor")
    page.locator("[name='1:sag']").fill("2.5 mm")
    again = page.context.new_page()
    page.close()
    open_sheet(again, posted, "00417")
    expect(again.locator("[name='1:sag']")).to_have_value("")
    open_sheet(again, posted, "b.okafor")
    expect(again.locator("[name='1:sag']")).to_have_value("2.5 mm")


def test_a_box_lights_up_its_member_or_joint_and_the_page_prints(page, posted):
    def lit(field):
        page.locator(f"[name='{field}']").focus()
        bounds = "p => (({x, y, width, height}) => ({x, y, width, height}))(p.getBBox())"
        return page.locator(".truss .lit").evaluate(bounds)

    open_sheet(page, posted, "b.okafor")
    # The hanger's AB is level, and BC climbs from B back to above A.
    level, sloping, joint = lit("1:force:AB"), lit("1:force:BC"), lit("1:sag")
    assert level["height"] == 0 < sloping["height"] and level["width"] == sloping["width"] > 50
    assert (joint["x"], joint["y"]) == (level["x"] + level["width"], level["y"])
    figure, box = (page.locator(css).first.bounding_box() for css in (".truss", ".entry"))
    assert figure["x"] + figure["width"] < box["x"]
    page.emulate_media(media="print")
    expect(page.get_by_role("button", name="Save my answers")).to_be_hidden()
    expect(page.locator("[name='1:sag']")).to_be_visible()


def test_the_file_holds_no_key_seed_name_or_id(page, posted):
    text = posted.page.read_text(encoding="utf-8")
    sealed = json.loads(re.search(r'id="sealed">(.*?)</script>', text)[1])
    raw = b"".join(map(base64.b64decode, [*sealed["sheets"], *sealed["index"]]))
    for secret in ("quiet-heron", "00417", "b.okafor", "Quillfeather", "uni.example", "Young"):
        assert secret not in text and secret.encode() not in raw
    open_sheet(page, posted, "00417")
    sheet = page.locator("#sheet").inner_html()
    assert "Young" in sheet and "Quillfeather" not in sheet
    assert not any(value in page.inner_text("#sheet") for value in ("7.07", "0.582"))
    assert "Anyone who knows or guesses an id can see that sheet" in posted.said
    # 300 students with four problems must fit in 5 MB; benchmarks/online.py tries the largest.
    assert max(map(len, sealed["sheets"])) * 2 * 300 < 5_000_000


def answer_file(posted, student):
    code, answers = Course(posted.out).key(student)["sheet"], hanger_key(posted.out, student)
    rows = [(student, code, *item) for item in (answers | SQUARE_KEY).items()]
    lines = [",".join(f'"{cell}"' for cell in row) for row in rows]
    return "\r\n".join(['\ufeff"student","sheet","field","answer"', *lines, ""]).encode()


def test_a_classmates_file_or_a_damaged_one_is_held(posted, tmp_path):
    with zipfile.ZipFile(tmp_path / "uploads.zip", "w") as uploads:
        name = "Homework_{}_attempt_2027-03-01-10-00-00_answers.csv"
        uploads.writestr(name.format("b.okafor"), answer_file(posted, "00417"))
        uploads.writestr(name.format("00417"), answer_file(posted, "00417")[:-4])
    marks = graded(posted, tmp_path, tmp_path / "uploads.zip")
    assert [(marks[id]["status"], marks[id]["score"]) for id in ("00417", "b.okafor")] == [
        ("review", 0),
        ("review", 0),
    ]
    assert marks["b.okafor"]["flags"][0]["kind"] == "other-students-sheet"


def test_a_file_saved_again_by_a_spreadsheet_is_still_read(posted, tmp_path):
    (tmp_path / "mine.csv").write_bytes(answer_file(posted, "b.okafor").replace(b'"', b""))
    assert graded(posted, tmp_path, tmp_path / "mine.csv")["b.okafor"]["score"] == 22


def test_the_page_is_not_written_over_another_kind_of_file(tmp_path):
    made = homework(tmp_path, top="", ids=["ann"])
    assert ".html" in refused("export", made.out, "page", "--out", made.assignment)
