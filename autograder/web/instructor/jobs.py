"""Long work, done in a thread of its own, so that the page can show its progress and stop it."""

import logging
import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from autograder.base.errors import InputError
from autograder.base.text import telling_guesses
from autograder.course.course import Course

Reply = dict[str, Any]

_PAUSE = 10  # Seconds without a quick change, after which the class's files are written.
_STOPPED = "Stopped. Nothing is lost: do the same again to finish."
FAULT = (
    "The app met a fault of its own, and your files are safe. "
    "The window that it was started from has the details."
)


class _StoppedError(Exception):
    pass


@dataclass
class Job:
    """`reply` is None until it has ended. `warnings` gathers what the library doubts."""

    id: str = field(default_factory=lambda: secrets.token_hex(8))
    doing: str = "Starting"
    done: int = 0
    count: int = 0
    stopping: bool = False
    warnings: list[str] = field(default_factory=list)
    reply: Reply | None = None

    def course(self, folder: Path) -> Course:
        return Course(folder, jobs=None, progress=self.progress, warn=self.warnings.append)

    def progress(self, doing: str, done: int, count: int) -> None:
        if self.stopping:
            raise _StoppedError
        self.doing, self.done, self.count = doing, done, count

    def run(self, work: Callable[["Job"], Reply]) -> None:
        try:
            with telling_guesses(self.warnings.append):
                self.reply = work(self)
        except _StoppedError:
            self.reply = {"error": _STOPPED}
        except (InputError, OSError) as error:
            self.reply = {"error": str(error)}
        except Exception:
            logging.getLogger(__name__).exception("A job failed")
            self.reply = {"error": FAULT}


class Jobs:
    """One runs at a time, since each may use every core."""

    def __init__(self) -> None:
        self.by_id: dict[str, Job] = {}
        self._thread: threading.Thread | None = None
        self._starting = threading.Lock()

    @property
    def running(self) -> Job | None:
        return next((job for job in list(self.by_id.values()) if job.reply is None), None)

    def start(self, work: Callable[[Job], Reply]) -> Job:
        with self._starting:
            if self.running:
                raise InputError("the app is busy with another job. Wait for it, or stop it.")
            job = Job()
            self.by_id[job.id] = job
            self._thread = threading.Thread(target=job.run, args=(work,), daemon=True)
            self._thread.start()
        return job

    def stop(self) -> None:
        """Stop whatever runs, and wait until it has let go of its files."""
        if job := self.running:
            job.stopping = True
        if self._thread:
            self._thread.join()


class CatchUp:
    """A quick change marks one student. This writes grades.csv and the report at the next pause."""

    def __init__(self) -> None:
        self._waiting: dict[Path, threading.Timer] = {}
        self._changing, self._writing = threading.Lock(), threading.Lock()

    def later(self, folder: Path) -> None:
        with self._changing:
            if folder in self._waiting:
                self._waiting[folder].cancel()
            self._waiting[folder] = timer = threading.Timer(_PAUSE, self.now)
            timer.daemon = True
            timer.start()

    def now(self) -> None:
        with self._writing:
            with self._changing:
                waiting, self._waiting = self._waiting, {}
            for folder, timer in waiting.items():
                timer.cancel()
                # As when grades.csv is open in Excel. The next download of it says so.
                with suppress(InputError):
                    Course(folder, warn=lambda _: None).report()
