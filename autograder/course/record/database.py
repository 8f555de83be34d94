"""Opening the SQLite file, and putting each way that it can fail into words."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from autograder.base.errors import InputError
from autograder.base.files import READ_ONLY
from autograder.course.record import schema

_PATIENCE = 60  # Seconds to wait for another command's transaction.


@contextmanager
def connected(
    path: Path, *, new: bool = False, quick: bool = False
) -> Iterator[sqlite3.Connection]:
    """A checked record of the current format. Faults inside come out as InputError."""
    try:
        # A write-protected file opens for reading by itself; mode=ro could not undo a killed write.
        with closing(sqlite3.connect(path, timeout=_PATIENCE, isolation_level=None)) as database:
            if new:
                database.execute(f"PRAGMA application_id = {schema.APPLICATION_ID}")
            else:
                with decoding(path):
                    _check_format(database, path)
                    if not quick:
                        _check_pages(database, path)
            _migrate(database)
            yield database
    except sqlite3.Error as error:
        raise _explained(error, path, new) from None


@contextmanager
def transaction(database: sqlite3.Connection) -> Iterator[None]:
    """All of the changes made inside, or none of them. One inside another is part of it."""
    if database.in_transaction:
        yield
        return
    database.execute("BEGIN IMMEDIATE")
    with database:
        yield


@contextmanager
def decoding(path: Path) -> Iterator[None]:
    """SQLite checks its pages, but not the text in them."""
    try:
        yield
    except (ValueError, LookupError, TypeError, ArithmeticError, zlib.error):
        raise damaged(path, "some of its text is garbled") from None


def damaged(path: Path, cause: str) -> InputError:
    return InputError(
        f"{path} is damaged ({cause}), so it was left untouched. "
        "Put back a copy of this file from a backup."
    )


def _version(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _check_format(database: sqlite3.Connection, path: Path) -> None:
    ours = database.execute("PRAGMA application_id").fetchone()[0] == schema.APPLICATION_ID
    if not ours or _version(database) < 1:
        raise damaged(path, "it is empty, or is not an autograder record")
    if _version(database) > len(schema.MIGRATIONS):
        raise InputError(
            f"{path} was written by a newer release: it has format version {_version(database)}, "
            f"and this release reads up to {len(schema.MIGRATIONS)}. "
            "Upgrade truss-autograder, then run the same command again."
        )


def _check_pages(database: sqlite3.Connection, path: Path) -> None:
    if database.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise damaged(path, "SQLite's own check of it fails")
    if database.execute("PRAGMA foreign_key_check").fetchall():
        raise damaged(path, "it has sheets or work of students who are gone from it")


def _migrate(database: sqlite3.Connection) -> None:
    while _version(database) < len(schema.MIGRATIONS):
        with transaction(database):
            # Asked again, as another command may have taken this step while this one waited.
            if (version := _version(database)) < len(schema.MIGRATIONS):
                for statement in schema.MIGRATIONS[version]:
                    database.execute(statement)
                database.execute(f"PRAGMA user_version = {version + 1}")


def _explained(error: sqlite3.Error, path: Path, new: bool) -> InputError:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    what = f"the record in {path.parent}" if new else path
    if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
        return InputError(
            f"{what} cannot be written: the disk is full, or has been unplugged. Nothing recorded "
            "before is lost. Free some space, then run the same command again."
        )
    if code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM):
        return InputError(f"{what} cannot be written: it or {READ_ONLY}")
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return InputError(
            f"{what} is locked by another command or program. "
            "Let that finish or close it, then run the same command again."
        )
    return damaged(path, str(error)[:80])
