"""Follow-through: one slip costs marks once, and nothing is earned without the work."""

from random import Random

import pytest

from tests.support.marking import (
    having,
    keys_of,
    marks_of,
    said,
    share,
    student_of,
    task_of,
    with_asks,
)
from tests.support.random_trusses import random_truss
from tests.support.stiffness import stiffness_solve
from tests.support.student import rounded
from tests.support.trusses import COURSE, course_tables

REACTIONS, FORCES = {"find": "reactions"}, {"find": "forces"}
SAG = {"find": "deflection", "id": "sag", "joint": "b", "direction": "down", "cause": "loads"}
BRIDGE_REACTIONS = {"reaction:a:x": 0, "reaction:a:y": 90, "reaction:e:y": 90}


def random_task(seed, dimensions=2, redundants=0, working=False):
    tables = random_truss(seed, dimensions, redundants)
    tables["supports"]["A"].pop("settlement")
    move = {"find": "deflection", "id": "move", "direction": "down", "working": working}
    move["joint"] = [joint for joint in tables["joints"] if joint not in tables["supports"]][-1]
    return with_asks(tables, REACTIONS, FORCES, move)


def asked(task, answers):
    return {id: value for id, value in answers.items() if id in task.solved.fields}


def charged(marks):
    """The answers that lost marks. A round slip may also fit a misread load, and lose fewer."""
    return {id for id in missed(marks) if marks[id].score < marks[id].out_of}


def followed(marks):
    return missed(marks) - charged(marks)


def missed(marks):
    return having("wrong", marks) | having("carried", marks)


def test_a_wrong_reaction_is_carried_through_forces_to_deflections():
    # By hand, with D = 18: A = 10 − 18, CD = −18, sag = 18 × 4/200, across = sag + 0.2√2.
    answers = {"reaction:D:y": 18, "reaction:A:y": -8, "force:CD": -18, "sag": 0.36}
    task = task_of("steel-square")
    marks = marks_of(task, keys_of(task) | answers | {"across": 0.643})
    assert having("wrong", marks) == {"reaction:D:y"}
    assert having("carried", marks) == {"reaction:A:y", "force:CD", "sag", "across"}
    assert marks["sag"].score == marks["sag"].out_of
    assert "the y reaction at D" in said(marks["sag"])
    assert "the whole truss does not balance" in said(marks["reaction:D:y"])


def test_a_second_slip_costs_marks_too():
    marks = marks_of(task_of("steel-square"), {"reaction:D:y": 18, "force:CD": -18, "sag": 0.371})
    assert having("wrong", marks) == {"reaction:D:y", "sag"}


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", range(8))
def test_one_slip_in_any_joint_order_costs_once(seed, dimensions):
    task, rng = random_task(seed, dimensions), Random(seed)
    student, keys = student_of(task), keys_of(task)
    target = rng.choice([id for id, key in keys.items() if key and id.startswith("force:")])
    reactions = {id: key for id, key in keys.items() if id.startswith("reaction:")}
    own = student.by_joints(rng, reactions, slip=lambda id, x: x * 1.4 ** (id == target), figures=6)
    own["move"] = sum(student.terms(student.asks["move"], own).values())
    # Rounding must not leave a zero-force member looking like a slip of its own.
    marks = marks_of(
        task, {id: round(value, 3) for id, value in own.items()} | {"move": own["move"]}, 3
    )
    assert len(having("wrong", marks)) == 1
    assert marks[target].verdict != "correct"


@pytest.mark.parametrize("seed", range(6))
def test_rounding_to_three_figures_at_every_step_is_allowed_for(seed):
    task = with_asks("heated-bridge", REACTIONS, FORCES, SAG)
    student = student_of(task)
    own = student.by_joints(
        Random(seed), {**BRIDGE_REACTIONS, "reaction:e:y": 103, "reaction:a:y": 77}
    )
    own["sag"] = sum(map(rounded, student.terms(student.asks["sag"], own).values()))
    marks = marks_of(task, own, figures=3)
    assert having("wrong", marks) == {"reaction:e:y"}
    assert len(having("carried", marks)) >= 8


