"""The one error a user ever sees, and the helpers that make its message useful."""

import difflib
from collections.abc import Iterable


class InputError(Exception):
    """Something the user must mend. The message names the place, the cause and the mend."""


class at:
    """Put a file name or a key in front of any InputError raised inside."""

    # A class, because it wraps every value read and a generator costs five times as much.
    def __init__(self, place: object) -> None:
        self._place = place

    def __enter__(self) -> None:
        return None

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        if isinstance(error, InputError):
            raise located(error, self._place) from None


def located(error: InputError, place: object) -> InputError:
    """What `at` raises. A long loop uses this after `except`, which costs nothing until then."""
    return type(error)(f"{place}: {error}")


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name most like this one, if any is close."""
    folded = {option.casefold(): option for option in sorted(known)}
    close = difflib.get_close_matches(name[:100].casefold(), folded, n=1, cutoff=0.6)
    return folded[close[0]] if close else None


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the known ones, with the likeliest mend."""
    options = list(known)
    if close := nearest(name, options):
        mend = f'Did you mean "{close}"?'
    elif options:
        mend = f"Choose from {listed(options, 'or')}."
    else:
        mend = "Remove it, or define it first."
    return InputError(f'unknown {what} "{name[:100]}". {mend}')


def listed(names: Iterable[str], last: str = "and", most: int = 20) -> str:
    """Names as in a sentence: "A, B and C"."""
    items = list(names)
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {last} {items[-1]}"
