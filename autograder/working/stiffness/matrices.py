"""The element matrices, and their assembly into K."""

import math
from collections.abc import Callable, Iterator, Sequence

from autograder.mechanics.stiffness import Element, Freedom, StiffnessSystem
from autograder.quantities import display
from autograder.quantities.formula import (
    Digits,
    Equation,
    Formula,
    Matrix,
    Minus,
    Name,
    Power,
    Product,
    Ratio,
    WithUnit,
    negated,
)
from autograder.quantities.number import ONE, Number, like_terms, monomial, number
from autograder.working.extensions import AE, L
from autograder.working.notation import (
    amount,
    clean_total,
    equation,
    reached,
    say,
    shown,
    summed,
    words,
)
from autograder.working.steps import BoxedResult, Line, Step, StepColumn, StepFigure
from autograder.working.tables import Rows
from autograder.working.views import Arrow, Freedoms

MOST_PRINTED = 24  # Rows of K.
MOST_COLUMNS = 8  # A wider matrix is printed in several pieces.
_MOST_ELEMENTS = 9
_MOST_SUMS = 10

K = Name("K")


def entry_name(row: Freedom, column: Freedom) -> Name:
    return Name("K", f"{row.label},{column.label}")


def movement_name(freedom: Freedom) -> Name:
    return Name("d", freedom.label)


def matrix_of(
    rows: Sequence[Freedom],
    columns: Sequence[Freedom],
    entry: Callable[[Freedom, Freedom], Number],
    unit: str,
    named: bool = True,
) -> Formula:
    """With any factor that the entries share in front."""
    cells = [entry(row, column) for row in rows for column in columns]
    return _factored(cells, _labels(rows, named), _labels(columns, named) if named else (), unit)


def column_of(
    rows: Sequence[Freedom], values: Sequence[Number], unit: str, named: bool = True
) -> Formula:
    return _factored(values, _labels(rows, named), (), unit)


def _labels(freedoms: Sequence[Freedom], named: bool) -> list[str]:
    return [freedom.label if named else "" for freedom in freedoms]


def _factored(
    cells: Sequence[Number], rows: Sequence[str], columns: Sequence[str], unit: str
) -> Formula:
    factor, written = _common_factor(cells)
    symbolic = any(cell.symbols for cell in cells)
    write = shown if symbolic else display.decimal
    matrix = Matrix(tuple(write(cell / factor) for cell in cells), tuple(rows), tuple(columns))
    whole = Product((written, matrix)) if written else matrix
    return whole if symbolic or not unit else WithUnit(whole, unit)


def _common_factor(cells: Sequence[Number]) -> tuple[Number, Formula | None]:
    """Symbols such as AE/L, or else a power of a thousand."""
    sized = [cell for cell in cells if cell]
    if any(cell.symbols for cell in sized):
        kinds = {tuple(like_terms(cell) or ()) for cell in sized}
        if len(kinds) > 1 or len(own := kinds.pop()) != 1:
            return ONE, None
        return monomial(own[0]), display.exact(monomial(own[0]))
    largest = max((abs(float(cell)) for cell in sized), default=1.0)
    if 0.1 <= largest < 1e4:
        return ONE, None
    power = 3 * math.floor(math.log10(largest) / 3 + 1e-9)
    exponent = Digits(str(abs(power)))
    return number(10) ** power, Power(Digits("10"), Minus(exponent) if power < 0 else exponent)


def assembly_steps(system: StiffnessSystem) -> Iterator[Step]:
    """From naming the free movements to the matrix K."""
    truss, free = system.truss, system.free
    sloping = [freedom.joint for freedom in free if freedom.axis == "t"]
    named = [*map(movement_name, free)] if len(free) <= MOST_PRINTED else []
    yield say("stiffness-freedoms", free=named, count=len(free), joints=sloping)
    if named:
        arrows = tuple(Arrow(f.joint, f.direction, movement_name(f)) for f in free)
        yield StepFigure(Freedoms(truss, arrows), words("freedoms-figure"))
    yield from _element_steps(system)
    if not free:
        return
    springs = [
        equation(Name("k", name.replace(":", "")), amount(k, _unit(system)))
        for name, k in truss.springs.items()
    ]
    upper = [(i, j) for n, i in enumerate(free) for j in free[n:] if system.terms(i, j)[1:]]
    yield say("assemble", springs=springs, sums=bool(upper), some=len(upper) > _MOST_SUMS)
    for i, j in upper if len(upper) <= _MOST_SUMS else upper[:3]:
        terms, value = summed(map(shown, system.terms(i, j))), system.matrix[i, j]
        yield Line(equation(entry_name(i, j), terms, *reached(value, _unit(system))[-1:]))
    yield from matrix_results(system)


