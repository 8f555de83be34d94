"""Each kind of answer names the same direction on the handout, in the working and when marked.

The triangle is solved by hand, with AE = 20 000 kN. Moments about A give B 36 kN up, so A has
24 kN up and 16 kN to the left. Then AB = 48, AC = −40 and BC = −60 kN, which stretch by 19.2, −10
and −15 mm. B moves 19.2 mm to the right, and C moves 12.725 mm to the right and 33.63 mm down, so
AC turns by (−0.6 × 12.725 − 0.8 × 33.63)/5000 rad. A unit load down at C gives AB 2/3 and AC −5/6,
so AB must be 33.63/(2/3) mm shorter to lift C back. Reversing the load reverses all but the unit
load's forces.
"""

import re
from typing import NamedTuple

import pytest
from pypdf import PdfReader

import autograder
from tests.support.commands import done
from tests.support.files import saved
from tests.support.pages import text_of

TRIANGLE = """
units = {{ length = "m", force = "kN", displacement = "mm" }}
joints = {{ A = [0, 0], B = [8, 0], C = [4, 3] }}
supports = {{ A = "pin", B = "roller" }}
defaults = {{ E = "20 GPa", A = "1000 mm^2" }}
members = {{ AB = {{}}, AC = {{}}, BC = {{}} }}
loads = {{ C = {load} }}
ask = [
  {{ find = "reactions" }},
  {{ find = "forces", members = ["AB", "AC"] }},
  {{ find = "deflection", id = "sag", joint = "C", direction = "down", working = true }},
  {{ find = "deflection", id = "rise", joint = "C", direction = "up" }},
  {{ find = "deflection", id = "slide", joint = "B", direction = "right" }},
  {{ find = "deflection", id = "back", joint = "B", direction = "left" }},
  {{ find = "deflection", id = "slant", joint = "B", direction = [3, 4] }},
  {{ find = "separation", id = "gap", joints = ["A", "B"] }},
  {{ find = "rotation", id = "turn", member = "AC" }},
  {{ find = "camber", id = "extra", joint = "C", members = ["AB"] }},
]
"""


class Words(NamedTuple):
    """`printed` and `typed` are the words for a positive value and for a negative one."""

    value: float
    label: str
    printed: tuple[str, str]
    typed: tuple[str, str]


UP, RIGHT = ("upward", "downward"), ("to the right", "to the left")
AXIAL, TURN = ("tension", "compression"), ("anticlockwise", "clockwise")
ALONG = ("in the given direction", "opposite to the given direction")
ANSWERS = {
    "reaction:A:x": Words(-16, "along +x", RIGHT, ("right", "left")),
    "reaction:A:y": Words(24, "along +y", UP, ("up", "down")),
    "reaction:B:y": Words(36, "along +y", UP, ("↑", "↓")),
    "force:AB": Words(48, "tension", AXIAL, AXIAL),
    "force:AC": Words(-40, "tension", AXIAL, ("(T)", "(C)")),
    "sag": Words(33.63, "downward", UP[::-1], ("down", "up")),
    "rise": Words(-33.63, "upward", UP, UP),
    "slide": Words(19.2, "to the right", RIGHT, RIGHT),
    "back": Words(-19.2, "to the left", RIGHT[::-1], ("←", "→")),
    "slant": Words(11.52, "along the vector (3, 4)", ALONG, ("right", "left")),
    "gap": Words(19.2, "moving apart", ("apart", "closer together"), ("apart", "together")),
    "turn": Words(-0.006908, "anticlockwise", TURN, TURN),
    "extra": Words(-50.45, "longer", ("longer", "shorter"), ("longer", "shorter")),
}
UNIT_LOAD = {"sag:virtual:AB": 0.6667, "sag:virtual:AC": -0.8333, "sag:virtual:BC": -0.8333}


def word_for(value, pair):
    return pair[0] if value > 0 else pair[1]


@pytest.fixture(scope="module", params=[1, -1], ids=["load down", "load up"])
def sign(request):
    return request.param


