"""The three painters give the same picture, and the description is enough to work from."""

import io
import re
from xml.etree import ElementTree

import pypdfium2
import pytest
from PIL import Image, ImageChops, ImageFilter

from autograder.documents.figures.draw import draw
from autograder.documents.figures.painters.pdf import paint
from autograder.documents.figures.painters.png import png
from autograder.documents.figures.painters.svg import svg
from autograder.documents.pdf.canvas import Canvas
from autograder.working.views import Forces, Setup
from tests.support.odd_trusses import ODD
from tests.support.trusses import course, solved
from tests.support.views import WHOLE

SVG = "{http://www.w3.org/2000/svg}"


def setup(name):
    return Setup(solved(ODD[name]).truss)


def test_svg_is_self_contained_and_keeps_names_as_text():
    text = svg(draw(setup("names"), *WHOLE))
    root = ElementTree.fromstring(text)
    tags = {element.tag.removeprefix(SVG) for element in root.iter()}
    assert tags == {"svg", "title", "desc", "rect", "g", "path", "text"}
    assert not re.search(r"href|url\(| id=", text)
    assert {"<b>", "</svg>", "{{ x }}"} <= {element.text for element in root.iter(f"{SVG}text")}
    assert "</svg> from <b> to {{ x }}" in root.find(f"{SVG}desc").text


def test_svg_puts_every_line_inside_its_view_box_the_right_way_up():
    root = ElementTree.fromstring(svg(draw(Setup(course("cantilever").truss), *WHOLE)))
    _, _, width, height = map(float, root.get("viewBox").split())
    x, y, zoom = numbers(root.find(f"{SVG}g").get("transform"))
    lines = root.find(f"{SVG}g/{SVG}g")
    for path in lines:
        values = numbers(path.get("d"))
        assert all(0 <= x + zoom * value <= width for value in values[::2])
        assert all(0 <= y + zoom * value <= height for value in values[1::2])
    [head] = (numbers(path.get("d")) for path in lines if path.get("fill") == "#000000")
    assert head[1] > head[3], "the load points down the page"


def numbers(text):
    return [float(found) for found in re.findall(r"-?\d+\.?\d*", text)]


def test_the_description_gives_the_whole_problem():
    words = draw(setup("equilateral"), *WHOLE).description
    for fact in (
        "coordinates in m: A at (0, 0); B at (2, 2√3)",
        "CE from C to E",
        "A pin holds joint A in x and y.",
        "inclined roller holds joint E along the direction (−1, √3)",
        "The support at E moves 5 mm downward.",
        "20 kN acts at C, downward and to the left, at 70° to the horizontal.",
    ):
        assert fact in words


def test_the_description_tells_tension_from_compression():
    problem = course("braced-square")
    words = draw(Forces(problem.truss, problem.solution, ()), *WHOLE).description
    assert "CD, 15 in compression" in words and "AC, 7.071 in tension" in words


def stray(one, other):
    """How many dark pixels of one picture have no ink near them in the other."""
    dark = one.point(lambda grey: 255 * (grey < 100))
    bare = other.filter(ImageFilter.MinFilter(5)).point(lambda grey: 255 * (grey > 200))
    return ImageChops.multiply(dark, bare).histogram()[255]


@pytest.mark.parametrize("name", ["names", "equilateral"])
def test_the_png_matches_the_pdf_as_another_program_renders_it(name):
    drawing = draw(setup(name), *WHOLE)
    picture = Image.open(io.BytesIO(png(drawing, 144)))
    canvas = Canvas(picture.width / 2, picture.height / 2)
    canvas.begin_page()
    paint(drawing, canvas, 0, 0)
    canvas.end_page()
    printed = pypdfium2.PdfDocument(canvas.finished({}))[0].render(2).to_pil().convert("L")
    assert stray(picture, printed) == stray(printed, picture) == 0
    assert stray(picture.transpose(Image.Transpose.FLIP_LEFT_RIGHT), printed) > 100


def test_png_has_the_size_asked_for_and_the_same_bytes_every_time():
    drawing = draw(setup("plate"), *WHOLE)
    data = png(drawing, 100)
    assert data == png(draw(setup("plate"), *WHOLE), 100)
    size = Image.open(io.BytesIO(data)).size
    assert size == pytest.approx((drawing.width / 0.72, drawing.height / 0.72), abs=1)
