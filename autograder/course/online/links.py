"""Each student's private link, and the instructor's. Holding a link is the only proof asked for."""

import re
import secrets
from collections.abc import Iterable
from urllib.parse import urlsplit

from autograder.base.errors import InputError
from autograder.course.issued import Issued
from autograder.course.record.store import Record
from autograder.course.tables.write import csv_bytes

INSTRUCTOR = ""  # In place of a student's id.
# 128 random bits, in letters that no mail program breaks a link at.
TOKEN = re.compile("[0-9a-f]{32}")


def tokens_for(record: Record, holders: Iterable[str]) -> dict[str, str]:
    """Made on first need, and the same ever after unless revoked."""
    with record.transaction():
        return {holder: _token_of(record, holder) for holder in holders}


def holder_of(record: Record, token: str) -> str | None:
    """None for a link that is unknown or revoked, or a dropped student's."""
    if not TOKEN.fullmatch(token):
        return None
    rows = record.ask("SELECT student FROM links WHERE token = ?", token)
    return rows[0][0] if rows and rows[0][0] not in record.dropped() else None


def revoke(issued: Issued, whose: str) -> str:
    """`whose` is a student, or the link itself. Gives the holder, whose next link is a new one."""
    pasted = TOKEN.search(whose) if "/" in whose else None
    holder = holder_of(issued.record, pasted[0]) if pasted else issued.find(whose)
    if holder is None:
        raise InputError("that link is not in use, so there is nothing to revoke.")
    issued.record.ask("DELETE FROM links WHERE student = ?", holder)
    return holder


def link(site: str, holder: str, token: str) -> str:
    return f"{site}/{'instructor' if holder == INSTRUCTOR else 's'}/{token}"


def instructor_link(record: Record, site: str) -> str:
    return link(site, INSTRUCTOR, tokens_for(record, [INSTRUCTOR])[INSTRUCTOR])


def links_csv(issued: Issued, site: str) -> bytes:
    """For a mail merge. The instructor's link is left out, lest it be sent to someone."""
    tokens = tokens_for(issued.record, issued.entrants)
    students = (entrant.student for entrant in issued.entrants.values())
    rows = (
        (s.id, s.name, s.identifiers.get("email", ""), link(site, s.id, tokens[s.id]))
        for s in students
    )
    return csv_bytes([("id", "name", "email", "link"), *rows])


def read_site(url: str) -> str:
    """The address at which students reach the server, with no slash at its end."""
    url = url.strip().rstrip("/")
    if not re.fullmatch(r"(?i)https?://(?:[\w.-]+|\[[0-9a-f:]+\])(?::\d{1,5})?(?:/[\w.~-]+)*", url):
        raise InputError(
            f'"{url[:80]}" is not the address of a site. Write the whole of what students will '
            "open, such as https://truss.example.edu/hw4."
        )
    return url


def is_private(url: str) -> bool:
    """Whether what is sent to this address is hidden from others on the network."""
    parts = urlsplit(url)
    return parts.scheme == "https" or parts.hostname in ("localhost", "127.0.0.1", "::1")


def _token_of(record: Record, holder: str) -> str:
    record.ask("INSERT OR IGNORE INTO links VALUES (?, ?)", secrets.token_hex(16), holder)
    return str(record.ask("SELECT token FROM links WHERE student = ?", holder)[0][0])
