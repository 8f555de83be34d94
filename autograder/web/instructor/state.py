"""The little that the app remembers while it runs. All that matters is in the user's own files."""

import secrets
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, cast

from flask import abort, current_app

from autograder.web.instructor.jobs import CatchUp, Jobs
from autograder.web.instructor.workspace import Workspace


class Notice(NamedTuple):
    """What a page says of the change that led to it."""

    said: tuple[str, ...]
    warnings: tuple[str, ...]


@dataclass
class AppState:
    """`scratch` is a folder for files on their way in or out, which goes when the app ends.

    A page knows one of `files` by a random key, so that no address holds a file's path.
    """

    workspace: Workspace
    scratch: Path
    jobs: Jobs = field(default_factory=Jobs)
    catch_up: CatchUp = field(default_factory=CatchUp)
    notices: dict[str, Notice] = field(default_factory=dict)
    files: dict[str, Path] = field(default_factory=dict)

    def key_for(self, path: Path) -> str:
        key = secrets.token_hex(8)
        self.files[key] = path
        return key

    def file(self, key: str) -> Path:
        path = self.files.get(key)
        if path is None or not path.is_file():
            abort(404, "That file is no longer there. Reload the page, and do that step again.")
        return path


def state() -> AppState:
    return cast(AppState, current_app.extensions["instructor"])


def workspace() -> Workspace:
    return state().workspace
