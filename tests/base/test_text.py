import codecs
from decimal import Decimal

import pytest

from autograder.base.errors import InputError
from autograder.base.limits import LARGEST_TOML
from autograder.base.text import decode, read_toml

TOML = 'title = "Müller’s truss at 20 °C"\n[joints]\nA = [0.1, 2]\n'


def toml_file(tmp_path, content):
    path = tmp_path / "truss.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_toml_opens_however_notepad_saved_it(tmp_path, encoding, end):
    path = toml_file(tmp_path, TOML.replace("\n", end).encode(encoding))
    assert read_toml(path) == {
        "title": "Müller’s truss at 20 °C",
        "joints": {"A": [Decimal("0.1"), 2]},
    }


def test_pasted_no_break_spaces_are_spaces(tmp_path):
    assert read_toml(toml_file(tmp_path, "A\xa0=\xa0[1,\xa02]")) == {"A": [1, 2]}


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("cp1252", "José García"),
        ("cp1252", "Zoë O’Brien\nSøren Ålund\nFrançois Müller"),
        ("cp1252", "Émile Çelik"),
        ("cp1252", "12 µm\n3 mm²\n20 °C\n2×10\n–5 kN·m"),
        ("cp1250", "Łukasz Żółć\nMałgorzata Wiśniewska"),
        ("cp1250", "Jiří Dvořák"),
        ("cp1254", "Ayşe Yılmaz\nÇağrı Doğan"),
        ("mac_roman", "José García\nFrançois Müller"),
        ("cp850", "José García\nJürgen Müller"),
        ("cp1251", "Дарья Иванова\nЮрий Петров"),
        ("cp1253", "Ελένη Παπαδοπούλου\nΆννα Νίκου"),
        ("cp1256", "محمد علي\nفاطمة حسن"),
        ("cp932", "山田 太郎\n佐藤 花子"),
        ("gbk", "张伟\n王芳\n李秀英"),
        ("gbk", "吵纪涪践"),
        ("cp949", "김민준\n이서연"),
    ],
)
def test_legacy_code_pages_are_told_apart_and_admitted_to_be_guesses(page, text):
    decoded = decode(f"id,name\n1,{text}\n".encode(page))
    assert (decoded.text, decoded.guessed) == (f"id,name\n1,{text}\n", True)


def test_one_pasted_byte_does_not_spoil_the_rest_of_a_utf8_file():
    decoded = decode("Núñez\n".encode() + "Zoë".encode("cp1252"))
    assert (decoded.text, decoded.guessed) == ("Núñez\nZoë", True)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("title = “Bridge”", "curly quote"),
        ("E = 200 GPa", 'Write "200 GPa"'),
        ("A = 0, 0", "square brackets"),
        ("AB = { A = 1000 mm^2, E = 200 }", 'Write "1000 mm^2"'),
        ("A = pin", 'Write "pin"'),
        ("C = [0, -P]", 'Write "-P"'),
        ("alpha = 1/75000", 'Write "1/75000"'),
        ("tolerance = 1%", 'Write "1%"'),
        ("A = 2,5", "2,5 has a comma"),
        ("AB = { A = 2,5 }", "2,5 has a comma"),
        ("A = .5", "like 0.5"),
        ("C = [0, −10]", "minus"),
        ("C = (0, 4)", "square"),
        ("C = [0 4]", "commas"),
        ("title: Bridge", '"="'),
        ("working = True", "small letters"),
        ('title = "Bridge', "not closed"),
        ('use = "C:\\Users\\me.toml"', "backslash"),
        ("first = 2", "given twice"),
        ("A =", "no value"),
        ("Ä = [0, 0]", 'in quotes: "Ä"'),
        ("AB = { E = 1", "not closed"),
    ],
)
def test_a_slip_is_named_with_its_line(tmp_path, line, said):
    with pytest.raises(InputError) as error:
        read_toml(toml_file(tmp_path, f"first = 1\n{line}\nlast = 3\n"))
    assert "truss.toml: line 2: " in str(error.value)
    assert said in str(error.value)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("[a]\n[a]\n", "line 2: this table appears twice"),
        ("A = [0, 0\nB = [1, 1]\n", "bracket is not closed"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("a = " + "9" * 5000, "too long"),
        (b"{\\rtf1 title}", "rich text"),
        (b"a = 1\0\0\0\x01\x02 b = 2 and much more besides", "not a text file"),
        (codecs.BOM_UTF8 + b"a = 1\nb = '\xe9'", "line 2"),
        (b"#" * (LARGEST_TOML + 1), "the limit is 2 MB"),
    ],
    ids=range(8),
)
def test_other_faults(tmp_path, content, said):
    with pytest.raises(InputError, match=said):
        read_toml(toml_file(tmp_path, content))


def test_a_missing_file_or_a_folder(tmp_path):
    (tmp_path / "truss.toml.txt").touch()
    with pytest.raises(InputError, match=r'Did you mean "truss\.toml\.txt"'):
        read_toml(tmp_path / "truss.toml")
    with pytest.raises(InputError, match="no folder"):
        read_toml(tmp_path / "gone" / "truss.toml")
    with pytest.raises(InputError, match="is a folder"):
        read_toml(tmp_path)


def test_a_repeated_ask_needs_double_brackets(tmp_path):
    path = tmp_path / "truss.toml"
    path.write_text("[ask]\n[ask]", encoding="utf-8")
    with pytest.raises(InputError, match=r"line 2: .*\[\[ask\]\]"):
        read_toml(path)


@pytest.mark.parametrize("title", ["Treillis en équilibre", "Équilibre", "Força é", "Übung über"])
def test_a_title_saved_by_notepad_may_have_words_that_start_with_a_small_accent(tmp_path, title):
    path = toml_file(tmp_path, f'title = "{title}"'.encode("cp1252"))
    assert read_toml(path) == {"title": title}
