"""The keys of a truss file, with what each means."""

from autograder.asks.registry import ASK_KEYS
from autograder.asks.values import DIRECTION, VECTOR
from autograder.base.keys import NAMES, TEXT, VALUE, Key, Keys, Schema, table_schema
from autograder.quantities.units import FORCES, LENGTHS, TEMPERATURES


def _each(schema: Schema) -> Schema:
    return {"type": "object", "additionalProperties": schema}


UNIT_KEYS: Keys = {
    "length": Key("The unit of coordinates: m, cm, mm, ft or in.", {"enum": list(LENGTHS)}),
    "force": Key("The unit of loads and forces: N, kN, lbf or kip.", {"enum": list(FORCES)}),
    "displacement": Key("The unit of movements in answers.", {"enum": list(LENGTHS)}),
    "temperature": Key("The unit of temperature: C or F.", {"enum": list(TEMPERATURES)}),
}
LAW_KEYS: Keys = {
    "b": Key("The coefficient in F = b·λⁿ, in the file's force and length units.", VALUE),
    "n": Key('The exponent in F = b·λⁿ, such as "1/3".', VALUE),
}
PROPERTY_KEYS: Keys = {
    "E": Key('Young\'s modulus, such as "200 GPa".', VALUE, "modulus youngs-modulus"),
    "A": Key('The cross-sectional area, such as "1000 mm^2".', VALUE, "area section"),
    "k": Key("A spring's stiffness, as force per length.", VALUE, "stiffness spring"),
    "law": Key("A non-linear material, F = b·λⁿ.", table_schema(LAW_KEYS)),
    "alpha": Key("The coefficient of thermal expansion, per degree.", VALUE, "expansion cte α"),
    "temperature": Key("The rise in temperature.", VALUE, "t dt delta-t deltat δt temp heat"),
    "misfit": Key(
        "How much too long the member was made; negative if too short.",
        VALUE,
        "error fabrication lack-of-fit",
    ),
}
MEMBER_KEYS: Keys = {
    "ends": Key('Its two joints, such as ["A", "B"].', NAMES, "joints nodes from to"),
    **PROPERTY_KEYS,
}
SUPPORT_KEYS: Keys = {
    "type": Key("A pin, or a roller that holds y.", {"enum": ["pin", "roller"]}),
    "holds": Key('The axes that it holds, such as ["x"].', NAMES),
    "normal": Key("For an inclined roller, the direction of its reaction.", VECTOR),
    "settlement": Key("How far the support moves; only the held part counts.", VECTOR),
}
LOAD_KEYS: Keys = {
    "magnitude": Key("The size of the load.", VALUE),
    "angle": Key("Its angle in degrees, anticlockwise from +x.", VALUE),
    "direction": Key("In place of an angle: up, down, left, right or a vector.", DIRECTION),
}
TRUSS_KEYS: Keys = {
    "title": Key("The problem's title.", TEXT),
    "statement": Key("Your own opening words for the problem.", TEXT),
    "units": Key('A line such as units = { length = "m", force = "kN" }.', table_schema(UNIT_KEYS)),
    "symbols": Key("Positive symbols that stay in the answer.", NAMES),
    "redundants": Key('Which members, or reactions such as "C:y", to release.', NAMES),
    "joints": Key(
        "A [joints] table with a line such as A = [0, 0] for each.",
        _each(VECTOR),
        "nodes points coordinates",
    ),
    "supports": Key(
        'A [supports] table with lines such as A = "pin" and D = "roller".',
        _each({"anyOf": [{"enum": ["pin", "roller"]}, table_schema(SUPPORT_KEYS)]}),
    ),
    "defaults": Key(
        "Properties for every member.", table_schema(PROPERTY_KEYS), "material materials properties"
    ),
    "members": Key(
        "A [members] table with a line such as AB = {} for each.",
        _each({"anyOf": [table_schema(MEMBER_KEYS), NAMES]}),
        "bars elements",
    ),
    "rigid": Key("Sets of joints that each move as one rigid body.", _each(NAMES)),
    "loads": Key(
        "The load at each joint.", _each({"anyOf": [VECTOR, table_schema(LOAD_KEYS)]}), "forces"
    ),
    "ask": Key(
        "What the student must find.",
        {"type": "array", "items": table_schema(ASK_KEYS)},
        "question questions find",
    ),
}