def matrix_results(system: StiffnessSystem) -> Iterator[Step]:
    free, count = system.free, len(system.free)
    if count > MOST_PRINTED:
        yield say("matrix-too-large", count=count)
        return
    pieces = math.ceil(count / MOST_COLUMNS)
    width = math.ceil(count / pieces)
    yield say("matrix-is", pieces=pieces)
    for start in range(0, count, width):
        columns = free[start : start + width]
        name = K if pieces == 1 else Name("K", str(start // width + 1))
        matrix = matrix_of(free, columns, lambda i, j: system.matrix[i, j], _unit(system))
        yield BoxedResult(Equation((name, matrix)))


def matrix_check(system: StiffnessSystem) -> list[Step]:
    """Moving the whole truss along one movement stretches no member, so that row adds to zero."""
    row = max(system.free, key=lambda freedom: len(system.terms(freedom, freedom)))
    slide = system.along(dict.fromkeys(system.truss.joints, row.direction))
    terms = [clean_total(system.terms(row, column)) * share for column, share in slide.items()]
    if not any(terms):
        return []
    added_up = Equation((summed(shown(term) for term in terms if term), shown(clean_total(terms))))
    return [say("check-row", row=row.label, spring=row.key in system.truss.springs), Line(added_up)]


def _unit(system: StiffnessSystem) -> str:
    return system.truss.units.of("stiffness").name


def _element_steps(system: StiffnessSystem) -> Iterator[Step]:
    truss = system.truss
    bars = [element for element in system.elements if element.name in truss.members]
    cosines = [Name("c"), Name("s")] if truss.dimensions == 2 else [Name("c", a) for a in "xyz"]
    yield say(
        "element-rule",
        k=equation(Name("k"), Ratio(AE, L)),
        springs=any(member.k or member.law for member in truss.members.values()),
        cosines=cosines,
    )
    yield Line(Equation((Name("k", "e"), Product((Name("k"), _pattern(cosines))))))
    rows = Rows(tuple(truss.members), bool(truss.symbols))
    columns = [
        StepColumn(words("measured-from"), "", tuple(m.ends[0] for m in truss.members.values())),
        rows.column(L, truss.lengths, truss.units.length),
        rows.column(Name("k"), {element.name: element.k for element in bars}, _unit(system)),
    ]
    for axis, cosine in enumerate(cosines):
        shares = {name: span[axis] / truss.lengths[name] for name, span in truss.spans.items()}
        columns.append(rows.column(cosine, shares))
    yield from rows.tables([columns], words("element-table"))
    if len(bars) > _MOST_ELEMENTS:
        bars = [max(bars, key=lambda bar: sum(bool(bar.shares.get(f)) for f in system.free))]
    turned = any(freedom.axis == "t" for freedom in system.free)
    yield say("element-matrices", every=len(bars) == len(truss.members), turned=turned)
    yield from (_element_matrix(bar, _unit(system)) for bar in bars)


def _pattern(cosines: Sequence[Name]) -> Matrix:
    def cell(i: int, j: int) -> Formula:
        count = len(cosines)
        first, second = (cosines[n] for n in sorted((i % count, j % count)))
        product = Power(first, Digits("2")) if first == second else Product((first, second))
        return product if (i < count) == (j < count) else negated(product)

    size = range(2 * len(cosines))
    return Matrix(tuple(cell(i, j) for i in size for j in size), ("",) * len(size))


def _element_matrix(element: Element, unit: str) -> Line:
    ends = list(element.shares)
    return Line(Equation((Name("k", element.name), matrix_of(ends, ends, element.entry, unit))))
