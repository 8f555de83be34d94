"""A limit on SymPy's work. It counts operations, not seconds, so every machine agrees."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

ALGEBRA_ALLOWANCE = 30_000  # Operations in all the expressions handled.

_left: ContextVar[int | None] = ContextVar("algebra allowance", default=None)


@contextmanager
def limited_algebra(share: float = 1) -> Iterator[None]:
    token = _left.set(int(share * ALGEBRA_ALLOWANCE))
    try:
        yield
    finally:
        _left.reset(token)


def expect_operations(least: int) -> None:
    """Work that cannot fit is given up at once. Work that may fit is allowed to run over."""
    if (left := _left.get()) is not None:
        _left.set(0 if least > left else left + ALGEBRA_ALLOWANCE)


def afford(cost: int) -> bool:
    """Take this cost from the allowance, and say whether there was enough left."""
    left = _left.get()
    if left is None:
        return True
    _left.set(left - cost)
    return left >= cost
