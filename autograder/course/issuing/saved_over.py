"""Files that someone has saved over. A handout may then be the only copy of a student's work."""

from collections.abc import Iterable
from itertools import count
from pathlib import Path

from autograder.base.errors import InputError
from autograder.base.files import why
from autograder.course.issued import Issued

_FOLDER = "saved-over"


def stamp_name(issued: Issued, path: Path) -> str:
    return f"file/{path.relative_to(issued.folder).as_posix()}"


def is_as_printed(issued: Issued, path: Path) -> bool:
    """Whether this is one of the folder's own files, and nobody has saved over it."""
    size = _printed_size(issued, path)
    return size is not None and size == path.stat().st_size


def set_aside(issued: Issued, handouts: Iterable[Path]) -> tuple[str, ...]:
    """Moves those that were saved over out of the way of fresh ones, and says where each went."""
    warnings = []
    for path in handouts:
        if path.is_file() and _saved_over(path, _printed_size(issued, path)):
            place = _move(path, issued.folder / _FOLDER)
            warnings.append(
                f"{path} had been saved over, and may hold a student's answers. "
                f"It is now {place}: give that file to `grade` to mark them."
            )
    return tuple(warnings)


def _printed_size(issued: Issued, path: Path) -> int | None:
    """A file's stamp ends with its size."""
    size = issued.record.stamp_of(stamp_name(issued, path)).rpartition(" ")[2]
    return int(size) if size.isdecimal() else None


def _saved_over(path: Path, printed_size: int | None) -> bool:
    """A file that was merely cut short has no end mark, and one with no stamp is still ours."""
    try:
        return printed_size not in (None, path.stat().st_size) and b"%%EOF" in path.read_bytes()
    except OSError:
        return True


def _move(path: Path, folder: Path) -> Path:
    # A later copy keeps its name, which says whose it is, in a folder of its own.
    places = (folder / str(n) / path.name if n > 1 else folder / path.name for n in count(1))
    place = next(place for place in places if not place.exists())
    try:
        place.parent.mkdir(parents=True, exist_ok=True)
        return path.rename(place)
    except OSError as error:
        raise InputError(f"{path} cannot be moved: {why(error, path)}") from None
