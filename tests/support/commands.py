"""Running the command line: in this process, which is quick, or in one of its own."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

from autograder.cli import app


@dataclass(frozen=True)
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


def run(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        code = app.run([str(argument) for argument in arguments])
    return Ran(code, out.getvalue(), err.getvalue())


def done(*arguments):
    """A command that must succeed."""
    ran = run(*arguments)
    assert ran.code == 0, ran.err
    return ran


def refused(*arguments):
    """The message of a command that must be refused."""
    ran = run(*arguments)
    assert (ran.code, ran.out) == (2, ""), ran
    return ran.err


def start(*arguments, env=None, **options):
    """A real process, with its output piped."""
    line = [sys.executable, "-m", "autograder", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(line, env=os.environ | (env or {}), **pipes | options)


def run_apart(*arguments, encoding="utf-8", env=None, **options):
    process = start(*arguments, env={"PYTHONIOENCODING": encoding} | (env or {}), **options)
    out, err = process.communicate()
    return Ran(process.returncode, (out or b"").decode(encoding), err.decode(encoding))
