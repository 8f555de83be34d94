"""Textbook problems about strength, worked by hand: their keys, marks, slips and refusals."""

import math

import pytest

from autograder.asks.registry import ASKS
from autograder.base.errors import InputError
from autograder.documents.compose.question.statement import statement_blocks
from autograder.documents.model import Paragraph
from autograder.lms.moodle_xml import moodle_xml
from autograder.problems.to_tables import answer_to_json, problem_to_tables
from autograder.problems.variants.fairness import breaches
from autograder.problems.variants.rules import OWN_LIMITS, Rule
from autograder.quantities.plain import plain
from autograder.quantities.tolerance import DEFAULT_TOLERANCE
from tests.support.exact import same
from tests.support.marking import having, keys_of, marks_of, share, task_of
from tests.support.quizzes import sheet_of
from tests.support.true_steps import verify
from tests.support.trusses import solved, strength_tables

PI = math.pi
# The bars are 3 in by 1.5 in and 120 in long, and carry −10 − 5P/6.
EULER = PI**2 * 29000 * (3 * 1.5**3 / 12) / 120**2
# The pipes' I, and the tie's force in the crate problem: AC carries 0.8 of the weight.
PIPE = PI * (1.5**4 - 1.25**4) / 64
CRATE = 150 * PI * 4**2 / 1.5 / 0.8 / 9.81
ROD = (64 * 2 * 40 * 2000**2 / (PI**3 * 200)) ** 0.25
# With the middle bar slack, each other bar has 12.5 kN and stretches 1.25 mm, so D drops 1.25/0.8.
HEAT = 1.25 / 0.8 / (12e-6 * 4000)
KEYS = {
    "dead-and-live": {"buckling:DC": EULER, "capacity": (EULER / 1.5 - 10) * 6 / 5},
    "heated-pipes": {
        "stress:BD": 3000 / (PI * (1.5**2 - 1.25**2) / 4),
        "strain:AD": -2000 / (PI * (1.5**2 - 1.25**2) / 4) / 1e7 + 13e-6 * 60,
        "safety": PI**2 * 1e7 * PIPE / 60**2 / 3000,
    },
    "in-symbols": {"stress:BC": "P/(sqrt(2)*A)", "elongation:AC": "-P*L/(A*E)"},
    "rod-size": {"area": 40_000 / 120, "rod": ROD},
    "rods-and-crate": {"capacity": CRATE},
    "stiff-enough": {"unknown": 500 * 6.3 / 5},
    "three-wires": {"unknown": HEAT},
    # 12.5 kN stretches BD by 1 mm, and the other two, at −7.8125 kN, let D rise by 0.78125/0.8.
    "turnbuckle": {"unknown": 1 + 0.78125 / 0.8},
}


def problem(name, **changes):
    return solved(strength_tables(name) | changes)


def statement(name):
    texts = (b.text for b in statement_blocks(problem(name)) if isinstance(b, Paragraph))
    said = "".join(p if isinstance(p, str) else plain(p) for text in texts for p in (*text, " "))
    return " ".join(said.split())


@pytest.mark.parametrize("name", KEYS)
def test_its_keys_working_and_record(name):
    found = problem(name)
    for id, key in KEYS[name].items():
        value = found.fields[id].value
        assert same(value, key) if isinstance(key, str) else float(value) == pytest.approx(key)
    verify(found)
    stored = solved(problem_to_tables(found.problem, as_given=True))
    assert [f.box_unit for f in stored.fields.values()] == [
        f.box_unit for f in found.fields.values()
    ]
    assert keys_of(task_of(stored)) == pytest.approx(keys_of(task_of(found)))


@pytest.mark.parametrize("mark", [".", ","])
@pytest.mark.parametrize("name", KEYS)
def test_the_text_of_each_answer_earns_full_marks(name, mark):
    task = task_of(problem(name), decimal_mark=mark, tolerance="6 significant figures")
    texts = {
        id: answer_to_json(task.solved, f, mark)["text"] for id, f in task.solved.fields.items()
    }
    assert share(marks_of(task, texts)) == 1


