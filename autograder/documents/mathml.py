"""A formula as MathML, which screen readers speak, or as plain HTML for sites that strip it."""

import re
from collections.abc import Iterator
from itertools import pairwise

from markupsafe import Markup

from autograder.documents.html_engine import escaped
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
    parts,
)
from autograder.quantities.plain import plain

_THIN = '<mspace width="0.17em"></mspace>'
_TIMES, _APPLIED = "<mo>&#x2062;</mo>", "<mo>&#x2061;</mo>"  # Unseen, but spoken.
_LONG_SIDE = 36  # Characters. A longer sum may be broken between its terms.


def mathml(formula: Formula, display: bool = False) -> Markup:
    """Browsers do not break a line inside <math>, so a long formula comes as several."""
    opening = '<math displaystyle="true">' if display else "<math>"
    pieces = list(_pieces(formula))
    if len(pieces) == 2 and not display:
        pieces = ["".join(pieces)]  # In a sentence, "A = 800 mm²" stays on one line.
    return Markup("<wbr>".join(f"{opening}{piece}</math>" for piece in pieces))


def _pieces(formula: Formula) -> Iterator[str]:
    for index, side in enumerate(formula.sides if isinstance(formula, Equation) else (formula,)):
        equals = _infix("=") if index else ""
        if isinstance(side, Sum) and len(plain(side)) > _LONG_SIDE:
            first, *rest = _terms(side)
            yield from (equals + first, *rest)
        else:
            yield equals + _node(side)


def _node(formula: Formula) -> str:
    """Always exactly one element."""
    match formula:
        case Digits(text):
            return _leaf("mn", text)
        case Words(text):
            return _leaf("mtext", text.replace(" ", "\u00a0"))
        case Name():
            return _name(formula)
        case Sum():
            return _row(*_terms(formula))
        case Product(factors, sign):
            return _row(_product(factors, sign))
        case Ratio(top, bottom):
            return f"<mfrac>{_node(top)}{_node(bottom)}</mfrac>"
        case Power(base, exponent):
            return _power(base, exponent)
        case Equation(sides):
            return _row(_infix("=").join(map(_node, sides)))
        case Matrix():
            return _matrix(formula)
    return _wrapped(formula)


def _wrapped(formula: Minus | Root | Brackets | Prefixed | WithUnit) -> str:
    inside = _node(formula.of)
    match formula:
        case Minus():
            return _row('<mo form="prefix">−</mo>', inside)
        case Root():
            return f"<msqrt>{inside}</msqrt>"
        case Prefixed(operator) if len(operator) > 1:
            function = f'<mi mathvariant="normal">{escaped(operator)}</mi>'
            return _row(function, _APPLIED, _THIN, inside)
        case Prefixed(operator):
            sign = escaped(operator.replace("Σ", "∑"))
            return _row(f'<mo largeop="false" lspace="0" rspace="0.08em">{sign}</mo>', inside)
        case WithUnit(_, unit):
            space = "" if unit in ("", "°") else _THIN
            return _row(inside, space, _node(Words(unit)) if unit else "")
    stretchy = "true" if "<mfrac>" in inside else "false"
    return _row(f'<mo stretchy="{stretchy}">(</mo>', inside, f'<mo stretchy="{stretchy}">)</mo>')


def _matrix(matrix: Matrix) -> str:
    """The labels are cells of the same table, so that they stay in line with the entries.

    The brackets are the borders of two empty columns, since few fonts can stretch a real one.
    """
    rows, last = [], len(matrix.row_labels) - 1
    if matrix.column_labels:
        heads = "".join(f"<mtd>{_label(label)}</mtd>" for label in matrix.column_labels)
        rows.append(f'<mtd class="bracket"></mtd>{heads}')
    for i, (own, label) in enumerate(zip(matrix.rows, matrix.row_labels, strict=True)):
        ends = (" top" if i == 0 else "") + (" bottom" if i == last else "")
        left, right = (f'<mtd class="bracket {side}{ends}"></mtd>' for side in ("left", "right"))
        cells = "".join(f"<mtd>{_node(cell)}</mtd>" for cell in own)
        rows.append(left + cells + right + (f"<mtd>{_label(label)}</mtd>" if label else ""))
    return f'<mtable class="matrix">{"".join(f"<mtr>{row}</mtr>" for row in rows)}</mtable>'


def with_drawn_brackets(html: str) -> str:
    """For a site without our style sheet: each matrix's brackets carry their own style."""

    def styled(found: re.Match[str]) -> str:
        borders = "".join(f"; border-{side}: 1px solid" for side in found[1].split())
        return f'<mtd style="padding: 0.12em{borders}">'

    return re.sub(r'<mtd class="bracket([a-z ]*)">', styled, html)


def _label(text: str) -> str:
    return f'<mtext mathsize="75%">{escaped(text)}</mtext>'


def _terms(total: Sum) -> list[str]:
    first, *rest = total.terms
    signed = (("−", term.of) if isinstance(term, Minus) else ("+", term) for term in rest)
    return [_node(first), *(_infix(sign) + _node(term) for sign, term in signed)]


def _product(factors: tuple[Formula, ...], sign: str) -> str:
    text = _node(factors[0])
    for before, after in pairwise(factors):
        loose = isinstance(before, Root | WithUnit | Prefixed | Words)
        loose = loose or isinstance(after, Prefixed | Digits | Words)
        text += (_infix(sign) if sign else _TIMES + (_THIN if loose else "")) + _node(after)
    return text


def _power(base: Formula, exponent: Formula) -> str:
    # A built-up fraction is too small to read in an exponent.
    raised = _leaf("mn", plain(exponent)) if isinstance(exponent, Ratio) else _node(exponent)
    if isinstance(base, Name) and base.sub and not base.sup:
        return f"<msubsup>{_leaf('mi', base.letter)}{_leaf('mtext', base.sub)}{raised}</msubsup>"
    return f"<msup>{_node(base)}{raised}</msup>"


def _name(name: Name) -> str:
    scripts = [_leaf("mtext", script) for script in (name.sub, name.sup) if script]
    tag = "m" + ("sub" if name.sub else "") + ("sup" if name.sup else "")
    letter = _leaf("mi", name.letter)
    return f"<{tag}>{letter}{''.join(scripts)}</{tag}>" if scripts else letter


def _infix(sign: str) -> str:
    return f'<mo form="infix">{escaped(sign)}</mo>'


def _leaf(tag: str, text: str) -> str:
    return f"<{tag}>{escaped(text)}</{tag}>"


def _row(*parts: str) -> str:
    return f"<mrow>{''.join(parts)}</mrow>"


def linear(formula: Formula) -> Markup:
    """The formula on one line, with its subscripts lowered."""
    text = str(escaped(plain(formula)))
    names = {part for part in parts(formula) if isinstance(part, Name) and part.sub}
    subscripted = {}
    for name in names:
        letter, sub = escaped(name.letter), escaped(name.sub)
        subscripted[f"{letter}_{sub}"] = f"{letter}<sub>{sub}</sub>"
    if subscripted:
        longest_first = sorted(subscripted, key=len, reverse=True)
        text = re.sub("|".join(map(re.escape, longest_first)), lambda m: subscripted[m[0]], text)
    return Markup(text)
