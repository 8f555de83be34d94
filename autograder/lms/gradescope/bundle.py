"""What goes in the autograder zip: this package, and the class's problems without their seed."""

import json
import re
import sys
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from autograder.base.errors import InputError
from autograder.base.resources import BANK, TEMPLATES
from autograder.course.issued import Issued
from autograder.lms.gradescope.stored import stored_class
from autograder.lms.zips import Bundle, Entry
from autograder.quantities.display import digits

_HERE = Path(__file__).resolve().parent
_PACKAGE = _HERE.parent.parent
_DISTRIBUTION = "truss-autograder"


def gradescope_bundle(issued: Issued) -> Bundle:
    notes = [
        f"Set the assignment's autograder points to {digits(float(issued.out_of))}.",
        "The zip holds the class list and every student's problems. Do not give it to students.",
        "Gradescope does not carry overrides, classmate flags or the review queue: an answer "
        "that cannot be read scores nothing, and the student is asked to retype it.",
    ]
    if not {"email", "number", "username"} & issued.roster.lookup.kinds:
        notes.append(
            "The roster has no emails. Students are found by their ID in Gradescope, "
            "or else by their full name."
        )
    return Bundle(_entries(issued), tuple(notes))


def _entries(issued: Issued) -> Iterator[Entry]:
    for script in ("setup.sh", "run_autograder"):
        # A Windows checkout may have given these CRLF, which bash cannot run.
        yield script, (_HERE / script).read_bytes().replace(b"\r\n", b"\n")
    requirements = _requirements()
    yield "python-version", f"{sys.version_info.major}.{sys.version_info.minor}\n".encode()
    yield "requirements.txt", "".join(f"{line}\n" for line in requirements).encode()
    yield "versions.txt", "".join(_installed(requirements)).encode()
    yield "class.json", json.dumps(stored_class(issued), default=str).encode()
    yield from _package().items()


def _package() -> dict[str, Path]:
    """Laid out as in a wheel, whether it is installed from one or from a checkout."""
    folders = {"": _PACKAGE, "problem_bank/": BANK, "templates/": TEMPLATES}
    return {
        f"lib/autograder/{place}{path.relative_to(folder).as_posix()}": path
        for place, folder in folders.items()
        for path in sorted(folder.rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith(".")
    }


def _requirements() -> list[str]:
    with suppress(OSError, KeyError):
        text = (_PACKAGE.parent / "pyproject.toml").read_text(encoding="utf-8")
        if (project := tomllib.loads(text)["project"])["name"] == _DISTRIBUTION:
            return list(project["dependencies"])
    try:
        return [line for line in metadata.requires(_DISTRIBUTION) or () if "extra ==" not in line]
    except metadata.PackageNotFoundError:
        raise InputError(
            f"{_DISTRIBUTION} is not installed, so its libraries are unknown. Install it with pip."
        ) from None


def _installed(requirements: list[str]) -> Iterator[str]:
    for line in requirements:
        name = re.split(r"[^\w.-]", line)[0]
        with suppress(metadata.PackageNotFoundError):
            yield f"{name}=={metadata.version(name)}\n"
