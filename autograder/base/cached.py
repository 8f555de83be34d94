"""`cached_property` as in functools, but without the lock that slows it in Python 3.11."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from functools import cached_property as cached_property
else:

    class cached_property:
        def __init__(self, find: Callable[[Any], Any]) -> None:
            self._find, self.__doc__ = find, find.__doc__

        def __get__(self, owner: object, _kind: object = None) -> Any:
            if owner is None:
                return self
            value = owner.__dict__[self._find.__name__] = self._find(owner)
            return value
