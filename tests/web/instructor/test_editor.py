"""Drawing a truss in Chromium, by mouse and by keyboard."""

import math
import re
import tomllib
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from tests.support.commands import done
from tests.support.instructor import browsing, button
from tests.support.web import assert_accessible

CORNERS = A, B, C, D = (0, 0), (0, 4), (4, 4), (4, 0)
BY_HAND = """# A file written by hand.
title = "Bracket"
units = { length = "m", force = "kN" }
redundants = []   # The editor has no box for this.

[joints]
A = [0, 0]  # On the wall.
B = [0, 3]
C = ["2*2", 0]

[supports]
A = "pin"
B = "pin"

[members]
AC = { misfit = "1 mm" }
BC = {}

[loads]
C = [0, -30]

[[ask]]
find = "forces"
"""


def point(page, place):
    """Found from the grid's own numbers, as a person would find it."""
    box, ticks = page.locator("#canvas").bounding_box(), zip("xy", place, strict=True)
    return [
        box[axis] + float(page.locator(f'[data-{axis}="{value}"]').get_attribute(axis))
        for axis, value in ticks
    ]


def drag(page, start, end):
    page.mouse.move(*point(page, start))
    page.mouse.down()
    page.mouse.move(*point(page, end), steps=2)
    page.mouse.up()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()


def force(page, member):
    return page.locator(f'[data-force="{member}"]')


def draw_the_square(page):
    for corner in CORNERS:
        page.mouse.click(*point(page, corner))
    press(page, "Member")
    for start, end in pairwise([*CORNERS, A]):
        drag(page, start, end)
    press(page, "Support")
    for corner in (A, D, D):
        page.mouse.click(*point(page, corner))
    press(page, "Load")
    page.mouse.click(*point(page, C))
    page.get_by_role("textbox", name="Load to the right").fill("5")


def test_example_6_1_is_drawn_by_mouse(browser, tmp_path):
    """Across = (60 + 40√2)/(AE) and sag = 60/(AE), from the unit-load text's own tables."""
    with browsing(browser, tmp_path) as page:
        button(page, "Draw a truss").click()
        expect(page.locator("#status")).to_have_text("Place the joints first.")
        draw_the_square(page)
        expect(page.locator("#status")).to_contain_text("mechanism")
        expect(page.locator(".mechanism animate")).to_be_attached()
        assert_accessible(page)
        press(page, "Member")
        drag(page, A, C)
        expect(force(page, "CD")).to_have_text("−15")
        expect(force(page, "AC")).to_have_text("7.07")
        expect(page.locator(".deflected")).to_be_attached()

        press(page, "Title, units and material")
        page.get_by_label("Leave E and A as symbols").check()
        assert_accessible(page)
        open_tab(page, "Questions")
        for direction in ("right", "down"):
            press(page, "Add")
            page.get_by_label("Direction").last.fill(direction)
        assert_accessible(page)
        open_tab(page, "Answers")
        expect(page.get_by_role("row", name="Horizontal deflection")).to_contain_text("60 + 40√2")
        expect(page.get_by_role("row", name="Vertical deflection")).to_contain_text("60/(AE)")
        assert_accessible(page)
        press(page, "Save and close")
        expect(page.get_by_text("Saved as my-truss.toml")).to_be_visible()
    answers = done("solve", tmp_path / "my-truss.toml", "--json").json["answers"]
    assert answers["force:AC"]["value"] == pytest.approx(5 * math.sqrt(2))


def test_a_truss_is_drawn_by_keyboard_alone(browser, tmp_path):
    """A 3-4-5 bracket with 10 kN at its tip: the tie carries 50/3 kN, and the strut −40/3 kN."""
    with browsing(browser, tmp_path) as page:
        page.goto("/truss")
        expect(page.locator("#status")).to_have_text("Place the joints first.")
        page.locator("#fit").focus()
        keys = ["Tab", *["ArrowRight", "ArrowUp"] * 3]
        for key in keys:
            page.keyboard.press(key)
        up, down, right = ["ArrowUp"] * 3, ["ArrowDown"] * 3, ["ArrowRight"] * 4
        joints = ["Enter", *up, "Enter", *down, *right, "Enter"]
        members = ["m", "Enter", "n", "Enter", "n", "Enter", "n", "Enter"]
        for key in (*joints, *members, "l", "Enter", "s", "n", "Enter", "n", "Enter"):
            page.keyboard.press(key)
        expect(force(page, "BC")).to_have_text("16.7")
        expect(force(page, "CA")).to_have_text("−13.3")
        page.keyboard.press("Control+z")
        expect(page.locator("#status")).to_contain_text("mechanism")
        page.keyboard.press("Control+y")
        expect(force(page, "BC")).to_have_text("16.7")
        # B is picked up, and put down a metre higher: the tie then carries 10√2 kN.
        for key in ("v", "Enter", "ArrowUp", "Enter"):
            page.keyboard.press(key)
        expect(force(page, "BC")).to_have_text("14.1")
        page.get_by_label("Name", exact=True).fill("T")
        page.keyboard.press("Enter")
        expect(force(page, "TC")).to_have_text("14.1")
        page.locator("#canvas").press("Delete")
        expect(page.locator("[data-member]")).to_have_count(1)


def test_a_file_is_varied_and_edited_as_text_and_keeps_all_else(browser, tmp_path):
    path = tmp_path / "bracket.toml"
    path.write_text(BY_HAND, encoding="utf-8")
    with browsing(browser, tmp_path) as page:
        button(page, "Bracket").click()
        expect(force(page, "BC")).to_have_text("50")
        page.get_by_label("Values of").select_option("joint C")
        load = page.get_by_role("textbox", name="Load upward")
        load.fill("heavy")
        expect(page.locator('[data-place="Load at C:"] .error')).to_contain_text("heavy")
        load.fill("-60")
        press(page, "Vary Load upward (kN)")
        expect(page.locator("#ranges")).to_contain_text("Load downward (kN) at C")
        expect(page.locator("#health")).to_contain_text(re.compile(r"force BC\s*kN\s*66\.7\s*133"))
        expect(force(page, "BC")).to_have_text("100")
        assert_accessible(page)
        press(page, "Stop varying P")
        expect(page.locator("#ranges")).to_contain_text("Every student would get this same truss")
        press(page, "Undo")

        open_tab(page, "Text")
        text = page.get_by_label("The truss file")
        expect(text).to_have_value(re.compile(r"\[random\]"))
        good = text.input_value().replace("B = [0, 3]", "B = [0, 4]")
        text.fill(f"{good}[")
        expect(page.locator("#text .error")).to_be_visible()
        assert_accessible(page)
        text.fill(good)
        expect(force(page, "BC")).to_have_text("84.9")
        page.keyboard.press("Control+s")
        expect(page.locator("#status")).to_have_text("Saved as bracket.toml.")
    saved = path.read_text(encoding="utf-8")
    assert saved.startswith(BY_HAND.replace("-30", '"-P"').replace("[0, 3]", "[0, 4]"))
    assert tomllib.loads(saved)["random"] == {"P": {"from": 40, "to": 80, "step": 2.5}}
