"""Many exact numbers over one denominator, and back, for arithmetic in whole numbers.

This is the one module besides `number` that looks inside a Number.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from math import gcd, lcm
from operator import mul
from types import NoneType

from autograder.quantities.number import Number, from_form, ratio
from autograder.quantities.surds import UNITY, Surd, Term

Numerators = dict[int, int]
Whole = tuple[int, ...]

# Past this, one denominator for everything is slower than reducing each fraction as it arises.
LONGEST_DENOMINATOR = 2**1500


def whole_vectors(vectors: Collection[Sequence[Number]]) -> tuple[list[Whole], int] | None:
    """Their numerators and their one denominator. None unless all are of short fractions."""
    below = lcm(*{x._bottom if x._rest is None else 0 for vector in vectors for x in vector})
    if not 0 < below < LONGEST_DENOMINATOR:
        return None
    return [tuple([x._top * below // x._bottom for x in vector]) for vector in vectors], below


def whole_size(vector: Whole, below: int = 1) -> Number:
    """The length of a vector, from its numerators and their denominator."""
    return ratio(sum(map(mul, vector, vector)), below * below).sqrt()


def have_numerators(values: Iterable[Number]) -> bool:
    """Whether none is a float, or needs SymPy."""
    return {type(x._rest) for x in values} <= {Surd, NoneType}


def to_numerators(
    values: Mapping[int, Number], times: int
) -> tuple[dict[Term, Numerators], int] | None:
    """The numerators of each root or product of symbols, `times` a number; and the denominator.

    None if a value has no numerators, or the denominator would be too long.
    """
    below = 1
    for x in values.values():
        if x._rest is None:
            below = lcm(below, x._bottom)
        elif type(x._rest) is Surd:
            below = lcm(below, x._rest.denominator)
        else:
            return None
        if below > LONGEST_DENOMINATOR:
            return None
    times *= below
    by_term: dict[Term, Numerators] = {UNITY: {}}
    plain = by_term[UNITY]
    for index, x in values.items():
        if type(x._rest) is Surd:
            for term, c in x._rest.terms.items():
                by_term.setdefault(term, {})[index] = times // x._rest.denominator * c
        else:
            plain[index] = times // x._bottom * x._top
    return by_term, below


def from_numerators(by_term: Mapping[Term, Numerators], below: int) -> dict[int, Number]:
    """Zeros are left out. Each term has numerators for the same indices."""
    if len(by_term) == 1:
        return {index: ratio(c, below) for index, c in by_term[UNITY].items() if c}
    found = {}
    for index in by_term[UNITY]:
        terms, common = {}, below
        for term, numerators in by_term.items():
            if c := numerators[index]:
                terms[term], common = c, gcd(common, c)
        for term in terms:
            terms[term] //= common
        if terms:
            found[index] = from_form(Surd(terms, below // common))
    return found
