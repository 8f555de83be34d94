"""One web page that holds the whole class's sheets, and gives each student their own.

Each sheet is sealed with a key of its own, and that key is sealed under each of the student's
ids. So the file holds no list of ids, and shows a sheet only to someone who knows one. An id is
no password: stretching it only makes trying thousands of them slow.
"""

import base64
import hashlib
import hmac
import unicodedata
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from markupsafe import Markup

from autograder.course.issued import Issued, StoredSheet
from autograder.course.pool import Pool
from autograder.documents.answer_page import script, sheet_details, student_html, style_sheet

_ROUNDS = 20_000
_KNOWN_TO_STUDENTS = ("number", "username", "email")
_KEY, _NONCE = 16, 12  # Bytes.


class ClassPage(NamedTuple):
    data: bytes
    notes: tuple[str, ...]


class _Entry(NamedTuple):
    """A student's sheet, and their ids as on the roster, by the form in which each is looked up."""

    sheet: StoredSheet
    ids: Mapping[str, str]


def class_page(issued: Issued, pool: Pool) -> ClassPage:
    # Stretched, so that the page is no quick test of a guessed seed.
    stretched = _stretched(issued.plan.seed, issued.title.encode())
    salt, secret = stretched[:_KEY], stretched[_KEY:]
    ids = _ids(issued)
    entries = (_Entry(issued.stored(id), ids[id]) for id in issued.entrants)
    sealed = pool.map(partial(_sealed_sheet, secret, salt), entries, len(ids), "Writing the page")
    sheets: list[str] = []
    index: dict[str, list[object]] = {}
    # In order of their sealed bytes, which says nothing of the roster's.
    for number, (sheet, keys) in enumerate(sorted(sealed, key=lambda one: one[0])):
        sheets.append(sheet)
        index |= {tag: [number, key] for tag, key in keys.items()}
    data = {"salt": _text(salt), "rounds": _ROUNDS, "index": index, "sheets": sheets}
    page = student_html(
        "class_page",
        issued.wording,
        settings=issued.settings,
        data=data,
        style=Markup(style_sheet()),
        script=Markup(script("class_page")),
    )
    return ClassPage(page.encode(), tuple(_notes(issued, ids)))


def _ids(issued: Issued) -> dict[str, dict[str, str]]:
    """Letter case and leading zeros are forgiven, unless they tell two students apart."""
    own: dict[str, list[str]] = {}
    for id, entrant in issued.entrants.items():
        others = (entrant.student.identifiers.get(kind, "") for kind in _KNOWN_TO_STUDENTS)
        find = issued.roster.lookup.by_identifier
        own[id] = [id, *(text for text in others if text and find(text).student_id == id)]
    users = Counter(form for texts in own.values() for form in set(map(_forgiving, texts)))
    return {
        id: {_forgiving(t) if users[_forgiving(t)] == 1 else t: t for t in reversed(texts)}
        for id, texts in own.items()
    }


def _forgiving(id: str) -> str:
    """class_page.js does the same to what is typed."""
    plain = unicodedata.normalize("NFKC", id).strip().lower()
    return plain.lstrip("0") or plain if plain.isascii() and plain.isdecimal() else plain


def _sealed_sheet(secret: bytes, salt: bytes, entry: _Entry) -> tuple[str, dict[str, str]]:
    """The sheet, and for each id's tag the sheet's key with that id as the roster spells it."""
    sheet = replace(entry.sheet.solved(), student_name="", student_id="")
    page = student_html("class_sheet", sheet.wording, sheet=sheet, details=sheet_details(sheet))
    key = hmac.digest(secret, sheet.code.encode(), "sha256")[:_KEY]
    keys = {}
    for form, spelled in entry.ids.items():
        stretched = _stretched(form, salt)
        keys[_text(stretched[_KEY:])] = _sealed(stretched[:_KEY], key + spelled.encode())
    return _sealed(key, zlib.compress(page.encode(), 9)), keys


def _stretched(text: str, salt: bytes) -> bytes:
    return hashlib.pbkdf2_hmac("sha256", text.encode(), salt, _ROUNDS)


def _sealed(key: bytes, plain: bytes) -> str:
    """The nonce comes of the text, so the same class always gives the same file."""
    nonce = hmac.digest(key, plain, "sha256")[:_NONCE]
    return _text(nonce + AESGCM(key).encrypt(nonce, plain, None))


def _text(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _notes(issued: Issued, ids: Mapping[str, Mapping[str, str]]) -> Iterator[str]:
    if first := next(iter(ids.values()), None):
        typed = " or ".join(reversed(list(first.values())))
        yield f"A student opens their sheet by typing an id from the roster, such as {typed}."
    yield "Anyone who knows or guesses an id can see that sheet, as with paper. It holds no key."
