"""Writing a zip that is the same, byte for byte, each time."""

import io
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from autograder.base.files import replacing
from autograder.base.text import read_bytes

Entry = tuple[str, bytes | Path]

_UNIX = 3


@dataclass(frozen=True)
class Bundle:
    entries: Iterable[Entry]
    notes: tuple[str, ...] = ()


def write_zip(path: Path, entries: Iterable[Entry]) -> None:
    """One entry is in memory at a time."""
    with replacing(path) as partial:
        _pack(partial, entries)


def zip_bytes(entries: Iterable[Entry]) -> bytes:
    buffer = io.BytesIO()
    _pack(buffer, entries)
    return buffer.getvalue()


def _pack(target: Path | io.BytesIO, entries: Iterable[Entry]) -> None:
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in entries:
            data = read_bytes(content) if isinstance(content, Path) else content
            entry = zipfile.ZipInfo(name)
            entry.create_system = _UNIX
            entry.external_attr = (0o100755 if data.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
