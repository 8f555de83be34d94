"""The work that was dropped into the app. A copy of each drop is kept, so it can be taken back."""

import filecmp
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from werkzeug.datastructures import FileStorage

from autograder.base.errors import listed
from autograder.web.instructor.state import workspace
from autograder.web.instructor.workspace import unused

KEPT_IN = "submissions"


@dataclass(frozen=True)
class Drop:
    """The files that came together, in a folder of their own."""

    folder: Path

    @property
    def files(self) -> list[Path]:
        return sorted(path for path in self.folder.rglob("*") if path.is_file())

    @property
    def path(self) -> Path:
        """What to grade. A file on its own is read more strictly, as the command would read it."""
        files = [workspace().inside(path) for path in self.files]
        return files[0] if len(files) == 1 else self.folder

    def __str__(self) -> str:
        return listed((path.name for path in self.files), most=3)

    def is_like(self, other: "Drop") -> bool:
        mine, theirs = self.files, other.files
        return [path.name for path in mine] == [path.name for path in theirs] and all(
            filecmp.cmp(*pair, shallow=False) for pair in zip(mine, theirs, strict=True)
        )

    def set_aside(self) -> None:
        """Its number is never used again, since the record still names its files."""
        self.folder.rename(self.folder.with_suffix(".taken-back"))


def drops_in(issued: Path) -> list[Drop]:
    """Oldest first."""
    folders = (path for path in (issued / KEPT_IN).glob("drop-*") if not path.suffix)
    return [Drop(path) for path in sorted(folders, key=lambda path: (len(path.name), path.name))]


def keep_drop(issued: Path, uploads: Sequence[FileStorage]) -> Drop:
    """The same files, dropped again, are not kept twice."""
    earlier, number = drops_in(issued), len(list((issued / KEPT_IN).glob("drop-*"))) + 1
    drop = Drop(unused(issued / KEPT_IN / f"drop-{number}"))
    for upload in uploads:
        workspace().keep(upload.stream, str(upload.filename), drop.folder)
    same = next(filter(drop.is_like, earlier), None)
    if same:
        shutil.rmtree(drop.folder)
    return same or drop
