"""Which variant a student gets, and what is said when no good one exists."""

import hashlib
import os
import pickle
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from autograder.base.errors import InputError
from autograder.problems.variants import search
from autograder.problems.variants.capacity import class_notes
from autograder.problems.variants.draw import draw
from autograder.problems.variants.health import health
from autograder.problems.variants.recipes.dice import hashed
from autograder.problems.variants.source import load_source, restore_source
from tests.support.own_files import LOADED, bracket, independent, issued, loads_at

WIDE = "P = { from = 1, to = 90, step = 0.001 }"
SIGNATURES = """
from pathlib import Path
from autograder.problems.variants.draw import draw
from autograder.problems.variants.source import load_source
for name in ("irregular-combined", "symbolic-cantilever", "two-redundants", "fink-roof"):
    source = load_source({"use": name}, Path())
    print(source.stored(), [draw(source, "seed", id, 1).signature for id in "abc"])
"""


def test_variants_do_not_depend_on_the_hash_seed():
    runs = {
        subprocess.run(
            [sys.executable, "-c", SIGNATURES],
            env=os.environ | {"PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout
        for seed in ("1", "2", "3")
    }
    assert [len(run.splitlines()) for run in runs] == [4]


def test_randomness_is_sha256():
    assert hashed("seed", 1) == int(hashlib.sha256(b'["seed", 1]').hexdigest()[:32], 16)


def test_seed_student_and_problem_number_each_change_the_variant(tmp_path):
    source = bracket(tmp_path, random=WIDE, **LOADED)
    keys = [("a", "x", 1), ("b", "x", 1), ("a", "y", 1), ("a", "x", 2), ("ax", "", 1)]
    forward = [draw(source, *key).signature for key in keys]
    assert len(set(forward)) == len(keys)
    assert [draw(source, *key).signature for key in reversed(keys)] == forward[::-1]


def test_a_late_student_is_drawn_from_the_record_alone():
    source = load_source({"pool": ["fink-roof", "irregular-joints"], "units": "US"}, Path())
    for copy in (restore_source(source.stored()), pickle.loads(pickle.dumps(source))):
        assert [r.text for r in copy.recipes] == [r.text for r in source.recipes]
        assert [v.signature for v in issued(copy, 3)] == [v.signature for v in issued(source, 3)]


def test_unstable_draws_are_redrawn(tmp_path):
    # With A below B on the wall or above it, the bracket stands; level with B, it cannot.
    source = bracket(tmp_path, random="h = [0, 3, -3]", height='"h"')
    heights = {variant.solved.truss.joints["A"][1] for variant in independent(source, 20)}
    assert heights == {3, -3}
    assert "only 2 different variants exist for 3 students" in class_notes(source, 3)[0]


def test_a_file_that_is_never_stable_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"^own.toml: none of 3 variants tried is stable.* C "):
        bracket(tmp_path, random="w = [3, 4, 5]", height="0", reach='"w"')


def test_fair_variants_come_first_and_the_rest_with_a_warning(tmp_path):
    # 5P/3 on 1000 mm² passes 250 MPa above 150 kN.
    source = bracket(tmp_path, random="P = [30, 150, 180, 210]", **LOADED)
    assert set(loads_at(independent(source, 20))) == {30, 150}
    variants = issued(source, 4)
    assert sorted(loads_at(variants)) == [30, 150, 180, 210]
    assert [any("yield" in w for w in v.warnings) for v in variants] == [False, False, True, True]


def test_a_hopeless_rule_warns_and_costs_no_redraws(tmp_path, monkeypatch):
    source = bracket(tmp_path, random="P = { from = 200, to = 290, step = 0.001 }", **LOADED)
    independent(source, 1)
    solves, solve = [], search.solve_problem
    monkeypatch.setattr(search, "solve_problem", lambda p: solves.append(p) or solve(p))
    variants = independent(source, 10)
    assert len(solves) == len({variant.signature for variant in variants}) == 10
    [[warning]] = {variant.warnings for variant in variants}
    assert warning.startswith("own.toml: a member is stressed")


def test_too_few_variants_are_counted_and_shared_out(tmp_path):
    source = bracket(tmp_path, random="P = [10, 20, 30]\nh = [3, 4]", height='"h"', **LOADED)
    assert class_notes(source, 6) == ()
    [note] = class_notes(source, 7)
    assert "only 6 different variants exist for 7 students" in note
    assert "widen the range of h (2 values) or P (3 values)" in note
    variants = issued(source, 60)
    assert len({variant.signature for variant in variants[:6]}) == 6
    assert max(Counter(variant.signature for variant in variants).values()) < 20


def test_a_family_that_only_looks_large_still_ends(tmp_path):
    source = bracket(tmp_path, random=WIDE.replace("P", "Q") + '\nP = "round(Q, 90) + 9"', **LOADED)
    variants = issued(source, 3)
    assert set(loads_at(variants)) == {9, 99}
    assert "ran out" in variants[2].warnings[0]


def test_nothing_random_says_so(tmp_path):
    source = bracket(tmp_path, random=WIDE)
    assert not source.random
    assert len({variant.signature for variant in issued(source, 3)}) == 1
    idle, same = class_notes(source, 30)
    assert "[random] P is never used" in idle
    assert "every student gets the same problem" in same


def test_health_reports_spread_agreement_and_rejections(tmp_path):
    report = health(bracket(tmp_path, random="P = [30, 60, 180, 210]", **LOADED), 120)
    assert (report.draws, report.distinct, report.combinations) == (120, 2, 4)
    [(reason, count)] = report.rejections.items()
    assert "yield" in reason
    assert 40 < count == report.rejected < 80
    tie = report.spreads[0]
    assert (tie.field, tie.unit, tie.least, tie.most) == ("force:AC", "kN", 50, 100)
    assert tie.agreement == pytest.approx(0.5, abs=0.03)
    assert any("same answer to force:AC and force:BC" in note for note in report.notes)


def test_trusses_that_differ_only_in_size_are_one_variant_if_their_answers_are_the_same(tmp_path):
    text = """
        units = { length = "m", force = "kN" }
        random = { s = [1, 2, 3], P = [10, 20, 30, 40] }
        joints = { A = [0, 0], B = ["4*s", 0], C = [0, "3*s"] }
        supports = { A = "pin", C = "pin" }
        members = { AB = {}, BC = {} }
        loads = { B = [0, "-P"] }
        ask = [{ find = "forces" }]"""
    (tmp_path / "own.toml").write_text(text, encoding="utf-8")
    source = load_source({"use": "own.toml"}, tmp_path)
    assert sorted(loads_at(issued(source, 4), "B")) == [10, 20, 30, 40]
    assert "only 4 different variants exist" in class_notes(source, 5)[0]
