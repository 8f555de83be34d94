"""Opening the SQLite file, and putting each way that it can fail into words."""

import os
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from autograder.base.errors import InputError
from autograder.base.files import READ_ONLY, replacing
from autograder.course.record import schema

_PATIENCE = 60  # Seconds to wait for another command's transaction.
_NOT_WRITABLE = (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM)


class OlderFormatCopy(sqlite3.Connection):
    """A record of an older format, read into memory and upgraded there. It takes no writes."""


@contextmanager
def connected(
    path: Path, *, new: bool = False, quick: bool = False
) -> Iterator[sqlite3.Connection]:
    """A checked record of the current format. Faults inside come out as InputError."""
    try:
        with _opened(path) as database:
            if new:
                database.execute(f"PRAGMA application_id = {schema.APPLICATION_ID}")
                _migrate(database)
            with decoding(path):
                _check_format(database, path)
                if not quick or _is_older(database):
                    _check_pages(database, path)
            if not _is_older(database):
                yield database
                return
            with closing(OlderFormatCopy(":memory:", isolation_level=None)) as copy:
                database.backup(copy)
                _migrate(copy)
                copy.execute("PRAGMA query_only = ON")
                yield copy
    except sqlite3.Error as error:
        raise _explained(error, path, new) from None


def upgrade(path: Path) -> bool:
    """Bring the file to the current format, and keep the old one beside it. False if read-only."""
    try:
        # Closing any handle on a file frees its locks, so this one outlasts the transaction.
        with path.open("rb") as old, _opened(path) as database, transaction(database):
            # Asked again, as another command may have done it while this one waited.
            if _is_older(database):
                version = _version(database)
                database.execute(f"PRAGMA user_version = {version}")  # Fails if it is read-only.
                _keep_copy(old.read(), path.with_stem(f"{path.stem}-format-{version}"))
                _migrate(database)
    except sqlite3.Error as error:
        if _code(error) in _NOT_WRITABLE:
            return False
        raise _explained(error, path, new=False) from None
    return True


def _opened(path: Path) -> closing[sqlite3.Connection]:
    # A write-protected file opens for reading by itself; mode=ro could not undo a killed write.
    return closing(sqlite3.connect(path, timeout=_PATIENCE, isolation_level=None))


def _keep_copy(content: bytes, path: Path) -> None:
    """An earlier copy that differs is kept too, as when an old record has been put back."""
    while path.is_file() and path.read_bytes() != content:
        path = path.with_stem(f"{path.stem}-again")
    with replacing(path) as partial, partial.open("wb") as copy:
        copy.write(content)
        copy.flush()
        os.fsync(copy.fileno())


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
def reading(database: sqlite3.Connection) -> Iterator[None]:
    """A few queries that lock the file once between them. It holds writers up, so be brief."""
    if database.in_transaction:
        yield
        return
    database.execute("BEGIN")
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
    # The quick check would miss a page left over from an earlier save, as a sync can leave one.
    if database.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
        raise damaged(path, "SQLite's own check of it fails")
    if database.execute("PRAGMA foreign_key_check").fetchall():
        raise damaged(path, "it has sheets or work of students who are gone from it")


def _is_older(database: sqlite3.Connection) -> bool:
    return _version(database) < len(schema.MIGRATIONS)


def _migrate(database: sqlite3.Connection) -> None:
    with transaction(database):
        for step in schema.MIGRATIONS[_version(database) :]:
            for statement in step:
                database.execute(statement)
        database.execute(f"PRAGMA user_version = {len(schema.MIGRATIONS)}")


def _code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _explained(error: sqlite3.Error, path: Path, new: bool) -> InputError:
    code = _code(error)
    what = f"the record in {path.parent}" if new else path
    if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
        return InputError(
            f"{what} cannot be written: the disk is full, or has been unplugged. Nothing recorded "
            "before is lost. Free some space, then run the same command again."
        )
    if code in _NOT_WRITABLE:
        return InputError(f"{what} cannot be written: it or {READ_ONLY}")
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return InputError(
            f"{what} is locked by another command or program. "
            "Let that finish or close it, then run the same command again."
        )
    return damaged(path, str(error)[:80])
