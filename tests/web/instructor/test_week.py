"""A whole week in Chromium, from an empty folder. axe judges each page on the way."""

import re
import time
import zipfile

from playwright.sync_api import expect

from autograder.course.course import Course
from tests.support.files import typed_into, zipped
from tests.support.instructor import RIGHT, ROSTER, browsing, button
from tests.support.web import PHONE, assert_accessible

GRADEBOOK = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Homework 4 (9)\nPoints Possible,,,,,20\n"
    "Ada One,1,s1,a,Mon,\nBen Two,2,s2,b,Thu,\nCy Three,3,s3,c,Thu,\n"
)
_DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def drop(page, name, content):
    page.evaluate(_DROP, [name, list(content)])


def at(page, words):
    """Waits for the page that says this, and has axe judge it."""
    expect(page.get_by_text(words).first).to_be_visible()
    page.wait_for_load_state()
    assert_accessible(page)


def set_it(page):
    at(page, "Open the demo")
    page.get_by_label("Title of the new assignment").fill("Homework 4")
    page.keyboard.press("Enter")
    page.get_by_role("heading", name="Choose problems").wait_for()
    page.wait_for_load_state("domcontentloaded")
    page.get_by_label("Search the bank").fill("classify")
    expect(page.locator(".choice:visible").first).to_contain_text("Stable, determinate")
    page.get_by_label("Difficulty").select_option("easy")
    page.get_by_label("Search the bank").fill("wall bracket first")
    page.locator(".choice:visible").click()
    at(page, "Add 1 to the assignment")
    button(page, "Add 1").click()
    at(page, "10 points in all")
    page.get_by_label("Problem 1 points").fill("20")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Saved. 20 points in all")).to_be_visible()


def adjust_it(page):
    button(page, "Preview and adjust").click()
    paper = page.locator(".paper").first
    first = paper.inner_text()
    button(page, "Another variant").click()
    expect(paper).not_to_have_text(first, use_inner_text=True)
    page.get_by_label("Units").select_option("US")
    expect(paper).to_contain_text("kip")
    step = page.locator(".range input").nth(2)
    usual = step.input_value()
    step.fill("0")
    expect(page.locator(".value .error")).to_be_visible()
    step.fill(usual)
    page.get_by_role("heading", name="Questions").click()
    page.get_by_label("Another question").select_option("reactions")
    page.get_by_role("button", name="Add", exact=True).click()
    expect(paper).to_contain_text("Find the reaction")
    page.get_by_label("Show its solution").check()
    at(page, "Determinacy")
    button(page, "Save").click()

    button(page, "Change dates and rules").click()
    page.get_by_label("Due", exact=True).fill("2027-03-02")
    tolerance = page.get_by_label("An answer is right within")
    tolerance.fill("lots")
    button(page, "Save").click()
    expect(tolerance).to_have_accessible_error_message(re.compile('"lots" is not a tolerance'))
    expect(page.get_by_label("Due", exact=True)).to_have_value("2027-03-02")
    assert_accessible(page)
    tolerance.fill("2%")
    button(page, "Save").click()


def issue_it(page):
    button(page, "Next: issue it").click()
    expect(page.get_by_text("due 2 March 2027")).to_be_visible()
    page.wait_for_load_state()
    drop(page, "class.csv", ROSTER.encode())
    at(page, "<i>Cy</i> Three")
    button(page, "Issue to 3 students").click()
    with page.expect_download() as saved:
        button(page, "Download the handouts").click()
    at(page, "homework-4-handouts.zip")
    return zipfile.ZipFile(saved.value.path())


def keys(course, student):
    (problem,) = course.key(student)["problems"]
    return {id: f"{key['value']:.5g}" for id, key in problem["answers"].items()}


def mark_it(page, course, handouts):
    """s1 is right. s2's deflection is held, and is given nothing. s3 is right, on paper."""
    (sag,) = [id for id in keys(course, "s2") if id.count(":") == 1]
    answers = {"s1": keys(course, "s1"), "s2": keys(course, "s2") | {sag: "see my working"}}
    work = {f"{id}.pdf": typed_into(handouts.read(f"{id}.pdf"), answers[id]) for id in answers}
    button(page, "Next: mark the work").click()
    at(page, "Drop the students' work here")
    file = {"name": "submissions.zip", "mimeType": "application/zip", "buffer": zipped(work)}
    page.locator("[name=work]").set_input_files(file)
    at(page, "Read 2 new submissions")
    button(page, "Settle 1 review").click()
    expect(page.locator(".pages .box")).to_be_in_viewport()
    at(page, "see my working")
    page.keyboard.press("n")
    at(page, "Nothing is waiting for you")

    button(page, "See the marks").click()
    button(page, "Type in answers from paper").click()
    at(page, "Whose sheet is next?")
    page.keyboard.type("s3\n")
    at(page, "moves to the next box")
    page.keyboard.type("\n".join([*keys(course, "s3").values(), "\n"]))
    expect(page.get_by_text("Three: 20 of 20.")).to_be_visible()
    return course.marks("s2")[sag].out_of


