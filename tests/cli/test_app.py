import os
import re
import subprocess
import sys

import pytest

from autograder.cli.app import app
from tests.support.classes import Course
from tests.support.commands import done, refused, run_apart, start
from tests.support.trusses import DATA

SQUARE = DATA / "steel-square.toml"
COMMANDS = app.commands


@pytest.mark.parametrize("name", COMMANDS)
def test_each_help_has_examples_that_use_real_options(name):
    usage, _, examples = done(name, "--help").out.partition("Example")
    assert f"autograder {name}" in examples
    assert set(re.findall(r"--[\w-]+", examples)) <= set(re.findall(r"--[\w-]+", usage))
    assert not re.search(r"[<>{}]|None", usage)


def test_the_manual_lists_every_command_and_option():
    page = (DATA.parent.parent / "docs" / "commands.md").read_text(encoding="utf-8")
    sections = {part.split()[0]: part for part in page.split("\n## ")}
    for name, command in COMMANDS.items():
        options = {o for p in command.params for o in (*p.opts, *p.secondary_opts) if o[0] == "-"}
        assert options <= set(re.findall(r"--[\w-]+", sections[name])), name


def test_no_command_shows_the_help_and_a_wrong_one_is_refused():
    assert "autograder demo" in done().out
    assert re.fullmatch(r"truss-autograder \d+\.\d+\.\d+\n", done("--version").out)
    assert "grade" in refused("grad")


@pytest.mark.parametrize("arguments", [["--help"], ["solve", SQUARE]])
def test_quick_commands_import_no_heavy_library(arguments):
    ran = run_apart(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = set(re.findall(r"\| +(\w+)", ran.err))
    assert (ran.code, "click" in imported) == (0, True)
    assert not imported & {"sympy", "numpy", "reportlab", "matplotlib", "pypdf", "flask"}
    assert not re.search(r"autograder\.(grading|asks\.registry)", ran.err)


@pytest.mark.parametrize("count", ["0", "51", "three"])
def test_a_count_out_of_range_is_refused_in_plain_words(count):
    assert "give a whole number from 1 to 50." in refused("preview", "fink-roof", "--count", count)


def test_a_narrow_cp1252_console_gets_the_working():
    ran = run_apart("solve", SQUARE, encoding="cp1252", env={"COLUMNS": "44", "FORCE_COLOR": "1"})
    working = re.sub(r"\x1b\[[\d;]*m", "", ran.out.partition("Next:")[0])
    assert (ran.code, "?" in working, "sqrt(2)" in working) == (0, False, True)
    assert max(map(len, working.splitlines())) <= 44


def test_a_message_is_neither_wrapped_nor_read_as_markup(tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    path = tmp_path / "[bold] été" / "a long name with spaces"
    assert f"Error: {path}: there is no such folder" in refused("grade", path, "--json")


def test_a_folder_beside_the_one_given_is_suggested(tmp_path):
    course = Course(tmp_path).issued()
    assert f"such as {course.out}" in refused("key", tmp_path)
    assert f"which is {course.out}" in refused("key", course.out / "record.sqlite")


@pytest.mark.parametrize("more", [[], ["--json"]])
def test_a_reader_that_leaves_early_causes_no_error(more):
    process = start("solve", SQUARE, *more)
    process.stdout.close()
    with process:
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_and_stays_out_of_the_json(tmp_path):
    course = Course(tmp_path).issued()
    screen, terminal = os.openpty()
    ran = start("key", course.out, "--json", stderr=terminal, env={"TERM": "xterm"})
    out, _ = ran.communicate()
    assert b"Solving" in os.read(screen, 9999)
    assert out.decode() == done("key", course.out, "--json").out
    for end in (screen, terminal):
        os.close(end)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
def test_the_next_step_can_be_pasted_even_when_the_program_is_not_on_the_path(tmp_path):
    out = run_apart("new", "Ann's été $HOME", cwd=tmp_path, env={"PATH": ""}).out
    line = out.splitlines()[-1]
    subprocess.run(f"{line} --no-pdf", shell=True, check=True, cwd=tmp_path, capture_output=True)
    assert (tmp_path / "Ann's été $HOME" / "trial" / "record.sqlite").is_file()


def test_issuing_and_printing_do_not_load_the_marker(tmp_path):
    assignment = tmp_path / "assignment.toml"
    assignment.write_text('title = "T"\n[[problem]]\nuse = "wall-bracket"\n', encoding="utf-8")
    arguments = ("generate", assignment, "--count", 1, "--out", tmp_path / "out")
    ran = run_apart(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert (ran.code, "autograder.documents.pdf.write" in ran.err) == (0, True)
    assert not re.search(r"grading\.(mark|diagnosis)\b|course\.submissions|asks\.registry", ran.err)
    assert "working.writer" not in ran.err
