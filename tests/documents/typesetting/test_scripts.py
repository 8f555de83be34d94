from autograder.documents.typesetting import fonts
from autograder.documents.typesetting.scripts import cleaned, shaped, stretches, unprintable


def texts(text):
    return [stretch.text for stretch in stretches(text, "regular")]


def test_invisible_characters_go_and_accents_are_composed():
    assert cleaned("a\x00\x1b\u202eb\nc\td\ud800 e\u0301") == "ab c d é"


def test_a_word_keeps_to_one_face():
    [stretch] = stretches("Nguyễn", "regular")
    assert stretch.font != fonts.REGULAR


def test_arabic_letters_are_joined_and_run_from_the_right():
    [(text, font)] = stretches("محمد", "regular")
    placed, _ = shaped(text, font)
    assert "".join(part.text for part in placed) == "محمد"[::-1]
    alone = {fonts.face(font).glyph(letter).id for letter in text}
    assert not alone & {part.glyph.id for part in placed}


def test_the_devanagari_short_i_is_drawn_before_its_consonant():
    [(text, font)] = stretches("कि", "regular")
    placed, _ = shaped(text, font)
    assert placed[-1].glyph.id == fonts.face(font).glyph("क").id


def test_a_number_after_a_right_to_left_word_stands_to_its_left():
    assert [text.strip() for text in texts("שרה 12.5 ok")] == ["12.5", "שרה", "ok"]


def test_what_no_font_has_is_spelled_out():
    assert unprintable("Ada \ue000\U000e0200") == "\ue000\U000e0200"
    assert texts("a\ue000") == ["a[U+E000]"]
