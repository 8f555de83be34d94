"""A formula as one line of Unicode text, for terminals, messages and picture descriptions."""

from autograder.quantities.formula import (
    Brackets,
    Digits,
    Equation,
    Formula,
    Matrix,
    Minus,
    Name,
    Power,
    Prefixed,
    Product,
    Ratio,
    Root,
    Sum,
    WithUnit,
    Words,
)

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def plain(formula: Formula) -> str:
    """For example (7 + 4√2)PL/(AE)."""
    match formula:
        case Digits() | Words():
            return formula.text
        case Minus():
            return f"−{plain(formula.of)}"
        case Name():
            sub, sup = formula.sub, formula.sup
            return (
                formula.letter + (f"_{sub}" if sub else "") + ("^" if sup.isalpha() else "") + sup
            )
        case Sum(terms):
            return plain(terms[0]) + "".join(map(_later_term, terms[1:]))
        case Product():
            return _product(formula)
        case Ratio(top, bottom):
            above = _enclosed(top) if isinstance(top, Sum | Ratio) else plain(top)
            return f"{above}/{_atom(bottom)}"
        case Power(base, exponent):
            text = plain(exponent)
            whole = text.lstrip("−").isdigit()
            return _atom(base) + (text.translate(_RAISED) if whole else f"^{_atom(exponent)}")
        case Equation(sides):
            return " = ".join(map(plain, sides))
        case Matrix():
            return f"[{'; '.join(', '.join(map(plain, row)) for row in formula.rows)}]"
    return _wrapped(formula)


def _later_term(term: Formula) -> str:
    return f" − {plain(term.of)}" if isinstance(term, Minus) else f" + {plain(term)}"


def _wrapped(formula: Root | Brackets | Prefixed | WithUnit) -> str:
    inner = plain(formula.of)
    match formula:
        case Root(of):
            return f"√{_atom(of)}"
        case Prefixed(operator):
            return f"{operator} {inner}" if len(operator) > 1 else operator + inner
        case WithUnit(_, unit):
            return inner + unit if unit in ("", "°") else f"{inner} {unit}"
    return f"({inner})"


def _product(product: Product) -> str:
    last = len(product.factors) - 1
    text = ""
    for i, factor in enumerate(product.factors):
        part = _enclosed(factor) if isinstance(factor, Ratio) and i < last else plain(factor)
        text += (_gap(product.factors[i - 1], factor, product.sign) if i else "") + part
    return text


def _gap(before: Formula, after: Formula, sign: str) -> str:
    if sign:
        return " × " if sign == "×" else sign
    # Without a space, √2 P would read as √(2P), and N_AB L as one name.
    long = any(isinstance(f, Name) and (f.sub or len(f.letter) > 1) for f in (before, after))
    loose = isinstance(before, Root | WithUnit | Prefixed | Words | Product)
    return (
        " "
        if long or loose or isinstance(after, Ratio | Prefixed | Digits | Words | Matrix)
        else ""
    )


def _atom(formula: Formula) -> str:
    bare = isinstance(formula, Digits | Name | Brackets | Power | Root | Words | Prefixed)
    return plain(formula) if bare else _enclosed(formula)


def _enclosed(formula: Formula) -> str:
    return f"({plain(formula)})"
