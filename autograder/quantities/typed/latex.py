"""Simple LaTeX as plain arithmetic. Commands that are not known stay, and are refused later."""

import re

_SIGNS = {
    "times": "×", "cdot": "*", "div": "/", "approx": "=", "simeq": "=", "sim": "=", "pm": "±",
    "Rightarrow": "=", "implies": "=", "circ": "°", "degree": "°", "uparrow": "↑",
    "downarrow": "↓", "leftarrow": "←", "rightarrow": "→", "to": "→", "circlearrowleft": "↺",
    "curvearrowleft": "↺", "circlearrowright": "↻", "curvearrowright": "↻", "left": "",
    "right": "", "big": "", "Big": "", "displaystyle": "", "rm": "", "quad": " ", "qquad": " ",
    "sqrt": "√", "mu": "μ", "sum": "Σ", "partial": "∂",
}  # fmt: skip
_NAMES = re.compile(
    r"sin|cos|tan|pi|alpha|beta|gamma|[dD]elta|epsilon|theta|lambda|sigma|phi|rho|tau|omega|Pi"
)
_WRAPPER = re.compile(r"text(?:rm|bf|it)?|math(?:rm|bf|it)|operatorname|boxed|mbox|num|si|unit")
_TWO_PARTS = {"frac": "(({})/({}))", "dfrac": "(({})/({}))", "tfrac": "(({})/({}))", "SI": "{} {}"}
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_INDEX = re.compile(r"\s*\[(\d)\]")


def without_latex(text: str) -> str:
    text = text.strip().replace("{,}", ",")
    if text.count("$") % 2 == 0:
        text = text.replace("$", "")
    if "\\" in text:
        text = re.sub(r"\^\s*(?:\\circ|\{\\circ\})", "°", text.replace("~", " "))
    return re.sub(r"_\{(\w*)\}", r"_\1", _expanded(text))


def _expanded(text: str) -> str:
    done = ""
    while found := _COMMAND.search(text):
        done += text[: found.start()]
        spelled, text = _command(found[1], text[found.end() :])
        done += spelled
    return done + text


def _command(name: str, rest: str) -> tuple[str, str]:
    """The plain spelling of a command, and the text left after its arguments."""
    if name in _TWO_PARTS:
        first, rest = _argument(rest)
        second, rest = _argument(rest)
        return _TWO_PARTS[name].format(first, second), rest
    if name == "sqrt" and (index := _INDEX.match(rest)):
        inside, rest = _argument(rest[index.end() :])
        return f"(({inside})^(1/{index[1]}))", rest
    if _WRAPPER.fullmatch(name):
        return _argument(rest)
    if _NAMES.fullmatch(name):
        return name, rest
    if name in ",;: ":
        return " ", rest
    return "" if name in "!()[]" else _SIGNS.get(name, f"\\{name}"), rest


def _argument(text: str) -> tuple[str, str]:
    text, depth = text.lstrip(), 0
    if not text.startswith("{"):
        return text[:1], text[1:]
    for position, character in enumerate(text):
        depth += {"{": 1, "}": -1}.get(character, 0)
        if not depth:
            return _expanded(text[1:position]), text[position + 1 :]
    return text, ""
