"""Where the bank and the templates live."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def _shipped(name: str) -> Path:
    # A wheel carries these folders inside the package; a checkout keeps them beside it.
    return _PACKAGE / name if (_PACKAGE / name).is_dir() else _PACKAGE.parent / name


BANK = _shipped("problem_bank")
TEMPLATES = _shipped("templates")
