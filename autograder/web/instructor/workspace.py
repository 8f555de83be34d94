"""The folder that the app was started in: what it holds, and the rule that no path leaves it."""

import os
import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count, islice
from pathlib import Path, PureWindowsPath
from typing import IO, Any

from autograder.base.errors import InputError
from autograder.base.files import replacing
from autograder.base.text import read_toml
from autograder.course.file_names import file_name
from autograder.course.folder import HANDED_IN, RECORD

# The app may be started in a home folder, which is far too large to search whole.
_DEEPEST, _MOST_FOLDERS = 4, 3_000
_NOT_SEARCHED = {"node_modules", "__pycache__", "site-packages", "AppData", "Library"}
_WITHIN_ISSUED = {"handouts", "solutions", "feedback", HANDED_IN, "submissions"}
_OWN_MAKING = {"problem_bank", "templates", "tests"}


@dataclass
class FolderContents:
    assignments: list[Path] = field(default_factory=list)
    issued: list[Path] = field(default_factory=list)
    trusses: list[Path] = field(default_factory=list)


@dataclass(frozen=True)
class Workspace:
    """`root` is absolute, with its links followed."""

    root: Path

    def holds(self, path: Path) -> bool:
        """Links are followed first, so that one cannot lead out."""
        try:
            return path.resolve().is_relative_to(self.root)
        except (OSError, ValueError, RuntimeError):
            return False

    def path(self, written: str, start: Path | None = None) -> Path:
        """The place that a request or a file names, from the root or from `start`."""
        path = (start or self.root) / written.replace("\\", "/")
        # On Windows, merely looking up \\host\share would send the instructor's sign-in there.
        if written.replace("\\", "/").startswith("//") or not self.holds(path):
            raise InputError(
                f'"{written[:200]}" is outside the folder that the app was started in. '
                "Move it inside, or start the app in a folder that holds both."
            )
        return path.resolve()

    def inside(self, path: Path) -> Path:
        """A path that the library gave, which may yet be a link that leads out."""
        self.path(self.name(path))
        return path

    def name(self, path: Path) -> str:
        """How an address or a page names a place."""
        return path.relative_to(self.root).as_posix()

    def check_paths(self, tables: Mapping[str, Any], folder: Path) -> None:
        """An assignment, or one problem of it, may name no file outside."""
        for written in _paths_named(tables):
            self.path(written, folder)
            self.path(f"{written}.toml", folder)

    def contents(self) -> FolderContents:
        found = FolderContents()
        for folder, names in islice(self._folders(), _MOST_FOLDERS):
            if RECORD in names and self.holds(folder / RECORD):
                found.issued.append(folder)
            for path in (folder / name for name in sorted(names) if name.endswith(".toml")):
                kind = _kind_of(path) if self.holds(path) else ""
                if kind == "assignment":
                    found.assignments.append(path)
                elif kind == "truss":
                    found.trusses.append(path)
        return found

    def _folders(self) -> Iterator[tuple[Path, list[str]]]:
        for place, inner, names in os.walk(self.root):
            folder, passed_over = Path(place), set(_NOT_SEARCHED)
            if RECORD in names:
                passed_over |= _WITHIN_ISSUED
            # The README starts the app in this project's own folder, whose examples are not work.
            if "pyproject.toml" in names and "problem_bank" in inner:
                passed_over |= _OWN_MAKING
            deep = len(folder.relative_to(self.root).parts) >= _DEEPEST
            wanted = (name for name in inner if name not in passed_over and name[0] != ".")
            inner[:] = [] if deep or "pyvenv.cfg" in names else sorted(wanted)
            yield folder, names

    def keep(self, upload: IO[bytes], name: str, folder: Path) -> Path:
        """Save a dropped file. It replaces nothing and keeps its name, which may tell its owner."""
        path = self.path(safe_name(name), folder)
        if os.path.lexists(path):
            path = unused(folder / "again") / path.name
        with replacing(path) as partial, partial.open("wb") as file:
            shutil.copyfileobj(upload, file)
        return path


def safe_name(sent: str) -> str:
    """A browser's name for a file, made safe on any system. An LMS's own names pass unchanged."""
    name = PureWindowsPath(sent)
    stem = re.sub(r'[<>:"|?*\x00-\x1f]', "_", name.stem).strip(". ")[:120] or "file"
    if stem.partition(".")[0].upper() in ("CON", "PRN", "AUX", "NUL") or re.fullmatch(
        r"(?i)(COM|LPT)\d", stem
    ):
        stem = f"_{stem}"
    return stem + re.sub(r"[^.\w]", "", name.suffix)[:10]


def name_from(title: str) -> str:
    """A file's or folder's name: "Homework 4: trusses" gives homework-4-trusses."""
    return file_name("-".join(re.findall(r"\w+", title.lower()))[:40].strip("-") or "untitled", ())


def unused(path: Path) -> Path:
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(option for option in chain([path], numbered) if not os.path.lexists(option))


def _paths_named(written: object) -> Iterator[str]:
    if isinstance(written, list):
        for item in written:
            yield from [item] if isinstance(item, str) else _paths_named(item)
    elif isinstance(written, Mapping):
        for key, value in written.items():
            if key.strip().casefold() in ("use", "wording"):
                yield str(value).strip()
            elif key.strip().casefold() in ("problem", "pool"):
                yield from (name.strip() for name in _paths_named(value))


def _kind_of(path: Path) -> str:
    """A file with a slip in it is still listed, so that the slip can be shown and mended."""
    keys: set[str] = set()
    try:
        keys = {key.casefold() for key in read_toml(path)}
    except InputError:
        with suppress(OSError), path.open(encoding="utf-8", errors="replace") as file:
            keys = set(re.findall(r"(?m)^\[\[?(\w+)\]", file.read(2**16)))
    if keys & {"joints", "shape"}:
        return "truss"
    return "assignment" if "problem" in keys or keys >= {"title", "marking"} else ""
