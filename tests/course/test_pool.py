import os

import pytest

from autograder.base.errors import InputError
from autograder.course.pool import Pool
from autograder.course.settings import read_points


def test_a_small_job_starts_no_processes():
    seen = []
    with Pool(None, lambda *told: seen.append(told)) as pool:
        # A lambda cannot be sent to another process.
        assert list(pool.map(lambda n: n * n, range(5), 5, "Squaring")) == [0, 1, 4, 9, 16]
    assert seen == [("Squaring", done, 5) for done in range(6)]


def test_workers_keep_the_order_take_few_jobs_ahead_and_pass_errors_back():
    taken = []
    jobs = (taken.append(n) or -n for n in range(5000))
    with Pool(2) as pool:
        outcomes = pool.map(abs, jobs, 5000, "")
        assert next(outcomes) == 0
        assert len(taken) < 200
        assert list(outcomes) == list(range(1, 5000))
        with pytest.raises(InputError, match="not a number of points"):
            list(pool.map(read_points, ["1", "x"], 2, ""))
        with pytest.raises(InputError, match="a single process"):
            list(pool.map(os._exit, [1, 1], 2, ""))
