import errno
from pathlib import Path

import pytest

from autograder.base.errors import InputError
from autograder.base.files import sweep, write_new, write_whole


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (OSError(errno.ENOSPC, "No space"), "disk is full"),
        (PermissionError(errno.EACCES, "Denied"), "open in Excel"),
        (OSError(errno.EROFS, "Read-only"), "folder is read-only"),
    ],
)
def test_a_failed_write_keeps_the_old_file_and_says_why(tmp_path, monkeypatch, error, words):
    def fail(*_):
        raise error

    path = tmp_path / "grades.csv"
    write_whole(path, b"old")
    monkeypatch.setattr(Path, "replace", fail)
    with pytest.raises(InputError, match=rf"grades\.csv cannot be written: .*{words}"):
        write_whole(path, b"new")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [
        ("grades.csv", b"old")
    ]


def test_a_file_or_folder_in_the_way_is_named(tmp_path):
    write_whole(tmp_path / "a" / "b", b"")
    with pytest.raises(InputError, match="a folder has that name"):
        write_whole(tmp_path / "a", b"")
    with pytest.raises(InputError, match="a file is in the place"):
        write_whole(tmp_path / "a" / "b" / "c", b"")


def test_new_files_never_replace_edited_ones(tmp_path):
    write_whole(tmp_path / "b", b"edited")
    with pytest.raises(InputError, match="already there"):
        write_new({tmp_path / "a": b"", tmp_path / "b": b""}, "")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"edited"]


def test_sweeping_takes_only_scratch_files(tmp_path):
    for name in (".record.sqlite.7.partial-journal", "handouts/.a.pdf.7.partial", "mine.partial"):
        write_whole(tmp_path / name, b"")
    sweep(tmp_path)
    assert [path.name for path in tmp_path.rglob("*.*")] == ["mine.partial"]
