"""Many exact numbers over one denominator, and back, for arithmetic in whole numbers.

This is the one module besides `number` that looks inside a Number.
"""

from collections.abc import Mapping
from math import gcd, lcm

from autograder.quantities.number import Number, from_form, ratio
from autograder.quantities.surds import UNITY, Surd, Term

Numerators = dict[int, int]


def whole_rows(
    columns: Mapping[int, Mapping[int, Number]],
) -> tuple[dict[int, Numerators], int] | None:
    """A matrix's numerators by row, and their denominator. None unless all are fractions."""
    below = lcm(*{x._bottom for entries in columns.values() for x in entries.values()})
    rows: dict[int, Numerators] = {}
    for column, entries in columns.items():
        for row, x in entries.items():
            if x._rest is not None:
                return None
            rows.setdefault(row, {})[column] = x._top * below // x._bottom
    return rows, below


def to_numerators(
    values: Mapping[int, Number], times: int
) -> tuple[dict[Term, Numerators], int] | None:
    """The numerators of each root or product of symbols, `times` a number; and the denominator.

    None if a value is a float, or needs SymPy.
    """
    sums = {index: x._rest for index, x in values.items() if type(x._rest) is Surd}
    plain = {index: x for index, x in values.items() if x._rest is None}
    if len(sums) + len(plain) < len(values):
        return None
    below = lcm(*{x._bottom for x in plain.values()}, *{x.denominator for x in sums.values()})
    times *= below
    by_term = {UNITY: {index: times // x._bottom * x._top for index, x in plain.items()}}
    for index, form in sums.items():
        for term, c in form.terms.items():
            by_term.setdefault(term, {})[index] = times // form.denominator * c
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
