"""A value taken apart by the powers of one symbol."""

from fractions import Fraction

from autograder.quantities.number import ONE, ZERO, Number, from_form, like_terms, monomial


def by_power(value: Number, name: str) -> dict[Fraction, Number] | None:
    """For 3 + 2kP² by P: {0: 3, 2: 2k}. None if it is no sum of powers of that symbol."""
    if name not in value.symbols:
        return {Fraction(0): value} if value else {}
    if (terms := like_terms(value)) is None:
        from autograder.quantities import algebra  # SymPy takes 0.4 s to import.

        forms = algebra.by_power(value.form, name)
        return None if forms is None else {power: from_form(form) for power, form in forms.items()}
    found: dict[Fraction, Number] = {}
    for powers, coefficient in terms.items():
        power = Fraction(dict(powers).get(name, 0))
        rest = monomial(tuple(pair for pair in powers if pair[0] != name))
        found[power] = found.get(power, ZERO) + coefficient * rest
    return found


def one_term(value: Number) -> tuple[Number, Number] | None:
    """The number and the symbols of a value such as 9.87EI/L², even where π makes it inexact."""
    symbols = ONE
    for name in sorted(value.symbols):
        parts = by_power(value, name)
        if parts is None or len(parts) != 1:
            return None
        [(power, value)] = parts.items()
        symbols *= monomial(((name, power),))
    return value, symbols
