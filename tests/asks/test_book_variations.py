"""Variations that textbooks play on the usual problems. Every key is worked by hand."""

import math

import pytest

from autograder.base.errors import InputError
from autograder.documents.answer_page import statement_of
from autograder.problems.to_tables import problem_to_tables
from autograder.problems.variants.fairness import breaches
from autograder.problems.variants.rules import OWN_LIMITS, Rule
from autograder.problems.worked import worked
from autograder.quantities.tolerance import DEFAULT_TOLERANCE
from autograder.wording import STANDARD
from tests.support.exact import same
from tests.support.marking import having, marks_of, task_of
from tests.support.true_steps import verify
from tests.support.trusses import solved

UNITS = {"length": "m", "force": "kN", "displacement": "mm"}
# Under a load P at C, AC carries −4P/3 and BC 5P/3.
BRACKET = {
    "units": UNITS,
    "joints": {"A": [0, 0], "B": [0, 3], "C": [4, 0]},
    "supports": {"A": "pin", "B": "pin"},
    "members": {"AC": {}, "BC": {}},
}
# With equal bars, BD takes 1/(1 + 2 × 0.8³) of a load at D.
FAN = {
    "units": UNITS,
    "joints": {"A": [-3, 4], "B": [0, 4], "C": [3, 4], "D": [0, 0]},
    "supports": {"A": "pin", "B": "pin", "C": "pin"},
    "members": {"AD": {}, "BD": {}, "CD": {}},
}
# The ends of the bar take two thirds and one third of the load.
BAR = {"units": UNITS, "rigid": {"bar": ["A", "G", "B"]}, "loads": {"G": [0, -30]}}
ON_BAR = {"A": [0, 0], "G": [1, 0], "B": [3, 0]}
WIRES = BAR | {
    "joints": ON_BAR | {"C": [0, 2], "D": [3, 1.5]},
    "supports": {"C": "pin", "D": "pin"},
    "members": {"AC": {"EA": "100 MN"}, "BD": {"EA": "100 MN"}},
}
LOADED = BRACKET | {"symbols": ["P"], "loads": {"C": [0, "-P"]}}
CABLE = {"only": "tension"}
LARGEST = {"symbols": ["P"], "ask": [{"find": "capacity", "symbol": "P"}]}
# The middle panel's shear is (P − 12)/3, so CE acts until P = 12, and BF after that.
COUNTERS = {
    "units": UNITS,
    "joints": {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [12, 0], "E": [4, 3], "F": [8, 3]},
    "supports": {"A": "pin", "D": "roller"},
    "members": {name: {} for name in ("AB", "BC", "CD", "AE", "EF", "FD", "BE", "CF")}
    | {name: CABLE | {"allow_tension": "10 kN"} for name in ("BF", "CE")},
    "loads": {"B": [0, "-P"], "C": [0, -12]},
}
LIMITS = {"allow_tension": "50 kN", "allow_compression": "20 kN"}


def unknown(symbol, **so_that):
    return {"symbols": [symbol], "ask": [{"find": "unknown", "symbol": symbol, "so_that": so_that}]}


def by_stiffness(member):
    ask = {"find": "forces", "members": [member], "method": "stiffness"}
    return {"defaults": {"EA": "100 MN"}, "ask": [ask]}


def heated(temperature):
    bar = {"EA": "100 MN", "alpha": "1e-5"}
    return (
        FAN
        | {"defaults": bar, "members": FAN["members"] | {"BD": {"temperature": temperature}}}
        | {"loads": {"D": [0, -16]}}
        | unknown("T", find="forces", members=["BD"], equals=0)
    )


def wires(middle, load):
    wire = {"E": "200 GPa", "A": "500 mm^2", "alpha": "1e-5", "allow_tension": "50 kN"}
    members = FAN["members"] | {"BD": middle}
    return FAN | {"defaults": wire | CABLE, "members": members, "loads": {"D": [0, load]}}