@pytest.mark.parametrize("seed", range(4))
def test_a_slip_in_a_reaction_that_was_not_asked_costs_once(seed):
    task = with_asks("heated-bridge", FORCES)
    own = student_of(task).by_joints(
        Random(seed), {**BRIDGE_REACTIONS, "reaction:e:y": 70, "reaction:a:y": 110}
    )
    marks = marks_of(task, asked(task, own))
    assert len(having("wrong", marks)) == 1
    assert len(having("carried", marks)) >= 7


@pytest.mark.parametrize("asks", [[REACTIONS], []], ids=["reactions asked", "reactions unseen"])
def test_sections_follow_from_a_wrong_reaction(asks):
    cut = {"find": "forces", "members": ["BD", "Bc", "bc"], "method": "sections"}
    # With 80 at a: about c, BD = −(480 − 180)/4; about B, bc = 240/4; vertically, Bc = 20/0.8.
    answers = {"reaction:a:y": 80, "force:BD": -75, "force:bc": 60, "force:Bc": 25}
    task = with_asks("heated-bridge", *asks, cut)
    marks = marks_of(task, asked(task, answers))
    assert len(charged(marks)) == 1
    assert missed(marks) == set(asked(task, answers))


def test_forces_that_were_not_asked_are_worked_through():
    task = with_asks("heated-bridge", REACTIONS, {"find": "forces", "members": ["cd"]}, SAG)
    student = student_of(task)
    start = {"reaction:a:x": 0, "reaction:a:y": 80, "reaction:e:y": 100}
    # From the left, with 80 at a: BD = −75, Bc = 25, then at c, cD = 50 and cd = 60 + 15 − 30.
    forces = {"aB": -100, "ab": 60, "bc": 60, "Bb": 60, "Bc": 25, "BD": -75, "cD": 50, "cd": 45}
    forces |= {"de": 45, "Dd": 60, "De": -75}
    own = {f"force:{name}": force for name, force in forces.items()}
    sag = sum(student.terms(student.asks["sag"], own).values())
    marks = marks_of(task, start | {"force:cd": 45, "sag": sag})
    assert having("carried", marks) >= {"force:cd", "sag"}


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_virtual_forces_are_carried_likewise(seed, dimensions):
    task, rng = random_task(seed, dimensions, working=True), Random(seed)
    student, keys = student_of(task), keys_of(task)
    ask = student.asks["move"]
    loads = student.unit_loads(ask)
    reactions = stiffness_solve(student.file, cause="loads", loads=loads).reactions
    known = {
        f"reaction:{j}:{a}": r[i] for j, r in reactions.items() for i, a in enumerate(student.axes)
    }
    target = "force:" + rng.choice([name for name, n in student.virtual(ask).items() if n])
    own = student.by_joints(rng, known, loads, lambda id, n: n + 0.3 * (id == target), figures=6)
    n = {name: round(own[f"force:{name}"], 4) for name in student.members}
    keys |= {f"move:virtual:{name}": value for name, value in n.items()}
    marks = marks_of(task, keys | {"move": sum(student.terms(ask, virtual=n).values())}, 3)
    [slip] = having("wrong", marks)
    assert "virtual" in slip


def test_an_ask_the_other_way_shares_the_virtual_forces():
    lift = SAG | {"id": "lift", "direction": "up", "cause": "temperature"}
    task = with_asks("heated-bridge", SAG | {"working": True}, lift)
    # BD grows by 2 mm, so with n = −0.5 for a downward load the joint rises 1 mm.
    marks = marks_of(task, keys_of(task) | {"sag:virtual:BD": -0.5, "lift": 1.0})
    assert marks["lift"].verdict == "carried"


@pytest.mark.parametrize(
    "ask",
    [
        {"find": "separation", "joints": ["b", "D"]},
        {"find": "rotation", "member": "aB"},
        {"find": "deflection", "joint": "c", "direction": [3, -4]},
    ],
    ids=lambda ask: ask["find"],
)
def test_every_movement_follows_from_the_students_forces(ask):
    task = with_asks("heated-bridge", FORCES, ask | {"id": "it"})
    student = student_of(task)
    own = student.statics() | {"force:BD": -20, "force:ab": 110}
    own["it"] = sum(student.terms(student.asks["it"], own).values())
    assert marks_of(task, own)["it"].verdict == "carried"
    assert marks_of(task, own | {"it": own["it"] * 1.1})["it"].verdict == "wrong"


