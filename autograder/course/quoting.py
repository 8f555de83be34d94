"""Words of a command, quoted so that it can be pasted into a shell."""

import os
import re
import shlex

_WINDOWS = os.name == "nt"
_PLAIN = re.compile(r"[\w./:=+\\-]+" if _WINDOWS else r"[\w./:=+@%,-]+")


def quoted(*words: object) -> str:
    return " ".join(_word(str(word)) for word in words)


def _word(word: str) -> str:
    """Double quotes wherever they are safe, since every shell reads those alike."""
    if _PLAIN.fullmatch(word):
        return word
    if _WINDOWS:
        return '"' + word.replace('"', '""') + '"'
    return shlex.quote(word) if re.search(r'["$`\\!]', word) else f'"{word}"'
