"""Arguments and options that several commands share."""

from pathlib import Path

import click

from autograder.base.errors import InputError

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
    type=click.IntRange(min=1),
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
