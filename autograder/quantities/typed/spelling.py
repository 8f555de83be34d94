"""Normalising the characters that keyboards, phones and word processors write differently."""

import re
import unicodedata

from autograder.quantities.typed.latex import without_latex

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOWERED = str.maketrans(_RAISED + "¯", "0123456789+--")
_SUPERSCRIPT = re.compile(f"[¯{_RAISED}]*[{_RAISED}]")
_LOW_MINUS = re.compile(f"(?<=10)[-−–](?=[{_RAISED}])")  # A phone has no raised minus.
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_BUILT_FRACTION = re.compile("([⁰¹²³⁴⁵⁶⁷⁸⁹]+)[⁄/]([₀-₉]+)")
_ALIKE = {
    "-": "−˗⁃➖ー─",
    "*": "·⋅∙•∗・",
    "×": "✕✖⨯╳",
    "/": "÷⁄∕",
    "(": "[{【",
    ")": "]}】",
    "'": "‘’ʼ`´′٬",
    '"': "“”„″",
    ".": "。٫",
    ",": "،、",
    "°": "º˚",
    "=": "≈≃≅≒~∼⇒⟹∴",
    "^": "ˆ",
    "e": "ᴇ⏨",
    "Δ": "∆",
    "↑": "⬆⇧⇑▲",
    "↓": "⬇⇩⇓▼",
    "←": "⬅⇦⟵",
    "→": "➡⇨⟶➔",
    "↻": "⟳↷⤸",
    "↺": "⟲↶⤹",
}
_SIGNS = str.maketrans({other: usual for usual, others in _ALIKE.items() for other in others})
# Cyrillic and Greek letters that look like Latin ones. Typed alone, they are the Latin letter.
_LOOKALIKES = str.maketrans("АВСЕКМРТХасерхΑΒΕΚΜΝΡΤΧ", "ABCEKMPTXacepxABEKMNPTX")
_CYRILLIC_UNITS = {"кн": "kN", "мм": "mm", "см": "cm", "н": "N", "м": "m"}
_REWRITES = tuple(
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"\s+", " "),
        (r"^ | $", ""),
        (r"""^=? ?(["'])(.*)\1$""", r"\2"),
        (r"^' ?", ""),  # Excel's mark for a cell that is text.
        (r"^\*\*(.*)\*\*$", r"\1"),  # Bold, in Markdown.
        (r"\*\*", "^"),
        (r"(?<=\d)\.\.\.(?!\.? ?\d)| ?[✓✔]$", ""),
        (r",? \(?(?:to )?\d ?(?:s\.? ?f|d\.? ?p|sig\.? ?figs?)\.?(?:\)|$)", ""),
        (r"(?<=^0) (?:k?N )?\((?:neither|none|n/a)\)$", ""),
        (r" ?\(?\bapprox(?:imately|\.)?\)?$", ""),
        (r"=+>|\b(?:approx(?:imately|\.)?|about|roughly|equals|is)(?![a-z])", "="),
        (r"(?<=\()i\.e\.,? ?", ""),
        (r"\bi\.e\.,?", "="),
        (r"(?:^|(?<=[= ]))[Ø⌀] ?(?=\d)| (?:in )?dia(?:meter|\.)?$", ""),
        (r"-+>", "→"),
        (r"<-+", "←"),
        (r"\(([-+])(?:ve)?\) ?(?=[\d.])", r"\1"),
        (r"\b(?:minus|negative|neg)\b", "-"),
        (r"\b(?:plus|positive)\b", "+"),
        (r"\b(?:math|np|numpy)\.(?=[a-z])", ""),
        (r"\((?:an? )?(?:zero(?:[- ]force)?(?: member)?|zfm)\)$", "= 0"),
        (r"(?<=[\dN]),? (?:zero[- ]force(?: member)?|zfm)$", " = 0"),
        (r"\b(?:(?:an? )?zero[- ]force(?: member)?|zero|zfm|nil|no force)\b", "0"),
        (r"(?<=[^.,;!])[.,;!]$", ""),
        (r"^\(([^()]*[^\W\d][^()]*)\)$", r"\1"),
    )
)


def normalised(text: str) -> str:
    """The answer in plain characters, with single spaces, ^ for powers and = between its sides."""
    text = without_latex(text)
    text = text.translate(_SIGNS) if text.isascii() else _plain_characters(text)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text.strip()


def _plain_characters(text: str) -> str:
    # NFKC would turn 10⁴ into 104 and 7½ into 71/2, so those are spelled out before it.
    text = _BUILT_FRACTION.sub(lambda m: f" {m[1].translate(_LOWERED)}/{m[2]} ", text)
    text = _VULGAR.sub(_fraction, _SUPERSCRIPT.sub(_power, _LOW_MINUS.sub("⁻", text)))
    text = "".join(map(_plain_character, text))
    text = re.sub("[а-яА-Я]+", lambda m: _CYRILLIC_UNITS.get(m[0].lower(), m[0]), text)
    return text.translate(_LOOKALIKES)


def _power(found: re.Match[str]) -> str:
    exponent = found[0].translate(_LOWERED)
    before, after = found.string[: found.start()], found.string[found.end() :]
    if before.endswith(("^", "^-", "^−")):
        return exponent
    return f"^({exponent})" if after[:1].isdigit() else f"^{exponent}"


def _fraction(found: re.Match[str]) -> str:
    spelled = unicodedata.normalize("NFKC", found[0])
    mixed = found.string[: found.start()].rstrip()[-1:].isdigit()
    return f" {spelled} " if mixed else f"({spelled})"


def _plain_character(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Nd":
        return str(unicodedata.decimal(character))
    if category == "Pd" and character not in "〜〰":
        return "-"
    if category == "Cf" or "\ufe00" <= character <= "\ufe0f":  # Invisible marks.
        return ""
    if category == "No" and not "₀" <= character <= "₉":  # ① is no digit.
        return character
    return unicodedata.normalize("NFKC", character.translate(_SIGNS)).translate(_SIGNS)
