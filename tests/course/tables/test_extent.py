import io
import struct

import pytest
import xlwt

from autograder.base.errors import InputError
from autograder.course.tables import extent
from autograder.course.tables.read import read_tables
from tests.support.files import zipped

_ODS = """<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body><office:spreadsheet>
<table:table table:name="a"><table:table-row>{0}</table:table-row>\
<table:table-row table:number-rows-repeated="9999">\
<table:table-cell table:number-columns-repeated="2999"/>{1}</table:table-row></table:table>
</office:spreadsheet></office:body></office:document-content>"""
_CELL = '<table:table-cell office:value-type="string"><text:p>id</text:p></table:table-cell>'


def ods(last_cell):
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": _ODS.format(_CELL, last_cell),
        }
    )


def xls(row, column):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("a")
    sheet.write(0, 0, "id")
    sheet.write(row, column, 5)
    book.save(file)
    return file.getvalue()


def test_a_stray_cell_in_an_ods_is_refused_but_empty_padding_is_not():
    assert read_tables(ods(""), "a.ods")[0].header == ("id",)
    with pytest.raises(InputError, match="row 10,000 and column 3,000"):
        read_tables(ods(_CELL), "a.ods")


def test_an_xls_is_held_to_the_same_limit_whatever_size_it_claims(monkeypatch):
    monkeypatch.setattr(extent, "MOST_CELLS", 1000)
    assert [row.cells for row in read_tables(xls(1, 0), "a.xls")[0].rows()] == [("5",)]
    stray, size = xls(99, 99), struct.pack("<IIHH", 0, 100, 0, 100)
    assert size in stray
    for data in (stray, stray.replace(size, struct.pack("<IIHH", 0, 1, 0, 1))):
        with pytest.raises(InputError, match="row 100 and column 100"):
            read_tables(data, "a.xls")
