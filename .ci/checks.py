"""The checks that follow the tests, alike on Linux, macOS and Windows."""

import os
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parent.parent


def run(*command: str | Path, folder: Path = ROOT) -> None:
    print("+", *command, flush=True)
    subprocess.run(command, cwd=folder, check=True)


def lint() -> None:
    tools = Path(sysconfig.get_path("scripts"))
    run(tools / "ruff", "check", ".")
    run(tools / "ruff", "format", "--check", ".")
    run(tools / "mypy", "--strict", "autograder")
    run(tools / "lint-imports")


def wheel() -> None:
    """A wheel in a clean environment, away from the checkout, must carry the bank and templates."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, ".")
        venv.create(folder / "venv", with_pip=True)
        tools = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        run(tools / "python", "-m", "pip", "install", "-q", *folder.glob("*.whl"), folder=folder)
        run(tools / "autograder", "demo", "--out", "demo", folder=folder)
        for made in ("handouts/*.pdf", "solutions/*.pdf", "feedback/*.pdf", "grades.csv"):
            if not any((folder / "demo").rglob(made)):
                sys.exit(f"the installed demo made no {made}")
        app(tools / "autograder", folder)


def app(command: Path, folder: Path) -> None:
    """The installed app must find its pages, scripts and styles."""
    line = [command, "app", "--no-browser"]
    with subprocess.Popen(line, cwd=folder, stdout=subprocess.PIPE, text=True) as running:
        try:
            site, _, token = running.stdout.readline().split()[-1].partition("/?")
            browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
            pages = (f"?{token}", "truss", "mark/reviews?at=demo", "static/instructor/app.js")
            for page in pages:
                browser.open(f"{site}/{page}", timeout=60).close()
        finally:
            running.terminate()


if __name__ == "__main__":
    lint()
    wheel()
