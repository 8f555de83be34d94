import io
from contextlib import redirect_stdout

from autograder.cli.output import command, finish


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_narrow_terminal_gets_whole_words_and_a_command_in_one_line(monkeypatch):
    monkeypatch.setenv("COLUMNS", "31")
    line = command("grade", "a long folder name", "submissions.zip")
    with redirect_stdout(Terminal()) as screen:
        finish(["  hw4-issued/report.html: how the class did"], [("Mark:", line)])
    made = ["  hw4-issued/report.html: how", "      the class did"]
    assert screen.getvalue().splitlines() == [*made, "", "Next:", "  Mark:", f"    {line}"]
