import os

import pytest

from autograder import cli


def test_numpy_is_held_to_one_thread_before_a_command_runs(monkeypatch):
    monkeypatch.setattr(os, "environ", {"OPENBLAS_NUM_THREADS": "8"})
    monkeypatch.setattr("autograder.cli.app.run", lambda: os.environ["OPENBLAS_NUM_THREADS"])
    with pytest.raises(SystemExit, match=r"^1$"):
        cli.main()