def test_energies_follow_from_the_students_forces():
    energies = [{"find": "energy", "id": kind, "kind": kind} for kind in ("strain", "potential")]
    task = with_asks("steel-square", FORCES, *energies)
    energy = (18**2 * 4 + 50 * 32**0.5) / 2 / 200
    own = {"force:CD": -18, "strain": energy, "potential": -energy}
    assert followed(marks_of(task, keys_of(task) | own)) == {"strain", "potential"}


def test_camber_follows_from_the_students_sag_or_forces():
    # n in BD is −0.75 for a unit load at c.
    marks = marks_of(task_of("cambered-bridge"), {"sag": 4.8, "extra": 6.4})
    assert (charged(marks), followed(marks)) == ({"sag"}, {"extra"})
    task = with_asks("cambered-bridge", FORCES, course_tables("cambered-bridge")["ask"][1])
    extra = (4.2375 + 30 * 0.75 * 6 / 300) / 0.75
    marks = marks_of(task, keys_of(task) | {"force:BD": -120, "extra": extra})
    assert having("carried", marks) == {"extra"}


def test_a_total_follows_from_the_students_own_parts():
    asks = [SAG | {"id": cause, "cause": cause} for cause in ("loads", "temperature", "all")]
    marks = marks_of(
        with_asks("heated-bridge", *asks), {"loads": 5, "temperature": -0.75, "all": 4.25}
    )
    assert (charged(marks), followed(marks)) == ({"loads"}, {"all"})


@pytest.mark.parametrize("redundants", [1, 2])
@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", [0, 3])
def test_final_forces_follow_from_whichever_redundant_was_chosen(seed, dimensions, redundants):
    task, rng = random_task(seed, dimensions, redundants), Random(seed)
    student = student_of(task)

    # Misfits that are not there upset compatibility and leave equilibrium whole.
    def misfits(file):
        for member in file["members"].values():
            member["misfit"] = rng.uniform(-0.01, 0.01)

    misread = student.edited(misfits)
    marks = marks_of(task, asked(task, misread.statics()))
    slips = [id for id in missed(marks) if not marks[id].origins]
    assert 0 < len(slips) <= task.solved.solution.degree < len(missed(marks))


def test_symbolic_slips_are_carried():
    # With BD = 3P, the tip moves (7 + 4√2 + 2)PL/AE, as n in BD is 2.
    task = task_of("cantilever")
    own = keys_of(task) | {"force:BD": "3P", "tip": "14.66 PL/AE"}
    assert having("carried", marks_of(task, own)) == {"tip"}
    for other in ("14.66", "14.66 P/AE", "14.66 PL/E"):
        assert not having("carried", marks_of(task, own | {"tip": other}))


def test_non_linear_slips_are_carried():
    # Each member adds n·(N/b)³, so BD adds 2 × 27 in place of 2 × 8.
    task = task_of("nonlinear-cantilever")
    marks = marks_of(task, keys_of(task) | {"force:BD": "3P", "tip": "65 P^3/b^3"})
    assert having("carried", marks) == {"tip"}


def test_spring_forces_follow_from_movements_or_the_other_way():
    # Equilibrium holds, but the bar is bent: d2 is not halfway between d1 and d3.
    forces = {"force:PA": "F/8", "force:QB": "F/4", "force:RC": "5F/8"}
    moves = {"d1": "F/(8k)", "d2": "F/(4k)", "d3": "5F/(8k)"}
    assert len(having("wrong", marks_of(task_of("rigid-bar"), forces | moves))) == 1
    # The bar is straight and the forces sum to F, but their moments do not balance.
    forces = {"force:PA": "F/6", "force:QB": "F/3", "force:RC": "F/2"}
    moves = {"d1": "F/(6k)", "d2": "F/(3k)", "d3": "F/(2k)", "drop": "5F/(12k)"}
    assert len(having("wrong", marks_of(task_of("rigid-bar"), forces | moves))) == 1


