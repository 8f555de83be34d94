"""An equation that holds matrices, as lines of text."""

from collections.abc import Callable, Iterator

from rich.cells import cell_len

from autograder.quantities.formula import Equation, Formula, Matrix, Product, WithUnit
from autograder.quantities.plain import plain


def matrix_lines(formula: Formula, safe: Callable[[str], str]) -> list[str]:
    """`safe` spells text as the terminal can print it, which may change its width."""
    pieces = list(_pieces(formula))
    height = max(len(piece.rows) for piece in pieces if isinstance(piece, Matrix))
    blocks = []
    for piece in pieces:
        heading, *body = _block(piece, safe) if isinstance(piece, Matrix) else ("", safe(piece))
        above = (height - len(body)) // 2
        lines = [heading, *[""] * above, *body, *[""] * (height - len(body) - above)]
        width = max(map(cell_len, lines))
        blocks.append([line + " " * (width - cell_len(line)) for line in lines])
    joined = (" ".join(line) for line in zip(*blocks, strict=True))
    return [line for line in joined if line.strip()]


def _pieces(formula: Formula) -> Iterator[Matrix | str]:
    match formula:
        case Matrix():
            yield formula
        case Equation((first, *rest)):
            yield from _pieces(first)
            yield from (piece for side in rest for piece in ("=", *_pieces(side)))
        case Product(factors):
            yield from (piece for factor in factors for piece in _pieces(factor))
        case WithUnit(of, unit):
            yield from (*_pieces(of), unit)
        case _:
            yield plain(formula)


def _block(matrix: Matrix, safe: Callable[[str], str]) -> list[str]:
    """The columns' labels, then each row."""
    rows = [[safe(plain(cell)) for cell in row] for row in matrix.rows]
    heads = [*map(safe, matrix.column_labels)] or [""] * len(rows[0])
    widths = [max(map(cell_len, column)) for column in zip(heads, *rows, strict=True)]

    def spaced(cells: list[str]) -> str:
        return "  ".join(" " * (w - cell_len(c)) + c for c, w in zip(cells, widths, strict=True))

    labelled = zip(rows, matrix.row_labels, strict=True)
    body = [f"[ {spaced(row)} ] {safe(label)}".rstrip() for row, label in labelled]
    return [f"  {spaced(heads)}", *body]
