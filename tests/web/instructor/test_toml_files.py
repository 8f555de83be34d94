"""A file that the app edits keeps its author's comments and layout."""

import tomllib

import pytest

from autograder.base.resources import BANK, TEMPLATES
from autograder.web.instructor.toml_files import open_toml, rewritten, tables_of

STARTER = (TEMPLATES / "starter" / "assignment.toml").read_text(encoding="utf-8")


def test_one_edit_changes_one_line_of_any_shipped_file():
    for path in [*BANK.glob("*.toml"), *(TEMPLATES / "starter").glob("*.toml")]:
        text = path.read_text(encoding="utf-8")
        after = rewritten(text, tables_of(text) | {"title": 'A "new" title'})
        pairs = zip(text.splitlines(), after.splitlines(), strict=True)
        assert [new for old, new in pairs if old != new] == ['title = "A \\"new\\" title"'], path


def test_a_problem_that_moves_takes_its_comments_along():
    tables = tables_of(STARTER)
    tables["problem"].reverse()
    text = rewritten(STARTER, tables)
    assert tomllib.loads(text)["problem"] == tomllib.loads(STARTER)["problem"][::-1]
    assert '# Your own truss: a path from this file.\n[[problem]]\nuse = "my-truss.toml"' in text
    assert sorted(text.split()) == sorted(STARTER.split())


@pytest.mark.parametrize(
    "text",
    [
        'problem = [{ use = "a" }, { use = "b" }]\nmarking.tolerance = "1%"\n',
        '[[problem]]\nuse = "a"\n[problem.marking]\nnear = "5%"\n[marking]\n[[problem]]\nuse = "b"',
        '[marking.mistakes]\nsign = 0.5\n[problem]\nuse = "a"',
    ],
)
def test_other_layouts_come_out_as_the_tables_that_were_asked_for(text):
    tables = tables_of(text)
    problems = tables["problem"] if isinstance(tables["problem"], list) else [tables["problem"]]
    tables |= {"course": "CE 201", "problem": [*problems[::-1], {"use": "c", "points": 2.5}]}
    tables["marking"]["near"] = "3%"
    assert tomllib.loads(rewritten(text, tables)) == tables


def test_a_file_from_notepad_keeps_its_line_ends(tmp_path):
    path = tmp_path / "assignment.toml"
    path.write_bytes('title = "Träger"\r\ncourse = "A"\r\n'.encode("utf-8-sig"))
    file = open_toml(path)
    file.save(rewritten(file.text, file.tables() | {"course": "B"}), file.stamp)
    assert path.read_bytes() == 'title = "Träger"\r\ncourse = "B"\r\n'.encode()


@pytest.mark.filterwarnings("ignore:.*UTF-8")
def test_text_in_an_encoding_that_was_only_guessed_keeps_its_bytes(tmp_path):
    path, title = tmp_path / "assignment.toml", 'title = "숙제 사"\n'.encode("cp949")
    path.write_bytes(title)
    file = open_toml(path)
    file.save(rewritten(file.text, file.tables() | {"course": "B"}), file.stamp)
    assert path.read_bytes() == title + b'course = "B"\n'


def test_a_line_pasted_from_a_web_page_can_be_edited():
    assert tomllib.loads(rewritten('title\u00a0= "A"\n', {"title": "B"})) == {"title": "B"}
