"""Commands to paste into a shell, which the report shows as well as the terminal."""

import os
import re
import shlex

_WINDOWS = os.name == "nt"
_PLAIN = re.compile(r"[\w./:=+\\-]+" if _WINDOWS else r"[\w./:=+@%,-]+")


def settling(student_id: str, kind: str, field: str) -> list[str]:
    """The options of the `override` command that would most likely settle a review."""
    how = {
        "answer": ["--field", field, "--read", "ANSWER"],
        "file": ["--score", "POINTS"],
        "override": ["--accept"],
    }
    return ["--student", student_id, *how[kind], "--reason", "REASON"]


def quoted(*words: object) -> str:
    return " ".join(_word(str(word)) for word in words)


def _word(word: str) -> str:
    """Double quotes wherever they are safe, since every shell reads those alike."""
    if _PLAIN.fullmatch(word):
        return word
    if _WINDOWS:
        return '"' + word.replace('"', '""') + '"'
    return shlex.quote(word) if re.search(r'["$`\\!]', word) else f'"{word}"'
