"""Flags for answers that fit someone else's sheet."""

import json
from dataclasses import replace
from functools import cache
from random import Random

from autograder.grading.classmates import flags, restore_summary, summarise
from autograder.grading.mark import mark_sheet
from autograder.wording import STANDARD
from benchmarks.named_mistakes import simulate
from tests.support.marking import task_of, typed
from tests.support.simulated.classroom import hand_in, seats
from tests.support.simulated.habits import Script, friends_sheet
from tests.support.trusses import course_tables, solved


@cache
def square(width, push, weight):
    tables = course_tables("steel-square") | {"loads": {"C": [push, -weight]}}
    tables["joints"] |= {"C": [width, 4], "D": [width, 0]}
    return task_of(solved(tables))


def sheet(*variants):
    return [replace(square(*variant), number=i) for i, variant in enumerate(variants, 1)]


def keys(tasks, factor=1):
    return {id: typed(factor * float(f.value), 3) for t in tasks for id, f in t.fields.items()}


def flagged(sheets, answers):
    summaries = [summarise(id, s, mark_sheet(s, answers.get(id, {}))) for id, s in sheets.items()]
    return flags(restore_summary(json.loads(json.dumps(s.stored()))) for s in summaries)


CLASS = {f"s{i}": sheet((3 + i % 4, 5 + i, 31 - i), (5, 23 - i, 11 + 2 * i)) for i in range(12)}


def test_a_copied_sheet_is_flagged_with_its_evidence_though_its_owner_handed_in_nothing():
    found = flagged(CLASS, {"s0": keys(CLASS["s7"]), "s1": keys(CLASS["s1"])})
    [flag] = found.pop("s0")
    assert (found, flag.kind, flag.other) == ({}, "matches-classmate", "s7")
    assert {"1:sag", "2:force:AC"} <= set(flag.fields)
    assert "1:force:AB" not in flag.fields
    assert "problems 1 and 2" in STANDARD.text(flag.message)


def test_problems_copied_from_two_classmates_give_two_flags():
    answers = {"s0": keys([CLASS["s5"][0], CLASS["s9"][1]])}
    assert sorted(flag.other for flag in flagged(CLASS, answers)["s0"]) == ["s5", "s9"]


def test_part_of_one_problem_is_enough():
    theirs = {id: keys(CLASS["s6"])[id] for id in ("1:force:AC", "1:force:CD", "1:across", "1:sag")}
    assert [f.other for f in flagged(CLASS, {"s1": keys(CLASS["s1"]) | theirs})["s1"]] == ["s6"]


def test_a_copy_is_found_where_only_the_size_of_the_load_differs():
    sheets = {f"s{p}": sheet((4, p, 2 * p)) for p in range(11, 31)}
    assert [f.other for f in flagged(sheets, {"s13": keys(sheets["s22"])})["s13"]] == ["s22"]


def test_values_that_many_share_are_no_evidence():
    sheets = CLASS | {f"twin{i}": CLASS["s3"] for i in range(6)}
    right = {id: keys(CLASS["s3"]) for id in ("s3", "twin0", "twin1")}
    assert flagged(sheets, right | {"s0": keys(CLASS["s3"])}) == {}


def test_a_named_mistake_that_lands_on_a_classmates_key_is_no_evidence():
    sheets = CLASS | {"mirror": sheet((3, -5, -31), (5, -23, -11))}
    assert flagged(sheets, {"s0": keys(CLASS["s0"], factor=-1)}) == {}


def test_guessing_round_numbers_is_not_flagged():
    rng = Random(1)
    guesses = {id: {f: str(rng.randint(-30, 30)) for f in keys(s)} for id, s in CLASS.items()}
    assert flagged(CLASS, guesses) == {}


def test_a_slice_of_the_simulated_class():
    counts = simulate(30, seed=1, problems=("king-post-roof", "wall-bracket"))
    assert all(counts[kind] for kind in ("careful", "mistake", "guess", "slip", "whole copy"))
    assert counts["careful marked down"] == counts["honest flagged"] == 0
    assert counts["whole copy flagged"] == counts["whole copy"]
    assert counts["mistake rightly"] >= 0.9 * counts["mistake"]
    assert counts["guess named"] <= 0.06 * counts["guess"]


def class_of(entry, students, habit):
    """Everyone has the habit. Gives the flags, and the class."""
    summaries = []
    for seat in (room := seats(entry, "SI", students, seed=1)):
        _, answers = hand_in(seat, habit, seat.id)
        summaries.append(summarise(seat.id, [seat.task], seat.mark(answers)))
    return flags(summaries), room


def test_a_misread_height_that_gives_a_classmates_unit_load_forces_is_no_evidence():
    def reads_a_friends_shape(desk, rng):
        shape = desk.friend.solver.file["joints"]
        return Script(desk.solver.but(lambda file: file.update(joints=shape)).exact(), "")

    assert class_of("howe-misfit", 20, reads_a_friends_shape)[0] == {}


def test_a_whole_copy_is_flagged_though_all_but_one_of_its_values_are_geometry():
    found, room = class_of("howe-misfit", 12, friends_sheet)
    assert len(found) >= len(room) - 2
    assert all(own[0].other == f"s{int(id[1:]) % 12 + 1}" for id, own in found.items())