PROBLEMS = {
    "tilt": (WIRES | {"ask": [{"find": "rotation", "member": "AB"}]}, (0.4 - 0.15) / 3000),
    "tilt-by-name": (WIRES | {"ask": [{"find": "rotation", "member": "bar"}]}, 0.25 / 3000),
    "springs-alone": (
        BAR
        | {"joints": ON_BAR, "ask": [{"find": "deflection", "joint": "G", "direction": "down"}]}
        | {"supports": {"A": {"springs": [0, 4000], "holds": "x"}, "B": {"springs": [0, 5000]}}},
        5 * 2 / 3 + 2 / 3,
    ),
    "size-with-no-area": (
        FAN
        | {"defaults": {"E": "200 GPa", "allow_tension": "150 MPa"}, "loads": {"D": [0, -100]}}
        | {"ask": [{"find": "size"}]},
        100_000 / (1 + 2 * 0.8**3) / 150,
    ),
    "size-in-sigma": (
        LOADED
        | {"symbols": ["P", "sigma"], "defaults": {"allow_tension": "sigma"}}
        | {"ask": [{"find": "size"}]},
        "5*P/(3*sigma)",
    ),
    "second-moment": (
        BRACKET
        | {"defaults": {"E": "200 GPa", "I": "I mm^4"}, "loads": {"C": [0, -30]}}
        | unknown("I", find="safety", against="buckling", equals=2.5),
        2.5 * 40 * 4000**2 / (math.pi**2 * 200),
    ),
    "determinate-by-stiffness": (LOADED | by_stiffness("BC"), "5*P/3"),
    "indeterminate-by-stiffness": (
        FAN | {"loads": {"D": [0, -100]}} | by_stiffness("BD"),
        100 / (1 + 2 * 0.8**3),
    ),
    "pin-force": (LOADED | unknown("P", find="resultant", joint="B", equals="10 kN"), 6),
    "largest": (LOADED | LARGEST | {"defaults": LIMITS}, 15),
    "counters": (COUNTERS | LARGEST, 12 + 3 * 10 * 0.6),
    # At 50 kN the outer wires stretch 2.5 mm, so D drops 3.125 mm, and BD takes 25 kN/mm.
    "gap-closes": (wires({"misfit": "2 mm"}, "-P") | LARGEST, 80 + 25 * 1.125),
    "gap-stays-open": (wires({"misfit": "4 mm"}, "-P") | LARGEST, 80),
    "goes-slack": (
        wires({"temperature": "T"}, -16) | unknown("T", find="forces", members=["BD"], equals=0),
        0.625 / (1e-5 * 4000),
    ),
    # The outer bars take 10 kN each and stretch 0.5 mm, so D drops 0.625 mm.
    "heated": (heated("T"), 0.625 / (1e-5 * 4000)),
    "cooled": (heated("-T"), -0.625 / (1e-5 * 4000)),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_its_key_working_and_record(name):
    tables, key = PROBLEMS[name]
    found = solved(tables)
    for own in (found, solved(problem_to_tables(found.problem, as_given=True))):
        [value] = (field.value for field in own.fields.values())
        assert same(value, key) if isinstance(key, str) else float(value) == pytest.approx(key)
    verify(found)


def test_a_rigid_bars_tilt_has_a_box_on_the_answer_page():
    assert list(statement_of(task_of(solved(PROBLEMS["tilt"][0])), STANDARD).lights) == [
        "1:rotation"
    ]


@pytest.mark.parametrize("name", ["determinate-by-stiffness", "indeterminate-by-stiffness"])
def test_forces_are_worked_by_the_method_that_is_asked_for(name):
    titles = {section.title.key for section in worked(solved(PROBLEMS[name][0]))}
    assert "working.stiffness-method" in titles
    assert titles.isdisjoint({"working.joints", "working.least-work"})


@pytest.mark.parametrize(
    ("name", "right", "not_right"),
    [
        ("largest", ["15 kN down", "P ≤ 15 kN", "P <= 15"], ["15 kN up", "P ≥ 15", "15 kN left"]),
        ("heated", ["15.6 °C rise", "28.1 F hotter"], ["15.6 °C drop", "-15.6 °C rise"]),
        ("cooled", ["15.6 °C increase", "-15.6 °C"], ["15.6 °C decrease"]),
        ("size-with-no-area", ["A ≥ 329 mm²", "0.511 in.²"], ["A ≤ 329 mm²"]),
        ("second-moment", ["8.11e5 mm⁴", "81.1 cm^4"], ["8.11e5 mm^2"]),
    ],
)
def test_answers_as_books_write_them(name, right, not_right):
    task = task_of(solved(PROBLEMS[name][0]))
    [id] = task.solved.fields
    assert [t for t in right + not_right if marks_of(task, {id: t})[id].score == 10] == right


@pytest.mark.parametrize("force", ["kip", "lbf", "N"])
def test_an_ordinate_may_be_in_the_unit_of_any_unit_load(force):
    ask = {"find": "influence", "member": "BC", "deck": ["A", "C"]}
    task = task_of(solved(BRACKET | {"units": {"length": "ft", "force": force}, "ask": [ask]}))
    for typed in ("1.667 k", "1.667 kN", "1.667 lb"):
        assert marks_of(task, {"influence:BC:C": typed})["influence:BC:C"].verdict == "correct"


@pytest.mark.parametrize(("find", "per_kilonewton"), [("forces", 1), ("stress", 2)])
def test_forces_follow_from_a_students_own_movements(find, per_kilonewton):
    move = {"find": "deflection", "joint": "D", "method": "stiffness"}
    asks = [*(move | {"id": way, "direction": way} for way in ("right", "down")), {"find": find}]
    data = {"defaults": {"E": "200 GPa", "A": "500 mm^2"}, "loads": {"D": [20, -50]}}
    task = task_of(solved(FAN | data | {"ask": asks}))
    right, down = 1.7, 0.8  # The true ones are 1.39 and 0.99.
    forces = (20 * (0.6 * right + 0.8 * down), 25 * down, 20 * (0.8 * down - 0.6 * right))
    ids = list(task.solved.fields)[2:]
    sheet = {id: force * per_kilonewton for id, force in zip(ids, forces, strict=True)}
    assert having("carried", marks_of(task, sheet | {"right": right, "down": down})) == set(ids)
    assert not having("carried", marks_of(task, sheet | {"right": 2.9, "down": 0.55}))


def test_a_pinned_bar_on_two_springs_is_worked_and_varied():
    """With the bar turned by θ, 30 kN·m = (100 × 1² + 200 × 3²)θ."""
    supports = {"A": "pin", "G": {"springs": [0, 100]}, "B": {"springs": [0, 200]}}
    asks = [{"find": "reactions"}, {"find": "deflection", "joint": "G", "direction": "down"}]
    found = solved(BAR | {"joints": ON_BAR, "supports": supports, "ask": asks})
    assert float(found.fields["reaction:B:y"].value) == pytest.approx(200 * 3 * 30 / 1900)
    verify(found)
    assert Rule.SLIVER not in breaches(found, DEFAULT_TOLERANCE, OWN_LIMITS)
    with pytest.raises(InputError, match="no members"):
        solved(problem_to_tables(found.problem) | {"ask": [{"find": "zero-force"}]})
