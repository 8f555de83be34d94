import datetime
import io

import openpyxl
import pytest

from autograder.base.errors import InputError
from autograder.base.limits import MOST_ROWS
from autograder.course.tables.cells import spreadsheet_damage
from autograder.course.tables.read import read_tables
from tests.support.files import workbook, zipped

CLEAN = 'id,name\n00429,"Núñez, Zoë"\ns2,Bob\n'
ROWS = [("00429", "Núñez, Zoë"), ("s2", "Bob")]
SPELLINGS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "cp1252": CLEAN.encode("cp1252"),
    "decomposed": CLEAN.replace("ë", "e\u0308"),
    "old mac": CLEAN.replace("\n", "\r"),
    "doubled return": CLEAN.replace("\n", "\r\r\n"),
    "semicolons": "id;name\n00429;Núñez, Zoë\ns2;Bob",
    "tabs": "id\tname\n00429\tNúñez, Zoë\ns2\tBob",
    "declared": "sep=:\nid:name\n00429:Núñez, Zoë\ns2:Bob",
    "titles": "Statics, spring, 2026\nStudents\n\nid;name\n\n00429;Núñez, Zoë\n;\ns2;Bob",
    "spaces": 'id , name\n 00429 , "Núñez, Zoë" \n\xa0s2,Bob\u200b',
    "kept as text": CLEAN.replace("00429", '="00429"'),
    "padded": CLEAN.replace("\n", ",,\n"),
    "joined": CLEAN.replace("s2", "\ufeffid,name\ns2"),
    "workbook": workbook(Empty=[], Class=[["Statics"], [], ["id", "name"], *ROWS]),
}


def rows_of(data):
    (table,) = read_tables(data.encode() if isinstance(data, str) else data, "class.csv")
    return list(table.rows())


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_clean_rows(spelling):
    rows = rows_of(SPELLINGS[spelling])
    assert [row.cells for row in rows] == ROWS
    assert not any(row.shifted for row in rows)


def test_rows_keep_the_numbers_that_an_editor_shows():
    assert [row.number for row in rows_of(SPELLINGS["titles"])] == [6, 8]
    assert [row.number for row in rows_of(SPELLINGS["workbook"])] == [4, 5]


def test_only_a_guessed_code_page_is_noted():
    assert 'cp1252. If "Núñez" looks wrong' in read_tables(SPELLINGS["cp1252"], "x")[0].notes[0]
    assert read_tables(SPELLINGS["utf-16"], "x")[0].notes == ()


def test_a_workbook_s_errors_dates_and_formulas_are_not_blanks():
    cells = ["#DIV/0!", datetime.date(2026, 4, 29), datetime.time(4, 29), "=3*4", 0.1 + 0.2, 429]
    (row,) = rows_of(workbook(One=[["id", *"abcde"], cells]))
    assert row.cells == ("#DIV/0!", "2026-04-29", "04:29:00", "=3*4", "0.3", "429")


@pytest.mark.parametrize(
    "cell",
    ["#NAME?", "#N/A", "#WERT!", "####", "29-Apr", "Apr-29", "04. Mai", "4/29/2026", "4.2.26"],
)
def test_spoiled_cells(cell):
    assert spreadsheet_damage(cell)


@pytest.mark.parametrize("cell", ["3/4", "-15", "1.234.567", "4,29 mm", "5 apart", "2 m", "1e-3"])
def test_answers_are_not_taken_for_dates(cell):
    assert not spreadsheet_damage(cell)


def far_cell():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "id", "stray"
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b" \n,,\n", "empty"),
        (b'id,name\n1,"Ann\n2,Bob\n', "row 2: a quote"),
        (b'id,name\n1,"Ann\n2,"Bob\n', "row 2: a quote"),
        (b"<!DOCTYPE html><p>Log in", "web page"),
        (b"%PDF-1.4", "a PDF"),
        (zipped({"a.txt": "x"}), "not a workbook"),
        (SPELLINGS["workbook"][:900], "damaged"),
        (far_cell(), "stray cells"),
        (b"1\n" * (MOST_ROWS + 1), "the limit is 2,000,000"),
    ],
    ids=range(9),
)
def test_refusals_name_the_file_and_the_cause(data, said):
    with pytest.raises(InputError, match=f"class.csv: .*{said}"):
        rows_of(data)
