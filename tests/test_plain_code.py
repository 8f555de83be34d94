"""Rules of style that no linter checks."""

import ast
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import autograder

PACKAGE = Path(autograder.__file__).parent


@pytest.fixture(scope="module")
def nodes():
    """Every node of the source, each with its file's name."""
    return [
        (path.relative_to(PACKAGE).as_posix(), node)
        for path in sorted(PACKAGE.rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ClassDef | ast.BinOp)
    ]


def is_truth_value(node):
    if isinstance(node, ast.Call):
        return ast.unparse(node.func) in ("bool", "isinstance", "any", "all")
    if isinstance(node, ast.UnaryOp):
        return isinstance(node.op, ast.Not)
    return isinstance(node, ast.Compare)


def test_no_two_classes_share_a_name(nodes):
    files = defaultdict(list)
    for file, node in nodes:
        if isinstance(node, ast.ClassDef):
            files[node.name].append(file)
    assert "InputError" in files
    assert {name: where for name, where in files.items() if len(where) > 1} == {}


def test_nothing_is_multiplied_by_a_truth_value(nodes):
    found = [
        f"{file}:{node.lineno}"
        for file, node in nodes
        if isinstance(node, ast.BinOp)
        and isinstance(node.op, ast.Mult)
        and (is_truth_value(node.left) or is_truth_value(node.right))
    ]
    assert not found, "Write these as conditionals."


def test_no_modules_import_each_other_in_a_circle():
    """An import inside a function, or for type checking alone, counts like any other."""
    paths = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path
        for path in PACKAGE.rglob("*.py")
    }
    paths = {name.removesuffix(".__init__"): path for name, path in paths.items()}
    imports = defaultdict(set)
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                inside = (f"{node.module}.{alias.name}" for alias in node.names)
                imports[name].update(full if full in paths else node.module for full in inside)
            elif isinstance(node, ast.Import):
                imports[name].update(alias.name for alias in node.names)
    # It is imported only inside a function.
    assert "autograder.mechanics.solver.numeric" in imports["autograder.mechanics.solve"]
    TopologicalSorter(imports).prepare()  # Raises CycleError, which lists the circle.
