"""Scaling, rounding and splitting of step tables."""

from fractions import Fraction

from autograder.quantities.formula import Name
from autograder.quantities.number import number, symbol
from autograder.quantities.plain import plain
from autograder.working.tables import WIDEST, Rows, width

ROWS = Rows(("AB", "BC", "CD"), symbolic=False)


def column(*values, rows=ROWS, letter="N", **options):
    numbers = [number(Fraction(v)) if isinstance(v, str) else number(v) for v in values]
    return rows.column(Name(letter), dict(zip(rows.names, numbers, strict=True)), "kN", **options)


def texts(made):
    return [plain(cell) for cell in made.cells]


def test_a_column_has_one_number_of_decimals_and_a_bare_zero():
    assert texts(column("-112.5", "60", 0)) == ["−112.5", "60.0", "0"]
    assert texts(column("1/3", "-20", 0)) == ["0.3333", "−20.0000", "0"]
    assert texts(column(3, 4, 5)) == ["3", "4", "5"]


def test_small_and_large_values_move_their_power_of_ten_to_the_heading():
    small, large = column("1e-5", "2e-5", 0), column(2 * 10**9, 0, 0)
    assert (texts(small), small.unit) == (["10", "20", "0"], "10⁻⁶ kN")
    assert (texts(large), large.unit) == (["2", "0", "0"], "10⁹ kN")


def test_the_total_is_rounded_like_its_rows():
    made = column("1/3", "1/3", "-1/7", summed=True)
    assert (texts(made), plain(made.total)) == (["0.3333", "0.3333", "−0.1429"], "0.5238")


def test_round_off_is_printed_as_zero():
    assert texts(column(12.5, 3e-15, 0)) == ["12.5", "0", "0"]


def test_a_symbolic_problem_keeps_its_roots_and_has_no_unit_beside_symbols():
    rows, root = Rows(ROWS.names, symbolic=True), number(2).sqrt()
    assert texts(column(root, 1, 0, rows=rows)) == ["√2", "1", "0"]
    assert column(symbol("P"), 0, 0, rows=rows).unit == ""


def test_a_column_of_zeros_is_left_out():
    [table] = ROWS.tables([[column(1, 2, 3), column(0, 0, 0, letter="e")]])
    assert [c.heading for c in table.columns[1:]] == [Name("N")]


def test_a_wide_table_is_split_and_goes_on_with_only_the_rows_that_matter():
    n = column(1, 2, 3, letter="n")
    first, *rest = ROWS.tables([[n], *([column("-1000/3", 0, 0)] for _ in range(14))], None, [n])
    assert all(sum(map(width, table.columns)) <= WIDEST for table in (first, *rest))
    assert sum(c.heading == Name("N") for table in (first, *rest) for c in table.columns) == 14
    assert rest[0].columns[0].cells == ("AB",) and rest[0].columns[1].heading == Name("n")
