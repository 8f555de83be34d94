"""Undoing what spreadsheets do to a cell, and noticing when it cannot be undone."""

import re
import unicodedata

_INVISIBLE = dict.fromkeys([0x200B, 0x200E, 0x200F, 0x2060, *range(0x202A, 0x202F)])
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")  # From text that was copied out of a terminal.
_KEPT_AS_TEXT = re.compile(r"""="([^"]*)"|'(\s*[-=+@\d].*)""", re.DOTALL)
_ERROR = re.compile(r"#[^\W\d][\w/ ¡¿]*[!?]|#[¡¿].*|#N/?[ADV]|#{3,}|(?:Err|Fehler):\d{3}")
_MONTH = (
    r"(?:jan|ene|gen|f[eé][bv]|m[aä]r|mrz|a[pbv]r|ma[yig]|mei|ju[nli]|giu|lug|aug|ago|ao[uû]|se[pt]"
    r"|o[ckut]t|nov|d[eéi][cz])[a-zé]{0,6}\.?"
)
_DATE = re.compile(
    r"(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d\d|\d{4}))(?:[ T]\d\d?:.*)?"
    rf"|\d\d?\.?[-/ ]?{_MONTH}(?:[-/ ]\d{{2,4}})?|{_MONTH}[-/ ]\d{{1,4}}(?:, \d{{4}})?"
    r"|\d+:\d\d(?::\d\d)?(?: ?[AP]M)?|\d+月\d+日",
    re.IGNORECASE,
)
_SCIENTIFIC = re.compile(r"(\d)(?:[.,](\d+))?[eE]\+(\d\d?)")


def tidy(cell: str) -> str:
    """The cell without stray spaces, or the quotes with which a spreadsheet keeps it as text."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).translate(_INVISIBLE)
    cell = (_COLOUR_CODE.sub("", cell) if "\x1b" in cell else cell).strip()
    if cell.startswith(("'", '="')) and (kept := _KEPT_AS_TEXT.fullmatch(cell)):
        return (kept[1] or kept[2] or "").strip()
    return cell


def spreadsheet_damage(cell: str) -> str:
    """What a spreadsheet has turned this cell into: "a date", "an error", or "" if neither."""
    if _ERROR.fullmatch(cell):
        return "an error"
    return "a date" if _DATE.fullmatch(cell) else ""


def is_split_number(one: str, two: str) -> bool:
    """Whether two cells could be one number, cut at its comma."""
    return bool(two[:1].isdigit() and re.search(r"(?<![\d.,])\d+$", one))


def as_id(cell: str) -> str:
    """The id that a spreadsheet has written as a number (1.23E+2, 123.0), if no digit is lost."""
    if found := _SCIENTIFIC.fullmatch(cell):
        digits = found[1] + (found[2] or "")
        return digits if len(digits) == int(found[3]) + 1 else cell
    whole = re.fullmatch(r"(\d{3,})[.,]00?", cell)
    return whole[1] if whole else cell


def lost_id(cell: str) -> str:
    """Why the id in this cell cannot be recovered and what to do, or "" if it is intact."""
    if _SCIENTIFIC.fullmatch(as_id(cell)):
        harm = "a rounded number"
    elif _ERROR.fullmatch(cell):
        harm = "an error"
    else:
        return ""
    return (
        f'a spreadsheet has turned this id into {harm}, "{cell}". Use the file as it was '
        "downloaded, or format the column as text and enter the ids again."
    )
