"""Thin commands. Each imports what it needs late, so that --help stays quick."""

import gc
import os

# NumPy's own threads gain nothing at these sizes, and on a busy machine they cost tenfold.
_BLAS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def main() -> None:
    os.environ.update(dict.fromkeys(_BLAS, "1"))  # Workers inherit it.
    # Late, too: every worker process imports this package as it starts.
    try:
        from autograder.cli.app import run
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    status = run()
    gc.freeze()  # Or Python would sweep every object once more, just before it exits.
    raise SystemExit(status)
