"""A normalised answer as numbers, symbols, functions and signs."""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import Literal, NamedTuple

from autograder.quantities.display import name_of
from autograder.quantities.typed.numerals import NUMERAL
from autograder.quantities.typed.reading import UnreadableError
from autograder.quantities.typed.tails import read_tail

_EXPONENT = re.compile(r" ?[*×x]? ?[eE] ?\^? ?(?:([-+]?) ?(\d+)|\(([-+]?)(\d+)\))(?![.,]?\d)")
_TIGHT_EXPONENT = re.compile(r"[eE]([-+]?)(\d+)()()(?![.,]?\d)")
_PRODUCT_DOT = re.compile(r"(?<=[^\W\d]|\))\.(?=[^\W\d]|\()")  # As in P.L/A.E
_WORD = re.compile(r"[^\W\d]\w*")
_FUNCTIONS = {
    "sqrt": "√", "sqr": "√", "root": "√", "rt": "√", "√": "√", "cbrt": "∛", "∛": "∛",
    "sin": "sin", "cos": "cos", "tan": "tan", "sind": "sin", "cosd": "cos", "tand": "tan",
    "pi": "π", "π": "π", "deg": "°",
}  # fmt: skip

_NAMED = {
    name_of(name).letter: name
    for name in ("alpha", "beta", "gamma", "delta", "Delta", "theta", "lambda", "sigma")
}


class Token(NamedTuple):
    """A number's `exponent` is the power of ten in 3e-4. `spaced`: a space comes before it."""

    kind: Literal["number", "symbol", "sign", "end"]
    text: str
    spaced: bool = False
    exponent: str = ""


def tokens(text: str, symbols: Collection[str]) -> list[Token]:
    return [*_scan(text, frozenset(symbols)), *[Token("end", "")] * 4]


def _scan(text: str, symbols: frozenset[str]) -> Iterator[Token]:
    position = 0
    while position < len(text):
        spaced = text[position] == " "
        if spaced or _PRODUCT_DOT.match(text, position):
            position += 1
        if position < len(text):
            token, position = _next(text, position, symbols)
            yield token._replace(spaced=spaced)


def _next(text: str, start: int, symbols: frozenset[str]) -> tuple[Token, int]:
    if numeral := NUMERAL.match(text, start):
        exponent, end = _exponent(text, numeral.end(), symbols)
        return Token("number", numeral[0], exponent=exponent), end
    if text[start] in "+-*×/^()°":
        return Token("sign", text[start]), start + 1
    pattern, meanings = _vocabulary(symbols)
    found = pattern.match(text, start)
    if found and (token := meanings.get(found[0]) or meanings.get(found[0].lower())):
        return token, found.end()
    raise _unknown_word(text, start, symbols)


def _exponent(text: str, start: int, symbols: frozenset[str]) -> tuple[str, int]:
    # Beside a symbol E, only 2E3 and 2E-3 are powers of ten: 2E^3 and 2E - 3 use the symbol.
    rivals = {name.replace("_", "").lower() for name in symbols}
    found = (_TIGHT_EXPONENT if "e" in rivals else _EXPONENT).match(text, start)
    if not found or found[0].strip(" *×").lower() in rivals:
        return "", start
    return "".join(part or "" for part in found.groups()), found.end()


@lru_cache(maxsize=64)
def _vocabulary(symbols: frozenset[str]) -> tuple[re.Pattern[str], Mapping[str, Token]]:
    """Every known word, longest first. Case is free wherever only one symbol fits."""
    meanings = {word: Token("sign", sign) for word, sign in (_FUNCTIONS | {"x": "×"}).items()}
    spelled = [(spelling, name) for name in sorted(symbols) for spelling in _spellings(name)]
    for spelling, name in spelled:
        if {n for s, n in spelled if s.lower() == spelling.lower()} == {name}:
            meanings.setdefault(spelling.lower(), Token("symbol", name))
    meanings |= {spelling: Token("symbol", name) for spelling, name in spelled}
    meanings |= {name: Token("symbol", name) for name in symbols}
    words = sorted(meanings, key=len, reverse=True)
    return re.compile("|".join(map(re.escape, words)), re.IGNORECASE), meanings


def _spellings(symbol: str) -> set[str]:
    """As the file spells it and as the sheet prints it: k1 and k_1, alpha and α."""
    printed = name_of(symbol)
    written = symbol.removesuffix(printed.sub).rstrip("_")
    letters = {written, printed.letter, _NAMED.get(printed.letter, written)}
    if printed.letter == "ΔT":
        letters |= {"DeltaT", "Delta T", "Δ T", "dT"}
    if symbol in ("EA", "AE"):
        letters |= {sign.join(pair) for pair in ("EA", "AE") for sign in ("", " ", "*", "×")}
    gaps = ("", "_") if printed.sub else ("",)
    return {symbol} | {letter + gap + printed.sub for letter in letters for gap in gaps}


def _unknown_word(text: str, start: int, symbols: frozenset[str]) -> UnreadableError:
    word = next((w[0] for w in _WORD.finditer(text) if w.start() <= start < w.end()), "")
    if not word and text[start].isprintable():
        return UnreadableError("unknown-character", text=text[start])
    if not word:
        return UnreadableError("hidden-character")
    if read_tail(word) and text.isprintable():
        return UnreadableError("unknown-unit", text=text[start:])
    return UnreadableError("unknown-word", text=word, symbols=sorted(symbols))
