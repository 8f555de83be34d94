"""The manual's commands, files and programs run as shown, and its links lead somewhere."""

import re
import runpy
import shlex
import tomllib
from pathlib import Path

import pytest

from tests.support.commands import done

ROOT = Path(__file__).parent.parent
MANUAL = sorted((ROOT / "docs").glob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *MANUAL]


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def examples(language):
    found = [(page, i, text) for page in PAGES for i, text in enumerate(blocks(page, language))]
    assert found
    return [pytest.param(text, id=f"{page.stem}-{i}") for page, i, text in found]


def commands(page):
    lines = [line for block in blocks(page, "console") for line in block.splitlines()]
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("autograder")]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p)], ids=lambda page: page.stem)
def test_the_commands_run(page):
    shown = commands(page)
    if shown[0][0] != "new":
        done("new", "hw4")
        done(
            "generate",
            "hw4/assignment.toml",
            "--roster",
            "hw4/roster.csv",
            "--out",
            "hw4-issued",
            "--no-pdf",
        )
    # What an instructor would bring: students' answers, and the LMS's own sheet.
    write("submissions/answers.csv", "student,field,answer\ns1001,3:sag,2 mm\n")
    for name in ("export.csv", "canvas-export.csv"):
        write(name, "Student,ID,SIS User ID,SIS Login ID,Section,Homework (9)\nA,1,s1001,a,S,\n")
    for arguments in shown:
        if arguments[0] == "gradebook":
            done("grade", "hw4-issued", "submissions", "--no-pdf")
        assert done(*arguments).out


@pytest.mark.parametrize("text", examples("toml"))
def test_the_example_files_work(text):
    tables = tomllib.loads(text)
    write("example.toml", text)
    if "units" in tables:
        assert done("solve", "example.toml", "--json").json["answers"]
        return
    problem = '\n[[problem]]\nuse = "wall-bracket"\n'
    if "marking" in tables and "problem" not in tables:
        write("example.toml", text + problem)
    elif "problem" not in tables:
        write("words/sheet.toml", text)
        write("example.toml", 'wording = "words"' + problem)
    done("generate", "example.toml", "--count", 1, "--out", "issued")
    assert any(Path("issued/handouts").iterdir())


@pytest.mark.parametrize("text", examples("python"))
def test_the_programs_run(text):
    write("example.py", text)
    assert "autograder" in runpy.run_path("example.py")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
            assert anchor in slugs, f"{target}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in MANUAL if f"(docs/{page.name})" not in readme] == []


def test_the_map_has_every_package_and_only_true_paths():
    source = ROOT / "autograder"
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    paths = set(re.findall(r"`([a-z_.]+/[\w./]*)`", page))
    packages = {
        f"{p.parent.relative_to(source).as_posix()}/" for p in source.glob("*/**/__init__.py")
    }
    assert packages - paths == set()
    assert [p for p in paths if not ((source / p).exists() or (ROOT / p).exists())] == []
