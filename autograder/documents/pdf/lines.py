"""Breaking text and maths into lines."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from autograder.documents.pdf.style import BODY
from autograder.documents.typesetting import maths
from autograder.documents.typesetting.boxes import Box, row, scaled
from autograder.documents.typesetting.fonts import Style
from autograder.documents.typesetting.maths import layout, layout_text
from autograder.quantities.formula import Brackets, Formula, Ratio
from autograder.wording import Inline

# Text and maths with no space between them, which stay on one line.
Word = list[str | Box]
# Whether a space comes before a word, the word, and its width.
MeasuredWord = tuple[bool, Word, float]

_SPACES = re.compile(r"[^\S\u00a0]+")


class Indents(NamedTuple):
    """The first line starts `first` further in, and the `short` first lines stop `by` sooner."""

    first: float = 0.0
    short: int = 0
    by: float = 0.0


_FLUSH = Indents()


@lru_cache(maxsize=1024)
def wrapped(
    text: Inline, width: float, size: float, style: Style = "regular", indents: Indents = _FLUSH
) -> tuple[Box, ...]:
    """Lines no wider than `width`, ragged on the right."""
    lines: list[Word] = [[]] if indents.first else []
    blank, used = layout_text(" ", size, style).width, indents.first
    narrow = width - indents.by
    words = _without_widow(_words(text, narrow, size, style), narrow, size, style)
    if any(needed > narrow for _, _, needed in words):
        words = [part for word in words for part in _fitting(word, narrow, size, style)]
    for spaced, word, needed in words:
        space = blank if spaced else 0.0
        if lines and used + space + needed <= (narrow if len(lines) <= indents.short else width):
            lines[-1] += [" " if spaced else "", *word]
            used += space + needed
        else:
            lines.append(word)
            used = needed
    return tuple(fitted(maths.joined(line, size, style), width) for line in lines)


def unbroken(text: Inline, size: float, style: Style = "regular") -> Box:
    """As one line, however long. A formula that stands alone has its fractions at full size."""
    if len(text) == 1:
        [only] = text
        return (
            layout_text(only, size, style) if isinstance(only, str) else layout(only, size, False)
        )
    return row(
        layout_text(part, size, style) if isinstance(part, str) else layout(part, size, True)
        for part in text
    )


@lru_cache(maxsize=256)
def widest_word(text: Inline, size: float) -> float:
    return max((needed for _, _, needed in _words(text, 1e9, size, "regular")), default=0.0)


def shortened(text: str, width: float, size: float, style: Style = "regular") -> Box:
    """One line, cut short with an ellipsis if it must be."""
    box = layout_text(text, size, style)
    while box.width > width and text:
        text = text[: min(len(text) - 1, int(len(text) * width / box.width))]
        box = layout_text(text + "…", size, style)
    return box


@lru_cache(maxsize=16)
def space(width: float) -> Box:
    """A gap that is also a space in the searchable text."""
    return layout_text(" ", BODY)._replace(width=width)


def fitted(box: Box, width: float) -> Box:
    """Shrink a box that is too wide. It is the last resort, for what cannot be broken."""
    return scaled(box, width / box.width) if box.width > width + 0.01 else box


def pieces(formula: Formula, width: float, size: float, compact: bool = False) -> list[Box]:
    """Cut a formula at its outermost operators until each piece fits. A sign starts a piece."""
    whole = layout(formula, size, compact)
    if whole.width <= width:
        return [whole]
    found: list[Box] = []
    for before, part, after in _divided(formula, size):
        room = width - maths.joined((before, after), size).width
        own = pieces(part, room, size, compact)
        own[0] = maths.joined((before, own[0]), size)
        own[-1] = maths.joined((own[-1], after), size)
        found += own
    return found or [fitted(whole, max(width, size))]


def _divided(formula: Formula, size: float) -> Sequence[tuple[str | Box, Formula, str | Box]]:
    """A fraction that is too wide is written on the line, as [top] / [bottom]."""
    if isinstance(formula, Brackets):
        opening, closing = maths.brackets([layout(formula.of, size)], size)
        return [(opening, formula.of, closing)]
    if isinstance(formula, Ratio):
        return [("[", formula.top, "]"), (" / [", formula.bottom, "]")]
    return maths.divided(formula, size)


def _words(text: Inline, width: float, size: float, style: Style) -> list[MeasuredWord]:
    words: list[tuple[bool, Word]] = [(False, [])]
    for part in text:
        if isinstance(part, str):
            first, *rest = _SPACES.split(part)
            words[-1][1].append(first)
            words += [(True, [word]) for word in rest]
        else:
            head, *tail = pieces(part, width if width < 200 else width / 2, size, True)
            words[-1][1].append(head)
            words += [(False, [piece]) for piece in tail]
    return [(spaced, word, _width(word, size, style)) for spaced, word in words if any(word)]


def _without_widow(
    words: list[MeasuredWord], width: float, size: float, style: Style
) -> list[MeasuredWord]:
    """A last word as short as "B." takes the one before it down to the next line."""
    if len(words) < 3 or not words[-1][0] or words[-1][2] > 2 * size:
        return words
    pair = [*words[-2][1], " ", *words[-1][1]]
    needed = _width(pair, size, style)
    return [*words[:-2], (words[-2][0], pair, needed)] if needed < width / 2 else words


def _fitting(whole: MeasuredWord, width: float, size: float, style: Style) -> list[MeasuredWord]:
    """A word that is wider than the line may break between any two letters."""
    spaced, word, needed = whole
    if needed <= width:
        return [whole]
    letters = [c for part in word for c in (_letters(part) if isinstance(part, str) else [part])]
    return [(spaced and not i, [c], _width([c], size, style)) for i, c in enumerate(letters)]


def _letters(text: str) -> list[str | Box]:
    """Accents stay with their letters."""
    letters: list[str] = []
    for character in text:
        if letters and unicodedata.category(character).startswith("M"):
            letters[-1] += character
        else:
            letters.append(character)
    return list(letters)


def _width(word: Word, size: float, style: Style) -> float:
    if len(word) == 1 and isinstance(word[0], str):
        return layout_text(word[0], size, style).width
    return sum([(layout_text(p, size, style) if isinstance(p, str) else p).width for p in word])