def change_it(page):
    button(page, "See their marks").click()
    page.get_by_text("Waive or set lateness").click()
    page.get_by_label("Days late").fill("2")
    page.locator("#lateness-reason").fill("left in my pigeonhole")
    button(page, "Set it").click()
    at(page, "2 days late")
    button(page, "Void a problem").click()
    at(page, "left in my pigeonhole")
    button(page, "Choose which is void").click()
    page.get_by_label("Late work loses").fill("10% per day")
    button(page, "See whose score would move").click()
    at(page, "1 score would move")
    button(page, "Apply these rules").click()
    expect(page.get_by_text("The score of <i>Cy</i> Three went from 20 to 16.")).to_be_visible()


def hand_it_back(page):
    button(page, "Next: hand it back").click()
    page.get_by_role("heading", name="Hand it back").wait_for()
    page.wait_for_load_state()
    with page.expect_download() as saved:
        drop(page, "export.csv", GRADEBOOK.encode())
    at(page, "It has 3 grades")
    rows = saved.value.path().read_text(encoding="utf-8-sig").splitlines()[2:]
    button(page, "See the class report").click()
    at(page, "Success by problem")
    page.goto("/")
    at(page, "3 of 3 marked")
    return [float(row.rpartition(",")[2]) for row in rows]


def test_a_whole_week(browser, tmp_path):
    with browsing(browser, tmp_path) as page:
        set_it(page)
        adjust_it(page)
        handouts = issue_it(page)
        lost = mark_it(page, Course(tmp_path / "homework-4" / "issued"), handouts)
        change_it(page)
        assert hand_it_back(page) == [20, round(float(20 - lost), 2), 16]


def test_a_long_job_shows_its_progress_and_stops(browser, tmp_path, monkeypatch):
    def endless(course, say):
        while True:
            course._progress("Printing handouts", 3, 9)
            time.sleep(0.01)

    monkeypatch.setattr("autograder.web.instructor.pages.home.run_demo", endless)
    with browsing(browser, tmp_path) as page:
        button(page, "Open the demo").click()
        at(page, "3 of 9")
        page.reload()
        button(page, "Stop").click()
        expect(page.get_by_role("alert")).to_contain_text("Stopped. Nothing is lost")


def test_the_pages_off_the_usual_path_are_accessible(browser, folder):
    with browsing(browser, folder) as page:
        for address, words in {
            "/mark?at=draft.toml": "Nobody has a sheet yet",
            "/set/text?at=draft.toml": "just as it is on disk",
            "/mark/type?at=issued&student=s2": "Ben Two",
            "/mark/files?at=issued": "1 file",
            "/set?at=gone.toml": "no longer there",
        }.items():
            page.goto(address)
            at(page, words)


def test_the_pages_that_come_seldom_are_accessible(browser, folder, course, monkeypatch):
    course.grade(pdf=True)
    course.submit("s2", RIGHT)
    with browsing(browser, folder) as page:
        page.goto("/mark/reviews?at=issued")
        at(page, "set the total yourself")
        monkeypatch.setattr("autograder.web.instructor.sheet_view._MOST_AFRESH", 1)
        monkeypatch.setattr("autograder.course.results.standings.program", lambda: "upgraded")
        page.goto("/mark?at=issued")
        at(page, "The marks need bringing up to date")
        page.context.clear_cookies()
        assert page.goto("/").status == 403
        at(page, "This address does not open the app")


def test_a_students_answers_can_be_read_on_a_phone(browser, folder):
    with browsing(browser, folder) as page:
        page.set_viewport_size(PHONE)
        page.goto("/mark/student?at=issued&student=s2")
        assert (
            page.get_by_role("columnheader", name="They wrote").first.bounding_box()["width"] > 40
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