@pytest.fixture(scope="module")
def truss(sign, tmp_path_factory):
    text = TRIANGLE.format(load=[16 * sign, -60 * sign])
    return saved(tmp_path_factory.mktemp("directions"), "triangle.toml", text)


@pytest.fixture(scope="module")
def issued(truss):
    folder = truss.parent
    text = 'title = "Directions"\nseed = "s"\nproblem = [{ use = "triangle.toml" }]'
    files = saved(folder, "assignment.toml", text), saved(folder, "roster.csv", "id\nann\n")
    done("generate", files[0], "--roster", files[1], "--out", folder / "issued")
    return folder / "issued"


@pytest.fixture(scope="module")
def solution(truss):
    return autograder.load(truss).solve()


def test_the_handout_says_which_way_is_positive(issued):
    handout = issued / "handouts" / "ann.pdf"
    boxes = PdfReader(handout).get_fields()
    labels = {id: w.label for id, w in ANSWERS.items()} | dict.fromkeys(UNIT_LOAD, "tension")
    assert {id: boxes[f"1:{id}"]["/TU"].partition("positive: ")[2] for id in labels} == labels
    # The questions, and then the answer boxes, name the same directions in the same order.
    text = " ".join(text_of(handout.read_bytes()).split())
    wanted = [w.label for id, w in ANSWERS.items() if ":" not in id]
    printed = re.findall(r"\(positive: (along the vector \(3, 4\)|[a-z ]+)\)", text)
    assert [label for label in printed if label in wanted] == wanted + wanted


def test_the_working_says_which_way_each_result_points(truss, sign):
    lines = " ".join(done("solve", truss).out.split())
    boxed = re.findall(
        r"> \S+ =[^>]*? (−?[\d.]+) (?:kN|mm|rad) \((?:[\d.]+ \w+ )?([a-z ]+)\)", lines
    )
    found = [(float(value.replace("−", "-")), word) for value, word in boxed]
    wanted = [(sign * w.value, word_for(sign * w.value, w.printed)) for w in ANSWERS.values()]
    assert sorted(found) == sorted(wanted)


@pytest.mark.parametrize("id", ANSWERS)
def test_a_typed_direction_gives_the_sign(solution, sign, id):
    value, words = sign * ANSWERS[id].value, ANSWERS[id].typed
    right, opposite = word_for(value, words), word_for(-value, words)
    assert solution.mark({id: f"{abs(value)} {right}"})[id].verdict == "correct"
    turned = solution.mark({id: f"{abs(value)} {opposite}"})[id]
    assert (turned.verdict, turned.mistake) == ("wrong", "sign")


@pytest.mark.parametrize("id", [*ANSWERS, *UNIT_LOAD])
def test_a_sign_against_its_word_is_held_and_told_the_convention(solution, id):
    positive, negative = ANSWERS[id].typed if id in ANSWERS else AXIAL
    for typed, counts_as in ((f"-5 {positive}", "positive"), (f"+5 {negative}", "negative")):
        mark = solution.mark({id: typed})[id]
        assert (mark.verdict, f"counts as {counts_as}" in mark.message) == ("review", True)


def test_the_feedback_reads_each_word_and_shows_the_right_one(issued, sign):
    values = {id: sign * w.value for id, w in ANSWERS.items()}
    typed = {id: f"{abs(v)} {word_for(v, ANSWERS[id].typed)}" for id, v in values.items()}
    typed |= {id: f"{abs(v)} {word_for(v, AXIAL)}" for id, v in UNIT_LOAD.items()}
    rows = "".join(f"ann,1:{id},{text}\n" for id, text in typed.items())
    table = saved(issued.parent, "answers.csv", f"student,field,answer\n{rows}")
    (ann,) = done("grade", issued, table, "--json").json["students"]
    assert ann["score"] == ann["out_of"]
    text = " ".join(text_of((issued / "feedback" / "ann.pdf").read_bytes()).split())
    for id, value in values.items():
        stated = rf"{re.escape(str(abs(value)))} (?:kN|mm|rad)\W+"
        assert re.search(stated + word_for(value, ANSWERS[id].printed), text), id
