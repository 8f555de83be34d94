"""Comparing the package's numbers with values written for SymPy."""

import sympy

_NAMES = {
    name: sympy.Symbol(name, positive=True)
    for name in ("A", "E", "F", "L", "P", "Q", "a", "b", "h", "k", "k1", "k2")
}


def as_sympy(value):
    return sympy.sympify(str(value), locals=_NAMES, rational=True)


def same(value, expected):
    """Exactly equal, by SymPy's own algebra."""
    difference = sympy.expand(as_sympy(value) - as_sympy(expected))
    return value.exact and (difference == 0 or sympy.simplify(difference) == 0)
