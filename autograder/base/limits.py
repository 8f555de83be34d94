"""Sizes past which input is refused at once. Each is well above real use."""

from autograder.base.errors import InputError

MOST_JOINTS = 1_000
MOST_MEMBERS = 2_500
MOST_ASKS = 100
MOST_SYMBOLS = 20
MOST_PROBLEMS = 50
MOST_STUDENTS = 20_000
LONGEST_EXPRESSION = 300
LONGEST_NAME = 40
LARGEST_TOML = 2 * 2**20

LARGEST_FILE = 100 * 2**20
LARGEST_ZIP = 2 * 2**30
MOST_ROWS = 2_000_000
MOST_ZIP_ENTRIES = 50_000
LARGEST_UNPACKED = 4 * 2**30


def at_most(count: int, limit: int, what: str, mend: str) -> None:
    if count > limit:
        raise InputError(f"there are {count:,} {what}, and the limit is {limit:,}. {mend}")
