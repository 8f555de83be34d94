"""The instructor's app in Chromium, timed from the key press to the page that answers it."""

import csv
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from autograder.course.course import Course
from autograder.web.instructor.app import instructor_app
from benchmarks.named_mistakes import PROBLEMS
from benchmarks.targets import Line
from tests.support.web import chromium_path, launched, serving, tab

_STUDENTS, _EACH_HELD, _REPEATS = 1_000, 20, 9
_PANELS = 6  # With both end posts, that is 25 members.
# Types a value, and waits until the forces for it have been painted.
_TIMED_EDIT = """async ([box, value]) => {
  const [canvas, start] = [document.getElementById("canvas"), performance.now()];
  box.value = value;
  box.dispatchEvent(new Event("input"));
  await new Promise((done) => new MutationObserver(() => canvas.ariaBusy === "false" && done())
    .observe(canvas, { attributes: true }));
  await new Promise(requestAnimationFrame);
  return (performance.now() - start) / 1000;
}"""


def lines(folder: Path) -> Iterator[Line]:
    if not chromium_path():
        yield Line("The app", "", "not measured: it needs Chromium", None)
        return
    yield from editing(folder / "editing")
    yield from marking(folder / "marking")


def editing(folder: Path) -> Iterator[Line]:
    folder.mkdir()
    (folder / "bridge.toml").write_text(_bridge(), encoding="utf-8")
    with _opened(folder) as (page, url):
        page.goto(f"{url}/truss?file=bridge.toml")
        page.locator("[data-force]").nth(24).wait_for(state="attached")
        page.get_by_label("Values of").select_option("joint U3")
        box = page.get_by_label("y (m)", exact=True).element_handle()
        seconds = [page.evaluate(_TIMED_EDIT, [box, f"4.{n + 1}3"]) for n in range(_REPEATS)]
        assert page.locator("[data-force]").count() == 25
    yield _line("The app: move a joint of 25 members, until its forces show", seconds, 0.15)


def marking(folder: Path) -> Iterator[Line]:
    _marked_class(folder)
    pages = {
        "home": "/",
        "the marks": "/mark?at=issued",
        "a student": "/mark/student?at=issued&student=S500",
        "the typing view": "/mark/type?at=issued&student=S500",
        "hand back": "/hand-back?at=issued",
        "a review": "/mark/reviews?at=issued",
    }
    with _opened(folder) as (page, url):
        for name, address in pages.items():
            seconds = _timed(partial(page.goto, url + address))
            yield _line(f"The app, 1,000 students × 4 problems: open {name}", seconds, 0.5)

        def settle() -> None:
            with page.expect_navigation():
                page.keyboard.press("h")

        seconds = _timed(settle)
        page.get_by_text(f"of {_STUDENTS // _EACH_HELD - _REPEATS}").wait_for()
    yield _line("The same: settle a review, until the next one shows", seconds, 0.5)


@contextmanager
def _opened(folder: Path) -> Iterator[tuple[Any, str]]:
    with instructor_app(folder) as (site, token), serving(site) as url, launched() as browser:  # noqa: SIM117
        with tab(browser) as page:
            page.goto(f"{url}/?token={token}")
            yield page, url


def _timed(action: Callable[[], object]) -> list[float]:
    seconds = []
    for _ in range(_REPEATS):
        start = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - start)
    return seconds


def _line(work: str, seconds: list[float], target: float) -> Line:
    median = statistics.median(seconds)
    measured = f"{median:.2f} s (slowest of {len(seconds)}: {max(seconds):.2f} s)"
    return Line(work, f"{target} s", measured, median <= target)


def _bridge() -> str:
    """Its top chord is uneven, so that nearly every member has a surd of its own for a length."""
    places = range(_PANELS + 1)
    joints = [f"L{n} = [{3 * n}, 0]\nU{n} = [{3 * n}, {3 + 0.17 * n:.2f}]" for n in places]
    ends = [(f"L{n}", f"U{n}") for n in places]
    ends += [(f"{a}{n}", f"{b}{n + 1}") for n in places[:-1] for a, b in ("LL", "UU", "UL")]
    return "\n".join(
        [
            'units = { length = "m", force = "kN", displacement = "mm" }',
            'ask = [{ find = "forces" }, { find = "deflection", joint = "L3", direction = "up" }]',
            f'supports = {{ L0 = "pin", L{_PANELS} = "roller" }}',
            'defaults = { E = "200 GPa", A = "1500 mm^2" }',
            "loads = { L2 = [0, -40], L3 = [0, -25], U5 = [12, -30] }",
            "[joints]",
            *joints,
            "[members]",
            *(f'{a}{b} = {{ ends = ["{a}", "{b}"] }}' for a, b in ends),
        ]
    )


def _marked_class(folder: Path) -> None:
    """Everyone has answered everything, and one in twenty has an answer that is held."""
    folder.mkdir()
    problems = "".join(f'[[problem]]\nuse = "{name}"\n' for name in PROBLEMS)
    (folder / "assignment.toml").write_text(f'title = "Benchmark"\n{problems}', encoding="utf-8")
    course = Course(folder / "issued", jobs=None, warn=lambda _: None)
    ids = course.issue(folder / "assignment.toml", _STUDENTS, pdf=False).added
    with (folder / "answers.csv").open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(("student", "field", "answer"))
        for position, id in enumerate(ids):
            keys = (problem["answers"].items() for problem in course.key(id)["problems"])
            typed = {field: f"{key['value']:.4g}" for own in keys for field, key in own}
            if position % _EACH_HELD == 0:
                typed[next(iter(typed))] = "see my working"
            rows.writerows((id, *answer) for answer in typed.items())
    course.grade(folder / "answers.csv")
