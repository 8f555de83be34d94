"""The library's messages name no flag, and the commands put each flag back."""

import ast
import re
from pathlib import Path

import autograder
from autograder.cli.flags import WITH_FLAGS

PACKAGE = Path(autograder.__file__).parent
# The report shows commands to paste, which are made here.
COMMANDS = PACKAGE / "course/quoting.py"


def library_texts():
    for path in PACKAGE.rglob("*.py"):
        if PACKAGE / "cli" not in path.parents and path != COMMANDS:
            nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
            docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
            for node in nodes:
                if isinstance(node, ast.Constant) and node not in docstrings:
                    yield str(node.value)


def test_no_flag_is_named_and_every_plain_wording_is_in_use():
    texts = list(library_texts())
    assert [text for text in texts if re.search(r"(?<![\w(-])--[a-z]|\(--[a-z-]+ ", text)] == []
    whole = "\n".join(texts)
    assert [plain for plain in WITH_FLAGS if plain.strip(".: ") not in whole] == []
