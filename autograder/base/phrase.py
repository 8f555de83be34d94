"""A sentence that is not yet in words. `autograder.wording` looks its key up in templates/."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any

from autograder.base.quick import quick_dataclass


@quick_dataclass
class Phrase:
    """A value may be text, a number, a Formula, another Phrase, or a list of these."""

    key: str
    values: Mapping[str, Any] = field(default_factory=dict)


def phrase(key: str, /, **values: Any) -> Phrase:
    return Phrase(key, values)
