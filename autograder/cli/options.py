"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from autograder.base.errors import InputError

Folder = Annotated[
    Path, typer.Argument(metavar="DIR", help="The issued folder that `generate` made.")
]
Json = Annotated[bool, typer.Option("--json", help="Write only JSON to standard output.")]
NoPdf = Annotated[bool, typer.Option("--no-pdf", help="Print no PDFs, which is much quicker.")]
OneStudent = Annotated[
    str | None,
    typer.Option("--student", metavar="ID", help="Only this student: any id, or the full name."),
]
Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs",
        min=1,
        metavar="N",
        help="How many processes to use. By default, one for each core when the job is long.",
    ),
]
Merged = Annotated[
    bool, typer.Option("--merged", help="Also join them into one file, ready for duplex printing.")
]
BySection = Annotated[
    bool | None,
    typer.Option(
        "--by-section/--by-roster",
        help="The order of the merged file. It is remembered.",
        show_default=False,
    ),
]
Html = Annotated[
    bool, typer.Option("--html", help="Also write them as web pages, for screen readers.")
]
SiteUrl = Annotated[
    str | None,
    typer.Option("--url", metavar="URL", help="The address at which students reach the server."),
]


def example(*commands: str) -> str:
    """The end of a --help page. The backspace keeps its lines from being wrapped."""
    heading = "Example:" if len(commands) == 1 else "Examples:"
    return "\n".join(["\b", heading, *(f"  {command}" for command in commands)])


def check_pdf_name(path: Path) -> None:
    """A slip in the order of the arguments must not put a PDF over a truss file or a record."""
    if path.suffix.lower() != ".pdf" and path.exists():
        raise InputError(f"{path} is already there, and is no PDF. Give a name that ends in .pdf.")
