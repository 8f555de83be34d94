"""Finding the file that a student handed in. It is only ever shown as pictures of its pages."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import Any

from autograder.base.errors import InputError
from autograder.course.submissions.files import Walk
from autograder.web.instructor.state import workspace

KEPT_IN = "submissions"
_PICTURED = (".pdf", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".tif", ".tiff", ".bmp")
_PAINTER = Path(__file__).with_name("page_pictures.py")
_PATIENCE = 30  # Seconds.


def can_picture(source: str, folder: Path) -> bool:
    return source.lower().endswith(_PICTURED) and _located(source, folder) is not None


def pictures_of(source: str, folder: Path, field: str) -> dict[str, Any]:
    """Its pages, and where the field's box is. A file that hangs or crashes harms only a child."""
    command = [sys.executable, "-P", str(_PAINTER), field]
    try:
        done = subprocess.run(
            command, input=_data(source, folder), capture_output=True, timeout=_PATIENCE, check=True
        )
    except (subprocess.SubprocessError, ValueError):
        raise InputError(
            "this file cannot be shown: it is damaged, or locked with a password. "
            "Look at it in your LMS, or ask the student for it again."
        ) from None
    return dict(json.loads(done.stdout))


def _data(source: str, folder: Path) -> bytes:
    if located := _located(source, folder):
        path, within = located
        for found in Walk(path):
            if found.source == f"{path}{within}":
                return found.data
    raise InputError(f"{source} is no longer there. Drop the submissions in again to see it.")


def _located(source: str, folder: Path) -> tuple[Path, str] | None:
    """The file on disk, and the rest of the source if that file is a zip."""
    ends = [found.end() for found in re.finditer(r"(?i)\.zip(?=/)", source)]
    for end in (*ends, len(source)):
        for written, start in _places(source[:end], folder):
            with suppress(InputError, OSError):
                if (path := workspace().path(written, start)).is_file():
                    return path, source[end:]
    return None


def _places(written: str, folder: Path) -> Iterator[tuple[str, Path]]:
    """A command was run from who knows where, and a folder may have been moved since."""
    parts = PureWindowsPath(written).parts
    if KEPT_IN in parts[:-1]:
        last = len(parts) - 1 - parts[::-1].index(KEPT_IN)
        yield "/".join(parts[last:]), folder
    for start in (workspace().root, folder.parent, folder):
        yield written, start
