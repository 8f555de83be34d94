"""Home, Set and Issue. What the app writes is read back as the commands would read it."""

import tomllib
import zipfile
from datetime import date, datetime
from io import BytesIO

import pytest
from pypdf import PdfReader

from autograder.asks.registry import ASKS
from autograder.base.resources import BANK
from autograder.course.assignment import read_assignment
from autograder.course.ready import COURSES
from autograder.web.instructor.problem_view import ask_kinds
from autograder.web.instructor.toml_files import tables_of
from tests.support.instructor import ASSIGNMENT, ROSTER, SQUARE, upload, visiting

AT = "at=draft.toml"


def sent(app, address, **form):
    return {"stamp": app.stamp(f"{address}?{AT}")} | form


def draft(folder):
    return tomllib.loads((folder / "draft.toml").read_text(encoding="utf-8"))


def test_home_gives_each_assignment_its_next_step(app, folder, course):
    (folder / "slip.toml").write_text('title = "Slip\n[[problem]]\n', encoding="utf-8")
    home = app.text("/")
    assert "1 of 3 marked, and 1 waiting for you" in home
    assert all(step in home for step in ("Settle the reviews", "Issue it", "Mend it"))
    assert "line 1" in app.text("/set?at=slip.toml")
    course.override("s2", "1", score="0", reason="wrong")
    assert "Hand it back" in app.text("/")


@pytest.mark.parametrize("name", COURSES)
def test_an_empty_folder_offers_each_ready_assignment(tmp_path, name):
    with visiting(tmp_path) as app:
        course = name.replace("-", " ")
        assert course in app.text("/").casefold()
        shown = app.text(app.done("/ready", {"course": name, "units": "US"})["go"])
    written = tomllib.loads((tmp_path / name / "assignment.toml").read_text(encoding="utf-8"))
    assert shown.count("Preview and adjust") == len(written["problem"])
    assert written["course"].casefold() == course
    assert {problem["units"] for problem in written["problem"]} == {"US"}


def test_a_guessed_encoding_is_told_on_the_page(app, folder):
    (folder / "draft.toml").write_bytes(ASSIGNMENT.replace("Homework", "Übung").encode("cp1252"))
    assert "UTF-8" in app.text(f"/set?{AT}")


def test_problems_are_added_weighed_moved_and_removed(app, folder):
    app.done(f"/set/bank?{AT}", sent(app, "/set", use=["wall-bracket", "tripod"], units="US"))
    app.done(f"/set/bank?{AT}", sent(app, "/set", use=["tripod", "square.toml"], pooled="true"))
    assert "37.5 points" in app.done(f"/set?{AT}", sent(app, "/set") | {"points.1": "2,5"})["html"]
    app.done(f"/set?{AT}", sent(app, "/set", up="3"))
    app.done(f"/set?{AT}", sent(app, "/set", remove="4"))
    assert draft(folder)["problem"] == [
        {"use": "square.toml", "points": 2.5},
        {"use": "wall-bracket", "units": "US", "points": 10},
        {"use": "square.toml", "points": 5},
        {"pool": ["tripod", "square.toml"], "points": 10},
    ]
    assert read_assignment(folder / "draft.toml").settings.out_of == 27.5
    assert app.refused(f"/set?{AT}", sent(app, "/set") | {"points.2": "0"}).startswith("Problem 2:")


def test_an_issued_problem_cannot_be_changed_but_a_copy_can(app, folder):
    assert "has been issued" in app.refused("/set?at=issued", {"remove": "1", "stamp": ""})
    assert "at=assignment-2.toml" in app.done("/set/copy?at=issued")["go"]
    copy = read_assignment(folder / "assignment-2.toml")
    assert (copy.settings.title, copy.seed) == ("Homework 1 (copy)", "")


def test_the_rules_form_writes_only_what_was_changed(app, folder):
    form = {
        "title": "Draft",
        "due.day": "2027-03-02",
        "due.clock": "17:00",
        "marking.tolerance": "2%; 0,05 mm",
        "marking.near": "",
        "marking.mistakes.sign": "50%",
        "new-section": "Thu 2.30",
        "new-section.day": "2027-03-04",
        "bonus.2": "true",
        "void.2": "",
        "online.attempts": "3",
        "online.practice": "false",
    }
    app.done(f"/rules?{AT}", sent(app, "/rules") | form)
    text, tables = (folder / "draft.toml").read_text(encoding="utf-8"), draft(folder)
    assert text.startswith("# Kept as it is.\n")
    assert "due = 2027-03-02 17:00:00  # Tuesday" in text
    assert tables["marking"] == {"tolerance": ["2%", "0,05 mm"], "mistakes": {"sign": "50%"}}
    assert tables["due_by_section"] == {"Thu 2.30": date(2027, 3, 4)}
    assert tables["problem"][1] == {"use": "square.toml", "points": 5, "bonus": True}
    assert tables["online"] == {"attempts": 3, "practice": False}
    emptied = ("marking.mistakes.sign", "section.Thu 2.30.day", "bonus.2")
    undone = dict.fromkeys((*emptied, "online.attempts", "online.practice"), "")
    later = {"due.day": "2027-03-09", "due.clock": "09:30", "marking.tolerance": "1%"}
    app.done(f"/rules?{AT}", sent(app, "/rules") | undone | later)
    changed = {"title": "Draft", "due": datetime(2027, 3, 9, 9, 30)}
    assert draft(folder) == tomllib.loads(ASSIGNMENT) | changed


