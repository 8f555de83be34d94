"""Saying what is wrong with a TOML file in the terms of the person who typed it."""

import re

_PLACE = re.compile(r"(?P<what>.*) \(at (?:line (?P<line>\d+), column \d+|end of document)\)", re.S)
_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*"|\'[^\']*\'|#.*')
_VALUE_START = r"[=\[,]\s*"
_VALUE_END = r"\s*(?:$|[,\]}])"

# Each pattern is tried on the line with its strings emptied; {0} is what it caught.
_SLIPS = (
    (r"^(```)", "{0} came with the text when it was copied. Remove it, here and at the end."),
    (r"([“”„‘’«»])", 'it has a curly quote, {0}. Type straight ones, ", in a plain-text editor.'),
    (r"([−–—])", "{0} is not the keyboard's minus. Type - instead."),
    (r"([\"'])", "a quote is not closed. Add the closing {0}."),
    (r"^\s*(//|;|%)", "a comment starts with #, not {0}."),
    (r"^\s*([\w-]+)\s*:", 'a key takes "=", not ":". Write {0} = …'),
    (r"^\s*([\w-]+)\s*=\s*$", "{0} has no value. Give it one, or remove the line."),
    (r"=\s*([-+]?\d+,\d+)\s*(?:$|[,}])", "{0} has a comma. Write decimals with a point, as 2.5."),
    (r"^[^={[]*=\s*([-+\d.]+(?:\s*,\s*[-+\d.]+)+)$", "a list needs square brackets: [{0}]."),
    (r"=\s*(\(.*,.*\))", "{0} has round brackets. A list takes square ones."),
    (r"=\s*(True|False|TRUE|FALSE)\b", "write {0} in small letters."),
    (r"(\[\s*[-+\d.]+(?:\s*[ ;]\s*[-+\d.]+)+\s*\])", "{0} needs commas between its numbers."),
    (
        _VALUE_START + r"([-+]?(?:\.\d+|\d+\.|0\d+))" + _VALUE_END,
        "{0} is not how a number is written here. Write it like 0.5, 5.0 or 5.",
    ),
    (
        _VALUE_START + r"(?![-+]?[\d._]+(?:[eE][-+]?\d+)?\s*(?:$|[,\]}])|true\b|false\b)"
        r"([-+(]?[\w(][^=,\[\]{}\0]*?)" + _VALUE_END,
        'words, units and formulas go in quotes. Write "{0}".',
    ),
    (
        r"^\s*([^=\[\0]*[^\sA-Za-z0-9_.=\0-][^=]*?|\w+ +\w[^=]*?)\s*=",
        'put the name in quotes: "{0}".',
    ),
)
_UNCLOSED = "a bracket is not closed, or a comma is missing, here or on the line above."
_BACKSLASH = "a backslash in double quotes is a code. Write / in a path, or use 'single quotes'."
# By how the parser's own message starts.
_CAUSES = {
    "Cannot overwrite": "this key is given twice. Keep one, or rename it.",
    "Duplicate inline": "a key is given twice between these braces. Keep one.",
    "Cannot declare": "this table appears twice. Move its lines under the first one.",
    "Cannot mutate": "this was already given above. Keep it in one place.",
    "Unescaped": _BACKSLASH,
    "Invalid hex": _BACKSLASH,
}
_LAST_RESORTS = {
    "Unclosed array": _UNCLOSED,
    "Unclosed inline": "a { is not closed on this line, or a comma is missing inside it.",
    "Invalid initial": "keep { … } on one line, with no comma before the }.",
    "Expected ']": "the table's name needs its closing bracket.",
    "Expected '='": "a line is written key = value. Start a comment with #.",
    "Expected newline": "something follows the value. Give each key a line of its own.",
}


def explain_slip(text: str, complaint: str) -> str:
    """The line at fault and its mend, from the text and what the parser said of it."""
    place = _PLACE.fullmatch(complaint)
    if place is None:
        return f"{complaint}. Check its quotes and brackets."
    lines = text.rstrip().split("\n")
    number = min(int(place["line"] or len(lines)), len(lines))
    line, what = lines[number - 1].strip()[:300], place["what"]
    if repeated := re.match(r"\[(ask|problem)\]", line):
        return f"line {number}: each of these takes double brackets. Write [[{repeated[1]}]]."
    cause = _by_start(_CAUSES, what) or _slip_in(line) or _by_start(_LAST_RESORTS, what)
    if cause is None and lines[number - 2].count("[") > lines[number - 2].count("]"):
        cause = _UNCLOSED
    cause = cause or f"this cannot be read ({what}). Check its quotes, commas and brackets."
    return f"line {number}: {cause}\n    {line[:120]}"


def _by_start(causes: dict[str, str], what: str) -> str | None:
    return next((cause for start, cause in causes.items() if what.startswith(start)), None)


def _slip_in(line: str) -> str | None:
    bare = _STRING_OR_COMMENT.sub(lambda found: "" if found[0][0] == "#" else "\0", line).rstrip()
    if bare.startswith("[") and "=" not in bare and "," not in bare:
        return None
    for pattern, cause in _SLIPS:
        if found := re.search(pattern, bare):
            return cause.format(found[1].replace("\0", '"…"'))
    return None
