import pytest

from autograder.documents.model import Column, Document, Table
from autograder.documents.pdf.write import pdf
from autograder.quantities.display import decimal
from tests.support.pages import faults, page_texts, places_of, text_of


def printed(*columns):
    return pdf(Document("Title", (Table(columns, ("Caption",)),))).data


def names(count):
    return Column(("Member",), tuple((f"m{i}z",) for i in range(count)), numeric=False)


def numbers(heading, values, total=()):
    return Column((heading,), tuple((decimal(v, 9),) for v in values), "kN", total)


def test_decimal_points_are_in_line():
    data = printed(names(3), numbers("N", [-1234.5, 0.125, 7.25], (decimal(19.5),)))
    points = [left for _, left, *_ in places_of(data, ".")]
    assert len(points) == 4
    assert max(points) == pytest.approx(min(points), abs=0.02)


def test_a_long_table_repeats_its_header_and_loses_no_row():
    data = printed(names(150), numbers("Force", range(150), (decimal(11175),)))
    pages = page_texts(data)
    assert len(pages) >= 3
    assert all("Member Force (kN)" in page for page in pages)
    assert all(f"m{i}z {i} " in " ".join(pages) for i in range(150))
    assert "m149z 149 11175" in pages[-1]


def test_a_narrow_table_without_a_total_is_set_in_panels():
    data = printed(names(12), numbers("N", range(12)))
    [(_, left, bottom, *_)], [(_, later, level, *_)] = (
        places_of(data, "m0z"),
        places_of(data, "m4z"),
    )
    assert later > left and level == pytest.approx(bottom, abs=0.5)


def test_a_table_of_any_width_fits_and_keeps_its_names():
    columns = [numbers(f"c{i}x", [i + 0.123456, -1000.5]) for i in range(30)]
    data = printed(names(2), *columns)
    assert faults(data) == []
    assert all(f"{i}.123456" in text_of(data) for i in range(30))
    assert text_of(data).count("m0z") == text_of(data).count("Member") > 1


def test_long_cells_wrap():
    long = Column(("Said",), (("word " * 80,), ("x" * 400,)), numeric=False)
    data = printed(names(2), long, long)
    assert faults(data) == []
    assert (text_of(data).count("word"), text_of(data).count("x")) == (160, 800)
