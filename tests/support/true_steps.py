"""Reads a worked solution as a sceptical student would, and fails on any step that is untrue."""

import dataclasses
import functools
import itertools
import math
import re

import numpy as np

from autograder.problems.worked import worked
from autograder.quantities.display import name_of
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
    Sum,
    WithUnit,
    evaluate,
)
from autograder.quantities.formula import parts as formula_parts
from autograder.quantities.number import ZERO, symbol
from autograder.quantities.plain import plain
from autograder.wording import STANDARD, Phrase
from autograder.working.steps import BoxedResult, Line, Say, StepBeside, StepFigure, StepTable
from autograder.working.views import Forces

# Four figures are wrong by up to 5 in 10 000, and a term may hold three such factors.
AS_PRINTED, UNROUNDED = 1.6e-3, 1e-8
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def flat(steps):
    for step in steps:
        yield from (step.figure, *step.steps) if isinstance(step, StepBeside) else (step,)


def all_steps(sections, kind=object):
    return [step for section in sections for step in flat(section.steps) if isinstance(step, kind)]


def views(sections):
    return [type(figure.view).__name__ for figure in all_steps(sections, StepFigure)]


def titles(sections):
    return [STANDARD.text(section.title) for section in sections]


def text_of(part):
    if isinstance(part, Phrase):
        return STANDARD.text(part)
    return part or "" if part is None or isinstance(part, str) else plain(part)


def transcript(sections):
    """Every word and figure of the working, a step to a line."""
    return "\n".join([*titles(sections), *map(_line, all_steps(sections))])


def _line(step):
    if isinstance(step, StepTable):
        cells = (cell for c in step.columns for cell in (c.heading, c.unit, *c.cells, c.total))
        return " | ".join(map(text_of, (step.caption, *cells)))
    if isinstance(step, Line | BoxedResult):
        last = step.remark if isinstance(step, Line) else step.words
        return "  ".join(filter(None, map(text_of, (step.lead, step.equation, last))))
    return text_of(step.words if isinstance(step, Say) else step.caption)


def stand_ins(truss):
    return {name_of(name): symbol(name).sample() for name in truss.symbols}


def scale_of(column):
    power = re.match("10([⁻⁰¹²³⁴-⁹]+)", column.unit)
    return 10.0 ** int(power[1].translate(_RAISED)) if power else 1.0


def column_values(column, symbols, printed=False):
    return [
        evaluate(cell, symbols, printed=printed) * scale_of(column)
        if isinstance(cell, Formula)
        else 0.0
        for cell in column.cells
    ]


def verify(solved, sections=None):
    """Checks every equation, table and answer. Gives the number of equations evaluated."""
    sections = worked(solved) if sections is None else sections
    symbols, known, count = stand_ins(solved.truss), {}, 0
    for section in sections:
        steps, own = list(flat(section.steps)), symbols
        for box in (step.equation for step in steps if isinstance(step, BoxedResult)):
            # Where a symbol is solved for, the equations hold only for the value that is found.
            if section.title.key in _SOLVING and box.sides[0] in symbols:
                own = own | {box.sides[0]: evaluate(box.sides[-1], symbols)}
        count += sum(_verify_section(case, own, known) for case in _load_cases(steps))
    assert not re.search(r"sqrt|\*\*|\de-\d|None|\{|  \.", transcript(sections))
    assert "Check" not in titles(sections)[:-1]
    for field in solved.fields.values():
        assert _is_given(field, sections, symbols), f"{field.id} is not in the working"
    return count


def _load_cases(steps):
    """Along an influence line, the same names take new values for each place of the load."""
    cases = [[]]
    for step in steps:
        if isinstance(step, Say) and step.words.key == "working.influence-at":
            cases.append([])
        cases[-1].append(step)
    return cases


def _verify_section(steps, symbols, known):
    """A name means what it was last shown to be, or else what it is next shown to be."""
    shown = [_definitions(step, symbols) for step in steps]
    ahead, so_far, count = {}, {}, 0
    for found in reversed(shown):
        ahead |= found
    for i, step in enumerate(steps):
        so_far |= shown[i]
        if isinstance(step, StepTable):
            _verify_table(step, symbols)
        elif isinstance(step, Line | BoxedResult):
            later = {}
            for found in reversed(shown[i:]):
                later |= found
            unknowns = later if step.lead else {}
            count += _verify_equation(step.equation, known | ahead | so_far | unknowns, symbols)
    known |= {n: x for n, x in so_far.items() if isinstance(n, Name) and n.letter in "NRXFH"}
    return count


