"""What keeps one visitor from using up the server, and the links out of its log."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from autograder.course.online.links import TOKEN

LARGEST_REQUEST = 128 * 1024  # Bytes: 200 characters in each of several hundred boxes.
BURST, PER_SECOND = 60, 2  # Requests, of each kind, for each link.
_MOST_AT_ONCE = 4
_PER_SLOW_SECOND = 10  # So a link can have a fifth of one worker's time.


class TooFastError(Exception):
    pass


@dataclass
class _Account:
    credit: float = BURST
    counted: float = field(default_factory=time.monotonic)
    waiting: int = 0
    turn: threading.Lock = field(default_factory=threading.Lock)


class RateLimit:
    """Names are of links that exist, or are fixed, so there can be only so many accounts.

    It does not go by address: a whole class may share a campus's, or a proxy's.
    """

    def __init__(self, per_second: float = PER_SECOND) -> None:
        self._per_second = per_second
        self._accounts: dict[str, _Account] = {}
        self._lock = threading.Lock()

    def count(self, name: str) -> None:
        """One more request, if its account has the credit."""
        with self._lock:
            account, now = self._accounts.setdefault(name, _Account()), time.monotonic()
            earned = (now - account.counted) * self._per_second
            account.credit, account.counted = min(BURST, account.credit + earned), now
            if account.credit < 1:
                raise TooFastError
            account.credit -= 1

    def charge(self, name: str, seconds: float) -> None:
        """For a worker's time, spent on a request that was counted."""
        with self._lock:
            self._accounts[name].credit -= seconds * _PER_SLOW_SECOND

    @contextmanager
    def in_turn(self, name: str) -> Iterator[None]:
        """One request at a time, so that a link never holds more than one worker."""
        with self._lock:
            account = self._accounts.setdefault(name, _Account())
            if account.waiting >= _MOST_AT_ONCE:
                raise TooFastError
            account.waiting += 1
        try:
            with account.turn:
                yield
        finally:
            with self._lock:
                account.waiting -= 1


def keep_links_out_of(*loggers: logging.Logger) -> None:
    """Flask and waitress keep no log of requests, but both name the address of one that fails."""
    for logger in loggers:
        logger.addFilter(_without_links)


def _without_links(entry: logging.LogRecord) -> bool:
    text = logging.Formatter().format(entry)
    entry.msg, entry.args = TOKEN.sub("[link]", text), None
    entry.exc_info = entry.exc_text = entry.stack_info = None
    return True
