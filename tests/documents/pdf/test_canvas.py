import io
import re

from pypdf import PdfReader

from autograder.documents.pdf.canvas import Canvas


def three_pages():
    canvas = Canvas(200, 300)
    for number, title in enumerate(["Plain", "A (bracket\\", "Δοκός 桁"]):
        canvas.begin_page()
        canvas.operators.append(f"{number} w")
        canvas.bookmark(title, 100 + number)
        canvas.end_page()
    return canvas.finished({"Title": "Dvořák) >> endobj"})


def test_the_table_says_exactly_where_each_object_is():
    """Viewers mend a wrong table without a word, so it is read here by the standard's rules."""
    data = three_pages()
    table = data[int(re.search(rb"startxref\n(\d+)\n%%EOF\n$", data)[1]) :]
    size, rows = re.match(rb"xref\n0 (\d+)\n0{10} 65535 f \n((?:.{19}\n)+)trailer", table).groups()
    starts = [int(row[:10]) for row in rows.splitlines()]
    assert len(starts) == int(size) - 1 == data.count(b"\nendobj\n")
    assert b"/Size %b " % size in table
    for number, start in enumerate(starts, 1):
        assert data[start:].startswith(b"%d 0 obj\n<<" % number)


def test_pages_bookmarks_and_title_read_back():
    reader = PdfReader(io.BytesIO(three_pages()), strict=True)
    assert reader.metadata.title == "Dvořák) >> endobj"
    assert [page.get_contents().get_data() for page in reader.pages] == [
        b"0 w\n",
        b"1 w\n",
        b"2 w\n",
    ]
    marks = [(m.title, reader.get_destination_page_number(m), m.top) for m in reader.outline]
    assert marks == [("Plain", 0, 100), ("A (bracket\\", 1, 101), ("Δοκός 桁", 2, 102)]
    last = reader.root_object["/Outlines"]["/Last"]
    assert last["/Prev"]["/Prev"]["/Title"] == "Plain"
