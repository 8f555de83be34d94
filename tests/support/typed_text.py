"""Random answers for the parser's tests and its fuzzer: sound ones, hostile ones and noise."""

import math
import random
from typing import NamedTuple

SYMBOL_SETS = (
    (),
    ("P", "L", "A", "E"),
    ("F", "k", "k1", "k2"),
    ("alpha", "T", "C", "N", "m", "x", "e", "E3", "b", "B"),
)
_WORDS = (
    r"kN mm N m k in ft kip rad T C (T) (C) up left or zero minus sqrt sin cos tan pi "
    r"e E e-4 E60 10^ x10- ** 999999937 0.000001 1,000 1/2 \frac \sqrt \text{ \left("
)
_PIECES = (
    *_WORDS.split(),
    *"0123456789" * 3,
    *"+-*/^().,= " * 3,
    *"−–×·÷√∛½⅓²³⁻₁≈°'\"$\\{}[]_%:;|~<>→↓↺πμα５٣٫\u00a0\u2009\u200b\u202e\x00\x1b\n\ud800ßİſK",
)
_PRIMES = (2, 3, 5, 7, 11, 13, 9973, 99999989, 999999999989)


class Sound(NamedTuple):
    """Text that has one meaning, and that meaning worked out in floats."""

    text: str
    value: float


def sound(rng: random.Random, point: dict[str, float], depth: int = 3) -> Sound:
    """Positive, fully bracketed arithmetic on numbers and the symbols of `point`."""
    if not depth or rng.random() < 0.2:
        if point and rng.random() < 0.5:
            return Sound(*rng.choice(list(point.items())))
        value = rng.randint(1, 9999) / rng.choice((1, 10, 100))
        return Sound(f"{value:g}", value)
    (a, x), (b, y) = sound(rng, point, depth - 1), sound(rng, point, depth - 1)
    return rng.choice(
        (
            Sound(f"({a} + {b})", x + y),
            Sound(f"(({a}){rng.choice(['*', '×', '·', ''])}({b}))", x * y),
            Sound(f"(({a}){rng.choice('/÷')}({b}))", x / y),
            Sound(f"\\frac{{{a}}}{{{b}}}", x / y),
            Sound(f"({rng.choice(['sqrt', '√'])}({a}))", math.sqrt(x)),
            Sound(f"(({a}){rng.choice(['^2', '**2', '²'])})", x * x),
            Sound(f"(({a})^(1/3))", x ** (1 / 3)),
        )
    )


def hostile(rng: random.Random, symbols: tuple[str, ...]) -> str:
    """Well-formed text that is as costly to evaluate as the length limit lets it be."""

    def atom() -> str:
        root = f"√{rng.choice(_PRIMES)}"
        return rng.choice((root, root, *symbols, str(rng.choice(_PRIMES)), "7,071", "cos15"))

    def factor() -> str:
        terms = rng.choice("+-").join(atom() for _ in range(rng.randint(1, 7)))
        power = rng.choice(("", "", "^2", "^3", "^4", "^-3", "^12", "^60", "^(1/3)", "^.5"))
        return f"({terms}){power}"

    text = factor()
    while len(longer := text + rng.choice(("", "", "*", "/", "+", "=")) + factor()) < 190:
        text = longer
    return text + rng.choice(("", " kN (C)", " k", " T T"))


def noise(rng: random.Random, symbols: tuple[str, ...]) -> str:
    pieces = rng.choices((*_PIECES, *symbols * 3), k=rng.choice((1, 2, 3, 5, 8, 20, 80)))
    if rng.random() < 0.2:
        pieces.insert(rng.randrange(len(pieces)), chr(rng.randrange(0x20000)))
    text = "".join(pieces)
    return (text * 200)[: rng.randint(150, 200)] if rng.random() < 0.2 else text


def any_text(rng: random.Random, symbols: tuple[str, ...]) -> str:
    kind = rng.random()
    if kind < 0.55:
        return noise(rng, symbols)
    text = hostile(rng, symbols) if kind < 0.7 else sound(rng, dict.fromkeys(symbols, 1.0)).text
    for _ in range(rng.choice((0, 0, 1, 3))):
        spot = rng.randrange(len(text) + 1)
        text = text[:spot] + rng.choice(_PIECES) + text[spot + rng.randint(0, 2) :]
    return text
