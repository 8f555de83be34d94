"""Thin commands. Each imports what it needs late, so that --help stays quick."""

import gc
import os
import sys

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
    _skip_tidying_up()
    raise SystemExit(status)


def _skip_tidying_up() -> None:
    """As it exits, Python would sweep and free every object, which takes up to a tenth of a second.

    It frees nothing that a list holds if the list holds itself, and it sweeps nothing frozen.
    """
    held: list[object] = [
        vars(module).copy()
        for name, module in [*sys.modules.items()]
        if name.startswith("autograder")
    ]
    held.append(held)
    gc.freeze()
