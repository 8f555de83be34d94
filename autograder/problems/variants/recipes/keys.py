"""The keys that make a truss file a family of problems, and those that adjust one."""

from autograder.base.keys import NAMES, TEXT, VALUE, Key, Keys, Schema, table_schema
from autograder.problems.file_keys import TRUSS_KEYS

KINDS = ("pratt", "howe", "warren", "k", "cantilever", "tower", "irregular")
BRACINGS = ("rising", "falling", "zigzag")
DIFFICULTIES = ("easy", "medium", "hard")
SYSTEMS = ("SI", "US")

_SIZES: Schema = {"anyOf": [VALUE, {"type": "array", "items": VALUE, "minItems": 1}]}

RANGE_KEYS: Keys = {
    "from": Key("The first value, such as 10.", VALUE),
    "to": Key("The last value, such as 60.", VALUE),
    "step": Key("The gap between values; 1 if left out.", VALUE),
    "unit": Key('The unit of all three, such as "mm^2".', TEXT),
}
SHAPE_KEYS: Keys = {
    "kind": Key(f"Which truss to build: {', '.join(KINDS)}.", TEXT),
    "panels": Key("How many panels, or storeys of a tower, such as 4.", VALUE),
    "width": Key("The width of a panel, such as 3, or a list of widths.", _SIZES),
    "height": Key("The height of a panel, such as 4, or a list of heights.", _SIZES),
    "bracing": Key(f"The diagonals of a cantilever or tower: {', '.join(BRACINGS)}.", TEXT),
}
_RANDOM: Schema = {
    "type": "object",
    "additionalProperties": {
        "anyOf": [VALUE, {"type": "array", "minItems": 1}, table_schema(RANGE_KEYS)]
    },
}
VERSION_KEYS: Keys = {
    **TRUSS_KEYS,
    "random": Key("Values drawn for each student: a list, a range or a formula.", _RANDOM),
    "shape": Key("A standard truss, in place of typing its joints.", table_schema(SHAPE_KEYS)),
}
FILE_KEYS: Keys = {
    **VERSION_KEYS,
    "topics": Key("What the problem teaches.", NAMES),
    "difficulty": Key("How hard it is: easy, medium or hard.", {"enum": list(DIFFICULTIES)}),
    "us": Key('What changes when an assignment says units = "US".', table_schema(VERSION_KEYS)),
}

ADJUSTMENT_KEYS: Keys = {
    "units": Key('"SI" or "US": which version of the problem to set.', {"enum": list(SYSTEMS)}),
    "title": Key("A title in place of the problem's own.", TEXT),
    "statement": Key("Opening words in place of the problem's own.", TEXT),
    "random": Key("Lists, ranges or fixed values in place of the problem's own.", _RANDOM),
    "shape": Key("Changes to its [shape], such as { panels = 6 }.", table_schema(SHAPE_KEYS)),
    "ask": Key("What to find, in place of the problem's own asks.", TRUSS_KEYS["ask"].schema),
}
CHOICE_KEYS: Keys = {
    "use": Key('A name in the bank, or a path from this file, such as "my-truss.toml".', TEXT),
    **ADJUSTMENT_KEYS,
}
SOURCE_KEYS: Keys = {
    **CHOICE_KEYS,
    "pool": Key(
        "In place of `use`: several problems, of which each student gets one.",
        {"type": "array", "items": {"anyOf": [TEXT, table_schema(CHOICE_KEYS)]}, "minItems": 1},
    ),
}
