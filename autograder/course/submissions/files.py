"""Every file under the paths given, through folders and zips, without unpacking any to disk."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

from autograder.base import limits
from autograder.base.errors import InputError, at
from autograder.base.text import read_bytes, why_unopened

_JUNK = re.compile(r"__MACOSX|\.(?!\.?$).*|~\$.*|Thumbs\.db|desktop\.ini", re.IGNORECASE)
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError)
_IN_PARTS = "Download the submissions in parts."
_UTF8_NAME = 0x800
_TOO_SMALL_TO_HARM = 2**14


@dataclass(frozen=True)
class Found:
    """A file, with the names of the folders and zips that lead to it; or why it is unread.

    `time` is the one that its outermost zip gives it, and `junk` says that a system made it.
    """

    source: str
    names: tuple[str, ...]
    data: bytes = b""
    fault: str = ""
    time: str = ""
    junk: bool = False


class Walk:
    """One path's files. The limits count everything that its zips hold, at any depth."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._entries = 0
        self._unpacked = 0

    def __iter__(self) -> Iterator[Found]:
        path = self._path
        if not path.is_dir():
            yield from self._file(path, (path.absolute().parent.name, path.name))
            return
        inside = (other.relative_to(path).parts for other in path.rglob("*") if other.is_file())
        for parts in sorted(inside, key=_in_order):
            names, file = (path.absolute().name, *parts), path.joinpath(*parts)
            if _is_junk(parts):
                yield Found(str(file), names, junk=True)
                continue
            try:
                yield from self._file(file, names)
            except InputError as error:
                yield Found(str(file), names, fault=str(error).removeprefix(f"{file}: "))

    def _file(self, path: Path, names: tuple[str, ...]) -> Iterator[Found]:
        if not (path.is_file() and _is_archive(path, path.name)):
            yield Found(str(path), names, read_bytes(path))
            return
        with at(path):
            try:
                limits.no_larger(path.stat().st_size, limits.LARGEST_ZIP, _IN_PARTS)
                file = path.open("rb")
            except OSError as error:
                raise InputError(why_unopened(path, error)) from None
            with file:
                yield from self._zip(file, str(path), names, 1)

    def _zip(
        self, file: IO[bytes], source: str, names: tuple[str, ...], depth: int
    ) -> Iterator[Found]:
        try:
            archive = zipfile.ZipFile(file)
        except _DAMAGED:
            raise InputError("the zip is damaged or cut short. Download it again.") from None
        with archive:
            self._count(archive.infolist())
            entries = [(_parts(entry), entry) for entry in archive.infolist() if _is_file(entry)]
            entries = [(parts, entry) for parts, entry in entries if parts]
            if all(_is_junk(parts) for parts, _ in entries):
                raise InputError("the zip is empty. Check that it is the right one.")
            for parts, entry in sorted(entries, key=lambda pair: _in_order(pair[0])):
                place, path = "/".join([source, *parts]), (*names, *parts)
                if _is_junk(parts):
                    yield Found(place, path, junk=True)
                    continue
                time = "{:04}-{:02}-{:02} {:02}:{:02}:{:02}".format(*entry.date_time)
                try:
                    for found in self._entry(_unpacked(archive, entry), place, path, depth):
                        yield replace(found, time=time)
                except InputError as error:
                    yield Found(place, path, fault=str(error), time=time)

    def _entry(
        self, data: bytes, source: str, names: tuple[str, ...], depth: int
    ) -> Iterator[Found]:
        if not _is_archive(io.BytesIO(data), names[-1]):
            yield Found(source, names, data)
        elif depth < limits.DEEPEST_ZIP:
            yield from self._zip(io.BytesIO(data), source, names, depth + 1)
        else:
            raise InputError(
                f"zips are nested more than {limits.DEEPEST_ZIP} deep. Unpack this one."
            )

    def _count(self, entries: list[zipfile.ZipInfo]) -> None:
        count = self._entries + len(entries)
        size = self._unpacked + sum(entry.file_size for entry in entries)
        limits.at_most(count, limits.MOST_ZIP_ENTRIES, "entries in the zip", _IN_PARTS)
        with at("unpacked"):
            limits.no_larger(size, limits.LARGEST_UNPACKED, _IN_PARTS)
        self._entries, self._unpacked = count, size


def _is_archive(file: Path | IO[bytes], name: str) -> bool:
    """Workbooks and Word files are zips too, but each is one document."""
    if name.lower().endswith((".pdf", ".xlsx", ".csv")):
        return False
    try:
        with zipfile.ZipFile(file) as archive:
            return _OFFICE_PARTS.isdisjoint(archive.namelist())
    except _DAMAGED:
        return name.lower().endswith(".zip")


def _unpacked(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    limits.no_larger(entry.file_size, limits.LARGEST_FILE)
    if entry.file_size > limits.MOST_SQUEEZED * max(entry.compress_size, _TOO_SMALL_TO_HARM):
        raise InputError(
            f"it unpacks to over {limits.MOST_SQUEEZED} times its size, which is past the limit. "
            "If it is real work, unpack it and grade the folder."
        )
    if entry.flag_bits & 1:
        raise InputError("the zip is encrypted with a password. Unpack it, and grade the folder.")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the zip is packed in an unusual way. Unpack it, and grade the folder.")
    try:
        with archive.open(entry) as file:
            # Asking for a size stops an entry that holds more than it declares.
            return file.read(entry.file_size + 1)
    except _DAMAGED:
        raise InputError("this part of the zip is damaged. Download it again.") from None


def _is_file(entry: zipfile.ZipInfo) -> bool:
    return not entry.filename.endswith(("/", "\\"))


def _parts(entry: zipfile.ZipInfo) -> tuple[str, ...]:
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME:
        # macOS writes UTF-8 names without saying so.
        recoded = name.encode("cp437", "replace").decode("utf-8", "replace")
        name = name if "\ufffd" in recoded or "?" in recoded else recoded
    return tuple(part for part in re.split(r"[\\/]", name) if part)


def _is_junk(parts: tuple[str, ...]) -> bool:
    """A student's ".hw4.pdf" is hidden too, but it is work."""
    is_work = re.fullmatch(r"\.(?!_)(?:.*\.)?pdf", parts[-1], re.IGNORECASE)
    return any(map(_JUNK.fullmatch, parts[:-1] if is_work else parts))


def _in_order(parts: tuple[str, ...]) -> list[str]:
    """As a file manager sorts: hw.pdf, hw-2.pdf, hw-10.pdf. Canvas's numbers grow with time."""
    stems = [*parts[:-1], *parts[-1].rsplit(".", 1)]
    return [re.sub(r"\d+", lambda digits: digits[0].zfill(20), stem) for stem in stems]