@pytest.mark.parametrize("name", COURSE)
def test_any_one_answer_three_per_cent_off_loses_its_marks(name):
    task = task_of(name)
    keys = keys_of(task)
    for id in (id for id, key in keys.items() if key):
        for factor in (0.97, 1.03) if len(keys) < 20 else (Random(id).choice((0.97, 1.03)),):
            off = f"{factor}*({keys[id]})" if isinstance(keys[id], str) else factor * keys[id]
            marks = marks_of(task, keys | {id: off})
            assert missed(marks) == {id}
            assert (marks[id].verdict, marks[id].score) == ("wrong", 0)


@pytest.mark.parametrize("factor", [0, 1e-6, 1.034, 1.371, 37.3])
@pytest.mark.parametrize("name", ["braced-square", "steel-square", "heated-bridge", "rigid-bar"])
def test_a_scaled_sheet_that_no_one_slip_gives_has_nothing_carried(name, factor):
    task = task_of(name)
    scaled = {id: f"{factor:f}*({key})" for id, key in keys_of(task).items()}
    assert not having("carried", marks_of(task, scaled))


@pytest.mark.parametrize(("copied", "count"), [((), 6), ((1,), 0)])
def test_a_slip_beside_the_only_load_is_carried_unless_the_sheet_is_a_classmates(copied, count):
    task = task_of("cantilever")
    scaled = {id: f"1.371*({key})" for id, key in keys_of(task).items()}
    assert len(followed(marks_of(task, scaled, copied=copied))) == count


@pytest.mark.parametrize("seed", range(6))
def test_a_set_for_invented_loads_has_nothing_carried(seed):
    task, rng = with_asks("heated-bridge", REACTIONS, FORCES, SAG), Random(seed)
    loads = {
        joint: [rng.uniform(-50, 50), rng.uniform(-50, 50)] for joint in rng.sample("bcdBD", 2)
    }
    invented = student_of(task).edited(lambda file: file.update(loads=loads))
    marks = marks_of(task, invented.answers(task.solved.fields))
    assert not having("carried", marks)
    assert any("Start here" in said(mark) or mark.verdict == "review" for mark in marks.values())


@pytest.mark.parametrize("filler", [0, 1e7])
def test_one_right_answer_does_not_buy_the_rest(filler):
    task = with_asks("heated-bridge", REACTIONS, FORCES, SAG)
    sheet = {id: filler * key for id, key in keys_of(task).items()} | {"force:Bb": 60}
    assert not having("carried", marks_of(task, sheet))


def test_two_wrong_answers_cannot_excuse_each_other():
    task = task_of("heated-bridge")
    marks = marks_of(task, keys_of(task) | {"force:ab": 50, "force:bc": 50})
    assert (having("wrong", marks), having("carried", marks)) == ({"force:ab"}, {"force:bc"})


def test_a_named_slip_at_a_cantilevers_tip_is_carried_though_it_scales_every_force():
    tables = course_tables("cantilever") | {"symbols": [], "loads": {"A": [0, -12]}, "defaults": {}}
    tables["joints"] = {"A": [8, 3], "B": [4, 3], "C": [4, 0], "D": [0, 3], "E": [0, 0]}
    task = with_asks(tables, FORCES)
    # AC = −12/0.8 in place of −12/0.6 makes every force three quarters of its true size.
    marks = marks_of(task, {id: 0.75 * key for id, key in keys_of(task).items()})
    assert [marks[id].mistake for id in having("wrong", marks)] == ["sin-cos"]


# No round load gives these.
SLIPPED = {"reaction:D:y": 18.37, "force:CD": -18.37, "sag": 0.3674}


def test_carried_credit_can_be_reduced_or_switched_off():
    half = marks_of(task_of("steel-square", carried_credit="50%"), SLIPPED)["sag"]
    assert (half.verdict, half.score) == ("carried", half.out_of / 2)
    off = marks_of(task_of("steel-square", carried_credit=False), SLIPPED)
    assert (having("wrong", off), share(off)) == (set(SLIPPED), 0)


