"""Each expected value here is what a person reading the text would say that it means."""

import itertools
import math
import random
import re
import subprocess
import sys
import unicodedata
from fractions import Fraction
from pathlib import Path

import pytest

from autograder.quantities.number import ONE, number, symbol
from autograder.quantities.typed.read import (
    Ambiguous,
    Blank,
    Expected,
    Reading,
    Unreadable,
    decimal_mark_of,
    read_answer,
)
from autograder.quantities.units import unit
from autograder.wording import STANDARD
from tests.support.typed_text import SYMBOL_SETS, any_text, sound

P, L, A, E, F, K, T, B = map(symbol, "PLAEFkTb")
ROOT_2 = number(2).sqrt()
BEAM = ("P", "L", "A", "E")


def read(text, *arguments, **options):
    outcome = read_answer(text, *arguments, **options)
    assert isinstance(outcome, Reading), (text, outcome)
    return outcome


def cases(table):
    return [(text, *meaning) for *meaning, texts in table for text in texts.split(" | ")]


NUMBERS = [
    ("-15", "-15 | −15 | – 15 | －１５ | -१५ | \u200f-١٥ | '-15 | \"-15\" | =\"-15\""),
    ("-15", "-15. | -15.0. | -15, | minus 15 | negative 15 | $-15$ | \\(-15\\)"),
    ("-15", "\\boxed{-15} | -015 | (-15) | (-)15 | ≈-15 | C = -15"),
    ("-15", "=-30/2 | -1.5E1 | 3-18 | 3 + -18 | 5*-3 | -5(3) | (-5)(3) | -30÷2 | -[10+5] | -√225"),
    ("-15", "F = -15 | F_CD=-15 | F_{CD} \\approx -15 | Ans: -15 | force in member 7 is -15"),
    ("-15", "F(CD) = -30/2 = -15 | ΣnNL/AE = -15 | ~-15 | -15 (approx) | F1: -15 | T = -15"),
    ("15000", "15 000 | 15\u00a0000 | 15\u2009000 | 15\u202f000 | 15'000 | 15’000 | 15\\,000"),
    ("1234.5", "1.234,5 | 1,234.5 | 1 234,5 | 1'234.5 | 1234,500 | ١٬٢٣٤٫٥ | 1234{,}5"),
    ("1500000", "1,500,000 | 1.500.000 | 15,00,000 | 1.5e+06 | 1,5 × 10⁶ | 1.5 10^6"),
    ("0.0003", "3e-4 | 3E−04 | 3 e -4 | 3e^-4 | 3ᴇ-4 | 3*10**-4 | 3×10^-4 | 3x10^(-4) | 3·10⁻⁴"),
    ("0.0003", "3 x 10-4 | 3×10-⁴ | 3\\times10^{-4} | 3 X 10^ -4 | .0003 | ,0003 | 0.000 3"),
    ("0.3", "0,300 | 0.300 | 3/10 | \\frac{3}{10} | \\dfrac{3}{10} | ³⁄₁₀"),
    ("7.5", "7½ | 7 ½ | 7 1/2 | 15/2 | ½(15) | 15 sin30 | 15cos(60°) | 15*cos(pi/3) | \\frac{15}2"),
    ("-7.5", "-7½ | -7 1/2"),
    ("-4", "-2^2 | -2² | -8^(2/3) | -∛64 | -\\sqrt[3]{64}"),
    ("512", "2^3^2"),
    ("7.071", "7.071 | 7.07 = 7.071 | 7.071 ≈ 7.1 | 7.071 (7.07)"),
    ("0", "0 | -0.00 | zero | Zero-force member | ZFM | 0 (zero force member) | nil | 0,000"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "value"), cases(NUMBERS))
def test_numbers_are_read_exactly(text, value):
    reading = read(text)
    assert (reading.value, reading.unit, reading.sense) == (Fraction(value), None, "")


ROOTS = (
    r"5√2 | 5*sqrt(2) | 5 SQRT 2 | 5 root 2 | 5\sqrt2 | √50 | 10/√2 | 10√2/2 | 5*2^0.5 | 10cos45 | "
    r"5√2 = 7.07 | 5√2 (7.1) | 5√2 or 7.07 | 5*math.sqrt(2) | 10\cos 45^\circ"
)


