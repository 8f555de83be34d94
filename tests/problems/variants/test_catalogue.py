"""The bank: a small slice of benchmarks/bank.py, and what the entries cover."""

import copy
from pathlib import Path

import pytest

from autograder.problems.to_tables import answer_to_json, problem_to_tables
from autograder.problems.variants import catalogue
from autograder.problems.variants.recipes.keys import SYSTEMS
from autograder.problems.variants.source import load_source, open_problem
from benchmarks.bank import FEWEST_FOR_COPYING, FEWEST_FOR_SPREAD, run
from tests.support.audit import Audit, agreement, copied_share
from tests.support.released import digest, released_digests

ENTRIES = catalogue.entries()
DOCS = Path(__file__).parents[3] / "docs"


@pytest.mark.parametrize("units", SYSTEMS)
@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.name)
def test_an_entry_is_fair_and_agrees_with_the_stiffness_solve(entry, units):
    outcome = run(entry, units, 3)
    assert outcome.faults == ()
    assert outcome.combinations > 200_000


def test_a_class_gets_varied_data_and_answers():
    [entry] = (entry for entry in ENTRIES if entry.name == "thermal-hanger")
    outcome = run(entry, "SI", FEWEST_FOR_SPREAD)
    assert (outcome.faults, outcome.clashes) == ((), 0)
    assert 0 < outcome.agreement < 0.03


@pytest.mark.parametrize(("name", "kept"), released_digests().items())
def test_a_released_entry_keeps_its_field_ids_and_variants(name, kept):
    assert digest(name) == kept


def test_a_classmates_unit_load_forces_earn_little_in_a_new_entry():
    new = [entry for entry in ENTRIES if entry.name not in released_digests()]
    worked = [entry for entry in new if "working = true" in entry.path.read_text(encoding="utf-8")]
    assert worked
    assert [run(entry, "SI", FEWEST_FOR_COPYING).faults for entry in worked] == [()] * len(worked)


def test_the_copying_rule_notices_an_entry_with_few_shapes(monkeypatch):
    monkeypatch.setattr("benchmarks.bank.released_digests", dict)
    [entry] = (entry for entry in ENTRIES if entry.name == "wall-bracket")
    [fault] = run(entry, "SI", FEWEST_FOR_COPYING).faults
    assert "classmate's unit-load forces" in fault


def test_copied_forces_pass_box_by_box():
    forces = [{"a": 1, "b": 0}, {"a": 1.005, "b": 0}, {"a": 2, "b": 0}]
    assert copied_share(forces) == pytest.approx((2 / 3, 1 / 3))


def test_every_topic_is_listed_and_has_an_entry():
    listed = [topic for topics in catalogue.TOPICS.values() for topic in topics]
    assert sorted(listed) == sorted({topic for entry in ENTRIES for topic in entry.topics})
    assert len({entry.title for entry in ENTRIES}) == len(ENTRIES)


def test_no_entry_draws_a_value_that_it_never_uses():
    recipes = [load_source({"use": entry.name}, Path()).recipes[0] for entry in ENTRIES]
    assert [recipe.name for recipe in recipes if recipe.choices.idle] == []


def test_the_gallery_shows_every_entry():
    page = (DOCS / "gallery.md").read_text(encoding="utf-8")
    assert {path.stem for path in (DOCS / "gallery").iterdir()} == {e.name for e in ENTRIES}
    assert all(f"![{entry.title}](gallery/{entry.name}.svg)" in page for entry in ENTRIES)


def _thin(truss):
    truss["members"]["AC"]["A"] = 1e-5


def _barely_warm(truss):
    for member in truss["members"].values():
        if "temperature" in member:
            member["temperature"] = 0.01


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda truss: truss["members"].pop("BC"), "unstable"),
        (lambda truss: truss["joints"]["D"].__setitem__(1, 0.3), "sliver"),
        (lambda truss: truss["joints"]["D"].__setitem__(0, -3), "members cross"),
        (lambda truss: truss["loads"].update(B=[0, -1]), "the stiffness solve gives"),
        (_thin, "AC yields"),
        (_thin, "large deflection"),
        (_barely_warm, "temperature hardly moves sag"),
    ],
)
def test_the_audit_notices_a_spoilt_variant(spoil, fault):
    solved, _ = open_problem("warren-bridge")
    truss = copy.deepcopy(problem_to_tables(solved.problem))
    spoil(truss)
    answers = {id: answer_to_json(solved, field) for id, field in solved.fields.items()}
    assert any(fault in found for found in Audit(truss, answers).faults())


@pytest.mark.parametrize(
    ("name", "id"),
    [
        ("rod-and-pipe", "strain:BC"),
        ("strut-capacity", "largest"),
        ("rigging-turnbuckle", "take-up"),
        ("stable-or-not", "classify"),
        ("spot-the-zeros", "zero-force"),
    ],
)
def test_the_audit_notices_a_wrong_key(name, id):
    [entry] = (entry for entry in ENTRIES if entry.name == name)
    solved, _ = open_problem(name)
    answers = {id: answer_to_json(solved, field) for id, field in solved.fields.items()}
    key = answers[id]
    key |= {"value": key["value"] * 1.001} if key["value"] else {"text": "AB"}
    assert Audit(problem_to_tables(solved.problem), answers).faults(entry.topics)


def test_agreement_counts_pairs_within_one_percent():
    assert agreement([100, 100.9, 103, None]) == 1 / 6
