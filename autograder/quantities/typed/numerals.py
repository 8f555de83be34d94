"""Digits with their decimal mark and grouping: 7.07, 7,07, 15 000, 1.234,5 or 1'000."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from autograder.quantities.typed.ambiguity import Alternatives, Doubt
from autograder.quantities.typed.reading import DecimalMark, UnreadableError

# A space groups digits only in threes, so that 7 1/2 and 3 10^4 stay two numbers.
NUMERAL = re.compile(
    r"(?:[1-9]\d{0,2}(?: \d{3})+(?![\d/])|[.,]?\d+)(?:[.,'_]\d+)*"
    r"(?:(?<=[.,]\d{3})(?: \d{3})*(?: (?!10\^)\d{1,2})?(?![\d/.,]))?(?:\.(?![\d.]))?"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' _])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}")
_MARKS: tuple[DecimalMark, ...] = (".", ",")


def plain_digits(numeral: str, mark: DecimalMark | None, alternatives: Alternatives) -> str:
    """The numeral with a decimal point and no grouping."""
    meanings = _meanings(numeral)
    if not meanings:
        raise UnreadableError("not-one-number", text=numeral)
    if len(set(meanings.values())) == 1:
        return next(iter(meanings.values()))
    with_point, with_comma = meanings["."], meanings[","]
    if "," in numeral:
        return meanings[mark] if mark else alternatives.pick(Doubt.COMMA, with_comma, with_point)
    # Those who write decimal commas also copy decimal points from their calculators.
    return alternatives.pick(Doubt.POINT, with_point, with_comma) if mark == "," else with_point


def mark_shown(texts: Iterable[str]) -> DecimalMark | None:
    """The one decimal mark that these normalised texts show, if they agree."""
    shown: set[DecimalMark] = set()
    for text in texts:
        for found in NUMERAL.finditer(text):
            if not text[: found.start()][-1:].isalpha():
                shown.update(_evidence(found[0].rstrip(".")))
    return shown.pop() if len(shown) == 1 else None


def _evidence(numeral: str) -> list[DecimalMark]:
    meanings = _meanings(numeral)
    if len(meanings) == 1:
        return list(meanings)
    # 7.071 shows a decimal point, but 15.000 may well be fifteen thousand.
    return ["."] if meanings and "." in numeral and not numeral.endswith("00") else []


@lru_cache(maxsize=4096)
def _meanings(numeral: str) -> Mapping[DecimalMark, str]:
    """What the numeral says under each decimal mark that makes sense of it."""
    meanings: dict[DecimalMark, str] = {}
    for mark in _MARKS:
        whole, _, part = numeral.rstrip(".").partition(mark)
        part = part.replace(" ", "")
        whole_fits = re.fullmatch(r"\d*", whole) or _GROUPED.fullmatch(whole)
        if whole_fits and re.fullmatch(r"\d*", part):
            meanings[mark] = (re.sub(r"\D", "", whole) or "0") + (f".{part}" if part else "")
    return meanings
