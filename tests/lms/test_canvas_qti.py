"""The zip is opened again, starting from its manifest as Canvas does."""

import io
import re
import zipfile
from decimal import Decimal
from xml.etree import ElementTree

import pytest
from PIL import Image

from autograder.lms.canvas_qti import canvas_qti
from tests.support.quizzes import FORCES, MARKUP, SAG, bracket, sheet_of, with_markup


def unpacked(export):
    """The quiz, and every file that the manifest lists."""
    with zipfile.ZipFile(io.BytesIO(export.data)) as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        files = {f.get("href"): archive.read(f.get("href")) for f in manifest.findall(".//{*}file")}
        assert set(archive.namelist()) == {"imsmanifest.xml", *files}
    quiz = manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']/{*}file").get("href")
    return ElementTree.fromstring(files[quiz]), files


def items(element):
    return element.findall(".//{*}item")


def answer(item):
    """The key and the margin, checked for what Canvas needs of them."""
    [condition] = item.findall(".//{*}respcondition")
    texts = [condition.findtext(f".//{{*}}{tag}") for tag in ("varequal", "vargte", "varlte")]
    assert all(re.fullmatch(r"-?\d+\.\d{1,4}", text) for text in texts)
    key, low, high = map(Decimal, texts)
    assert key - low == high - key > 0
    return float(key), float(high - key)


def text(item):
    return item.findtext(".//{*}mattext")


@pytest.fixture(scope="module")
def sheets():
    return [sheet_of(bracket(p), bracket(3 * p, FORCES), points=4) for p in (9, 21, 9)]


def test_a_pick_one_group_for_each_problem_with_every_key_and_tolerance(sheets):
    export = canvas_qti(sheets)
    quiz, _ = unpacked(export)
    sag, forces = quiz.findall(".//{*}section/{*}section")
    for group, keys in ((sag, [41, 41 * 21 / 9]), (forces, [45, 105])):
        assert group.findtext(".//{*}selection_number") == "1"
        assert group.findtext(".//{*}points_per_item") == "4"
        for item, true in zip(items(group), keys, strict=True):
            key, margin = answer(item)
            assert (key, margin) == pytest.approx((true, true / 100), abs=2e-4)
            assert key - margin <= true * 0.99 + 1e-9
            assert key + margin >= true * 1.01 - 1e-9
    assert len({item.get("ident") for item in items(quiz)}) == 4
    assert "BC, in kN" in text(items(forces)[0])
    assert "only sag is marked" in " ".join(export.notes)
    assert "follow-through" in " ".join(export.notes)
    assert canvas_qti(sheets).data == export.data


def test_each_question_has_its_own_png_with_a_description(sheets):
    quiz, files = unpacked(canvas_qti(sheets))
    pattern = r'<img src="%24IMS-CC-FILEBASE%24/([^"]+)" alt="[^"]'
    shown = [name for item in items(quiz) for name in re.findall(pattern, text(item))]
    assert len(set(shown)) == 4
    assert all(Image.open(io.BytesIO(files[name])).format == "PNG" for name in shown)
    assert not any(re.search("<math|<svg|<style|base64", text(item)) for item in items(quiz))


def test_a_small_answer_is_asked_in_a_unit_that_survives_four_decimals():
    [item] = items(unpacked(canvas_qti([sheet_of(bracket("0.009", SAG, unit="m"))]))[0])
    assert "× 10⁻⁶ m" in text(item)
    assert answer(item) == pytest.approx((41, 0.41))


def test_a_zero_has_an_absolute_margin():
    asks = FORCES + 'members = ["AB"]'
    problem = bracket(12, "AB = { k = 1 }\n" + asks)
    [item] = items(unpacked(canvas_qti([sheet_of(problem)]))[0])
    assert answer(item) == (0, 0.02)


def test_a_symbolic_answer_is_asked_as_its_coefficient():
    export = canvas_qti([sheet_of("cantilever")])
    [item] = items(unpacked(export)[0])
    assert answer(item)[0] == pytest.approx(7 + 4 * 2**0.5, abs=1e-4)
    assert "× PL/(AE)" in text(item)
    assert "symbolic" in " ".join(export.notes)


def test_users_text_stays_text_and_another_quiz_gets_another_identifier(sheets):
    quiz, _ = unpacked(canvas_qti([sheet_of(with_markup(bracket(9)), title=MARKUP)]))
    assert quiz[0].get("title").startswith(MARKUP[:-1])
    assert "&lt;b&gt;a/b" in text(items(quiz)[0])
    assert quiz[0].get("ident") != unpacked(canvas_qti(sheets))[0][0].get("ident")
