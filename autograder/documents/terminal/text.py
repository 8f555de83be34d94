"""Text that any console can show, with no control codes left in it."""

import re
import unicodedata

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789-")
# Escape codes, and the marks that reverse the direction of what follows.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_STAND_INS = {
    "−": "-", "–": "-", "—": "--", "×": "x", "·": "*", "⋅": "*", "÷": "/", "±": "+/-", "≈": "~",
    "≤": "<=", "≥": ">=", "≠": "!=", "√": "sqrt", "∂": "d", "⊥": "perp", "∞": "infinity",
    "→": "->", "←": "<-", "⇒": "=>", "‘": "'", "’": "'", "′": "'", "“": '"', "”": '"', "•": "*",
    "½": "1/2", "μ": "u", "✓": "ok", "Ł": "L", "ł": "l", "Ø": "O", "ø": "o", "ß": "ss", "đ": "d",
    "Đ": "D",
}  # fmt: skip
_WORDS = {
    "Σ": "Sum", "∑": "Sum", "∫": "integral", "°": "deg", "↑": "up", "↓": "down", "λ": "lambda",
}  # fmt: skip


def printable(text: str, encoding: str) -> str:
    """The text without control codes, spelled in what the encoding has: √2 becomes sqrt(2)."""
    text = _CONTROLS.sub("?", text.replace("\r\n", "\n").replace("\t", " "))
    if _fits(text, encoding):
        return text
    if not _fits("√", encoding):
        text = re.sub(r"(?<=\w)√", " √", re.sub(r"√([\w.]+)", r"√(\1)", text))
    text = re.sub(
        f"[{_RAISED}]+",
        lambda m: m[0] if _fits(m[0], encoding) else f"^{m[0].translate(_LOWERED)}",
        text,
    )
    return re.sub(r"[^\0-~]", lambda m: m[0] if _fits(m[0], encoding) else _stand_in(m), text)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeError:
        return False
    return True


def _stand_in(found: re.Match[str]) -> str:
    character = found[0]
    if character in _STAND_INS:
        return _STAND_INS[character]
    if word := _WORDS.get(character) or _greek(character):
        before, after = found.string[: found.start()][-1:], found.string[found.end() :][:1]
        spaced_before = before.isalnum() and before.isascii()
        return (" " if spaced_before else "") + word + (" " if after.isalnum() else "")
    decomposed = unicodedata.normalize("NFKD", character)
    bare = "".join(c for c in decomposed if not unicodedata.combining(c))
    return bare if bare.isascii() else "?"


def _greek(character: str) -> str:
    named = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if not named:
        return ""
    return named[2].lower() if named[1] == "SMALL" else named[2].title()
