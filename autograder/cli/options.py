"""Arguments and options that several commands share."""

import math
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from autograder.base.errors import InputError


class WholeNumber(click.ParamType[int]):
    """Refused in plain words, where Click's own range would say "not in the range x>=1"."""

    name = "whole number"

    def __init__(self, least: int, most: int | None = None) -> None:
        self._least, self._most = least, most

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        with suppress(ValueError):
            if self._least <= int(value) <= (math.inf if self._most is None else self._most):
                return int(value)
        end = "up" if self._most is None else f"to {self._most}"
        raise click.BadParameter(f"give a whole number from {self._least} {end}.", ctx, param)


PATH = click.Path(path_type=Path)

folder = click.argument(
    "folder", type=PATH, metavar="DIR", help="The issued folder that `generate` made."
)
as_json = click.option(
    "--json", "as_json", is_flag=True, help="Write only JSON to standard output."
)
no_pdf = click.option("--no-pdf", is_flag=True, help="Print no PDFs, which is much quicker.")
one_student = click.option(
    "--student", metavar="ID", help="Only this student: any id, or the full name."
)
jobs = click.option(
    "--jobs",
    type=WholeNumber(1),
    metavar="N",
    help="How many processes to use. By default, one for each core when the job is long.",
)
merged = click.option(
    "--merged", is_flag=True, help="Also join them into one file, ready for duplex printing."
)
by_section = click.option(
    "--by-section/--by-roster", default=None, help="The order of the merged file. It is remembered."
)
html = click.option(
    "--html", is_flag=True, help="Also write them as web pages, for screen readers."
)
site_url = click.option(
    "--url", metavar="URL", help="The address at which students reach the server."
)


def check_pdf_name(path: Path) -> None:
    """A slip in the order of the arguments must not put a PDF over a truss file or a record."""
    if path.suffix.lower() != ".pdf" and path.exists():
        raise InputError(f"{path} is already there, and is no PDF. Give a name that ends in .pdf.")
