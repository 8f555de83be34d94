"""Fuzz the reader of typed answers: python -m benchmarks.fuzz_answers [MINUTES] [SEED].

It fails on a crash, on an import of SymPy, or on an answer that takes over 50 ms of CPU time.
"""

import gc
import random
import sys
import time
from collections import Counter

from autograder.quantities.number import ONE
from autograder.quantities.typed.read import Expected, Reading, decimal_mark_of, read_answer
from autograder.quantities.typed.reading import DecimalMark
from autograder.quantities.units import unit
from tests.support.typed_text import SYMBOL_SETS, any_text

LONGEST_SECONDS = 0.05
_MARKS: tuple[DecimalMark | None, ...] = (None, ".", ",")


def timed(text: str, symbols: tuple[str, ...], rng: random.Random) -> tuple[str, float]:
    """The kind of outcome, and the CPU time to read the answer, print it and evaluate it."""
    mark, expected = rng.choice(_MARKS), rng.choice((None, Expected(unit("kN"), ONE)))
    start = time.process_time()
    try:
        decimal_mark_of([text])
        outcome = read_answer(text, symbols, mark, expected)
        if isinstance(outcome, Reading):
            str(outcome)
            outcome.at(dict.fromkeys(symbols, 1.3))
    except Exception as error:
        error.add_note(f"reading {text!r} with {symbols}")
        raise
    return type(outcome).__name__, time.process_time() - start


def main(minutes: float = 10, seed: float = 1) -> int:
    rng, outcomes, slowest = random.Random(seed), Counter[str](), (0.0, "")
    gc.freeze()  # A sweep of the imported modules is no cost of any one answer.
    end = time.monotonic() + 60 * minutes
    while time.monotonic() < end:
        symbols = rng.choice(SYMBOL_SETS)
        text = any_text(rng, symbols)
        kind, seconds = timed(text, symbols, rng)
        outcomes[kind] += 1
        slowest = max(slowest, (seconds, text))
    print(f"{outcomes.total():,} answers, {time.process_time():.0f} CPU seconds: {dict(outcomes)}")
    print(f"slowest: {slowest[0] * 1000:.1f} ms for {slowest[1]!a}")
    print(f"SymPy imported: {'sympy' in sys.modules}")
    return int(slowest[0] > LONGEST_SECONDS or "sympy" in sys.modules)


if __name__ == "__main__":
    sys.exit(main(*map(float, sys.argv[1:])))
