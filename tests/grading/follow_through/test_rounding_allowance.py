"""Rounding in a student's earlier answer excuses only a little in the answers that follow."""

import pytest

import autograder

# Moments about A give B 2002 kN upward, so A has the small difference, 2000 − 2002 = −2 kN.
TRIANGLE = {
    "units": {"length": "m", "force": "kN"},
    "joints": {"A": [0, 0], "B": [8, 0], "C": [4, 3]},
    "supports": {"A": "pin", "B": "roller"},
    "members": {"AB": {}, "AC": {}, "BC": {}},
    "loads": {"C": [2672, -2000]},
    "ask": [{"find": "reactions"}],
}


@pytest.mark.parametrize(
    ("typed", "verdict"), [(-30, "carried"), (-31.2, "carried"), (-32.5, "wrong"), (-34, "wrong")]
)
def test_an_answer_far_from_what_the_slip_gives_is_not_carried(typed, verdict):
    # 2.03e3 leads to −30. It may stand for up to 2035, but rounding may excuse only 5% of 30.
    answers = {"reaction:A:x": -2672, "reaction:B:y": "2.03e3", "reaction:A:y": typed}
    marks = autograder.build(TRIANGLE).solve().mark(answers)
    mark = marks["reaction:A:y"]
    assert (mark.score == mark.out_of) == (verdict == "carried")
