"""Sheets to print, and PDFs read back by libraries that had no part in writing them."""

import io
import re
from fractions import Fraction
from pathlib import Path

import pypdfium2 as pdfium
from fontTools.ttLib import TTFont
from pypdf import PdfReader

from autograder.documents.model import Heading, Paragraph, Table
from autograder.documents.sheet import Sheet
from autograder.documents.text_cells import flat
from autograder.grading.rules import DEFAULT_RULES
from autograder.grading.task import Task
from autograder.problems.variants.draw import draw
from autograder.problems.variants.source import load_source

CODE = "K7QM-2XPD"
_MEASURE, _FOOT, _HEAD, _OVERHANG = 510, 36, 36, 2
_UNSET_MATHS = re.compile(r"sqrt\(|\*\*|\d[eE][-+]\d|\[U\+|\ufffd|\ufdd0|None\b|\bnan\b")


def sheet_of(*problems, name="Ada Okafor", rules=DEFAULT_RULES, **changes):
    tasks = tuple(Task(n, p, Fraction(10), rules) for n, p in enumerate(problems, 1))
    given = {"title": "Homework 4", "course": "Structures 2", "due": "6 March", "code": CODE}
    return Sheet(student_id="s17", student_name=name, tasks=tasks, **(given | changes))


def variant(name, student="s17", **adjustments):
    return draw(load_source({"use": name, **adjustments}, Path()), "pages", student, 1).solved


def words_of(blocks):
    """Sentences and table rows, one a line."""
    lines = []
    for block in blocks:
        if isinstance(block, Heading | Paragraph):
            lines.append(f"{getattr(block, 'label', '')} {flat(block.text)}".strip())
        elif isinstance(block, Table):
            lines.append(" | ".join(f"{flat(c.heading)} {c.unit}".strip() for c in block.columns))
            rows = zip(*(column.cells for column in block.columns), strict=True)
            lines += (" | ".join(map(flat, row)) for row in rows)
    return "\n".join(lines).replace("\u00a0", " ")


def page_texts(data):
    pages = pdfium.PdfDocument(data)
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pages]


def text_of(data):
    return " ".join(page_texts(data))


def places_of(data, wanted):
    """The page, and the left, bottom, right and top, of each place where this text is printed."""
    found = []
    for number, page in enumerate(pdfium.PdfDocument(data)):
        text = page.get_textpage()
        search = text.search(wanted, match_case=True)
        while hit := search.get_next():
            first, last = text.get_charbox(hit[0]), text.get_charbox(hit[0] + hit[1] - 1)
            found.append((number, first[0], first[1], last[2], last[3]))
    return found


def faults(data):
    """Ink outside the margins, glyphs that the embedded fonts lack, and maths left unset."""
    return [*outside_margins(data), *missing_glyphs(data), *_UNSET_MATHS.findall(text_of(data))]


def outside_margins(data):
    for number, page in enumerate(pdfium.PdfDocument(data), 1):
        ink = page.render(may_draw_forms=False, grayscale=True).to_pil().point(lambda v: 255 - v)
        left, top, right, bottom = ink.getbbox()
        side = (page.get_width() - _MEASURE) / 2 - _OVERHANG
        if min(left, ink.width - right) < int(side) or top < _HEAD or ink.height - bottom < _FOOT:
            yield f"page {number}: ink from {left, top} to {right, bottom}"


def missing_glyphs(data):
    """A glyph is missing if it is the font's box, or has no outline and is not a space."""
    used, fonts = {}, {}
    for page in PdfReader(io.BytesIO(data)).pages:
        fonts |= page["/Resources"]["/Font"]
        for name, shown in re.findall(r"(/[\w-]+) [\d.]+ Tf|<(?!feff)(\w+)>", _content(page)):
            if name:
                own = used.setdefault(name, set())
            own.update(int(shown[i : i + 4], 16) for i in range(0, len(shown), 4))
    for name, glyphs in used.items():
        if glyphs:
            yield from (f"{name}: glyph {glyph}" for glyph in _blank(fonts[name], glyphs))


def _content(page):
    return page.get_contents().get_data().decode("latin-1")


def _blank(font, glyphs):
    program = font["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile2"].get_data()
    starts = TTFont(io.BytesIO(program))["loca"]
    meanings = font["/ToUnicode"].get_data().decode("ascii")
    for glyph in glyphs:
        drawn = glyph + 1 < len(starts) and starts[glyph + 1] > starts[glyph]
        if not glyph or not (drawn or f"<{glyph:04x}> <0020>" in meanings):
            yield glyph