@pytest.mark.parametrize("text", ROOTS.split(" | "))
def test_roots_stay_exact(text):
    assert read(text).value == 5 * ROOT_2


def test_every_dash_is_a_minus_and_every_script_has_digits():
    characters = [chr(code) for code in range(0x20000)]
    for dash in "-‐‑‒–—―−﹣－":
        assert read(f"{dash}5").value == -5
    for seven in (c for c in characters if unicodedata.decimal(c, None) == 7):
        assert read(f"{seven}.{seven}").value == Fraction("7.7")


TAILS = [
    (15, "kN", "", "15kN | 15 KN | 15 kn. | 15 k N | 15 kilonewtons | 15 [kN] | (15 kN) | 15 кН"),
    (15, "kN", "", "$15\\,\\text{kN}$ | 15~\\mathrm{kN} | \\SI{15}{kN} | F (kN) = 15"),
    (15, "kN", "", "30/2 = 15 kN"),
    (15, "kN", "compression", "15kNC | 15 kN (C) | 15 kN, comp. | 15 C kN | 15 kN in compression"),
    (15, None, "compression", "15C | 15 c | 15 (C) | C 15 | 15 - C | Compression: 15 | 15 С"),
    (-15, None, "compression", "-15 C | F_CD = -15 = 15 C | -15 (15 C) | -15 => C | -15 or 15 C"),
    (-15, None, "compression", "-15 (i.e. 15 C) | -15 i.e. 15 of compression"),
    (15, None, "tension", "15 T | 15(T) | 15 tensile | 15 in tension | (T) 15 | 15 tension (T)"),
    (15, "kip", "", "15 k | 15K | 15 kips"),
    (15, "ft", "", "15 ft | 15' | 15 feet"),
    (15, "in", "", "15 in | 15 in. | 15\" | 15” | 15''"),
    (15, "in", "down", "15 in down | 15 in ↓ | 15 inches downwards | ↓15 in"),
    (15, "mm", "up", "15 mm up | 15mm↑ | 15 ㎜ (upward) | 15 mm ⬆️ | δ up = 15 mm"),
    (15, None, "left", "15 left | 15 to the left | 15 <- | ←15 | 15 \\leftarrow"),
    (15, None, "", "left support = 15 | δ(C) = 15 | force in CM = 15 | F(MN) = 15"),
    (15, "°", "anticlockwise", "15° ccw | 15 deg counter-clockwise | 15º ↺"),
    (15, "mrad", "clockwise", "15 mrad CW | 15 milliradians clockwise"),
    (15, "kN·m", "", "15 kN·m | 15 kN-m | 15 kN m | 15 kNm | 15 kJ"),
    (15, "kip·in", "", "15 k-in | 15 in-kip | 15 kipin"),
    (15, "lbf·ft", "", "15 lbft | 15 ftlb | 15 ft-lbs"),
    (15, "/m", "", "15 /m | 15 m⁻¹ | 15 m^-1"),
    (15, "μm", "shorter", "15 µm shorter | 15 um too short"),
    (15, "mm", "together", "15 mm closer together"),
    (15, "mm", "", "0.015 m = 15 mm"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "value", "name", "sense"), cases(TAILS))
def test_units_and_directions(text, value, name, sense):
    reading = read(text)
    assert (reading.value, reading.unit, reading.sense) == (value, name and unit(name), sense)


