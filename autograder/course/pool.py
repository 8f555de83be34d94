"""Doing one job for each student, on several cores when that saves time.

Workers are spawned, as Windows and macOS require. They only compute: the record and every file
are written by the process that holds the folder's lock.
"""

import gc
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING, Self, TypeVar

from autograder.base.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")

# Told what is being done, how many are done, and how many there are: none, during a wait.
Progress = Callable[[str, int, int], None]

# Starting workers takes about a second, so less work than this is quicker without them.
_WORTH_A_POOL = 2.0
_TRIAL = 3
_LARGEST_CHUNK = 4  # Small, because Ctrl-C waits for the chunks that are under way.
_MOST_JOBS = 61  # Windows can wait on no more processes than this.
_USUAL_MOST = 8  # Each worker holds its own fonts and SymPy: about 150 MB.
# Solving and printing make many small values and few cycles, so collecting often is wasted.
RARE_COLLECTION = (500_000, 10, 100)


class Pool:
    """`jobs` is the number of processes; None chooses by the cores and the size of the work."""

    def __init__(self, jobs: int | None = 1, progress: Progress | None = None) -> None:
        self._chosen = jobs is not None
        self._workers = min(jobs or usual_workers(), _MOST_JOBS)
        self._progress = progress
        self._executor: Executor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._executor is not None:
            self._executor.shutdown(cancel_futures=True)
            self._executor = None

    def map(
        self, work: Callable[[Job], Outcome], jobs: Iterable[Job], count: int, doing: str
    ) -> Iterator[Outcome]:
        """Outcomes in the jobs' order. Only a few jobs are held in memory at a time."""
        if count:
            self._report(doing, 0, count)
        for done, outcome in enumerate(self._outcomes(work, iter(jobs), count), 1):
            yield outcome
            self._report(doing, done, count)

    @contextmanager
    def busy(self, doing: str) -> Iterator[None]:
        """For one long step that cannot be counted."""
        self._report(doing, 0, 1)
        yield
        self._report(doing, 1, 1)

    def _report(self, doing: str, done: int, count: int) -> None:
        if self._progress is not None:
            self._progress(doing, done, count)

    def _outcomes(
        self, work: Callable[[Job], Outcome], jobs: Iterator[Job], count: int
    ) -> Iterator[Outcome]:
        done, spent = 0, 0.0
        while not (executor := self._executor_for(count - done, done, spent)):
            if not (job := list(islice(jobs, 1))):
                return
            began = time.perf_counter()
            outcome = work(job[0])
            # The first job also pays for imports, which says nothing about the rest.
            spent += time.perf_counter() - began if done else 0
            done += 1
            yield outcome
        yield from self._shared_out(executor, work, jobs, count - done)

    def _executor_for(self, left: int, done: int, spent: float) -> "Executor | None":
        if self._workers < 2 or left < 2:
            return None
        long = done >= _TRIAL and spent / (done - 1) * left > _WORTH_A_POOL
        if self._executor is None and (self._chosen or long):
            from concurrent.futures import ProcessPoolExecutor
            from multiprocessing import get_context

            try:
                self._executor = ProcessPoolExecutor(
                    self._workers, get_context("spawn"), prepare_worker
                )
            except (OSError, NotImplementedError):  # Some sandboxes have no semaphores.
                self._workers = 1
        return self._executor

    def _shared_out(
        self, executor: "Executor", work: Callable[[Job], Outcome], jobs: Iterator[Job], count: int
    ) -> Iterator[Outcome]:
        from concurrent.futures import BrokenExecutor

        size = max(1, min(count // (16 * self._workers), _LARGEST_CHUNK))
        waiting: deque[Future[list[Outcome]]] = deque()
        try:
            while chunk := list(islice(jobs, size)):
                with _interrupts_held():
                    waiting.append(executor.submit(_each, work, chunk))
                if len(waiting) > 6 * self._workers:
                    yield from waiting.popleft().result()
            while waiting:
                yield from waiting.popleft().result()
        except BrokenExecutor:
            raise InputError(
                "a worker process was stopped, perhaps for lack of memory. Nothing is lost: "
                "try again with a single process."
            ) from None


def _each(work: Callable[[Job], Outcome], chunk: list[Job]) -> list[Outcome]:
    return [work(job) for job in chunk]


def usual_workers() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return min(len(allowed(0)) if allowed else os.cpu_count() or 1, _USUAL_MOST)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker started in here inherits the hold, so Ctrl-C cannot catch it half started."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(*RARE_COLLECTION)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """Without this, the workers of a killed command would wait for jobs for ever."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)
