"""The class page's size, and `serve` under load and killed. Everything is on loopback."""

import csv
import re
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from random import Random
from typing import Any, NamedTuple
from urllib.parse import urlencode, urlsplit

from autograder.course.course import Course
from autograder.course.issued import open_issued
from benchmarks.named_mistakes import PROBLEMS
from benchmarks.targets import Line

_COMMAND = (sys.executable, "-m", "autograder")
# Of the bank's entries, those that take the most room on the page.
_LARGEST = ("pratt-combined", "warren-bridge", "irregular-combined", "k-bridge")
_STUDENTS, _RATE, _SECONDS, _KILLS = 1_000, 30, 60, 3


class PlannedCheck(NamedTuple):
    student: str
    path: str
    code: str
    answers: Mapping[str, str]


class CheckResult(NamedTuple):
    """`seconds` run from when it was due to be sent, so a queue in the sender counts too."""

    check: PlannedCheck
    acknowledged: bool
    seconds: float


def class_page(folder: Path) -> Iterator[Line]:
    for name, problems in (("usual", PROBLEMS), ("largest", _LARGEST)):
        issued, page = _issue(folder / f"page-{name}", problems, 300), folder / "class.html"
        _run("export", issued, "page", "--out", page)
        size = page.stat().st_size / 1e6
        work = f"The class page, 300 students × 4 {name} problems"
        yield Line(work, "Under 5 MB", f"{size:.1f} MB", size < 5)


def serving(folder: Path, students: int = _STUDENTS, seconds: int = _SECONDS) -> Iterator[Line]:
    issued = _issue(folder / "served", PROBLEMS, students)
    plan = iter(_planned(issued))
    with _server(issued) as (_, port):
        results = _load(port, plan, seconds)
    times = sorted(result.seconds for result in results)
    median, most = times[len(times) // 2], times[len(times) * 95 // 100]
    failed = sum(not result.acknowledged for result in results)
    yield Line(
        f"`serve`: {students:,} students, {_RATE} checks a second, a third wrong",
        "95% within 0.3 s",
        f"95% within {most:.2f} s, half within {median:.2f} s; {failed} of {len(times):,} failed",
        most <= 0.3 and not failed,
    )
    for round in range(_KILLS):
        with _server(issued) as (process, port):
            threading.Timer(3 + round / 7, process.kill).start()
            results += _load(port, plan, 4)
    acknowledged = [result.check for result in results if result.acknowledged]
    lost, cut_off = _lost(issued, acknowledged), len(results) - len(acknowledged) - failed
    yield Line(
        f"The same, killed {_KILLS} times under that load",
        "No acknowledged answer lost",
        f"{lost} lost of {len(acknowledged):,} checks acknowledged; {cut_off} were cut off",
        not lost and cut_off > 0,
    )


def _run(*arguments: object) -> bytes:
    return subprocess.run([*_COMMAND, *map(str, arguments)], check=True, capture_output=True).stdout


def _issue(out: Path, problems: tuple[str, ...], students: int) -> Path:
    tables = "".join(f'[[problem]]\nuse = "{name}"\n' for name in problems)
    out.with_suffix(".toml").write_text(f'seed = "benchmark"\n{tables}', encoding="utf-8")
    _run("generate", out.with_suffix(".toml"), "--count", students, "--out", out, "--no-pdf")
    return out


def _planned(issued: Path) -> list[PlannedCheck]:
    """One check of each problem by each student, shuffled. Every third has slips to trace."""
    links, rng = issued.with_suffix(".csv"), Random(1)
    _run("export", issued, "links", "--url", "http://127.0.0.1", "--out", links)
    with links.open(encoding="utf-8-sig", newline="") as file:
        paths = {row["id"]: urlsplit(row["link"]).path for row in csv.DictReader(file)}
    sheets = [Course(issued).key(id) for id in paths]
    pairs = [(sheet, n, one) for sheet in sheets for n, one in enumerate(sheet["problems"], 1)]
    rng.shuffle(pairs)
    return [
        PlannedCheck(s["id"], f"{paths[s['id']]}/{n}", s["sheet"], _typed(one, i % 3 == 0, rng))
        for i, (s, n, one) in enumerate(pairs)
    ]


def _typed(problem: Mapping[str, Any], wrong: bool, rng: Random) -> dict[str, str]:
    values = {id: answer["value"] for id, answer in problem["answers"].items()}
    loaded = [id for id, value in values.items() if value]
    for id in dict.fromkeys([rng.choice(loaded), loaded[-1]]) if wrong else ():
        values[id] *= rng.choice((-1, 1000, rng.uniform(0.3, 0.9)))
    return {id: f"{value:.4g}" for id, value in values.items()}


@contextmanager
def _server(issued: Path) -> Iterator[tuple["subprocess.Popen[str]", int]]:
    line = [*_COMMAND, "serve", str(issued), "--port", "0"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout and re.search(r"127.0.0.1:(\d+)", process.stdout.readline())
            assert address, "the server did not start"
            yield process, int(address[1])
        finally:
            process.kill()


def _load(port: int, plan: Iterator[PlannedCheck], seconds: int) -> list[CheckResult]:
    """Arrivals are random, and do not wait for earlier answers, as a class's do not."""
    rng, start = Random(2), time.perf_counter()
    arrivals = sorted(start + rng.uniform(0, seconds) for _ in range(seconds * _RATE))
    with ThreadPoolExecutor(100) as senders:
        sent = []
        for due, check in zip(arrivals, plan, strict=False):
            time.sleep(max(0, due - time.perf_counter()))
            sent.append(senders.submit(_send, port, check, due))
    return [future.result() for future in sent]


def _send(port: int, check: PlannedCheck, due: float) -> CheckResult:
    connection = HTTPConnection("127.0.0.1", port, timeout=30)
    headers = {"Content-Type": "application/x-www-form-urlencoded", "X-In-Place": "1"}
    try:
        form = urlencode({"sheet": check.code, **check.answers})
        connection.request("POST", check.path, form, headers)
        acknowledged = b"data-taken" in connection.getresponse().read()
    except (OSError, HTTPException):
        acknowledged = False
    finally:
        connection.close()
    return CheckResult(check, acknowledged, time.perf_counter() - due)


def _lost(issued: Path, acknowledged: list[PlannedCheck]) -> int:
    """Opening the record also checks every page of it."""
    with open_issued(issued) as opened:
        kept = {id: [sent.answers for sent in opened.record.received(id)] for id in opened.everyone}
    return sum(check.answers not in kept[check.student] for check in acknowledged)
