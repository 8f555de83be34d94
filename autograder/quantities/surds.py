"""Sums of whole number × √n × powers of symbols, over one denominator.

Every n is square-free, so each value can be written in only one way, and zero is the empty sum.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache
from math import fsum, gcd, isqrt, prod, sqrt

Powers = tuple[tuple[str, int | Fraction], ...]
Term = tuple[int, Powers]
UNITY: Term = (1, ())

_LARGEST_TRIAL_PRIME = 10_000
# Clearing roots from a denominator doubles the terms with each independent root.
MOST_ROOTS = 6


@dataclass(slots=True)
class Surd:
    """Only `plain_value` is ever set later: `evaluate` keeps it, for a sum without symbols."""

    terms: dict[Term, int]
    denominator: int
    plain_value: float | None = field(default=None, compare=False, repr=False)


def reduced(terms: dict[Term, int], denominator: int) -> Surd:
    common = gcd(denominator, *terms.values())
    if denominator < 0:
        common = -common
    if common == 1 and all(terms.values()):
        return Surd(terms, denominator)
    lowest = {}
    for term, c in terms.items():
        if c:
            lowest[term] = c // common
    return Surd(lowest, denominator // common)


def add(a: Surd, b: Surd, numerator: int = 1, denominator: int = 1) -> Surd:
    """a plus that fraction of b."""
    mine, theirs = b.denominator * denominator, a.denominator * numerator
    terms = {term: c * mine for term, c in a.terms.items()}
    for term, c in b.terms.items():
        terms[term] = terms.get(term, 0) + c * theirs
    return reduced(terms, a.denominator * mine)


def negated(a: Surd) -> Surd:
    return Surd({term: -c for term, c in a.terms.items()}, a.denominator)


def scale(a: Surd, numerator: int, denominator: int) -> Surd:
    """Both are whole numbers other than zero."""
    top, bottom = numerator, a.denominator * denominator
    if len(a.terms) == 1 and bottom > 0:  # Such as a length.
        [(term, c)] = a.terms.items()
        common = gcd(bottom, top * c)
        return Surd({term: c * top // common}, bottom // common)
    common = gcd(bottom, top * gcd(*a.terms.values())) * (1 if bottom > 0 else -1)
    return Surd({term: c * top // common for term, c in a.terms.items()}, bottom // common)


def multiply(a: Surd, b: Surd) -> Surd:
    terms: dict[Term, int] = {}
    for (m, p), c in a.terms.items():
        for (n, q), d in b.terms.items():
            common = gcd(m, n)
            term = (m // common * (n // common), _merged(p, q) if p and q else p or q)
            terms[term] = terms.get(term, 0) + c * d * common
    return reduced(terms, a.denominator * b.denominator)


@lru_cache(maxsize=4096)
def _merged(p: Powers, q: Powers) -> Powers:
    powers = dict(p)
    for name, exponent in q:
        powers[name] = powers.get(name, 0) + exponent
    return tuple(sorted((name, e) for name, e in powers.items() if e))


def raised(powers: Powers, exponent: int | Fraction) -> Powers:
    return tuple((name, e * exponent) for name, e in powers)


def by_symbols(a: Surd) -> dict[Powers, Surd]:
    """The plain number that multiplies each product of symbols."""
    groups: dict[Powers, dict[Term, int]] = {}
    for (n, powers), c in a.terms.items():
        groups.setdefault(powers, {})[n, ()] = c
    return {powers: reduced(groups[powers], a.denominator) for powers in sorted(groups)}


def inverse(a: Surd) -> Surd | None:
    """1/a, or None where that is no longer a short sum of this kind."""
    if len(a.terms) == 1:
        [((n, powers), c)] = a.terms.items()
        return reduced({(n, raised(powers, -1)): a.denominator}, c * n)
    groups = by_symbols(a)
    if len(groups) > 1 or independent_roots(n for n, _ in a.terms) > MOST_ROOTS:
        return None
    [(powers, below)] = groups.items()
    above = Surd({(1, raised(powers, -1)): 1}, 1)
    while radicands := [n for n, _ in below.terms if n > 1]:
        factor = _unsplit_factor(radicands)
        flipped = {t: -c if t[0] % factor == 0 else c for t, c in below.terms.items()}
        conjugate = Surd(flipped, below.denominator)
        above, below = multiply(above, conjugate), multiply(below, conjugate)
    return scale(above, below.denominator, below.terms[UNITY])


def _unsplit_factor(radicands: list[int]) -> int:
    """A factor above 1 that each radicand either holds whole or shares nothing with."""
    factor = radicands[0]
    for n in radicands:
        if gcd(factor, n) > 1:
            factor = gcd(factor, n)
    return factor


def independent_roots(radicands: Iterable[int]) -> int:
    """How many of these square roots are not products of the others."""
    count, left = 0, sorted(set(radicands) - {1})
    while left:
        factor, first = _unsplit_factor(left), left[0]
        cleared = {n * first // gcd(n, first) ** 2 if n % factor == 0 else n for n in left}
        count, left = count + 1, sorted(cleared - {1})
    return count


def symbols_in(a: Surd) -> frozenset[str]:
    found: frozenset[str] = frozenset()
    for _, powers in a.terms:
        if powers:
            found = found.union([name for name, _ in powers])
    return found


def estimate(a: Surd) -> Fraction:
    """A sum without symbols to 64 bits or better, however much its terms cancel."""
    slack, bits = sum(map(abs, a.terms.values())), 96
    while True:
        total = sum(c * isqrt(n << 2 * bits) for (n, _), c in a.terms.items())
        if abs(total) >= slack << 64:
            return Fraction(total, a.denominator << bits)
        bits *= 2


def evaluate(a: Surd, values: Mapping[str, float]) -> float:
    if a.plain_value is not None:
        return a.plain_value
    # Each of these operations is correctly rounded, so every machine gets the same float.
    parts = [c / a.denominator * sqrt(n) for (n, powers), c in a.terms.items() if not powers]
    if len(parts) == len(a.terms) and abs(quick := fsum(parts)) * 8 > fsum(map(abs, parts)):
        a.plain_value = quick
        return quick
    return sum(
        float(estimate(part)) * prod(float(values[name] ** float(e)) for name, e in powers)
        for powers, part in by_symbols(a).items()
    )


def sign(a: Surd) -> int | None:
    """The sign for all positive values of the symbols; None if it may differ."""
    if min(a.terms.values()) > 0:
        return 1
    if max(a.terms.values()) < 0:
        return -1
    signs = {1 if estimate(part) > 0 else -1 for part in by_symbols(a).values()}
    return signs.pop() if len(signs) == 1 else None


@lru_cache(maxsize=4096)
def split_square(n: int) -> tuple[int, int] | None:
    """(s, r) with n = s²·r and r square-free, or None where n is too large to be sure."""
    outside = inside = 1
    for prime in _primes():
        if isqrt(n) ** 2 == n:
            return outside * isqrt(n), inside
        if prime**3 > n:  # At most two prime factors are left, and they differ.
            return outside, inside * n
        while n % (prime * prime) == 0:
            n, outside = n // (prime * prime), outside * prime
        if n % prime == 0:
            n, inside = n // prime, inside * prime
    return None


@cache
def _primes() -> tuple[int, ...]:
    sieve = bytearray([1]) * _LARGEST_TRIAL_PRIME
    for n in range(2, isqrt(_LARGEST_TRIAL_PRIME) + 1):
        sieve[n * n :: n] = bytes(len(range(n * n, _LARGEST_TRIAL_PRIME, n)))
    return tuple(n for n in range(2, _LARGEST_TRIAL_PRIME) if sieve[n])


def to_text(a: Surd) -> str:
    """The sum in SymPy's syntax."""
    parts = [
        _term_text(Fraction(a.terms[term], a.denominator), term)
        for term in sorted(a.terms, key=lambda term: (term[1], term[0]))
    ]
    return " + ".join(parts).replace("+ -", "- ")


def _term_text(coefficient: Fraction, term: Term) -> str:
    radicand, powers = term
    above = [str(abs(coefficient.numerator))] if abs(coefficient.numerator) != 1 else []
    above += [f"sqrt({radicand})"] if radicand > 1 else []
    above += [_power_text(name, e) for name, e in powers if e > 0]
    below = [str(coefficient.denominator)] if coefficient.denominator != 1 else []
    below += [_power_text(name, -e) for name, e in powers if e < 0]
    text = ("-" if coefficient < 0 else "") + ("*".join(above) or "1")
    if len(below) > 1:
        return f"{text}/({'*'.join(below)})"
    return f"{text}/{below[0]}" if below else text


def _power_text(name: str, exponent: int | Fraction) -> str:
    if exponent == 1:
        return name
    return f"{name}**{exponent}" if exponent.denominator == 1 else f"{name}**({exponent})"
