"""File names made from student ids, safe on Windows, macOS and Linux."""

import hashlib
import re
import unicodedata
from collections.abc import Container

_UNSAFE = re.compile(r"[^\w.@+-]|^[.-]|\.$|\.(?=\.)")
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)
_LONGEST_BYTES = 100


def file_name(student_id: str, taken: Container[str] = ()) -> str:
    """A stem for this student's files. `taken` holds the stems in use, each casefolded.

    An ordinary id is its own stem. Any other gains a digest of itself, so that it cannot take
    the stem of a student who joins later.
    """
    stem = _UNSAFE.sub("_", unicodedata.normalize("NFKC", student_id))
    stem = stem.encode()[:_LONGEST_BYTES].decode(errors="ignore")
    if _DEVICE.match(stem):
        stem = f"_{stem}"
    if stem and stem == student_id and stem.casefold() not in taken:
        return stem
    stem = f"{stem}-{hashlib.sha256(student_id.encode()).hexdigest()[:6]}"
    while stem.casefold() in taken:
        stem += "_"
    return stem