@pytest.mark.parametrize(
    ("name", "id", "unit", "typed"),
    [
        ("heated-pipes", "stress:DC", "psi", "5.56 ksi (C)"),
        ("heated-pipes", "stress:DC", "psi", "-38.3 N/mm^2"),
        ("heated-pipes", "strain:BD", "", "556 με"),
        ("heated-pipes", "strain:BD", "", "556 microstrain"),
        ("heated-pipes", "strain:BD", "", "0.0556%"),
        ("heated-pipes", "strain:DC", "", "-5.56e-4 in/in"),
        ("heated-pipes", "safety", "", "F.S. = 1.18"),
        ("dead-and-live", "buckling:DC", "kip", "16.8 kip (C)"),
        ("dead-and-live", "capacity", "kip", "P = 1416 lb"),
        ("rod-size", "area", "mm²", "3.33 cm²"),
        ("rod-size", "rod", "mm", "d = 0.0426 m"),
        ("rods-and-crate", "capacity", "kg", "m = 640 kg"),
        ("rods-and-crate", "capacity", "kg", "0.640 t"),
        ("three-wires", "unknown", "°C", "T = 32.6 °C"),
        ("three-wires", "unknown", "°C", "32.6C"),
        ("three-wires", "unknown", "°C", "58.6 °F"),
        ("turnbuckle", "unknown", "mm", "0.00198 m"),
        ("in-symbols", "buckling:BC", "", "pi^2*E*I/(2*L^2)"),
        ("in-symbols", "buckling:AC", "", "π²EI/L²"),
        ("in-symbols", "stress:BC", "", "0.707P/A"),
    ],
)
def test_an_answer_may_be_typed_in_any_unit(name, id, unit, typed):
    task = task_of(problem(name))
    assert task.solved.fields[id].box_unit == unit
    assert marks_of(task, {id: typed})[id].verdict == "correct"


SLIPS = [
    ("radius-for-diameter", "heated-pipes", "stress:BD", KEYS["heated-pipes"]["stress:BD"] / 4),
    ("radius-for-diameter", "rods-and-crate", "capacity", 4 * CRATE),
    ("radius-for-diameter", "rod-size", "rod", ROD / 2),
    ("larger-I", "dead-and-live", "buckling:DC", 4 * EULER),
    ("no-effective-length", "dead-and-live", "buckling:AD", EULER),
    ("wrong-member", "rod-size", "area", 50_000 / 160),
    ("wrong-member", "heated-pipes", "safety", KEYS["heated-pipes"]["safety"] * 3 / 2),
    ("wrong-member", "rods-and-crate", "capacity", 150 * PI * 5**2 / 1.5 / 0.6 / 9.81),
    ("factor-inverted", "rods-and-crate", "capacity", CRATE * 1.5**2),
    ("factor-inverted", "rod-size", "rod", ROD / 4**0.25),
    ("factor-inverted", "heated-pipes", "safety", 1 / KEYS["heated-pipes"]["safety"]),
    ("no-factor", "rods-and-crate", "capacity", CRATE * 1.5),
    ("elongation-for-strain", "heated-pipes", "strain:AD", KEYS["heated-pipes"]["strain:AD"] * 60),
    ("no-temperature", "heated-pipes", "strain:AD", KEYS["heated-pipes"]["strain:AD"] - 78e-5),
]


@pytest.mark.parametrize(("mistake", "name", "id", "value"), SLIPS)
def test_a_classic_mistake_is_named(mistake, name, id, value):
    assert marks_of(task_of(problem(name)), {id: value})[id].mistake == mistake


def test_the_fixed_load_left_out_is_named():
    ask = {"find": "capacity", "symbol": "P", "members": ["DC"], "against": "buckling"}
    task = task_of(problem("dead-and-live", ask=[ask]))
    assert marks_of(task, {"capacity": EULER * 6 / 5})["capacity"].mistake == "no-fixed-part"


def test_every_mistake_of_these_kinds_is_tried():
    kinds = ("stress", "strain", "buckling", "safety", "capacity", "size", "unknown")
    own = {id for kind in kinds for id in ASKS[kind].own_mistakes}
    assert own <= {slip[0] for slip in SLIPS} | {"no-fixed-part"}


def carried(task, slips, followers):
    marks = marks_of(task, keys_of(task) | slips | followers)
    return having("wrong", marks) == set(slips) and having("carried", marks) == set(followers)


def test_a_size_follows_from_the_students_own_force():
    followers = {"area": 47_000 / 120, "rod": ROD * (47 / 40) ** 0.25}
    assert carried(task_of(problem("rod-size")), {"force:AC": -47}, followers)


def test_a_slip_that_changes_the_governing_member_is_followed():
    task = task_of(problem("rod-size"))
    assert carried(task, {"force:AC": -31}, {"area": 50_000 / 160, "rod": ROD * (31 / 40) ** 0.25})


