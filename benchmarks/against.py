"""Whole commands beside another installed version, in turns and in processor time.

    python -m benchmarks.against OTHER_PYTHON [PART ...] [--rounds 3]

OTHER_PYTHON is the Python of an environment that has the other version. The targets are set against
the first release. It needs Linux or macOS, and exits with the number of targets missed.
"""

import argparse
import compileall
import csv
import json
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import autograder
from benchmarks import solver
from benchmarks.targets import Line
from benchmarks.trusses import INTRICATE, thousand_joints
from benchmarks.whole_class import SQUARE, simulated_rows, write_assignment

_PRINTED, _GRADED, _FORMS = 30, 200, 20
_LONGEST_WAIT = 2.0


@dataclass(frozen=True)
class Version:
    """Each works in a folder of its own, on sheets that it issued itself."""

    python: str
    folder: Path

    def run(self, *arguments: object, status: int = 0) -> bytes:
        line = [self.python, "-m", "autograder", *map(str, arguments)]
        ran = subprocess.run(line, cwd=self.folder, capture_output=True, check=False)
        if ran.returncode != status:
            sys.exit(f"{' '.join(line)} ended with {ran.returncode}:\n{ran.stderr.decode()}")
        return ran.stdout

    def seconds(self, *arguments: object, status: int = 0) -> float:
        before = _children_seconds()
        self.run(*arguments, status=status)
        return _children_seconds() - before

    def issue(self, out: str, students: int, *options: object) -> float:
        shutil.rmtree(self.folder / out, ignore_errors=True)
        assignment = write_assignment(self.folder / "assignment.toml")
        where = ("--count", students, "--out", out, "--jobs", 1)
        return self.seconds("generate", assignment, *where, *options)

    def grade_afresh(self, issued: str, submissions: str) -> float:
        shutil.rmtree(self.folder / "graded", ignore_errors=True)
        shutil.copytree(self.folder / issued, self.folder / "graded")
        return self.seconds("grade", "graded", submissions, "--no-pdf", "--jobs", 1)

    def answers(self, issued: str) -> list[tuple[str, str, str]]:
        key = json.loads(self.run("key", issued, "--json", "--jobs", 1))
        return list(simulated_rows(key["students"]))


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Race:
    ours: Version
    theirs: Version
    rounds: int

    def times(self, timed: Callable[[Version], float], rounds: int = 0) -> tuple[float, float]:
        """Ours and theirs, from the round with the median ratio."""
        pairs = [(timed(self.ours), timed(self.theirs)) for _ in range(rounds or self.rounds)]
        return sorted(pairs, key=lambda pair: pair[0] / pair[1])[len(pairs) // 2]

    def written(self, name: str, text: str) -> Path:
        path = self.ours.folder.parent / name
        path.write_text(text, encoding="utf-8")
        return path


def _line(work: str, times: tuple[float, float], most: float | None) -> Line:
    ours, theirs = times
    measured = f"{ours / theirs:.2f} of its time ({ours:.2f} s against {theirs:.2f} s)"
    if most is None:
        return Line(work, "none", measured, None)
    return Line(work, f"At most {most}", measured, ours <= most * theirs)


def small(race: Race) -> Iterator[Line]:
    times = race.times(lambda version: version.seconds("solve", SQUARE), 3 * race.rounds)
    yield _line("`solve`, five members", times, 0.7)


def large(race: Race) -> Iterator[Line]:
    file = race.written("large.toml", thousand_joints())
    for flags in ((), ("--json",)):
        times = race.times(lambda version, flags=flags: version.seconds("solve", file, *flags), 1)
        line = _line(f"`{' '.join(['solve', *flags])}`, 1,000 joints", times, 0.4)
        met = line.met and times[0] < _LONGEST_WAIT
        yield line._replace(target=f"{line.target}, and under {_LONGEST_WAIT:g} s", met=met)
    seconds = race.ours.seconds("solve", race.written("large.toml", thousand_joints(1)))
    work, target = "`solve`, 1,000 joints and a redundant", f"Under {_LONGEST_WAIT:g} s"
    yield Line(work, target, f"{seconds:.2f} s", seconds < _LONGEST_WAIT)


def refusing(race: Race) -> Iterator[Line]:
    """Only this version is timed, since the target is no ratio."""
    seconds = {
        name: race.ours.seconds("solve", race.written("intricate.toml", text), status=2)
        for name, text in INTRICATE.items()
    }
    slowest = max(seconds, key=seconds.__getitem__)
    yield Line(
        f"Refusing work that is too intricate, the slowest of {len(seconds)} trusses",
        f"Under {_LONGEST_WAIT:g} s",
        f"{seconds[slowest]:.2f} s ({slowest})",
        seconds[slowest] < _LONGEST_WAIT,
    )


def printing(race: Race) -> Iterator[Line]:
    def timed(version: Version) -> float:
        issuing = version.issue("printed", _PRINTED)
        return issuing + version.seconds("solutions", "printed", "--jobs", 1)

    yield _line(f"Handouts and solutions, {_PRINTED} students × 4 problems", race.times(timed), 0.7)


def grading(race: Race) -> Iterator[Line]:
    for version in (race.ours, race.theirs):
        version.issue("class", _GRADED, "--no-pdf")
        with (version.folder / "answers.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(version.answers("class"))
    times = race.times(lambda version: version.grade_afresh("class", "answers.csv"))
    yield _line(f"Grading a table with slips, {_GRADED} students × 4 problems", times, 0.8)


def forms(race: Race) -> Iterator[Line]:
    for version in (race.ours, race.theirs):
        version.issue("forms", _FORMS)
        _fill_in(version.folder / "forms" / "handouts", version.answers("forms")[1:])
    times = race.times(lambda version: version.grade_afresh("forms", "filled"))
    yield _line(f"Grading {_FORMS} filled-in PDF forms with slips", times, None)


def _fill_in(handouts: Path, rows: list[tuple[str, str, str]]) -> None:
    from pypdf import PdfWriter

    filled = handouts.parent.parent / "filled"
    filled.mkdir()
    for handout in handouts.glob("*.pdf"):
        answers = {field: answer for student, field, answer in rows if student == handout.stem}
        assert answers, handout
        form = PdfWriter(clone_from=handout)
        form.update_page_form_field_values(None, answers)
        form.write(filled / handout.name)


PARTS: dict[str, Callable[[Race], Iterator[Line]]] = {
    "small": small,
    "large": large,
    "solver": lambda _: solver.lines(["OpenSeesPy"]),
    "refusing": refusing,
    "printing": printing,
    "grading": grading,
    "forms": forms,
}


def main(folder: Path) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", type=Path, help="the other version's Python")
    parser.add_argument("parts", nargs="*", help=", ".join(PARTS))
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    if not set(options.parts) <= set(PARTS):
        parser.error(f"The parts are {', '.join(PARTS)}.")
    # As pip does when it installs. Otherwise a working tree may be compiled anew on every run.
    compileall.compile_dir(autograder.__path__[0], quiet=1)
    ours = Version(sys.executable, folder / "ours")
    theirs = Version(str(options.python.absolute()), folder / "theirs")
    ours.folder.mkdir()
    theirs.folder.mkdir()
    print("| Work | Target | Measured | Met |\n|---|---|---|---|")
    missed = 0
    for name in options.parts or PARTS:
        for line in PARTS[name](Race(ours, theirs, options.rounds)):
            print(line, flush=True)
            missed += line.met is False
    return missed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
