"""Measure every speed target: python -m benchmarks [PART ...]. The peers need the extra `peers`."""

import gc
import os
import platform
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from benchmarks import app, online, pages, solver, variants, whole_class
from benchmarks.targets import Line


def main(chosen: list[str], folder: Path) -> int:
    parts: dict[str, Callable[[], Iterable[Line]]] = {
        "solver": solver.lines,
        "variants": variants.lines,
        "pages": pages.page_lines,
        "starting": whole_class.starting,
        "printing": lambda: whole_class.printing(folder),
        "marking": lambda: whole_class.marking(folder),
        "class-page": lambda: online.class_page(folder),
        "serving": lambda: online.serving(folder),
        "app": lambda: app.lines(folder),
    }
    if not set(chosen) <= set(parts):
        sys.exit(f"The parts are {', '.join(parts)}.")
    print(f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Target | Measured | Met |\n|---|---|---|---|")
    missed = 0
    for name in chosen or parts:
        gc.collect()
        gc.freeze()  # Or this part would pay for sweeping all that the peers have imported.
        for line in parts[name]():
            print(line, flush=True)
            missed += line.met is False
    return missed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1:], Path(scratch)))
