"""Paper: the pages of the first bank's handouts and solutions, and of the demo's.

python -m benchmarks.paper [OTHER_PYTHON]

OTHER_PYTHON is the interpreter of another installed version, which prints the same sheets.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2

from autograder.base.resources import TEMPLATES
from benchmarks.targets import Line

# The entries that every version has.
ENTRIES = """
braced-panel cantilever-castigliano cantilever-combined cantilever-rotation crane-energy fink-roof
fink-temperature howe-bridge howe-misfit irregular-combined irregular-joints k-bridge king-post-roof
lack-of-fit landing-gear nonlinear-cantilever overhang-settlement parker-bridge pratt-bridge
pratt-camber pratt-combined propped-warren rigid-bar-springs scissors-roof symbolic-cantilever
thermal-hanger tower-crane tower-sway tripod two-redundants wall-bracket warren-bridge
zero-force-roof
""".split()  # noqa: SIM905
_KINDS = ("handouts", "solutions")
_ROSTER = "id,name\ns1,Student One\ns2,Student Two\ns3,Student Three\n"
_ASSIGNMENT = """title = "Homework"
course = "Structures"
due = 2030-03-01 17:00:00
seed = "{name}"
[[problem]]
use = "{name}"
points = 10
"""
_TARGET = 0.8
# Only the commands are used, since they are the same in every version.
_PRINT_ALL = """
import sys
from autograder.cli import main
for name in sys.argv[1:]:
    generate = ["generate", f"{name}.toml", "--roster", "roster.csv", "--out", name]
    for command in (generate, ["solutions", name]):
        sys.argv = ["autograder", *command, "--jobs", "1"]
        try:
            main()
        except SystemExit as stop:
            if stop.code:
                raise
"""


def count_pages(python: str, folder: Path) -> dict[str, tuple[int, ...]]:
    """For each assignment, the pages of three students' handouts, and of their solutions."""
    assignments = {name: _ASSIGNMENT.format(name=name) for name in ENTRIES}
    assignments["demo"] = (TEMPLATES / "demo" / "assignment.toml").read_text(encoding="utf-8")
    folder.mkdir()
    (folder / "roster.csv").write_text(_ROSTER, encoding="utf-8")
    for name, text in assignments.items():
        (folder / f"{name}.toml").write_text(text, encoding="utf-8")
    command = [python, "-c", _PRINT_ALL, *assignments]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return {name: tuple(_pages(folder / name / kind) for kind in _KINDS) for name in assignments}


def _pages(folder: Path) -> int:
    return sum(len(pypdfium2.PdfDocument(path.read_bytes())) for path in folder.glob("*.pdf"))


def main(pythons: list[str], scratch: Path) -> bool:
    counts = [count_pages(python, scratch / str(n)) for n, python in enumerate(pythons)]
    print("Pages of handouts + solutions: this version, then any other.")
    for name in counts[0]:
        print(f"{name:24}", *("{:4} + {:<4}".format(*count[name]) for count in counts))
    totals = [[sum(column) for column in zip(*count.values(), strict=True)] for count in counts]
    print(f"{'All':24}", *("{:4} + {:<4}".format(*total) for total in totals))
    if len(totals) == 1:
        return True
    ours, theirs = map(sum, totals)
    met = ours <= _TARGET * theirs
    measured = f"{ours} pages against {theirs}, {1 - ours / theirs:.0%} fewer"
    print(Line("Paper for the bank and the demo", "A fifth fewer pages", measured, met))
    return met


if __name__ == "__main__":
    others = [str(Path(python).absolute()) for python in sys.argv[1:2]]
    with tempfile.TemporaryDirectory() as directory:
        sys.exit(not main([sys.executable, *others], Path(directory)))
