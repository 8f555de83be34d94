"""Typesetting text and formulas, by a few of TeX's rules. A box is as tall as its ink."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate, pairwise

from autograder.documents.typesetting import fonts, scripts
from autograder.documents.typesetting.boxes import Box, Run, Stroke, arranged, gap, row, rule
from autograder.documents.typesetting.fonts import Style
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

# In ems: the height of a minus sign, the weight of a bar, and a thin space.
_AXIS, _BAR, _THIN = 0.253, 0.05, 0.14
_SCRIPT, _COMPACT, _MATRIX = 0.72, 0.84, 0.92
_PLAIN_TEXT = (Digits, Words)
_SET_AS_ONE = (Name, Ratio, Power, Root, Matrix)
_SPACE_AFTER = (WithUnit, Prefixed, Words)
_SPACE_BEFORE = (Prefixed, Digits, Words, WithUnit, Matrix)


@lru_cache(maxsize=8192)
def layout_text(text: str, size: float, style: Style = "regular") -> Box:
    """One line of plain text in any script."""
    # The true minus is in the usual faces too, and half of all numbers have one.
    everyday = text.replace("−", "-")
    if everyday.isascii() and everyday.isprintable():
        return _stretch(text, fonts.usual(style), size)
    return row(_stretch(part, font, size) for part, font in scripts.stretches(text, style))


@lru_cache(maxsize=4096)
def layout(formula: Formula, size: float, compact: bool = False) -> Box:
    """One line of maths. `compact` sets fractions smaller, to sit in a line of text."""
    match formula:
        case Digits() | Words():
            return layout_text(formula.text, size, "regular")
        case Name():
            return _name(formula, size)
        case Ratio(top, bottom):
            return _fraction(top, bottom, size, compact)
        case Power(base, exponent):
            return _power(base, exponent, size, compact)
        case Root(of):
            return _root(layout(of, size, compact), size)
        case Matrix():
            return _matrix(formula, size)
    return joined(_in_a_row(formula, size, compact), size)


def joined(parts: Iterable[str | Box], size: float, style: Style = "regular") -> Box:
    """In a row. Neighbouring text is set as one, to be searchable and run in its own direction."""
    boxes: list[Box] = []
    text = ""
    for part in parts:
        if isinstance(part, str):
            text += part
        elif part.width:
            boxes += (layout_text(text, size, style), part) if text else (part,)
            text = ""
    return row([*boxes, layout_text(text, size, style)] if text else boxes)


def brackets(inner: Iterable[str | Box], size: float) -> tuple[str | Box, str | Box]:
    """A pair that is tall enough for these parts."""
    boxes = [part for part in inner if not isinstance(part, str)]
    if not boxes or all(box.ascent <= 0.95 * size and box.descent <= 0.4 * size for box in boxes):
        return "(", ")"
    axis = _AXIS * size
    reach = max(max(box.ascent - axis, box.descent + axis) for box in boxes) + 0.05 * size
    top, bottom = axis + reach, axis - reach
    return _tall("(", top, bottom, size), _tall(")", top, bottom, size)


def divided(formula: Formula, size: float) -> list[tuple[str | Box, Formula, str]]:
    """The parts of a formula that lie in a row, each with what stands before and after it."""
    match formula:
        case Minus():
            return [("−", formula.of, "")]
        case Product():
            factors = formula.factors
            joins = [_between(a, b, formula.sign, size) for a, b in pairwise(factors)]
            return [(join, f, "") for join, f in zip(("", *joins), factors, strict=False)]
        case Sum():
            first, *rest = formula.terms
            signed = [(" − ", t.of, "") if isinstance(t, Minus) else (" + ", t, "") for t in rest]
            return [("", first, ""), *signed]
        case Equation():
            return [(" = " if i else "", side, "") for i, side in enumerate(formula.sides)]
        case WithUnit(of, unit):
            return [("", of, unit if unit in ("", "°") else f" {unit}")]
        case Prefixed(operator, of):
            return [(_operator(operator, of, size), of, "")]
    return []


def _in_a_row(formula: Formula, size: float, compact: bool) -> list[str | Box]:
    if isinstance(formula, _PLAIN_TEXT):
        return [formula.text]
    if isinstance(formula, _SET_AS_ONE):
        return [layout(formula, size, compact)]
    if isinstance(formula, Brackets):
        inner = _in_a_row(formula.of, size, compact)
        opening, closing = brackets(inner, size)
        return [opening, *inner, closing]
    parts: list[str | Box] = []
    for before, part, after in divided(formula, size):
        if isinstance(part, Digits):
            parts += (before, part.text + after)
        else:
            parts += (before, *_in_a_row(part, size, compact), after)
    return parts


def _between(before: Formula, after: Formula, sign: str, size: float) -> str | Box:
    """What stands between two factors."""
    if sign == "×":
        return " × "
    if sign:
        return row((gap(_THIN * size), layout_text(sign, size), gap(_THIN * size)))
    if isinstance(before, _SPACE_AFTER) or isinstance(after, _SPACE_BEFORE):
        return gap(_THIN * size)
    return gap(0.06 * size) if isinstance(before, Root | Ratio) else ""


def _stretch(text: str, font: str, size: float) -> Box:
    if not text:
        return gap(0)
    face = fonts.face(font)
    size *= face.scale
    if scripts.is_simple(text):
        width, top, bottom = face.measured(text)
    else:
        placed, width = scripts.shaped(text, font)
        top = max(p.glyph.top + p.y for p in placed)
        bottom = min(p.glyph.bottom + p.y for p in placed)
    return Box(width * size, top * size, max(0.0, -bottom * size), (Run(0, 0, text, font, size),))


def _letter(letter: str, size: float) -> Box:
    """Italic, but capital Greek stands upright, as in ΔT."""
    upright = len(letter) - len(letter.lstrip("ΓΔΘΛΞΠΣΦΨΩ"))
    return row((layout_text(letter[:upright], size), layout_text(letter[upright:], size, "italic")))


def _overhang(box: Box) -> float:
    """How far the last letter leans out past its width."""
    if not box.runs:
        return 0.0
    last = box.runs[-1]
    glyph = fonts.face(last.font).glyph(last.text[-1])
    return max(0.0, glyph.right - glyph.advance) * last.size


def _name(name: Name, size: float, exponent: Box | None = None) -> Box:
    letter = _letter(name.letter, size)
    lean, small = _overhang(letter), _SCRIPT * size
    parts, width = [(letter, 0.0, 0.0)], letter.width + 0.7 * lean
    if name.sub:
        below = layout_text(name.sub, small)
        parts.append((below, letter.width, -0.19 * size))
        width = max(width, letter.width + below.width + 0.02 * size)
    above = row((layout_text(name.sup, small), exponent or gap(0)))
    if above.runs:
        parts.append((above, letter.width + lean + 0.03 * size, 0.38 * size))
        width = max(width, letter.width + lean + above.width + 0.06 * size)
    return arranged(parts, width)


def _power(base: Formula, exponent: Formula, size: float, compact: bool) -> Box:
    raised = _exponent(exponent, _SCRIPT * size)
    if isinstance(base, Name) and not base.sup:
        return _name(base, size, raised)
    under = layout(base, size, compact)
    rise = max(0.38 * size, under.ascent - 0.4 * size)
    parts = [(under, 0.0, 0.0), (raised, under.width + 0.02 * size, rise)]
    return arranged(parts, under.width + raised.width + 0.05 * size)


def _exponent(exponent: Formula, size: float) -> Box:
    """A stacked fraction would be too small to read up there, so 1/3 lies on one line."""
    match exponent:
        case Ratio(Digits() | Name() as top, Digits() | Name() as bottom):
            return row((layout(top, size), layout_text("/", size), layout(bottom, size)))
        case Minus(of):
            return row((layout_text("−", size), _exponent(of, size)))
    return layout(exponent, size, True)


def _fraction(top: Formula, bottom: Formula, size: float, compact: bool) -> Box:
    inner = _COMPACT * size if compact else size
    above, below = layout(top, inner, True), layout(bottom, inner, True)
    clear, side, axis = (0.13 if compact else 0.17) * size, 0.08 * size, _AXIS * size
    bar = max(above.width, below.width) + 2 * side
    rise = axis + clear + max(above.descent, (0.03 if compact else 0.12) * inner)
    drop = axis - clear - max(below.ascent, 0.7 * inner)
    parts = [
        (above, side + (bar - above.width) / 2, rise),
        (rule(bar, _BAR * size), side, axis),
        (below, side + (bar - below.width) / 2, drop),
    ]
    return arranged(parts, bar + 2 * side)


def _matrix(matrix: Matrix, size: float) -> Box:
    """Centred on the line, with its columns' labels above it and its rows' at the right."""
    cells = [[layout(cell, _MATRIX * size, True) for cell in own] for own in matrix.rows]
    heads = [layout_text(label, _SCRIPT * size) for label in matrix.column_labels]
    columns = zip(*cells, *([heads] if heads else []), strict=True)
    widths = [max(box.width for box in column) + 0.8 * size for column in columns]
    rights = list(accumulate(widths))
    above = max(0.85 * size, *(box.ascent + 0.15 * size for own in cells for box in own))
    below = max(0.35 * size, *(box.descent + 0.15 * size for own in cells for box in own))
    height, inner = len(cells) * (above + below), rights[-1] + 0.1 * size
    top, lip = _AXIS * size + height / 2, 0.25 * size
    sides = (
        Stroke(((x + turn, 0), (x, 0), (x, -height), (x + turn, -height)), _BAR * size)
        for x, turn in ((0.1 * size, lip), (inner, -lip))
    )
    parts = [(Box(inner, 0, height, (), tuple(sides)), 0.0, top)]
    lines = [(own, top - above - i * (above + below)) for i, own in enumerate(cells)]
    for own, y in (*lines, (heads, top + 0.3 * size)):
        parts += [
            (box, x - box.width - 0.35 * size, y) for box, x in zip(own, rights, strict=False)
        ]
    labels = [layout_text(label, _SCRIPT * size) for label in matrix.row_labels]
    parts += [(box, inner + lip, y) for box, (_, y) in zip(labels, lines, strict=True)]
    return arranged(parts, inner + lip + max(box.width for box in labels))


def _root(inner: Box, size: float) -> Box:
    top = max(inner.ascent, 0.68 * size) + 0.17 * size
    sign = _tall("√", top, -max(inner.descent, 0.05 * size) - 0.08 * size, size)
    run = sign.runs[0]
    tip = fonts.face(run.font).glyph("√").right * run.size
    weight, span = 0.9 * _BAR * size, inner.width + 0.08 * size
    bar = rule(span + weight, weight)
    parts = [(sign, 0.0, 0.0), (bar, tip - weight, top - weight / 2), (inner, tip, 0.0)]
    return arranged(parts, tip + span)


@lru_cache(maxsize=256)
def _tall(character: str, top: float, bottom: float, size: float) -> Box:
    """The sign that was drawn nearest to this height, scaled to reach from top to bottom."""
    wanted = (top - bottom) / size
    drawn = [(fonts.face(font).glyph(character), font) for font in fonts.TALL]
    glyph, font = min(
        (option for option in drawn if option[0].id),
        key=lambda option: abs(option[0].top - option[0].bottom - wanted),
    )
    scale = (top - bottom) / (glyph.top - glyph.bottom)
    run = Run(0, top - glyph.top * scale, character, font, scale)
    return Box(glyph.advance * scale, top, -bottom, (run,))


def _operator(operator: str, operand: Formula, size: float) -> Box:
    if operator == "∫":
        return row((layout_text("∫", 1.2 * size), gap(0.5 * _THIN * size)))
    if operator == "Σ" and not isinstance(operand, Name):
        return row((_tall("∑", 0.8 * size, -0.27 * size, size), gap(_THIN * size)))
    loose = len(operator) > 1 and not isinstance(operand, Brackets)
    return row((layout_text(operator, size), gap((_THIN if loose else 0.03) * size)))
