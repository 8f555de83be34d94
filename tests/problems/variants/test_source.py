"""Finding a problem, adjusting it from an assignment, and pools."""

import tomllib
from fractions import Fraction
from pathlib import Path

import pytest

from autograder.base.errors import InputError
from autograder.problems.variants import catalogue
from autograder.problems.variants.capacity import class_notes
from autograder.problems.variants.source import (
    load_source,
    one_variant,
    open_problem,
    open_recipe,
    recipe_from,
)
from tests.support.own_files import BRACKET, PLAIN, independent, source_of

DATA = Path(__file__).parents[2] / "data"


def variants(students=1, **entry):
    return independent(load_source(entry, Path()), students)


def test_us_units_bring_their_own_round_numbers():
    truss = variants(use="wall-bracket", units="US")[0].solved.truss
    assert (truss.units.length, truss.units.force, truss.units.displacement) == ("ft", "kip", "in")
    assert truss.members["AC"].E == 29_000 * 144
    assert all(part.fraction.denominator == 1 for at in truss.joints.values() for part in at)


@pytest.mark.parametrize(
    ("change", "areas"),
    [
        ([900, 1100], {900, 1100}),
        (1000, {1000}),
        ({"from": 1100}, {1100, 1200}),
        ({"from": 900, "to": 950, "step": 50}, {900, 950}),
        ({"from": "9 cm^2", "to": "10 cm^2"}, {900, 1000}),
        (["12 cm^2"], {1200}),
    ],
)
def test_an_adjusted_range_keeps_its_unit(change, areas):
    drawn = variants(10, use="wall-bracket", random={"A1": change})
    assert {v.solved.truss.members["AC"].A.fraction * 10**6 for v in drawn} == areas


def test_size_asks_and_wording_are_adjusted():
    ask = {"find": "deflection", "id": "slide", "joint": "{end}", "direction": "right"}
    [variant] = variants(
        use="pratt-bridge", shape={"panels": 6}, ask=[ask], title="Mine", statement="Van at {J}."
    )
    problem = variant.solved.problem
    assert (len(problem.truss.members), problem.title, variant.warnings) == (21, "Mine", ())
    assert (list(variant.solved.fields), problem.asks[0].joint) == (["slide"], "L")
    heaviest = min(problem.truss.loads, key=lambda joint: problem.truss.loads[joint][1])
    assert problem.statement == f"Van at {heaviest}."


def test_a_pool_shares_out_its_problems_and_adjustments():
    pool = ["pratt-bridge", {"use": "warren-bridge", "random": {"h": 4}}]
    drawn = variants(10, pool=pool, random={"w": 4})
    assert {variant.source_name for variant in drawn} == {"pratt-bridge", "warren-bridge"}
    assert {variant.solved.truss.lengths["AC"] for variant in drawn} == {4}
    warrens = [v.solved.truss for v in drawn if v.source_name == "warren-bridge"]
    assert {truss.joints["B"][1] for truss in warrens} == {4}


def test_a_pool_of_unequal_work_is_pointed_out():
    [note] = class_notes(load_source({"pool": ["tripod", "wall-bracket", "fink-roof"]}, Path()), 9)
    assert "3 members (tripod) and others 11 (fink-roof)" in note
    assert class_notes(load_source({"pool": ["tripod", "wall-bracket"]}, Path()), 9) == ()


def test_a_recipe_s_text_follows_the_definition_alone(tmp_path):
    text = BRACKET.format(**PLAIN)
    own = source_of(tmp_path, text).recipes[0].text
    assert source_of(tmp_path, f'# Mine\ntopics = ["joints"]\n{text}').recipes[0].text == own
    assert source_of(tmp_path, text.replace("-30", "-31")).recipes[0].text != own
    assert source_of(tmp_path, text, title="Other").recipes[0].text != own


def test_a_copied_entry_works_as_an_own_file(tmp_path):
    text = catalogue.paths()["warren-bridge"].read_text(encoding="utf-8")
    [variant] = independent(source_of(tmp_path, text, units="US"), 1)
    assert (variant.source_name, variant.warnings) == ("own.toml", ())


def test_solve_opens_a_plain_file_as_it_is_and_a_random_one_at_a_fixed_variant():
    solved, notes = open_problem(str(DATA / "heated-bridge.toml"))
    assert (solved.fields["sag"].value, notes) == (Fraction(687, 160), ())
    (first, [note]), (second, _) = open_problem("tripod"), open_problem("tripod")
    assert first.truss == second.truss
    assert "one variant" in note


def test_a_recipe_comes_from_a_name_or_from_tables():
    assert one_variant(open_recipe("tripod", "US")).truss.units.force == "kip"
    tables = tomllib.loads(BRACKET.format(**PLAIN))
    assert one_variant(recipe_from(tables, "mine")).fields["force:AC"].value == 50
    with pytest.raises(InputError, match=r'^mine: unknown key "lods"'):
        recipe_from(tables | {"lods": {}}, "mine")


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({}, '"use" is missing'),
        ({"use": "prat-bridge"}, 'Did you mean "pratt-bridge"'),
        ({"use": "heated-brige.toml"}, 'Did you mean "heated-bridge.toml"'),
        ({"use": "tripod", "pool": ["tripod"]}, "both `use` and `pool`"),
        ({"pool": []}, "pool: it is empty"),
        ({"use": "tripod", "units": "metric"}, "Choose from SI or US"),
        ({"use": "heated-bridge.toml", "units": "US"}, "heated-bridge.toml: it has no US version"),
        ({"use": "tripod", "random": {"PP": [1]}}, 'tripod: random: unknown name "PP". Did you'),
        ({"use": "tripod", "shape": {"panels": 3}}, r"tripod: shape: .* no \[shape\]"),
        (
            {"use": "pratt-bridge", "shape": {"panels": 40}},
            "panels: a pratt truss has from 3 to 12",
        ),
        ({"use": "k-bridge", "shape": {"panels": 5}}, "Give an even number"),
        ({"use": "tripod", "ask": []}, "tripod: it asks for nothing"),
    ],
)
def test_a_bad_entry_is_explained(entry, message):
    with pytest.raises(InputError, match=message):
        load_source(entry, DATA)
