"""Dataclasses for the values that are made by the thousand: boxes, formulas, steps."""

from dataclasses import dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def quick_dataclass(cls: type[T]) -> type[T]:
    """Like a frozen one, but it is mypy that refuses a change to it, and not Python.

    Python's own guard makes a value five times slower to build.
    """
    # Python compiles each method anew for every class, which is much of a command's start.
    if "__repr__" not in vars(cls):
        cls.__repr__ = _spelled  # type: ignore[method-assign]
    return dataclass(unsafe_hash=True, repr=False)(cls)


def _spelled(self: Any) -> str:
    parts = (f"{own.name}={getattr(self, own.name)!r}" for own in fields(self) if own.repr)
    return f"{type(self).__qualname__}({', '.join(parts)})"