def _definitions(step, symbols):
    """Values that a step gives: to a name, to a sum, or to each row of a column."""
    found = {}
    for equation in _equations_in(step):
        if (value := _value(equation.sides[-1], symbols)) is not None:
            names = (side for side in equation.sides[:-1] if isinstance(side, Name | Prefixed))
            found |= dict.fromkeys([n for n in names if n == equation.sides[0]], value)
    for column in step.columns if isinstance(step, StepTable) else ():
        if column.total is not None:
            found[Prefixed("Σ", column.heading)] = evaluate(column.total, symbols) * scale_of(
                column
            )
        if column.heading in (Name("N"), Name("n"), Name("R")):
            for row, value in zip(
                step.columns[0].cells, column_values(column, symbols), strict=True
            ):
                found[row if isinstance(row, Name) else Name(column.heading.letter, row)] = value
    return found


def _equations_in(step):
    if isinstance(step, Line | BoxedResult):
        yield step.equation
    said = step.words if isinstance(step, Say) else getattr(step, "remark", None)
    yield from (p for p in (STANDARD.inline(said) if said else ()) if isinstance(p, Equation))


def _verify_equation(equation, known, symbols):
    sides = [_put_in(side, known, symbols) for side in equation.sides]
    sides = [side for side in sides if _value(side, symbols) is not None]
    if equation.sides[1:] == (Digits("0"),) and isinstance(equation.sides[0], Sum | Product):
        assert len(sides) == 2, f"a name in {plain(equation)} is never given a value"
    for printed, tolerance in ((False, UNROUNDED), (True, AS_PRINTED)):
        values = [evaluate(side, symbols, printed=printed) for side in sides]
        size = max((_size(side, symbols) for side in sides), default=0)
        assert all(abs(value - values[0]) <= tolerance * size for value in values), plain(equation)
    return len(sides) > 1


def _put_in(formula, known, symbols):
    if isinstance(formula, Name | Prefixed) and formula in known and formula not in symbols:
        return Digits(repr(known[formula]), known[formula])
    if isinstance(formula, tuple):
        return tuple(_put_in(part, known, symbols) for part in formula)
    if not isinstance(formula, Formula) or isinstance(formula, Name | Digits):
        return formula
    parts = {name: _put_in(part, known, symbols) for name, part in vars(formula).items()}
    return dataclasses.replace(formula, **parts)


def _value(formula, symbols):
    try:
        return evaluate(formula, symbols)
    except KeyError:
        return None


def _size(formula, symbols):
    """The value with nothing allowed to cancel, which is what rounding errors scale with."""
    match formula:
        case Sum(terms):
            return sum(_size(term, symbols) for term in terms)
        case Product(factors):
            return math.prod(_size(factor, symbols) for factor in factors)
        case Ratio(top, bottom):
            return _size(top, symbols) / abs(evaluate(bottom, symbols))
        case Power(base, Digits("2")):
            return _size(base, symbols) ** 2
        case Minus(of) | Brackets(of) | WithUnit(of):
            return _size(of, symbols)
    return abs(evaluate(formula, symbols))


def _verify_table(table, symbols):
    assert len({len(column.cells) for column in table.columns}) == 1
    for column in table.columns:
        assert any(cell != Digits("0") for cell in column.cells), "a column is all zeros"
        if column.total is not None:
            _verify_total(column, symbols)
            _verify_products(table, column, symbols)


def _verify_total(column, symbols):
    rows, total = column_values(column, symbols), evaluate(column.total, symbols) * scale_of(column)
    size = sum(_size(cell, symbols) for cell in column.cells) * scale_of(column)
    assert abs(sum(rows) - total) <= UNROUNDED * size
    printed = evaluate(column.total, symbols, printed=True) * scale_of(column)
    texts = [plain(cell) for cell in column.cells]
    allowed = AS_PRINTED * size
    if all(re.fullmatch(r"−?[\d.]+", text) for text in texts):
        places = {len(text.partition(".")[2]) for text in texts if text != "0"}
        assert len(places) == 1, "decimals differ down a column"
        allowed = (0.51 + math.sqrt(len(rows))) * 10.0 ** -places.pop() * scale_of(column)
    assert abs(sum(column_values(column, symbols, printed=True)) - printed) <= allowed


def _verify_products(table, column, symbols):
    """Each row of a product column follows from its heading and the columns beside it."""
    beside = {
        c.heading: column_values(c, symbols) for c in table.columns[1:] if _numeric(c, symbols)
    }
    factors = _factors(column.heading, beside)
    if factors is not None:
        rows = column_values(column, symbols)
        for row, *parts in zip(rows, *factors, strict=True):
            assert abs(row - math.prod(parts)) <= UNROUNDED * max(map(abs, rows)), plain(
                column.heading
            )


def _numeric(column, symbols):
    formulas = [cell for cell in column.cells if isinstance(cell, Formula)]
    return isinstance(column.heading, Formula) and all(
        _value(f, symbols) is not None for f in formulas
    )


