"""Dataclasses for the values that are made by the thousand: boxes, formulas, steps."""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def quick_dataclass(cls: type[T]) -> type[T]:
    """Like a frozen one, but it is mypy that refuses a change to it, and not Python.

    Python's own guard makes a value five times slower to build.
    """
    return dataclass(unsafe_hash=True)(cls)
