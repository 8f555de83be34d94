"""Writing a file whole or not at all, and saying why a write failed."""

import errno
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import get_native_id

from autograder.base.errors import InputError

READ_ONLY = "the folder is read-only. Allow writing to it, or work on a copy somewhere else."
_PARTIAL = ".partial"
_FULL = (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC))


def write_whole(path: Path, content: bytes) -> None:
    with replacing(path) as partial:
        partial.write_bytes(content)


def write_new(files: Mapping[Path, bytes], mend: str) -> None:
    """Files for the user to edit. If one is there and differs, none is written."""
    for path, content in files.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == content):
            raise InputError(f"{path} is already there, and was left as it is. {mend}")
    for path, content in files.items():
        write_whole(path, content)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch name to write to, which becomes `path` only if all goes well."""
    # The name is short, because the final one may already be as long as the system allows.
    partial = path.parent / f".{path.name[:40]}.{os.getpid()}-{get_native_id()}{_PARTIAL}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        partial.replace(path)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {why(error, path)}") from None
    finally:
        with suppress(OSError):
            partial.unlink()


def remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be removed: {why(error, path)}") from None


def sweep(folder: Path) -> None:
    """Remove the scratch files of a command that was killed. Hold the folder's lock first."""
    for pattern in (f".*{_PARTIAL}*", f"*/.*{_PARTIAL}"):
        for partial in folder.glob(pattern):
            with suppress(OSError):
                partial.unlink()


def why(error: OSError, path: Path) -> str:
    """The cause of a failed write, and its mend."""
    if error.errno in _FULL:
        return "the disk is full. Free some space, then run the same command again."
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "a file is in the place of one of its folders. Move it, or choose another folder."
    if error.errno == errno.ENAMETOOLONG:
        return "the name is too long. Choose a shorter one."
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises where permission is denied.
        return "a folder has that name. Move it, or choose another name."
    replaceable = os.path.exists(path) and os.access(path.parent, os.W_OK)  # noqa: PTH110
    if isinstance(error, PermissionError) and replaceable:
        return (
            "it is locked or read-only, most likely because it is open in Excel or a PDF viewer. "
            "Close it, then run the same command again."
        )
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return READ_ONLY
    return f"{error.strerror or error}. Check the drive, then run the same command again."
