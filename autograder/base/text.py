"""Reading a user's file as bytes, text or TOML, however it was saved."""

import codecs
import re
import tomllib
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from functools import cache
from pathlib import Path
from typing import Any

from autograder.base.code_pages import as_patched_utf8, likeliest_code_page
from autograder.base.errors import InputError, at, nearest
from autograder.base.limits import LARGEST_FILE, LARGEST_TOML, no_larger
from autograder.base.toml_slips import explain_slip

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"%PDF": "a PDF",
    b"PK\x03\x04": "a zip or an Office document",
    b"{\\rtf": "rich text (RTF)",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_SAVE_AS_TEXT = "Save it as plain text in UTF-8."
# Files name other files, so a guess can be made far below the code that talks to the user.
_TELL = ContextVar[Callable[[str], object]]("tell", default=warnings.warn)


@dataclass(frozen=True)
class Decoded:
    """Text and its encoding. `marked` means a byte-order mark; `guessed`, an unproved encoding."""

    text: str
    encoding: str
    marked: bool = False
    guessed: bool = False


def read_bytes(path: Path, limit: int = LARGEST_FILE) -> bytes:
    with at(path):
        if path.is_dir():
            raise InputError("this is a folder. Give the name of a file in it.")
        try:
            no_larger(path.stat().st_size, limit)
            with path.open("rb") as file:
                # A pipe has no size to check beforehand.
                data = file.read() if path.is_file() else file.read(limit + 1)
        except OSError as error:
            raise InputError(why_unopened(path, error)) from None
        no_larger(len(data), limit)
        return data


def why_unopened(path: Path, error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "it cannot be opened. Close it in other programs, and check that you may read it."
    if not isinstance(error, FileNotFoundError | NotADirectoryError):
        return f"it cannot be read ({error.strerror or error}). Copy it elsewhere and try the copy."
    try:
        close = nearest(path.name, (other.name for other in path.parent.iterdir()))
    except OSError:
        return f'there is no such file, and no folder "{path.parent}". Check the path.'
    mend = f'Did you mean "{close}"?' if close else "Check the name and the folder."
    return f"there is no such file. {mend}"


def decode(data: bytes, prose: bool = False) -> Decoded:
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"this is {kind}, not plain text. {_SAVE_AS_TEXT}")
    decoded = _as_marked(data) or _as_unmarked(data, prose)
    if "\0\0" in decoded.text or decoded.text.count("\0") > 1 + len(decoded.text) // 200:
        raise InputError(f"this is not a text file, or it is damaged. {_SAVE_AS_TEXT}")
    # A lone zero byte in one student's answer must not stop the whole class's file.
    return replace(decoded, text=decoded.text.replace("\0", "\ufffd"))


def _as_marked(data: bytes) -> Decoded | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return Decoded(_strictly(data, encoding), encoding, marked=True)
    return None


def _as_unmarked(data: bytes, prose: bool) -> Decoded:
    # In UTF-16, every other byte of digits and separators is zero.
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8 + 4 * min(even, odd):
        encoding = "utf-16-le" if odd > even else "utf-16-be"
        return Decoded(_strictly(data, encoding), encoding)
    try:
        return Decoded(_without_marks(data.decode("utf-8")), "utf-8")
    except UnicodeDecodeError:
        if mended := as_patched_utf8(data):
            return Decoded(_without_marks(mended), "utf-8", guessed=True)
        page = likeliest_code_page(data, prose)
        return Decoded(_strictly(data, page), page, guessed=True)


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return _without_marks(data.decode(encoding))
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"line {line} is cut short, or is in another encoding than the rest ({encoding}). "
            + _SAVE_AS_TEXT
        ) from None


def _without_marks(text: str) -> str:
    """Files joined end to end have byte-order marks inside, and DOS ends a file with Ctrl-Z."""
    return text.replace("\ufeff", "").rstrip("\x1a\0")


def guess_noted(source: str, decoded: Decoded, save_as: str) -> str:
    """The warning that goes with a guessed encoding, which shows a word to check."""
    found = decoded.guessed and re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", decoded.text)
    if not found:
        return ""
    return (
        f"{source} does not say how it is encoded, so it was read as {decoded.encoding}. "
        f'If "{found[0]}" looks wrong, save it as {save_as} and run this again.'
    )


@contextmanager
def telling_guesses(tell: Callable[[str], object]) -> Iterator[None]:
    """Inside, each TOML file's guessed encoding is told once to `tell`, and is not a warning."""
    token = _TELL.set(cache(tell))
    try:
        yield
    finally:
        _TELL.reset(token)


def read_toml(path: Path) -> dict[str, Any]:
    data = read_bytes(path, LARGEST_TOML)
    with at(path):
        return parse_toml(toml_text(data, str(path)))


def toml_text(data: bytes, source: str = "the file") -> str:
    decoded = decode(data, prose=True)
    if note := guess_noted(source, decoded, "UTF-8"):
        _TELL.get()(note)
    text = decoded.text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Pasted from a chat or a web page, it may have the fence of a code block round it.
    fenced = re.fullmatch(r"\s*```\w*(\n.*\n)```\s*", text, re.DOTALL)
    return fenced[1] if fenced else text


def parse_toml(text: str) -> dict[str, Any]:
    """Decimals come back as Decimal, so that 0.1 means exactly 1/10."""
    try:
        return _parsed(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(explain_slip(text, str(error))) from None
    except RecursionError:
        raise InputError("its brackets are nested too deeply. Take some out.") from None
    except (ValueError, InvalidOperation):
        raise InputError("it holds a number too long to read. Shorten it.") from None


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError:
        return tomllib.loads(plain_spaces(text), parse_float=Decimal)


def plain_spaces(text: str) -> str:
    """Text pasted from a web page or an email has spaces that only look ordinary."""
    return text.translate({0xA0: " ", 0x202F: " ", 0x2009: " ", 0x3000: " ", 0x200B: None})
