"""A truss problem for each student: solved exactly, marked fairly, printed as a worked solution.

The names in `__all__` are the public API. Everything else is internal, and may change.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from autograder.api import Course, Mark, Problem, Result, Solution, build, load
    from autograder.base.errors import InputError

__all__ = ["Course", "InputError", "Mark", "Problem", "Result", "Solution", "build", "load"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        # Late, so that starting the command line does not load the solver.
        if name not in __all__:
            raise AttributeError(f"module 'autograder' has no attribute {name!r}")
        from autograder import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return list(__all__)