def test_a_slip_with_no_weight_is_paid_for_by_the_first_answer_that_has_some():
    asks = course_tables("steel-square")["ask"]
    marks = marks_of(with_asks("steel-square", asks[0] | {"weight": 0}, *asks[1:]), SLIPPED)
    assert (marks["force:CD"].verdict, marks["force:CD"].score) == ("wrong", 0)
    assert (marks["sag"].verdict, marks["sag"].origins) == ("carried", ("1:force:CD",))


@pytest.mark.parametrize(("credit", "verdict"), [("50%", "carried"), ("100%", "wrong")])
def test_a_chain_starts_only_at_lost_marks_and_more_credit_never_lowers_a_score(credit, verdict):
    task = task_of("steel-square", mistakes={"sign": credit})
    sag = marks_of(task, {"force:CD": 15, "force:AC": 7.07, "sag": -0.3})["sag"]
    assert (sag.verdict, sag.score) == (verdict, sag.out_of)


@pytest.mark.parametrize("chosen", ["c:y", "e:y"])
def test_a_deflection_follows_from_a_wrong_redundant_on_either_released_truss(chosen):
    tables = course_tables("heated-bridge") | {"redundants": ["c:y"]}
    tables["supports"]["c"] = "roller"
    task = with_asks(tables, REACTIONS, SAG | {"cause": "all"})
    student = student_of(task)
    student.redundants = [chosen]
    # A prop that sinks gives a wrong redundant, with every other force in balance with it.
    sunk = student.edited(lambda file: file["supports"]["c"].update(settlement=[0, -0.002]))
    own = sunk.statics()
    own["sag"] = sum(student.terms(student.asks["sag"], own).values())
    marks = marks_of(task, asked(task, own))
    assert having("wrong", marks) == {"reaction:c:y"}
    assert having("carried", marks) == {"reaction:a:y", "reaction:e:y", "sag"}


def test_an_inclined_rollers_two_components_are_one_slip():
    tables = course_tables("steel-square")
    tables["supports"]["D"] = {"normal": [-3, 4]}
    # The roller's reaction is (−11.25, 15); this student has (−12, 16), and A balances it.
    own = {"reaction:D:x": -12, "reaction:D:y": 16, "reaction:A:x": 7, "reaction:A:y": -6}
    marks = marks_of(with_asks(tables, REACTIONS), own)
    assert (len(charged(marks)), len(followed(marks))) == (1, 3)


def test_a_slip_at_a_cantilevers_tip_is_carried_where_later_loads_are_balanced():
    tables = course_tables("cantilever") | {"symbols": [], "defaults": {}}
    tables["joints"] = {"A": [8, 3], "B": [4, 3], "C": [4, 0], "D": [0, 3], "E": [0, 0]}
    tables["loads"] = {"A": [0, -12], "C": [0, -9]}
    task = with_asks(tables, {"find": "forces", "members": ["AB", "CE", "BD"]})
    # With AC = −22 for −20: AB = 17.6 = −CE, and the web takes 13.2 + 9, so BD = 17.6 + 29.6.
    marks = marks_of(task, {"force:AB": 17.6, "force:CE": -17.6, "force:BD": 47.2})
    assert (len(having("wrong", marks)), len(having("carried", marks))) == (1, 2)


def loaded_cantilever(*asks):
    tables = course_tables("cantilever") | {"symbols": [], "defaults": {"E": 1000, "A": 1}}
    tables["joints"] = {"A": [8, 3], "B": [4, 3], "C": [4, 0], "D": [0, 3], "E": [0, 0]}
    return with_asks(tables | {"loads": {"A": [0, -12], "C": [0, -9]}}, *asks)


TIP = {"find": "deflection", "id": "tip", "joint": "A", "direction": "down"}


