"""The command that runs live homework: serve."""

from pathlib import Path

import click

from autograder.cli import options
from autograder.cli.help_page import subcommand
from autograder.cli.options import PATH
from autograder.cli.output import command, finish, warn


@subcommand(
    "autograder serve hw4-issued", "autograder serve hw4-issued --url https://truss.example.edu/hw4"
)
@options.folder
@click.option(
    "--host", default="127.0.0.1", metavar="H", help="Where to listen: this computer by default."
)
@click.option(
    "--port", type=int, default=8000, metavar="N", help="The port, 8000 by default; 0 takes any."
)
@options.site_url
@click.option("--lti", type=PATH, metavar="FILE", help="Your LMS's registration, for LTI 1.3.")
@options.jobs
def serve(
    folder: Path, host: str, port: int, url: str | None, lti: Path | None, jobs: int | None
) -> None:
    """Run live homework, where each student checks their answers in a browser.

    Answers go into the issued folder, so the other commands work while it runs.
    """
    from autograder.web.student.serve import serving_homework

    with serving_homework(folder, host, port, url, lti, jobs) as serving:
        warn(*serving.doubts)
        proxy = "" if serving.url == serving.server.url else f", for {serving.url}"
        made = [
            f"Serving {folder} at {serving.server.url}{proxy} (Ctrl+C stops it)",
            f"Your own link, which shows everyone's progress: {serving.instructor_link}",
        ]
        export = command("export", folder, "links", "--url", serving.url, "--out", "links.csv")
        step = ("Write the students' links, and send each their own:", export)
        if serving.activity:
            step = (
                "In the LMS, add an activity with this tool, and choose its content. "
                f"Or give it the custom parameter assignment={serving.activity}",
                "",
            )
        finish(made, [step])
        serving.server.run()


COMMANDS = (serve,)