def test_a_capacity_follows_from_both_parts_of_a_force_and_from_a_buckling_load():
    task = task_of(problem("dead-and-live"))
    assert carried(task, {"force:DC": "-7 - 1.1*P"}, {"capacity": (EULER / 1.5 - 7) / 1.1})
    assert carried(task, {"buckling:DC": 19}, {"capacity": (19 / 1.5 - 10) * 6 / 5})


def test_strain_and_safety_follow_from_a_stress():
    task, area = task_of(problem("heated-pipes")), PI * (1.5**2 - 1.25**2) / 4
    safety = KEYS["heated-pipes"]["safety"] * 3000 / (7100 * area)
    assert carried(task, {"stress:DC": -7100}, {"strain:DC": -7100 / 1e7, "safety": safety})


def test_a_stress_follows_from_another_by_equilibrium():
    task = task_of(problem("heated-pipes", ask=[{"find": "stress"}]))
    # Joint B gives BC the force of AB.
    marks = marks_of(task, keys_of(task) | {"stress:AB": 5100, "stress:BC": 5100})
    assert (having("wrong", marks), having("carried", marks)) == ({"stress:AB"}, {"stress:BC"})


def test_an_unknown_follows_from_the_students_own_formula():
    tables = strength_tables("three-wires")
    asks = [{"find": "forces", "members": ["BD"]}, *tables["ask"]]
    task = task_of(solved(tables | {"ask": asks}))
    assert carried(task, {"force:BD": "11 - 0.25*T"}, {"unknown": 44})


def test_a_bare_target_keeps_the_files_unit_beside_a_formula():
    tables = strength_tables("stiff-enough")
    sag = {"find": "deflection", "joint": "C", "direction": "down"}
    found = solved(tables | {"ask": [sag, *tables["ask"]]})
    assert float(found.fields["unknown"].value) == pytest.approx(630)
    verify(found)


def test_an_indeterminate_truss_is_sized_where_its_forces_do_not_change():
    changes = {"symbols": ["A"], "defaults": {"E": "200 GPa", "A": "A", "allow_tension": "99 MPa"}}
    bars = {"members": {"AD": {}, "BD": {}, "CD": {}}, "ask": [{"find": "size"}]}
    # The middle of three equal bars carries P/(1 + 2cos³θ).
    area = problem("three-wires", **changes, **bars).fields["size"].value
    assert float(area) == pytest.approx(20_000 / (1 + 2 * 0.8**3) / 99)
    with pytest.raises(InputError, match="forces change with this size"):
        problem("three-wires", **changes, **bars | {"ask": [{"find": "size", "members": ["BD"]}]})


def test_the_sheet_does_not_tell_students_to_keep_the_unknown():
    assert "was made e mm too short" in statement("turnbuckle")
    assert "Find the value of e, in mm, for which the stress in BD is 50 MPa" in statement(
        "turnbuckle"
    )
    assert "cancel" not in statement("rods-and-crate")
    assert "keep it in each answer" in statement("dead-and-live")


def test_eulers_load_in_symbols_is_exported_as_its_coefficient():
    export = moodle_xml([sheet_of(problem("in-symbols", ask=[{"find": "buckling"}]))])
    assert b"9.869604" in export.data
    assert not any("Left out" in note for note in export.notes)


def test_limits_that_nearly_tie_make_an_unfair_variant():
    def faults(compression):
        limits = {"allow_tension": "160 MPa", "allow_compression": compression}
        found = problem("rod-size", defaults=limits, ask=[{"find": "size"}])
        return breaches(found, DEFAULT_TOLERANCE, OWN_LIMITS)

    # The tie needs 312.5 mm², and so does the strut at 128 MPa.
    assert [faults(f"{mpa} MPa") for mpa in (120, 127, 128)] == [(), (Rule.GOVERNS,), ()]


def test_a_variant_is_judged_at_the_value_of_its_unknown():
    def faults(sag):
        found = problem("stiff-enough", ask=[unknown(**DOWN, equals=sag)])
        return breaches(found, DEFAULT_TOLERANCE, OWN_LIMITS)

    # For a sag of 20 mm the area is 157.5 mm², and the tie's 50 kN is 317 MPa.
    assert (faults(5), faults(20)) == ((), (Rule.STRESS,))


