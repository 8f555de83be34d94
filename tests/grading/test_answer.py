"""Units and words, applied to each kind of field."""

import pytest

from tests.support.marking import marks_of, said, task_of, with_asks

# The steel square, by hand: C moves (0.583, −0.3) mm, D stays put, and U = 2.957 kN·mm.
ASKS = [
    {"find": "reactions"},
    {"find": "forces"},
    {"find": "deflection", "id": "sag", "joint": "C", "direction": "down", "working": True},
    {"find": "deflection", "id": "lift", "joint": "C", "direction": "up"},
    {"find": "separation", "id": "gap", "joints": ["C", "D"]},
    {"find": "rotation", "id": "turn", "member": "CD", "working": True},
    {"find": "energy", "id": "U"},
]
TASK = with_asks("steel-square", *ASKS)


@pytest.mark.parametrize(
    ("id", "text", "verdict"),
    [
        ("force:CD", "3.372 kip C", "correct"),
        ("force:CD", "+15 C", "review"),
        ("force:CD", "15 down", "review"),
        ("force:AC", "7.07 C", "wrong"),
        ("force:AC", "-7.07 T", "review"),
        ("force:AB", "0 T", "correct"),
        ("reaction:A:x", "-5 left", "correct"),
        ("reaction:A:x", "5 →", "wrong"),
        ("reaction:A:x", "-5 right", "review"),
        ("reaction:A:x", "5 down", "review"),
        ("reaction:A:y", "5000 N ↓", "correct"),
        ("reaction:D:y", "15 C", "review"),
        ("sag", "0.01181 in", "correct"),
        ("sag", "-0.3 mm down", "review"),
        ("sag", "0.3 left", "review"),
        ("lift", "0.3 down", "correct"),
        ("lift", "-0.3 down", "correct"),
        ("lift", "0.3", "wrong"),
        ("sag:virtual:CD", "1 C", "correct"),
        ("sag:virtual:CD", "-1 kN", "correct"),
        ("sag:virtual:CD", "-1 mm", "wrong"),
        ("turn:virtual:CD", "0.25 /m", "correct"),
        ("gap", "0.3 mm together", "correct"),
        ("gap", "0.3 mm shorter", "correct"),
        ("gap", "0.3 apart", "wrong"),
        ("turn", "1.457e-4 clockwise", "correct"),
        ("turn", "-0.1457 mrad", "correct"),
        ("turn", "0.00835° cw", "correct"),
        ("turn", "1.457e-4 anticlockwise", "wrong"),
        ("U", "2.957 J", "correct"),
        ("U", "0.002957 kN m", "correct"),
        ("U", "2.957 up", "review"),
        ("U", "  ", "blank"),
    ],
)
def test_units_and_words(id, text, verdict):
    mark = marks_of(TASK, {id: text})[id]
    assert mark.verdict == verdict
    assert said(mark)


def test_camber_may_be_called_longer_or_shorter():
    verdicts = [
        marks_of(task_of("cambered-bridge"), {"extra": f"5.65 mm {word}"})["extra"].verdict
        for word in ("longer", "shorter")
    ]
    assert verdicts == ["correct", "wrong"]


def test_a_contradiction_is_explained():
    mark = marks_of(TASK, {"force:CD": "-15 T"})["force:CD"]
    assert "tension counts as positive" in said(mark)


@pytest.mark.parametrize(
    ("setting", "other", "verdict"),
    [
        ("auto", "", "review"),
        ("auto", "0,3", "correct"),
        ("auto", "0.3", "wrong"),
        ("comma", "0.3", "correct"),
        ("point", "0,3", "wrong"),
    ],
)
def test_a_comma_is_settled_by_the_setting_and_then_by_other_answers(setting, other, verdict):
    task = task_of("steel-square", decimal_mark=setting)
    assert marks_of(task, {"force:AC": "7,071", "sag": other})["force:AC"].verdict == verdict


def test_the_mark_says_how_the_answer_was_read():
    mark = marks_of(TASK, {"force:CD": "15000 N (C)"})["force:CD"]
    assert (mark.typed, mark.read, mark.value) == ("15000 N (C)", "−15 kN", -15)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("116.6 kN·m/AE", "correct"),
        ("116.6/AE kN·m", "correct"),
        ("(116.6 kN m)/(AE) right", "correct"),
        ("116600 N-m/EA", "correct"),
        ("116.6/AE m", "correct"),
        ("116.6 N·m/AE", "wrong"),
        ("116.6 kN/AE", "wrong"),
        ("116.6 kN·m/AE left", "wrong"),
    ],
)
def test_the_number_over_ae_may_have_its_own_unit(text, verdict):
    assert marks_of(task_of("braced-square"), {"across": text})["across"].verdict == verdict


@pytest.mark.parametrize(
    ("id", "text", "verdict"),
    [
        ("force:CD", "15 compresion", "correct"),
        ("force:CD", "15 kN Druck", "correct"),
        ("force:CD", "-15 kN, so compression", "correct"),
        ("force:CD", "15 kN tension member", "wrong"),
        ("force:CD", "**-15.0** ", "correct"),
        ("force:CD", "-15.0 kN (3 s.f.)", "correct"),
        ("force:CD", "-15 (to 2dp) ✓", "correct"),
        ("force:AC", "7.071…", "correct"),
        ("force:AC", "7...8", "review"),
        ("force:AC", "7·07", "review"),
        ("force:AC", "5·1.414", "correct"),
        ("force:AB", "0 (neither)", "correct"),
        ("reaction:A:x", "5 kN west", "correct"),
        ("sag", "down by 0.3 mm", "correct"),
        ("sag", "0.3 mm vertically upwards", "wrong"),
        ("sag", "3·10⁻⁴ m", "correct"),
    ],
)
def test_remarks_and_spellings(id, text, verdict):
    assert marks_of(TASK, {id: text})[id].verdict == verdict


def test_a_near_miss_is_called_close_unless_keys_are_withheld():
    near, far = (marks_of(TASK, {"U": text})["U"] for text in ("3.05", "3.7"))
    assert (near.verdict, near.score) == ("wrong", 0)
    assert said(near).startswith("Close")
    assert said(near, withhold=True) == said(far) == "Not right."
