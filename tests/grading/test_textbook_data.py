"""Marking with weight, masses, springs, counters and links."""

from functools import cache

import pytest

from autograder.mechanics.floats.model import model_of
from autograder.problems.to_tables import problem_to_tables
from autograder.problems.variants.source import open_problem
from tests.support.marking import having, keys_of, marks_of, task_of
from tests.support.stiffness import stiffness_solve
from tests.support.trusses import TEXTBOOK, textbook


@cache
def task(name):
    return task_of(textbook(name))


@pytest.mark.parametrize("name", TEXTBOOK)
def test_the_key_earns_full_marks_and_the_float_model_finds_it_afresh(name):
    assert {mark.verdict for mark in marks_of(task(name), keys_of(task(name))).values()} == {
        "correct"
    }
    solved = task(name).solved
    point = dict.fromkeys(solved.truss.symbols, 1.5)
    model = model_of(solved.solution, point).with_truss(solved.truss.with_loads(solved.truss.loads))
    for field in solved.fields.values():
        assert field.in_floats(model) == pytest.approx(field.value.at(point), abs=1e-9)


def sheet_for(name, change):
    """The independent solve of a changed problem, in the boxes of the true one."""
    spelled = problem_to_tables(task(name).solved.problem)
    change(spelled)
    found = stiffness_solve(spelled)
    values = {f"force:{member}": round(force, 9) for member, force in found.forces.items()}
    for joint, (x, y) in found.reactions.items():
        values |= {f"reaction:{joint}:x": round(x, 9), f"reaction:{joint}:y": round(y, 9)}
    for ask in (ask for ask in spelled["ask"] if ask.get("id") == "sag"):
        values["sag"] = -1000 * found.displacements[ask["joint"]][1]
    return {id: values.get(id, key) for id, key in keys_of(task(name)).items()}


def weightless(spelled):
    for member in spelled["members"].values():
        del member["weight"]


def other_counter(spelled):
    del spelled["members"]["BG"]["only"]
    spelled["members"]["CF"] = {"ends": ["C", "F"], "k": 1e-13}


@pytest.mark.parametrize(
    ("name", "change", "mistake"),
    [
        ("heavy-warren", weightless, "no-weight"),
        ("jib", lambda spelled: spelled["loads"].update(C=[0, -0.8]), "no-gravity"),
        ("sprung", lambda spelled: spelled["supports"].update(C={"holds": ["y"]}), "no-spring"),
        (
            "spring-prop",
            lambda spelled: spelled["supports"].update(B={"holds": ["y"]}),
            "no-spring",
        ),
        ("counters", other_counter, "wrong-counter"),
    ],
)
def test_a_classic_mistake_is_named(name, change, mistake):
    marks = marks_of(task(name), sheet_for(name, change))
    assert mistake in {mark.mistake for mark in marks.values()}


def test_a_wrong_counter_costs_little_more_than_its_own_box():
    marks = marks_of(task("counters"), sheet_for("counters", other_counter))
    assert having("wrong", marks) <= {"force:BG", "force:CF"}
    assert having("carried", marks) >= {"force:BC", "force:FG", "force:BF", "force:CG"}


def test_a_slip_is_carried_into_a_sum_with_a_spring():
    # With AC at 18 kN: (2·(5/6)·20·5 + (2/3)·18·8)/100 mm, and 3 mm from the spring.
    sheet = keys_of(task("sprung")) | {"force:AC": 18, "sag": 5.6267}
    assert marks_of(task("sprung"), sheet)["sag"].verdict == "carried"


def test_a_slip_is_carried_through_a_hanging_link():
    # With 3 kN in each stay, D drops by (2·(5/6)·3·1.5 + 3·1.1)/2 mm.
    sheet = {"force:CD": 3, "force:AC": 3, "force:BC": 3, "drop": 5.4}
    assert "drop" in having("carried", marks_of(task("link"), sheet))


@pytest.mark.parametrize("text", ["11PL/(24EA)", "11PL/(24AE)", "0.4583 PL/AE", "11*P*L/(24*E*A)"])
def test_a_rigidity_in_one_symbol_may_be_typed_either_way_round(text):
    assert marks_of(task("bar-on-wires"), {"drop": text})["drop"].verdict == "correct"


@pytest.mark.parametrize("typed", ["slack", "Slack.", "0 (slack)", "0 kN, slack"])
def test_slack_means_no_force_in_a_cable_alone(typed):
    wing = task_of(open_problem("wing-drag-truss")[0])
    [slack, _] = wing.solved.solution.slack
    taut = next(name for name in wing.solved.truss.cables if wing.solved.solution.forces[name])
    marks = marks_of(wing, dict.fromkeys((f"force:{slack}", f"force:{taut}"), typed))
    assert [marks[f"force:{name}"].verdict for name in (slack, taut)] == ["correct", "wrong"]
    assert marks_of(wing, {"force:AC": typed})["force:AC"].verdict == "review"
