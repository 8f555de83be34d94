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
LONGEST_ID = 320
LARGEST_TOML = 2 * 2**20

LARGEST_FILE = 100 * 2**20
LARGEST_WORKBOOK = 300 * 2**20
LARGEST_ZIP = 2 * 2**30
MOST_ROWS = 2_000_000
MOST_COLUMNS = 5_000
MOST_CELLS = 20_000_000
MOST_PDF_PAGES = 500
DEEPEST_ZIP = 3
MOST_SQUEEZED = 200
MOST_ZIP_ENTRIES = 50_000
LARGEST_UNPACKED = 4 * 2**30


def at_most(count: int, limit: int, what: str, mend: str) -> None:
    if count > limit:
        raise InputError(f"there are {count:,} {what}, and the limit is {limit:,}. {mend}")


def no_larger(size: int, limit: int, mend: str = "Check that it is the right file.") -> None:
    if size > limit:
        megabytes = -(-size // 2**20)
        raise InputError(
            f"it is too large: {megabytes:,} MB, and the limit is {limit // 2**20:,} MB. {mend}"
        )
