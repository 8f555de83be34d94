import io
import re
import subprocess
import sys

import pytest
from rich.console import Console

from autograder.documents.model import Column, Document, Figure, Heading, Maths, Paragraph, Table
from autograder.documents.terminal.text import printable
from autograder.documents.terminal.write import show
from autograder.quantities.display import decimal, result
from autograder.quantities.formula import Equation, Name
from autograder.quantities.number import number

VALUES = [[-1234.5 - i, 0.015625 + i, 70 + i] for i in range(7)]
TABLE = Table(
    (
        Column(("Member",), (("AB",), ("BC",), ("CD",)), numeric=False),
        *(
            Column(
                (Name("N", str(i)),), tuple((decimal(v, 7),) for v in row), "kN·mm²", (decimal(i),)
            )
            for i, row in enumerate(VALUES)
        ),
    )
)
ROOT = Maths(Equation((Name("δ", "C"), *result(number(2).sqrt() / 100000, "mm"))), boxed=True)


def shown(*blocks, width=80, encoding="utf-8", terminal=True, title="Title"):
    file = io.TextIOWrapper(io.BytesIO(), encoding=encoding, newline="")
    console = Console(file=file, width=width, force_terminal=terminal, color_system=None)
    show(Document(title, blocks), console)
    file.seek(0)
    return file.read()


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "ascii"])
@pytest.mark.parametrize("width", [8, 24, 40, 80, 200])
def test_no_number_is_cut_or_split_however_narrow_the_screen(width, encoding):
    text = shown(TABLE, ROOT, width=width, encoding=encoding)
    words = text.replace("−", "-").split()
    assert all(f"{value:.7g}" in words for row in VALUES for value in row)
    assert re.search(r"1\.414 [×x] 10(⁻⁵|\^-5) mm", text)
    assert "?" not in text
    assert width < 40 or max(map(len, text.splitlines())) <= width


def test_a_wide_table_is_split_on_a_screen_and_whole_in_a_pipe():
    assert shown(TABLE, width=40).count("BC") > 1
    piped = shown(TABLE, width=40, terminal=False)
    assert piped.count("BC") == 1
    assert not re.search(r"\x1b| \n", piped)


def test_decimal_points_line_up():
    lines = shown(TABLE, width=200).splitlines()
    first, second, third = (next(x for x in lines if x.startswith(m)) for m in ("AB", "BC", "CD"))
    assert first.index(".") == second.index(".") == third.index("70") + 2


def test_users_text_is_neither_markup_nor_an_escape_code():
    sly = "[bold]x[/nope] :smile: \x1b[2J\x9b\r\u202e"
    table = Table((Column((sly,), ((sly,),), total=(sly,), numeric=False),), (sly,))
    text = shown(Heading((sly,)), Paragraph((sly,)), table, title=sly)
    assert text.count("[bold]x[/nope] :smile: ?[2J???") == 7


@pytest.mark.parametrize(
    ("text", "encoding", "expected"),
    [
        ("δ_C = −5√2 × 10⁻³ mm²", "utf-8", "δ_C = −5√2 × 10⁻³ mm²"),
        ("δ_C = −5√2 × 10⁻³ mm²", "cp1252", "delta_C = -5 sqrt(2) × 10^-3 mm²"),
        ("ΣF_x = √(a² + h²) cos 30°", "ascii", "Sum F_x = sqrt(a^2 + h^2) cos 30 deg"),
        ("αΔT, 20 °C", "ascii", "alpha Delta T, 20 deg C"),
        ("Łukasz Nguyễn, Zoë, 李", "cp1252", "Lukasz Nguyen, Zoë, ?"),
    ],
)
def test_what_a_console_lacks_is_spelled_out(text, encoding, expected):
    assert printable(text, encoding) == expected


def test_it_says_once_that_figures_are_left_out():
    assert shown(Figure(None), TABLE, Figure(None)).count("The PDF has them") == 1
    assert "PDF" not in shown(TABLE)


def test_stressed_rows_are_bold():
    column = Column(("Mark",), (("right",), ("wrong",)), numeric=False, stressed=frozenset([1]))
    console = Console(file=io.StringIO(), force_terminal=True, color_system="standard")
    show(Document("", (Table((column,)),)), console)
    assert re.findall(r"\x1b\[1m(right|wrong)", console.file.getvalue()) == ["wrong"]


def test_it_imports_nothing_heavy():
    script = (
        "import sys, autograder.documents.terminal.write\n"
        "sys.exit(bool({'numpy', 'sympy', 'reportlab'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
