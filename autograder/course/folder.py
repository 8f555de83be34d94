"""The issued folder: finding its record, and letting one command at a time write to it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from autograder.base.errors import InputError, listed
from autograder.base.files import READ_ONLY, sweep, why
from autograder.course.pool import Progress

if TYPE_CHECKING:
    from filelock import BaseFileLock

RECORD, GRADES, REPORT = "record.sqlite", "grades.csv", "report.html"
FILES, HANDED_IN = "files.csv", "handed-in"
_LOCK = ".lock"
PATIENCE = 30  # Seconds: enough for a class of usual size to be marked.


def record_in(folder: Path) -> Path:
    if (folder / RECORD).is_file():
        return folder / RECORD
    if folder.is_dir():
        cause = f"it has no {RECORD}, so it is not an issued folder"
    else:
        cause = "this is a file, not a folder" if folder.exists() else "there is no such folder"
    mend = "Give the folder that the sheets were issued into"
    raise InputError(f"{folder}: {cause}. {mend}{_likely(folder)}.")


def path_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # On Windows, the two may be on different drives.
        return file.resolve().as_posix()


def _likely(folder: Path) -> str:
    if (folder.parent / RECORD).is_file():
        return f", which is {folder.parent}"
    with suppress(OSError):
        near = [*folder.glob(f"*/{RECORD}")] or [*folder.parent.glob(f"*/{RECORD}")]
        if near:
            return f", such as {listed(sorted(str(path.parent) for path in near)[:3], 'or')}"
    return ""


@contextmanager
def locked(folder: Path, progress: Progress | None = None) -> Iterator[None]:
    """A folder made for a command that then wrote nothing in it is taken away again."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    lock = _acquired(folder, progress)
    try:
        sweep(folder)
        yield
    finally:
        lock.release()
        with suppress(OSError):
            if not (folder / RECORD).exists():
                (folder / _LOCK).unlink(missing_ok=True)
                for path in made:
                    path.rmdir()


def _acquired(folder: Path, progress: Progress | None) -> "BaseFileLock":
    """The system frees the lock when its holder ends in any way, so it is never left stale."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / _LOCK)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(timeout=0.2)
        except Timeout:
            if progress:
                wait = f"Another autograder command is using {folder}. Waiting for it to end."
                progress(wait, 0, 0)
            lock.acquire(timeout=PATIENCE)
    except Timeout:
        raise InputError(
            f"{folder} is in use by another autograder command. "
            "Wait for that one to end, then run this one again."
        ) from None
    except OSError as error:
        cause = READ_ONLY if isinstance(error, PermissionError) else why(error, folder / _LOCK)
        raise InputError(f"{folder} cannot be written: {cause}") from None
    return lock
