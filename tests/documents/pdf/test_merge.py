import io

from pypdf import PdfReader

from autograder.documents.compose.handout import handout
from autograder.documents.pdf.merge import merged
from autograder.documents.pdf.write import pdf
from tests.support.pages import page_texts, sheet_of
from tests.support.trusses import course


def test_a_class_file_starts_each_student_on_a_fresh_sheet_and_shares_only_fonts():
    short, long = course("cantilever"), course("heated-bridge")
    problems = {"Ada": [long, long], "Łukasz": [short], "Дарья": [long], "Ben": [short]}
    parts = {name: pdf(handout(sheet_of(*own, name=name))) for name, own in problems.items()}
    assert {part.pages % 2 for part in parts.values()} == {0, 1}
    data = merged((name, part.data) for name, part in parts.items())
    reader, texts = PdfReader(io.BytesIO(data)), page_texts(data)
    assert [item.title for item in reader.outline] == list(parts)
    for item in reader.outline:
        start, part = reader.get_destination_page_number(item), parts[item.title]
        assert start % 2 == 0
        assert texts[start : start + part.pages] == page_texts(part.data)
    assert not reader.get_fields() and not any("/Annots" in page for page in reader.pages)
    assert len(data) < 0.6 * sum(len(part.data) for part in parts.values())
    assert data == merged((name, part.data) for name, part in parts.items())
