import csv
import io

import pytest

from autograder.course.tables.read import read_tables
from autograder.course.tables.write import csv_bytes


@pytest.mark.parametrize("text", ["=1+1", "+cmd|x", "-2+3", "@SUM(A1)", " =A1", "\t=A1", "-15 kN"])
def test_a_formula_stays_text_and_is_read_back(text):
    data = csv_bytes([["id"], [text]])
    assert list(csv.reader(io.StringIO(data.decode())))[1] == [f"'{text}"]
    assert next(read_tables(data, "x")[0].rows()).cells == (text.strip(),)


def test_numbers_stay_numbers():
    assert csv_bytes([[-1.5, "-2,5", "+3", "-1e-05", "-", None]]) == b'-1.5,"-2,5",+3,-1e-05,-,\r\n'


def test_excel_is_told_the_encoding_when_it_matters():
    assert csv_bytes([["Zoë"]]) == "Zoë\r\n".encode("utf-8-sig")