SYMBOLIC = [
    (BEAM, P * L / (A * E), "PL/AE | pl/ae | LP/EA | P L / A E | P*L/(A*E) | P*L/A/E | (P/A)(L/E)"),
    (BEAM, P * L / (2 * A * E), "PL/2AE | P.L/2A.E | 0.5PL/AE | 1/2 PL/AE | ½PL/AE | 5E-1 x PL/AE"),
    (BEAM, (7 + 4 * ROOT_2) * P * L / (A * E), "(7+4√2)PL/AE | \\frac{PL}{AE}(7+4\\sqrt{2})"),
    (BEAM, ROOT_2 * P, "√2P | P√2 | 2P/√2 | AE = √2 P | √(2P²)"),
    (BEAM, 2 * E, "2E | 2 E | 2e"),
    (BEAM, number(2000), "2E3 | 2e+3"),
    (BEAM, 2 * E * E * E, "2E^3 | 2E³"),
    (("F", "k"), 7 * F / (12 * K), "7F/12k | 7f/12K | 7F/12 k | 7/12 F/k | F = 7*F/(12*k)"),
    (("P", "b"), 81 * P**4 / (4 * B**3), "81P^4/4b^3 | 81P⁴/4b³ | 81/4*P**4*b**-3"),
    (("b", "B"), B / symbol("B"), "b/B"),
    (("F", "k1"), F / symbol("k1"), "F/k1 | F/k_1 | F/k₁ | F/k_{1} | F/K1"),
    (("P", "E1"), P / (2 * symbol("E1")), "P/2E1"),
    (("alpha", "T", "L"), symbol("alpha") * T * L, "αTL | alpha*T*L | αLT | \\alpha T L"),
    (("DeltaT",), 2 * symbol("DeltaT"), "2ΔT | 2∆T | 2 \\Delta T | 2DeltaT"),
    (("x",), 3 * symbol("x"), "3x"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "symbols", "value"), cases(SYMBOLIC))
def test_symbols(text, symbols, value):
    reading = read(text, symbols)
    assert (reading.value, reading.unit, reading.sense) == (value, None, "")


def test_symbols_beside_units_and_directions():
    assert (read("√2PC", BEAM).value, read("√2PC", BEAM).sense) == (ROOT_2 * P, "compression")
    assert (read("3T (T)", ["T"]).value, read("3T (T)", ["T"]).sense) == (3 * T, "tension")
    for text in ("F/12kN", "F/12 kN"):
        assert (read(text, ["F", "k"]).value, read(text, ["F", "k"]).unit) == (F / 12, unit("kN"))


def test_a_sum_below_the_line_is_evaluated_but_not_simplified():
    reading = read("F/(k₁+k₂) + √(k1²+k2²)", ["F", "k1", "k2"])
    assert reading.value is None
    assert reading.at({"F": 14, "k1": 3, "k2": 4}) == pytest.approx(7)
    assert math.isnan(read("√(P-L)", BEAM).at({"P": 1, "L": 2}))


DOUBTS = [
    ("7,071", (), {"7.071", "7071"}),
    ("15 or -15", (), {"15", "-15"}),
    ("15 or 15.1", (), {"15", "15.1"}),
    ("-15 = 15", (), {"15", "-15"}),
    ("1 = 1.4", (), {"1", "1.4"}),
    ("0.0003 = 0.3 mm", (), {"0.0003", "0.3"}),
    ("(15)", (), {"15", "-15"}),
    ("1/2√4", (), {"0.25", "1"}),
    ("6/2(1+2)", (), {"1", "9"}),
    ("9^1/2", (), {"4.5", "3"}),
    ("3*10-4", (), {"26", "0.0003"}),
    ("1.5 x 104", (), {"156", "15000"}),
    ("3x10e-4", (), {"0.003", "0.0003"}),
    ("1-1/2", (), {"0.5", "1.5"}),
    ("1/2P", BEAM, {"0.25", "1"}),
    ("PL/A*E", BEAM, {"4", "1"}),
    ("PL/AE(3+1)", BEAM, {"0.25", "4"}),
    ("3 T", ("T",), {"6", "3"}),
    ("3 N", ("N",), {"6", "3"}),
    ("C = 15", (), {"15"}),
    ("+15 = -15 C", (), {"15", "-15"}),
    ("15 or 15 C", (), {"15"}),
    ("15 T = 15 C", (), {"15"}),
]


@pytest.mark.parametrize(("text", "symbols", "values"), DOUBTS)
def test_two_meanings_are_both_given_and_neither_is_chosen(text, symbols, values):
    outcome = read_answer(text, symbols)
    assert isinstance(outcome, Ambiguous)
    assert {f"{r.at(dict.fromkeys(symbols, 2.0)):g}" for r in outcome.readings} == values
    assert all(str(reading) in STANDARD.text(outcome.reason) for reading in outcome.readings)


