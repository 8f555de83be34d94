import json
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

from autograder.base.resources import BANK, TEMPLATES
from docs.make_schemas import schemas
from tests.support.trusses import DATA

FOLDER = Path(__file__).parent.parent / "docs" / "schemas"
SHIPPED = sorted([*BANK.glob("*.toml"), *DATA.glob("*.toml"), *TEMPLATES.glob("*/*.toml")])


def errors(text):
    tables = json.loads(json.dumps(tomllib.loads(text), default=str))
    name = "assignment" if "problem" in tables else "truss"
    schema = json.loads((FOLDER / f"{name}.schema.json").read_text(encoding="utf-8"))
    return [error.message for error in Draft7Validator(schema).iter_errors(tables)]


@pytest.mark.parametrize(("name", "text"), schemas().items(), ids=list(schemas()))
def test_the_schemas_are_current(name, text):
    Draft7Validator.check_schema(json.loads(text))
    assert (FOLDER / name).read_text(encoding="utf-8") == text, "run python docs/make_schemas.py"


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.name)
def test_every_shipped_file_passes(path):
    assert errors(path.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[loads]", "[laods]"),
        ('"down"', '"dwon"'),
        ("AB = {}", "AB = { area = 1 }"),
        ('"kN"', '"kg"'),
    ],
)
def test_a_slip_fails(old, new):
    assert errors((DATA / "steel-square.toml").read_text(encoding="utf-8").replace(old, new))
