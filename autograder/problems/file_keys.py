"""The keys of a truss file, with what each means."""

from autograder.asks.values import DIRECTION, VECTOR
from autograder.base.keys import NAME, NAMES, TEXT, VALUE, Key, Keys, Schema, table_schema
from autograder.quantities.units import FORCES, LENGTHS, STRESSES, TEMPERATURES


def _each(schema: Schema) -> Schema:
    return {"type": "object", "additionalProperties": schema}


UNIT_KEYS: Keys = {
    "length": Key("The unit of coordinates: m, cm, mm, ft or in.", {"enum": list(LENGTHS)}),
    "force": Key("The unit of loads and forces: N, kN, lbf or kip.", {"enum": list(FORCES)}),
    "displacement": Key("The unit of movements in answers.", {"enum": list(LENGTHS)}),
    "stress": Key("The unit of stresses in answers; MPa or ksi by default.", {"enum": [*STRESSES]}),
    "temperature": Key("The unit of temperature: C or F.", {"enum": list(TEMPERATURES)}),
}
LAW_KEYS: Keys = {
    "b": Key("The coefficient in F = b·λⁿ, in the file's force and length units.", VALUE),
    "n": Key('The exponent in F = b·λⁿ, such as "1/3".', VALUE),
}
SECTION_KEYS: Keys = {
    "diameter": Key('The outside diameter of a rod or pipe, such as "20 mm".', VALUE, "d od"),
    "wall": Key("The thickness of a pipe's wall.", VALUE, "t thickness"),
    "width": Key('One side of a rectangle, such as "50 mm".', VALUE, "b breadth"),
    "depth": Key('The other side of a rectangle, such as "100 mm".', VALUE, "h height"),
}
PROPERTY_KEYS: Keys = {
    "E": Key('Young\'s modulus, such as "200 GPa".', VALUE, "modulus youngs-modulus"),
    "A": Key('The cross-sectional area, such as "1000 mm^2".', VALUE, "area"),
    "EA": Key('The axial rigidity as one value, such as "40 MN".', VALUE, "rigidity"),
    "AE": Key("The same as EA.", VALUE),
    "section": Key(
        "In place of A and I: { diameter }, { diameter, wall } or { width, depth }.",
        table_schema(SECTION_KEYS),
        "cross-section shape",
    ),
    "I": Key('The least second moment of area, such as "2e6 mm^4".', VALUE, "inertia imin"),
    "effective_length": Key("The factor on its length in Euler's load; 1 by default.", VALUE),
    "allow_tension": Key('The most tension allowed, such as "20 kN" or "150 MPa".', VALUE),
    "allow_compression": Key("The most compression allowed, as a force or a stress.", VALUE),
    "weight": Key(
        'Its weight for each unit of length, such as "0.2 kN/m".', VALUE, "w self-weight"
    ),
    "only": Key(
        '"tension" for a cable or counter, which goes slack in compression.',
        {"enum": ["tension"]},
        "cable tension-only",
    ),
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
JOINT_KEYS: Keys = {
    "from": Key(
        'The joint that it is measured from, such as "A", or two.', {"anyOf": [NAME, NAMES]}
    ),
    "angle": Key("The direction from that joint, in degrees anticlockwise from +x.", VALUE),
    "length": Key("The distance from that joint, such as 4.", VALUE, "distance"),
    "x": Key("In place of a length: the joint's own x.", VALUE),
    "y": Key("In place of a length: the joint's own y.", VALUE),
    "angles": Key("The direction from each of two joints, such as [40, 125].", VECTOR),
}
SUPPORT_KEYS: Keys = {
    "type": Key("A pin, or a roller that holds y.", {"enum": ["pin", "roller"]}),
    "holds": Key('The axes that it holds, such as ["x"].', NAMES),
    "normal": Key("For an inclined roller, the direction of its reaction.", VECTOR),
    "settlement": Key("How far the support moves; only the held part counts.", VECTOR),
    "springs": Key("The stiffness of a spring along each axis; 0 for none.", VECTOR, "spring k"),
}
LOAD_KEYS: Keys = {
    "magnitude": Key("The size of the load.", VALUE),
    "angle": Key("Its angle in degrees, anticlockwise from +x.", VALUE),
    "direction": Key("In place of an angle: up, down, left, right or a vector.", DIRECTION),
    "mass": Key('In place of all these: a mass that hangs there, such as "50 kg".', VALUE),
    "g": Key("The gravity on that mass: 9.81 m/s² by default, or 32.2 ft/s² for slugs.", VALUE),
}
AS_WRITTEN_KEYS: Keys = {
    "values": Key("Each value that had a unit of its own.", NAMES),
    "joints": Key("The joints that were placed by angles.", {"type": "object"}),
    "loads": Key("The loads that were given by a size and a slope.", {"type": "object"}),
}
# A schema has the keys of every kind of ask here. Reading a file need not import them all.
ONE_ASK: Schema = {"title": "An ask"}
TRUSS_KEYS: Keys = {
    "title": Key("The problem's title.", TEXT),
    "statement": Key("Your own opening words for the problem.", TEXT),
    "units": Key('A line such as units = { length = "m", force = "kN" }.', table_schema(UNIT_KEYS)),
    "symbols": Key("Positive symbols that stay in the answer.", NAMES),
    "redundants": Key('Which members, or reactions such as "C:y", to release.', NAMES),
    "joints": Key(
        "A [joints] table with a line such as A = [0, 0] for each.",
        _each({"anyOf": [VECTOR, table_schema(JOINT_KEYS)]}),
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
    "as_written": Key(
        "How a stored problem is printed. Leave it out of your own files.", {"type": "object"}
    ),
    "ask": Key(
        "What the student must find.",
        {"type": "array", "items": ONE_ASK},
        "question questions find",
    ),
}
