import tomllib

import pytest

from autograder import wording
from autograder.base.errors import InputError
from autograder.base.resources import TEMPLATES
from autograder.quantities.formula import Name
from autograder.wording import Wording, phrase, read_wording

KEY = next(iter(tomllib.loads((TEMPLATES / "working.toml").read_text(encoding="utf-8"))))


def test_maths_and_users_text_pass_through_untouched():
    wording = Wording({"a.b": "{{ who }} finds {{ what | listed }}."})
    said = phrase("a.b", who="<b>{{ 7*7 }}\ufdd00\ufdd1", what=[Name("N", "AB"), "x"])
    assert wording.inline(said) == ("<b>{{ 7*7 }}0 finds ", Name("N", "AB"), " and x.")


def test_an_instructors_folder_changes_a_line(tmp_path):
    (tmp_path / "working.toml").write_text(f'{KEY} = "Mine"', encoding="utf-8")
    assert read_wording(tmp_path).text(phrase(f"working.{KEY}")) == "Mine"


@pytest.mark.parametrize(
    ("name", "line", "message"),
    [
        ("workng.toml", 'a = "b"', 'Did you mean "working"'),
        ("working.toml", f'{KEY}x = "b"', "unknown phrase"),
        ("working.toml", f'{KEY} = "{{{{ oops"', "Check its"),
        ("notes.txt", "", "no wording file"),
    ],
)
def test_a_faulty_folder_is_explained(tmp_path, name, line, message):
    (tmp_path / name).write_text(line, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_wording(tmp_path)


def test_a_line_that_uses_an_unknown_value_lists_the_known_ones():
    with pytest.raises(InputError, match="It may use joint"):
        Wording({"a.b": "{{ jiont }}"}).text(phrase("a.b", joint="C"))


def test_a_line_with_only_blanks_is_filled_as_jinja2_would_fill_it():
    line = "{{ a }} of {{ names | listed }}, {{ b }}: \\1 100%"
    values = {"a": "{{ b }} \\g<0>", "b": 2.5, "names": ["AB", 7, "CD"]}
    assert wording._between_blanks(line)
    assert wording._filled(line, values) == wording._compiled(line).render(values)