def test_the_kind_of_answer_rules_out_senseless_readings():
    force, movement = Expected(unit("kN"), 99 * P), Expected(unit("m"), -5 / (A * E))
    assert read("1/2P", BEAM, expected=force).value == P / 2
    assert read("175/3AE", BEAM, expected=movement).value == 175 / (3 * A * E)
    assert read("15 k", expected=Expected(unit("kN"), ONE)).unit == unit("kN")
    assert read("15 k", expected=Expected(unit("lbf"), ONE)).unit == unit("kip")
    assert read("C = 15", expected=Expected(unit("kJ"), ONE)).sense == ""
    assert read("3 T", ["T"], expected=Expected(unit("mm"), T)).value == 3 * T
    assert read("1/AE*P", BEAM, expected=Expected(unit("m"), P / (A * E))).value == P / (A * E)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("7,071", number(7071)),
        ("15 or -15", number(15)),
        ("P or L", P),
        ("PL/A*E", P * L / (A * E)),
    ],
)
def test_the_key_never_chooses_between_sensible_readings(text, key):
    assert isinstance(read_answer(text, BEAM, expected=Expected(unit("kN"), key)), Ambiguous)


REFUSALS = [
    ("power beyond", "9^9^9 | 1e999 | 10^-400"),
    ("too large", "(9^60)^60 | 1e60*1e60*1e60"),
    ("divides by zero", "1/0 | 1/(√2*√2-2) kN | tan 90"),
    ("negative number", "√(-1) | (-8)^0.5"),
    ("not a number", "nan | inf | see attached | 15 apples | 15 cut | 15 kg | __import__ | 15 F"),
    ("no meaning", "15% | ±15 | <15 | 15? | #DIV/0! | . | 15\x00 | AB = 5, CD = -15"),
    ("not one number", "1.2.3 | 1,2,3 | 1,23.4"),
    ("joins", "1 2 | 15 15 | √2 1/2"),
    ("stops short", "(15 | 15- | 3^"),
    ("out of place", "15) | --15 | 7 (8)"),
    ("as a unit or a direction", "kN | 15 kN 2 | 5 kN sideways"),
    ("says both", "15 T C | 5 up down | Tension = 15 C"),
    ("zero or no answer", "- | — | n/a | none | O"),
    ("date", "2026-03-01 | 3/4/2026 | 1.2.26 | 2026-03-01 00:00:00"),
    ("radians", "cos(0.785)"),
    ("equals", "F = | ="),
    ("levels", "(" * 40 + "1" + ")" * 40 + " | " + "√" * 100 + "2"),
    ("longer than", "1" * 201),
]  # fmt: skip


@pytest.mark.parametrize(("text", "why"), cases(REFUSALS))
def test_what_cannot_be_read_says_why(text, why):
    outcome = read_answer(text)
    assert isinstance(outcome, Unreadable)
    assert why in STANDARD.text(outcome.reason)


@pytest.mark.parametrize("text", ["-F = 15", "2F = 30", "15 or F = -15", "5 CD = 3", "F != 15"])
def test_nothing_that_changes_the_meaning_is_dropped_as_a_label(text):
    assert not isinstance(read_answer(text), Reading)


@pytest.mark.parametrize("text", ["", "  ", "\u00a0\t\n", "\u200b", "'", "$$"])
def test_blank(text):
    assert read_answer(text) == Blank()


def test_the_decimal_mark_settles_only_what_is_in_doubt():
    assert read("7,071", (), ",").value == Fraction("7.071")
    assert read("7,071", (), ".").value == 7071
    assert read("7,07", (), ".").value == read("7.07", (), ",").value == Fraction("7.07")
    assert isinstance(read_answer("15.000", (), ","), Ambiguous)


@pytest.mark.parametrize(
    ("texts", "mark"),
    [
        (["7,071", "-15,0 kN"], ","),
        (["7,071", "0,583"], ","),
        (["15,000", ".3"], "."),
        (["15,000", "7.071"], "."),
        (["1,234,567"], "."),
        (["7,071", "15.000", "15", "15.", "see p.3"], None),
        (["7,07", "0.3"], None),
    ],
)
def test_decimal_mark_of_a_students_answers(texts, mark):
    assert decimal_mark_of(texts) == mark


