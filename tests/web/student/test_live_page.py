"""The live pages in a browser, as a student would use them."""

import pytest
from playwright.sync_api import expect

from autograder.course.online import progress
from tests.support.online import DUE_BEFORE, Live, hanger_key, homework
from tests.support.web import LAPTOP, PHONE, assert_accessible, serving, tab


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    ids = ("phone", "laptop", "drafter", "traveller", "first")
    live = Live(homework(tmp_path_factory.mktemp("live"), "attempts = 2", DUE_BEFORE, ids=ids))
    with serving(live.site) as live.url:
        yield live


def box(page, field):
    return page.locator(f"input[name='{field}']")


def assert_fits_and_is_accessible(page):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert_accessible(page)


@pytest.mark.parametrize(("student", "viewport"), [("phone", PHONE), ("laptop", LAPTOP)])
def test_a_student_checks_mends_and_reads_the_solution(browser, site, student, viewport):
    key = hanger_key(site.folder, student)
    with tab(browser, viewport) as page:
        page.goto(site.url + site.links[student])
        problem, tie = page.locator("#problem-1"), box(page, "1:force:BC")
        check, outcome = problem.get_by_role("button", name="Check"), problem.locator(".outcome")
        tie.fill("1234 N (T) +")
        expect(problem.get_by_role("status")).to_contain_text("Cannot be read")
        check.click()
        expect(outcome).to_contain_text("no attempt was used")
        tie.fill("1234 N (T)")
        expect(tie).to_have_accessible_description("Read as 1.234 kN")
        expect(problem.locator(".lit:visible").last).to_be_in_viewport()

        box(page, "1:force:AB").focus()
        for text in (key["1:force:AB"], None, key["1:sag"]):  # Enter moves on, and sends nothing.
            if text:
                page.keyboard.insert_text(text)
            page.keyboard.press("Enter")
        expect(check).to_be_focused()
        assert site.recorded(student) == []
        page.keyboard.press("Enter")
        expect(outcome).to_contain_text("joint B does not balance")
        expect(outcome).to_be_focused()
        expect(tie).to_have_accessible_description("Not right Read as 1.234 kN")
        expect(problem).to_contain_text("1 of 2 attempts left")
        assert_fits_and_is_accessible(page)

        tie.fill(key["1:force:BC"])
        expect(tie).not_to_have_accessible_description("Not right Read as 1.234 kN")
        check.click()
        expect(page.get_by_role("navigation")).to_contain_text("10 out of 10")
        expect(check).to_be_hidden()
        expect(tie).not_to_be_editable()

        problem.get_by_role("link", name="worked solution").click()
        expect(page.get_by_role("heading", name="Solution to Problem 1")).to_be_visible()
        assert_fits_and_is_accessible(page)
        page.goto(site.url + site.instructor)
        assert_fits_and_is_accessible(page)


def test_a_draft_outlives_its_tab_and_a_lost_connection(page, site):
    page.goto(site.url + site.links["drafter"])
    box(page, "2:sag").fill("0.3")
    again = page.context.new_page()
    page.close()
    again.goto(site.url + site.links["drafter"])
    expect(box(again, "2:sag")).to_have_accessible_description("Read as 0.3 mm")
    again.context.set_offline(True)
    again.get_by_role("button", name="Check").nth(1).click()
    expect(again.locator("#outcome-2")).to_contain_text("did not answer")
    again.context.set_offline(False)
    again.get_by_role("button", name="Check").nth(1).click()
    expect(again.locator("#outcome-2")).to_contain_text("3 out of 12")


def test_an_old_draft_does_not_hide_an_answer_checked_on_another_device(page, site):
    page.goto(site.url + site.links["traveller"])
    box(page, "2:sag").fill("99")
    site.check("traveller", {"2:sag": "0.3"})
    page.reload()
    expect(box(page, "2:sag")).to_have_value("0.3")
    expect(box(page, "2:sag")).to_have_accessible_description("Correct")

    page.get_by_role("link", name="Practise").click()
    box(page, "1:sag").fill("999")
    page.get_by_role("button", name="Check").click()
    expect(page.locator(".outcome")).to_contain_text("0 out of 10")
    assert_accessible(page)
    assert site.recorded("traveller") == [{"2:sag": "0.3"}]


def test_the_progress_page_fills_in_the_scores_that_it_had_no_time_for(page, site, monkeypatch):
    site.check("first", {"2:sag": "0.3"})
    monkeypatch.setattr(progress, "_MARKING_TIME", 0)
    page.goto(site.url + site.instructor)
    row = page.get_by_role("row", name="Student first")
    expect(row).to_contain_text("…")
    monkeypatch.undo()
    expect(row.locator("b")).to_have_text("3")
    expect(page.locator("#adding")).to_be_hidden()
