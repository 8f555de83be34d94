import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from autograder.course.file_names import file_name


@pytest.mark.parametrize("id", ["s001", "00429", "ann.lee@example.com", "Łukasz", "a-b_c"])
def test_an_ordinary_id_is_its_own_name(id):
    assert file_name(id) == id


@given(
    st.text() | st.sampled_from(["../x", "CON", "nul.txt", "a/b", "a\\b", "..", "x.", "é" * 300])
)
def test_any_id_gives_a_name_that_every_system_takes(id):
    name = file_name(id)
    assert 0 < len(name.encode()) < 120
    assert not re.search(r'[<>:"/\\|?*\0- ]|^\.|\.$|\.\.', name)
    assert name.split(".")[0].upper() not in ("CON", "NUL")


def test_ids_that_look_alike_never_share_a_file():
    taken = set()
    ids = ["ann", "Ann", "ANN", "a/b", "a:b", "a_b", "é", "e\u0301"]
    for id in ids:
        taken.add(file_name(id, taken).casefold())
    assert len(taken) == len(ids)
    assert "a_b" in taken