def test_sign_and_figures_are_reported():
    signs = [read(text).signed for text in ("15", "+15", "-15", "3-18", "15 C")]
    assert signs == [False, True, True, True, False]
    texts = ("0.0710", "3.0e-4", "12.66PL/AE", "P/3", "5√2")
    assert [read(text, BEAM).figures for text in texts] == [3, 2, 4, None, None]


def test_any_decimal_in_any_national_style_comes_back_exactly():
    rng = random.Random(1)
    for _ in range(400):
        whole, part = rng.randrange(10 ** rng.randint(1, 9)), f"{rng.randrange(100):02}"
        group, mark = rng.choice([",.", ".,", " ,", "\u2009.", "’."])
        sign, name = rng.choice(["", "-", "−", "– "]), rng.choice(["kN", "mm", "kip", "in"])
        digits = f"{whole:,}".replace(",", group) + mark + part
        reading = read(sign + digits + rng.choice(["", " "]) + rng.choice([name, name.upper()]))
        assert reading.value == Fraction(f"{whole}.{part}") * (-1 if sign else 1)
        assert reading.unit == unit(name)


def test_the_short_way_for_usual_answers_gives_what_the_grammar_gives():
    pieces = (
        ("", "-", "−", "+"),
        ("0", "0.00", "15", "007", "7.071", "15.000", "9.37e+04", "1.20E-5", "0e+03"),
        ("", "kN", " N", " kip", "mm", " in", " m"),
        ("", " T", " C", "(T)", " (C)"),
    )
    for text in map("".join, itertools.product(*pieces)):
        assert read_answer(text) == read_answer(f"F = {text}"), text


def test_arithmetic_agrees_with_floats_and_what_is_shown_as_read_reads_the_same():
    rng = random.Random(2)
    for _ in range(300):
        point = rng.choice([{}, {"P": 1.7, "L": 0.6, "k1": 2.3}])
        text, value = sound(rng, point, depth=rng.randint(1, 3))
        reading = read(f"+{text}", point)
        assert reading.at(point) == pytest.approx(value, rel=1e-9), text
        again = read_answer(str(reading), point)
        meanings = again.readings if isinstance(again, Ambiguous) else [again]
        assert any(r.at(point) == pytest.approx(value, rel=1e-9) for r in meanings), text


def test_any_text_gets_an_outcome_with_a_printable_reason():
    rng = random.Random(3)
    for _ in range(600):
        symbols = rng.choice(SYMBOL_SETS)
        outcome = read_answer(any_text(rng, symbols), symbols)
        if isinstance(outcome, Unreadable | Ambiguous):
            assert STANDARD.text(outcome.reason).isprintable()
            assert STANDARD.text(outcome.reason).endswith(".")


def test_no_answer_reaches_sympy():
    texts = ["P/(P+L)", "√(P+L)", "2^(1/3)P", "πP", "√(1+√2)P", "cos(20)P", "√99999999999999997P"]
    script = (
        "import sys; from autograder.quantities.typed.read import read_answer\n"
        f"for text in {texts!a}: read_answer(text, 'PL').at(dict(P=1, L=2))\n"
        "sys.exit('sympy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("heading", "understood"), [("What is understood", True), ("What is held for review", False)]
)
def test_the_manuals_examples(heading, understood):
    page = (Path(__file__).parents[3] / "docs" / "typed-answers.md").read_text(encoding="utf-8")
    rows = [
        line for line in page.split(f"## {heading}")[1].split("## ")[0].splitlines() if "|" in line
    ]
    examples = re.findall("`([^`]+)`", "\n".join(rows))
    assert len(examples) > 20
    for text in examples:
        symbols = (
            [*BEAM, "F", "k", "k1", "k2", "b", "alpha", "T"] if re.search("P|F/|α", text) else []
        )
        assert isinstance(read_answer(text, symbols), Reading) == understood, text
