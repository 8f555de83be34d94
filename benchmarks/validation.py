"""Compare the solver with answers published by others: python -m benchmarks.validation FOLDER.

The folder holds NAME.toml trusses. NAME.json has `source`, `published` (forces, reactions and
displacements; null where not published) and `rtol`, relative to the largest value of each kind.
"""

import json
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any


def worst_error(solved: Mapping[str, Any], published: Mapping[str, Any]) -> float:
    """The largest difference, relative to the largest published value of its kind."""
    errors = []
    for kind, values in published.items():
        pairs = [(book, ours) for book, ours in _pairs(values, solved[kind]) if book is not None]
        largest = max(abs(book) for book, _ in pairs)
        errors += [abs(ours["value"] - book) / largest for book, ours in pairs]
    return float(max(errors))


def _pairs(published: Mapping[str, Any], solved: Mapping[str, Any]) -> Iterator[tuple[Any, Any]]:
    for name, value in published.items():
        if isinstance(value, list):
            yield from zip(value, solved[name], strict=True)
        else:
            yield value, solved[name]


def main(folder: Path) -> int:
    print("| Case | Members | Redundants | Solve | Largest error | Allowed | Seconds |")
    print("|---|--:|--:|---|--:|--:|--:|")
    failed = 0
    for path in sorted(folder.glob("*.toml")):
        case = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
        start = time.perf_counter()
        command = [sys.executable, "-m", "autograder", "solve", str(path), "--json"]
        solved = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        seconds, error = time.perf_counter() - start, worst_error(solved, case["published"])
        failed += error > case["rtol"]
        print(
            f"| {path.stem} | {len(solved['forces'])} | {solved['redundants']} "
            f"| {'numeric' if solved['numeric'] else 'exact'} | {error:.1e} "
            f"| {case['rtol']:.0e} | {seconds:.2f} |"
        )
    return failed


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
