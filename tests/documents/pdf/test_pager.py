import random

import pytest

from autograder.documents.model import NewPage
from autograder.documents.pdf.pager import paginate
from autograder.documents.pdf.slices import Keep, Slice, tops

DEPTH = 700
LINE = Slice(20)


def figure(height):
    return Slice(height, floats=True)


def heights(*column):
    return [[round(part.height) for part in page] for page in paginate(column, DEPTH)]


def test_a_heading_goes_over_with_what_follows_it():
    assert heights(Slice(670), Slice(21, keep=Keep.ALWAYS), LINE) == [[670], [21, 20]]


def test_a_run_is_parted_only_to_save_a_large_gap():
    rows = [Slice(50, keep=Keep.RATHER)] * 2 + [Slice(50)]
    assert heights(Slice(640), *rows) == [[640], [50, 50, 50]]
    assert heights(Slice(590), *rows, Slice(300)) == [[590, 50, 50], [50, 300]]


def test_spaces_close_up_for_what_just_misses_but_only_as_far_as_they_must():
    [page] = paginate([Slice(490, after=20), figure(200)], DEPTH)
    assert tops(page)[1] == pytest.approx(500, abs=0.1)
    [page] = paginate([Slice(400, after=20), figure(200)], DEPTH)
    assert tops(page)[1] == pytest.approx(420)


def test_text_passes_a_figure_that_cannot_fit_but_a_heading_does_not():
    heading = Slice(15, bookmark=("Next", 2), keep=Keep.ALWAYS)
    assert heights(Slice(600), figure(200), LINE, heading, LINE) == [[600, 20], [200, 15, 20]]


def test_an_optional_break_never_costs_a_page():
    assert heights(Slice(300), NewPage(optional=True), Slice(300)) == [[300, 300]]
    assert heights(Slice(500), NewPage(optional=True), LINE, Slice(300)) == [[500], [20, 300]]
    assert heights(Slice(300), NewPage(), Slice(300)) == [[300], [300]]


def test_random_columns_never_overflow_or_lose_a_slice():
    dice = random.Random(3)
    for _ in range(200):
        column = [
            figure(dice.uniform(80, 340))
            if dice.random() < 0.1
            else Slice(dice.uniform(5, 90), (), dice.uniform(0, 18), 5, dice.choice(list(Keep)))
            for _ in range(60)
        ]
        pages = paginate(column, DEPTH)
        assert all(tops(page)[-1] + page[-1].height <= DEPTH for page in pages)
        placed = [part for page in pages for part in page]
        assert len(placed) == len(column)
        assert [s.height for s in placed if not s.floats] == [
            s.height for s in column if not s.floats
        ]


def test_a_few_last_lines_take_the_step_before_them_to_their_page():
    step = [Slice(60, keep=Keep.ALWAYS), Slice(90)]
    assert heights(Slice(540), *step, LINE) == [[540], [60, 90, 20]]
    assert heights(Slice(200), Slice(490), LINE) == [[200, 490], [20]]
    assert heights(Slice(540), *step, NewPage(), LINE) == [[540, 60, 90], [20]]
