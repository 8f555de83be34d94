"""Whole commands on whole classes, timed by the clock as an instructor would wait for them."""

import csv
import json
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from benchmarks.named_mistakes import PROBLEMS
from benchmarks.targets import Line

_COMMAND = (sys.executable, "-m", "autograder")
# A fresh small parent, because a child's peak memory starts from its parent's.
_METER = """
import subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
if sys.platform != "win32":
    import resource
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(peak / (1e6 if sys.platform == "darwin" else 1e3))
"""
_HEAVY = ("sympy", "numpy", "reportlab", "flask")
SQUARE = Path(__file__).parent.parent / "tests" / "data" / "steel-square.toml"


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # Of the largest single process; 0 on Windows.


def _run(*arguments: object) -> Cost:
    start = time.perf_counter()
    line = [sys.executable, "-c", _METER, *_COMMAND, *map(str, arguments)]
    peak = subprocess.run(line, check=True, capture_output=True).stdout
    return Cost(time.perf_counter() - start, float(peak or 0))


def write_assignment(path: Path) -> Path:
    problems = "".join(f'[[problem]]\nuse = "{name}"\n' for name in PROBLEMS)
    path.write_text(f'title = "Benchmark"\nseed = "benchmark"\n{problems}', encoding="utf-8")
    return path


def _generate(out: Path, students: int, *options: object) -> Cost:
    assignment = write_assignment(out.with_suffix(".toml"))
    return _run("generate", assignment, "--count", students, "--out", out, *options)


def printing(folder: Path) -> Iterator[Line]:
    seconds = {}
    for jobs in (1, 2):
        out = folder / f"printed-{jobs}"
        issued = _generate(out, 300, "--jobs", jobs)
        seconds[jobs] = issued.seconds + _run("solutions", out, "--jobs", jobs).seconds
    one, two = seconds[1], seconds[2]
    work = "300 students × 4 problems: generate, handouts and solutions"
    yield Line(work, "About a minute on two cores", f"{two:.0f} s", two <= 70)
    gain = f"{one / two:.2f} times ({one:.0f} s on one)"
    yield Line("The same, two cores against one", "At least 1.7 times", gain, one >= 1.7 * two)
    again = _generate(out, 300).seconds + _run("solutions", out).seconds
    yield Line("The same again, with nothing changed", "none", f"{again:.1f} s", None)


def marking(folder: Path) -> Iterator[Line]:
    small = _issue_and_grade(folder / "thousand", 1_000)
    seconds = small["grade"].seconds
    work = "Grade 1,000 students × 4 problems, no PDFs"
    yield Line(work, "About 15 s", f"{seconds:.1f} s", seconds <= 17.5)
    large = _issue_and_grade(folder / "ten-thousand", 10_000)
    for command, cost in large.items():
        times = cost.seconds / small[command].seconds
        yield Line(
            f"`{command}`, 10,000 students against 1,000, no PDFs",
            "At most 12 times; under 500 MB",
            f"{times:.1f} times ({cost.seconds:.0f} s); {cost.megabytes:.0f} MB",
            times <= 12 and cost.megabytes < 500,
        )


def _issue_and_grade(out: Path, students: int) -> dict[str, Cost]:
    issued = _generate(out, students, "--no-pdf")
    key = subprocess.run([*_COMMAND, "key", out, "--json"], check=True, capture_output=True)
    answers = out.with_suffix(".csv")
    with answers.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(simulated_rows(json.loads(key.stdout)["students"]))
    return {"generate": issued, "grade": _run("grade", out, answers, "--no-pdf")}


def simulated_rows(students: list[Mapping[str, Any]]) -> Iterator[tuple[str, str, str]]:
    """Half of all problems have slips that need tracing and naming; one sheet in 20 is copied."""
    rng = Random(1)
    yield "student", "field", "answer"
    for position, student in enumerate(students):
        author = students[position - 1] if rng.random() < 0.05 else student
        for problem in author["problems"]:
            values = {id: answer["value"] for id, answer in problem["answers"].items()}
            if rng.random() < 0.5:
                for id in {rng.choice(list(values)), list(values)[-1]}:
                    values[id] *= rng.choice((-1, 1000, rng.uniform(0.3, 0.9)))
            yield from ((student["id"], id, f"{value:.4g}") for id, value in values.items())


def starting() -> Iterator[Line]:
    for work, arguments in (
        ("`--help`", ["--help"]),
        ("`solve`, five members", ["solve", SQUARE]),
    ):
        line = [sys.executable, "-X", "importtime", *_COMMAND[1:], *map(str, arguments)]
        log = subprocess.run(line, check=True, capture_output=True).stderr.decode()
        imported = {row.rpartition("|")[2].strip() for row in log.splitlines()}
        heavy = [name for name in _HEAVY if name in imported]
        start = time.perf_counter()
        subprocess.run([*_COMMAND, *map(str, arguments)], check=True, capture_output=True)
        measured = f"{time.perf_counter() - start:.2f} s; imports {', '.join(heavy) or 'none'}"
        yield Line(work, "No SymPy, NumPy, reportlab or Flask", measured, not heavy)