@pytest.mark.parametrize(("tip", "verdict"), [(1.33, "carried"), (1.4, "wrong")])
def test_a_slip_in_a_force_that_was_not_asked_costs_once(tip, verdict):
    task = loaded_cantilever({"find": "forces", "members": ["AB", "CE", "BD"]}, TIP)
    # With BE = −45 for −35, BD = 16 + 36. Σ nNL over AB, AC, BC, CE, BE and BD is then
    # 85.3 + 166.7 + 63 + 85.3 + 375 + 554.7.
    answers = {"force:AB": 16, "force:CE": -16, "force:BD": 52, "tip": tip}
    marks = marks_of(task, answers)
    assert (marks["force:BD"].verdict, marks["tip"].verdict) == ("wrong", verdict)


def test_a_section_that_balances_a_load_is_believed_though_its_reaction_is_not_shown():
    cut = {"find": "forces", "members": ["BD", "cD", "cd"], "method": "sections"}
    # With 80 at a: about c, BD = −300/4; about D, cd = (720 − 360 − 180)/4; cD = (120 − 80)/0.8.
    answers = {"force:BD": -75, "force:cd": 45, "force:cD": 50}
    assert len(followed(marks_of(with_asks("heated-bridge", cut), answers))) == 2


def test_a_wrong_virtual_reaction_does_its_work_through_a_settlement():
    tables = course_tables("steel-square")
    tables["supports"]["D"] = {"holds": ["y"], "settlement": [0, -0.001]}
    move = {"find": "deflection", "id": "across", "joint": "C", "direction": "right"}
    task = with_asks(tables, FORCES, move | {"working": True})
    # With 1.5 for 1 at D, and so at A: across = 1.5 × (0.3 + 0.283) + 1.5 × 1 mm.
    own = {"CD": -1.5, "AC": 2.121, "DA": -0.5}
    sheet = {f"across:virtual:{name}": n for name, n in own.items()} | {"across": 2.374}
    marks = marks_of(task, keys_of(task) | sheet)
    assert (len(having("wrong", marks)), marks["across"].verdict) == (1, "carried")


def test_a_unit_load_drawn_the_wrong_way_is_one_slip():
    task = loaded_cantilever(FORCES, TIP | {"working": True})
    keys = keys_of(task)
    marks = marks_of(task, {id: -key if id.startswith("tip") else key for id, key in keys.items()})
    assert [marks[id].mistake for id in having("wrong", marks)] == ["sign"]
    assert marks["tip"].verdict == "carried"


def test_an_invented_set_is_not_believed_for_one_value_that_is_right_by_chance():
    task = with_asks("heated-bridge", REACTIONS, FORCES, SAG)
    loads = {"b": [0, -60], "B": [23, 31], "D": [-11, -17]}
    invented = student_of(task).edited(lambda file: file.update(loads=loads))
    marks = marks_of(task, invented.answers(task.solved.fields))
    assert marks["force:Bb"].verdict == "correct"
    assert not having("carried", marks)


def test_a_step_done_rightly_in_a_scaled_set_is_given_no_mistake():
    task = loaded_cantilever(FORCES, TIP)
    marks = marks_of(task, {id: 1.37 * key for id, key in keys_of(task).items()})
    assert not any(mark.fits for mark in marks.values())


@pytest.mark.parametrize("seed", range(4))
def test_a_slip_is_not_laid_at_a_later_joint_that_balances(seed):
    task = with_asks("heated-bridge", REACTIONS, FORCES)
    own = student_of(task).by_joints(
        Random(seed), BRIDGE_REACTIONS, slip=lambda id, x: x * 1.23 ** (id == "force:aB"), figures=6
    )
    marks = marks_of(task, own)
    assert (having("wrong", marks), marks["force:aB"].mistake) == ({"force:aB"}, None)


def test_sine_for_cosine_is_named_in_both_forces_that_were_found_together():
    # At a, with 90 up: aB = −90/0.6 and ab = 150 × 0.8.
    task = with_asks("heated-bridge", REACTIONS, FORCES)
    marks = marks_of(task, BRIDGE_REACTIONS | {"force:aB": -150, "force:ab": 120})
    assert all("sin-cos" in marks[id].fits for id in ("force:aB", "force:ab"))
