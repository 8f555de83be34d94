"""Processes that do each request's work, so that all cores mark and none can be stalled.

The standard library's pools cannot end one job that overruns, so each worker here has a pipe of
its own, and is killed and replaced if it does not answer in time.
"""

import importlib
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import get_context
from queue import Empty, Queue
from typing import Any, Protocol, TypeVar, cast

from autograder.base.errors import InputError
from autograder.course.pool import prepare_worker

Outcome = TypeVar("Outcome")

TIME_LIMIT = 20.0  # Seconds. A check takes some hundredths.
_LONGEST_WAIT = 30.0  # For a worker to be free.
_LONGEST_START = 120.0


class BusyError(Exception):
    """No worker came free in time, so the job was not begun."""


class OverrunError(Exception):
    """The job was stopped, or its worker died."""


class Runner(Protocol):
    def __call__(self, job: Callable[[], Outcome], /) -> Outcome: ...


def run_here(job: Callable[[], Outcome], /) -> Outcome:
    return job()


class Workers:
    """`module` is imported by each before it takes a job. Threads may share them."""

    def __init__(self, count: int, module: str, time_limit: float = TIME_LIMIT) -> None:
        self._count, self._module, self._time_limit = count, module, time_limit
        self._all: list[_Worker] = []
        self._idle: Queue[_Worker] = Queue()

    def start(self) -> None:
        self._all = [_Worker(self._module) for _ in range(self._count)]
        for worker in self._all:
            worker.wait_until_ready()
            self._idle.put(worker)

    def __call__(self, job: Callable[[], Outcome], /) -> Outcome:
        try:
            worker = self._idle.get(timeout=_LONGEST_WAIT)
        except Empty:
            raise BusyError from None
        try:
            outcome, error = worker.do(job, self._time_limit)
        finally:
            self._idle.put(worker)
        if error is not None:
            raise error
        return cast(Outcome, outcome)

    def close(self) -> None:
        for worker in self._all:
            worker.end()


class _Worker:
    def __init__(self, module: str) -> None:
        self._module = module
        self._start()

    def _start(self) -> None:
        context = get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs, self._module), daemon=True)
        self._process.start()
        theirs.close()
        self._ready = False

    def wait_until_ready(self) -> None:
        if not self._ready:
            self._ready = self._answer(_LONGEST_START)

    def do(self, job: Callable[[], object], time_limit: float) -> Any:
        if not self._process.is_alive():
            self._replace()
        try:
            self.wait_until_ready()
            self._pipe.send(job)
            return self._answer(time_limit)
        except (OSError, EOFError):  # TimeoutError is an OSError.
            self._replace()
            raise OverrunError from None

    def _answer(self, seconds: float) -> Any:
        if not self._pipe.poll(seconds):
            raise TimeoutError
        return self._pipe.recv()

    def _replace(self) -> None:
        self.end()
        self._start()

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


def _work(pipe: Any, module: str) -> None:
    prepare_worker()
    importlib.import_module(module)
    with suppress(EOFError, OSError):
        pipe.send(True)
        while True:
            pipe.send(_outcome_of(pipe.recv()))


def _outcome_of(job: Callable[[], object]) -> tuple[object, Exception | None]:
    try:
        return job(), None
    except InputError as error:
        return None, InputError(str(error))
    except Exception:  # Not every exception can be sent down a pipe, but its story can.
        return None, RuntimeError(traceback.format_exc())