@pytest.mark.parametrize(
    ("form", "place"),
    [
        ({"marking.tolerance": "lots"}, "tolerance: "),
        ({"marking.late_penalty": "200%"}, "late_penalty: "),
        ({"timezone": "Mars"}, "timezone: "),
        ({"due.day": "", "due.clock": "12:00"}, "due: "),
        ({"points.2": "many"}, "Problem 2: "),
    ],
)
def test_a_bad_rule_is_named_by_its_place_in_the_form(app, form, place):
    assert place in app.refused(f"/rules?{AT}", sent(app, "/rules") | form)


def test_a_variant_follows_its_ranges_and_questions(app):
    entry = {"use": "square.toml", "ask": [{"find": "reactions"}], "title": "Frame"}
    asked = {"entry": entry, "variant": 0, "solution": True}
    reply = app.done(f"/set/problem/variant?{AT}&problem=1", json=asked)
    assert all(words in reply["html"] for words in ("Frame", "reaction", "Solution"))
    entry["ask"] = [{"find": "deflection", "joint": "Z", "direction": "down"}]
    assert "Question 1:" in app.refused(f"/set/problem/variant?{AT}&problem=1", json=asked)


def test_every_kind_of_question_has_a_form_with_all_its_keys():
    for form in ask_kinds():
        assert form["about"]
        assert form["keys"].keys() >= ASKS[form["find"]].keys.keys()
    assert len(ask_kinds()) == len(ASKS)


def test_the_editor_can_show_every_entry_in_the_bank(app):
    for path in BANK.glob("*.toml"):
        tables = tables_of(path.read_text(encoding="utf-8"))
        view = app.post("/truss/solve", json={"tables": tables, "variant": 0})
        assert "truss" in view or "figure" in view, (path.name, view)


def test_a_drawn_truss_joins_the_assignment_once_it_stands(app, folder):
    saving = {"text": "", "stamp": "", "leave": True}
    loose = tables_of(SQUARE.replace(", AC = {}", ""))
    assert "cannot be set yet" in app.refused(f"/truss/save?{AT}", json=saving | {"tables": loose})
    app.done(f"/truss/save?{AT}", json=saving | {"tables": tables_of(SQUARE) | {"title": "Gate"}})
    assert draft(folder)["problem"][2] == {"use": "gate.toml", "points": 10}
    assert read_assignment(folder / "draft.toml").settings.out_of == 25
    for text, fault in ((SQUARE.replace(", AC = {}", ""), "AC"), (SQUARE.split("ask")[0], "ask")):
        (folder / "gate.toml").write_text(text, encoding="utf-8")
        assert fault in app.text(f"/set?{AT}").partition("3. gate.toml")[2]


def test_a_date_in_a_truss_is_not_taken_for_a_subtraction(app):
    text = SQUARE.replace("[5, -10]", "[1979-05-27, -10]")
    assert "1979-05-27 is a date" in app.refused("/truss/read", json={"text": text})


def test_a_mechanism_moves_without_stretching_a_member(app):
    tables = tables_of(SQUARE.replace(", AC = {}", "").replace(', "AC"', ""))
    view = app.post("/truss/solve", json={"tables": tables, "variant": 0})
    sway = view["mechanism"]["B"][0]
    assert "mechanism" in view["error"]
    assert abs(sway) > 0.1
    for joint, move in {"A": [0, 0], "B": [sway, 0], "C": [sway, 0], "D": [0, 0]}.items():
        assert view["mechanism"][joint] == pytest.approx(move, abs=1e-9)


def test_a_roster_is_shown_before_anything_is_issued(app, folder):
    assert "no column holds student ids" in app.refused(
        f"/issue/roster?{AT}", {"roster": upload("class.csv", "colour\nred\n")}
    )
    shown = app.done(f"/issue/roster?{AT}", {"roster": upload("class.csv", ROSTER)})["html"]
    assert "3 students in class.csv" in shown
    assert not (folder / "draft-issued").exists()
    app.done(f"/issue?{AT}", {"key": shown.split('name="key" value="')[1][:16]})
    handouts = zipfile.ZipFile(BytesIO(app.downloaded(f"/issue/handouts?{AT}")))
    assert handouts.namelist() == ["s1.pdf", "s2.pdf", "s3.pdf"]
    merged = PdfReader(BytesIO(app.downloaded(f"/issue/handouts?{AT}", {"merged": "true"})))
    assert len(merged.outline) == 3


def test_a_student_who_joins_late_gets_a_sheet(app, course):
    roster = upload("class.csv", f"{ROSTER}s4,Di Four,Mon\n")
    shown = app.done("/issue/roster?at=issued", {"roster": roster})["html"]
    assert "Issue to 1 student" in shown
    app.done("/issue?at=issued", {"key": shown.split('name="key" value="')[1][:16]})
    assert [s.status for s in course.standings()] == ["graded", "review", "missing", "missing"]
