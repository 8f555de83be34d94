"""Reading a user's file as text or TOML."""

import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from autograder.base.errors import InputError


def read_toml(path: Path) -> dict[str, Any]:
    """Decimals come back as Decimal, so that 0.1 means exactly 1/10."""
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"), parse_float=Decimal)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None
