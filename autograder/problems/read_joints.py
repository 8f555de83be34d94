"""The [joints] table: coordinates, or angles from other joints."""

from collections.abc import Mapping

from autograder.asks.values import Values, known_name, new_name
from autograder.base.errors import InputError, at, located
from autograder.base.keys import Entries, as_list, is_table
from autograder.mechanics.data.placings import Placing, Ray, placed
from autograder.mechanics.vectors import Vector
from autograder.problems.angles import placings_behind
from autograder.problems.file_keys import JOINT_KEYS

_FORMS = (
    'write { from = "A", length = 4, angle = 30 }, or { from = ["A", "C"], angles = [40, 125] } '
    "where two rays meet, or give coordinates as [x, y]."
)


def read_joints(file: Entries, values: Values) -> tuple[dict[str, Vector], dict[str, Placing]]:
    """Where every joint is, and the angles that place some of them."""
    given = file.table("joints")
    table, joints, placings = {}, {}, {}
    try:
        for name, written in given.items():
            table[new_name(name)] = written
        for name, written in table.items():
            if is_table(written):
                placings[name] = _placing(Entries(written, JOINT_KEYS), table, values)
            else:
                joints[name] = values.vector(written, "length")
    except InputError as error:
        raise located(error, f"[joints] {name}") from None
    implied = {}
    if values.dimensions == 2:
        implied = placings_behind(joints, table, file.table("members"), file.table("supports"))
    if not placings:
        return joints, implied
    joints, placings = placed(joints, placings), placings | implied
    return {j: joints[j] for j in table}, {j: placings[j] for j in table if j in placings}


def _placing(entries: Entries, table: Mapping[str, object], values: Values) -> Placing:
    if values.dimensions == 3:
        raise InputError("an angle cannot place a joint in space. Give [x, y, z].")
    origins = [known_name(name, "joint", table) for name in entries.names("from")]
    others = entries.values.keys() - {"from"}
    if len(set(origins)) == len(origins) == 2 and others == {"angles"}:
        with at("angles"):
            angles = [values.angle(angle) for angle in as_list(entries.get("angles"))]
            if len(angles) != 2:
                raise InputError("give one angle for each of the two joints, as in [40, 125].")
        return Placing(tuple(map(Ray, origins, angles)))
    if len(origins) != 1 or others not in ({"angle", end} for end in ("length", "x", "y")):
        raise InputError(_FORMS)
    with at("angle"):
        ray = Ray(origins[0], values.angle(entries.get("angle")))
    [end] = others - {"angle"}
    with at(end):
        read = values.positive if end == "length" else values.value
        return Placing((ray,), **{end: read(entries.get(end), "length")})
