"""Sheets to export, whose keys can be worked out by hand."""

from dataclasses import replace

from autograder.documents.sheet import Sheet
from tests.support.marking import task_of
from tests.support.trusses import solved

MARKUP = "<b>a/b</b> & ]]> {1:NUMERICAL:=1} {{ 7*7 }} \x0b"
_BRACKET = """
title = "Bracket"
units = {{ length = "m", force = "kN", displacement = "{unit}" }}
symbols = {symbols}
joints = {{ A = [0, 0], B = [0, 3], C = [4, 0] }}
supports = {{ A = "pin", B = "pin" }}
loads = {{ C = [0, "-{load}"] }}
[members]
AC = {{ k = "{springs[0]}" }}
BC = {{ k = "{springs[1]}", alpha = 1e-5, temperature = {heat} }}
"""
FORCES = '[[ask]]\nfind = "forces"\n'
REACTIONS = '[[ask]]\nfind = "reactions"\n'
SAG = '[[ask]]\nfind = "deflection"\nid = "sag"\njoint = "C"\ndirection = "down"\n'


def bracket(load, asks=FORCES + SAG, springs=(1000, 1000), symbols=(), unit="mm", heat=0):
    """A 3-4-5 wall bracket: AC = −4P/3, BC = 5P/3 and sag = (16/k₁ + 25/k₂)P/9."""
    text = _BRACKET.format(load=load, springs=springs, symbols=list(symbols), unit=unit, heat=heat)
    return solved(text + asks)


def sheet_of(*problems, title="Homework", points=10, **rules):
    tasks = (replace(task_of(p, points, **rules), number=n) for n, p in enumerate(problems, 1))
    return Sheet(title, "", "", "secret-id", "Secret Name", "ABCD-EFGH", tuple(tasks))


def with_markup(problem):
    return replace(problem, problem=replace(problem.problem, title=MARKUP, statement=MARKUP))