def test_a_truss_that_fails_makes_an_unfair_variant():
    found = problem(
        "heated-pipes", loads={"B": [0, -4500]}, ask=[{"find": "safety", "against": "buckling"}]
    )
    assert breaches(found, DEFAULT_TOLERANCE, OWN_LIMITS) == (Rule.FAILS,)


def test_a_mistaken_area_is_not_charged_again_in_the_strain():
    asks = [{"find": "stress"}, {"find": "strain", "members": ["DC"]}, {"find": "buckling"}]
    task = task_of(problem("heated-pipes", ask=asks))
    quartered = {id: key / 4 for id, key in keys_of(task).items() if id.startswith("str")}
    marks = marks_of(task, keys_of(task) | quartered)
    assert {mark.mistake for mark in marks.values() if mark.verdict == "wrong"} == {
        "radius-for-diameter"
    }
    assert marks["strain:DC"].verdict == "carried"


def test_a_misread_value_explains_a_sheet_of_these_kinds():
    tables = strength_tables("rod-size")
    misread = keys_of(task_of(solved(tables | {"loads": {"C": [0, -38]}})))
    marks = marks_of(task_of(solved(tables)), misread)
    assert {mark.mistake for mark in marks.values()} == {"misread"}


def unknown(**so_that):
    return {"find": "unknown", "symbol": "A", "so_that": so_that}


DOWN = {"find": "deflection", "joint": "C", "direction": "down"}


@pytest.mark.parametrize(
    ("name", "ask", "message"),
    [
        ("rod-size", {"find": "stress"}, "member AC has no area"),
        ("rod-size", {"find": "strain"}, "A is missing for member AC"),
        ("rod-size", {"find": "buckling"}, "member AC needs I or a section"),
        ("rod-size", {"find": "size", "against": "buckling"}, "area alone"),
        ("rod-size", {"find": "size", "factor": 0.5}, "1 or more"),
        ("rod-size", {"find": "safety", "against": "yield"}, 'unknown limit "yield"'),
        ("rod-size", {"find": "capacity", "symbol": "P"}, "the file has no symbols"),
        ("heated-pipes", {"find": "size"}, "is a force, which no size changes"),
        ("dead-and-live", {"find": "size", "of": "diameter"}, "is a rectangle"),
        ("dead-and-live", {"find": "safety"}, "leave it open whether"),
        (
            "dead-and-live",
            {"find": "capacity", "symbol": "P", "factor": 9},
            "no value of P is safe",
        ),
        ("three-wires", {"find": "capacity", "symbol": "T"}, "no limit applies"),
        ("stiff-enough", {"find": "capacity", "symbol": "A"}, "no force in these members depends"),
        ("stiff-enough", unknown(**DOWN), '"equals" is missing'),
        ("stiff-enough", unknown(**DOWN, equals=-5), "no positive value of A"),
        ("stiff-enough", unknown(**DOWN, equals="5 kN"), "kN is a unit of a force"),
        ("stiff-enough", unknown(find="forces", equals=5), "just one answer"),
        ("stiff-enough", unknown(find="forces", members=["AC"], equals=5), "does not depend on A"),
    ],
)
def test_a_question_with_no_one_answer_is_refused(name, ask, message):
    with pytest.raises(InputError, match=message):
        problem(name, ask=[ask])


def test_an_unknown_may_be_set_by_one_reaction():
    # Moments about A: the roller takes (4 × 30 − 3P)/8, which is 6 when P is 24.
    so_that = {"find": "reactions", "supports": ["C"], "equals": 6}
    tables = {
        "units": {"length": "m", "force": "kN"},
        "symbols": ["P"],
        "joints": {"A": [0, 0], "B": [4, 3], "C": [8, 0]},
        "supports": {"A": "pin", "C": "roller"},
        "members": {"AB": {}, "BC": {}, "AC": {}},
        "loads": {"B": ["-P", -30]},
        "ask": [
            {"find": "reactions", "supports": ["A"], "axis": "x"},
            {"find": "unknown", "symbol": "P", "so_that": so_that},
        ],
    }
    problem = solved(problem_to_tables(solved(tables).problem))
    verify(problem)
    keys = {id: str(field.value) for id, field in problem.fields.items()}
    assert keys == {"reaction:A:x": "P", "unknown": "24"}
    with pytest.raises(InputError, match="no such reaction along x"):
        solved(tables | {"ask": [{"find": "reactions", "supports": ["C"], "axis": "x"}]})
