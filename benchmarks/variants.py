"""The time to draw and check one variant, for the slowest entry in the bank."""

import time
from collections.abc import Iterator
from pathlib import Path

from autograder.problems.variants.catalogue import entries
from autograder.problems.variants.draw import draw
from autograder.problems.variants.recipes.keys import SYSTEMS
from autograder.problems.variants.source import load_source
from benchmarks.targets import Line

_STUDENTS = 40


def _milliseconds(name: str, units: str) -> float:
    source = load_source({"use": name, "units": units}, Path())
    draw(source, "benchmark", "first", 1)  # Pays for the imports.
    start = time.perf_counter()
    for student in range(_STUDENTS):
        draw(source, "benchmark", str(student), 1)
    return (time.perf_counter() - start) * 1000 / _STUDENTS


def lines() -> Iterator[Line]:
    times = [(_milliseconds(e.name, units), e.name, units) for e in entries() for units in SYSTEMS]
    slowest, name, units = max(times)
    measured = f"{slowest:.0f} ms (`{name}`, {units})"
    yield Line("A variant of the slowest bank entry", "Under 50 ms", measured, slowest < 50)