def _factors(heading, beside):
    """The columns whose product this heading is, if they are all in this table."""
    length, flexibility = Name("L"), Ratio(Name("L"), Product((Name("A"), Name("E"))))
    heat = Product((Name("α"), Name("ΔT"), length))
    match heading:
        case Ratio(Product((*parts, last)), bottom) if Ratio(last, bottom) == flexibility:
            parts = [*parts, flexibility]
        case Product((first, *rest)) if Product(tuple(rest)) == heat:
            parts = [first, heat]
        case Product((first, Ratio(Product((force, last)), bottom))) if (
            Ratio(last, bottom) == flexibility
        ):
            parts = [first, force, flexibility]
        case Product(parts):
            pass
        case _:
            return None
    parts = [p for part in parts for p in ([part.base] * 2 if isinstance(part, Power) else [part])]
    return [beside[part] for part in parts] if all(part in beside for part in parts) else None


def _is_given(field, sections, symbols):
    """Whether a box, or a row of a table of results, states this field's key."""
    name, key = field.symbol, field.value.sample()
    boxed = [step.equation for step in all_steps(sections, BoxedResult)]
    if field.words:
        names = Equation((*(Name("N", name) for name in field.words.text.split(", ")), Digits("0")))
        return names in boxed or field.words.text in map(plain, boxed)
    if field.kind == "influence":
        heading = Name("η", field.member)
        columns = (t.columns for t in all_steps(sections, StepTable))
        return any(
            math.isclose(column_values(own[-1], symbols)[own[0].cells.index(field.joint)], key)
            for own in columns
            if own[-1].heading == heading
        ) or (not key and Equation((heading, Digits("0"))) in boxed)
    if field.step:
        lines = (line.equation.sides for line in all_steps(sections, Line))
        found = (evaluate(sides[-1], symbols) for sides in lines if sides[0] == name)
        return any(math.isclose(value, key, rel_tol=1e-3, abs_tol=1e-9) for value in found)
    if field.entry:
        labels = tuple(freedom.label for freedom in field.entry)
        entries = (entries_of(box.sides[-1], symbols) for box in boxed)
        return any(math.isclose(own.get(labels, math.nan), key, abs_tol=1e-9) for own in entries)
    figures = [figure.view for figure in all_steps(sections, StepFigure)]
    drawn = [view.system.forces for view in figures if isinstance(view, Forces)]
    if field.virtual and drawn:
        return any(
            math.isclose(n.get(field.member, ZERO).sample(), key, abs_tol=1e-9) for n in drawn
        )
    return _in_tables_or_boxes(name, key, sections, symbols)


def array_of(formula, names, printed=False):
    """The value of a formula that holds matrices, as NumPy works it out."""
    match formula:
        case Matrix():
            return np.array(
                [[evaluate(x, names, printed=printed) for x in r] for r in formula.rows]
            )
        case WithUnit(of) if _has_matrix(of):
            return array_of(of, names, printed)
        case Product(factors) if _has_matrix(formula):
            return functools.reduce(np.dot, (array_of(f, names, printed) for f in factors))
    return evaluate(formula, names, printed=printed)


def entries_of(formula, symbols):
    """A printed matrix's values, by the labels of their row and column."""
    for matrix in (part for part in formula_parts(formula) if isinstance(part, Matrix)):
        labels = itertools.product(matrix.row_labels, matrix.column_labels or [""])
        return dict(zip(labels, array_of(formula, symbols).ravel(), strict=True))
    return {}


def _has_matrix(formula):
    return any(isinstance(part, Matrix) for part in formula_parts(formula))


def _in_tables_or_boxes(name, key, sections, symbols):
    for step in all_steps(sections, BoxedResult | StepTable):
        if isinstance(step, StepTable):
            if _in_a_column(name, key, step, symbols):
                return True
            if not step.caption or step.caption.key.split(".")[1] not in _RESULT_TABLES:
                continue
            rows = [r if isinstance(r, Name) else Name("N", r) for r in step.columns[0].cells]
            given = dict.fromkeys(rows, 0.0) | _definitions(step, symbols)
        else:
            given = {step.equation.sides[0]: _value(step.equation.sides[-1], symbols) or 0.0}
        if math.isclose(given.get(name, math.nan), key, rel_tol=1e-7):
            return True
    return False


def _in_a_column(name, key, table, symbols):
    """For a result in each member, other than its force: σ for σ_AB, in the row of AB."""
    note, _, member = name.sub.rpartition(",")
    rows, heading = table.columns[0].cells, dataclasses.replace(name, sub=note)
    for column in table.columns:
        if column.heading == heading and name.letter not in "NnR" and member in rows:
            value = column_values(column, symbols)[rows.index(member)]
            return math.isclose(value, key, rel_tol=1e-7)
    return False


_RESULT_TABLES = ("forces-table", "reactions-table", "unit-table")
_SOLVING = ("working.unknown", "working.results")
