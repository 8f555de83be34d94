"""The [loads] table."""

from collections.abc import Mapping

from autograder.asks.values import Values, known_name
from autograder.base.errors import InputError, at, located
from autograder.base.keys import Entries, is_table, shown
from autograder.mechanics import vectors
from autograder.mechanics.data.loads import USUAL_GRAVITY, Mass, Slant
from autograder.mechanics.vectors import Vector
from autograder.problems.angles import slant_behind
from autograder.problems.file_keys import LOAD_KEYS
from autograder.quantities.expression import read_measure
from autograder.quantities.units import unit

_MASSES = ("kg", "t", "slug", "lb", "lbf")


def read_loads(
    file: Entries, joints: Mapping[str, Vector], values: Values
) -> tuple[dict[str, Vector], dict[str, Slant], dict[str, Mass]]:
    """Every load's components; then how the sloping loads, and the masses, were given."""
    loads, slants, masses = {}, {}, {}
    for name, written in file.table("loads").items():
        try:
            joint = known_name(name, "joint", joints)
            entries = Entries(written, LOAD_KEYS) if is_table(written) else None
            if entries is None:
                load = values.vector(written, "force")
                if slant := slant_behind(written, load):
                    slants[joint] = slant
            elif "mass" in entries or "g" in entries:
                masses[joint] = _mass(entries, values)
                up = vectors.along(1, values.dimensions)
                load = vectors.scaled(up, -masses[joint].weight(values.units))
            else:
                slant = _slant(entries, values)
                load = slant.components(values.dimensions)
                if sum(map(bool, load)) > 1:
                    slants[joint] = slant
            if any(load):
                loads[joint] = load
        except InputError as error:
            raise located(error, f"[loads] {name}") from None
    return loads, slants, masses


def _slant(entries: Entries, values: Values) -> Slant:
    """A negative size turns the load round."""
    magnitude = values.value(entries.need("magnitude"), "force")
    turned = magnitude.sign() == -1
    if "direction" in entries:
        if "angle" in entries:
            raise InputError("it has both an angle and a direction. Keep one.")
        slope = values.direction(entries.get("direction"))
        if turned:
            return Slant(-magnitude, slope=vectors.scaled(slope, -1))
        return Slant(magnitude, slope=slope)
    written = entries.need("angle")
    with at("angle"):
        angle = values.angle(written)
    return Slant(-magnitude, angle + 180) if turned else Slant(magnitude, angle)


def _mass(entries: Entries, values: Values) -> Mass:
    written = entries.need("mass")
    if entries.values.keys() - {"mass", "g"}:
        raise InputError("a mass's weight acts straight down. Keep the mass, or the magnitude.")
    with at("mass"):
        amount, given = read_measure(written, unit("kg"), values.names)
        if given is None and not values.units.customary:
            given = unit("kg")
        if given is None or given.name not in _MASSES or amount.sign() in (0, -1):
            raise InputError(
                f'{shown(written)} is not a mass. Write one such as "50 kg", "2 t", "3 slug" or '
                '"100 lb". For a weight, write { magnitude = ..., direction = "down" }.'
            )
    if given.name in ("lb", "lbf"):
        if "g" in entries:
            raise InputError("a mass in pounds weighs as many pounds, so it needs no g. Remove g.")
        return Mass(amount, "lb", None)
    with at("g"):
        usual = USUAL_GRAVITY["ft" if given.name == "slug" else "m"]
        return Mass(amount, given.name, values.positive(entries.get("g", usual), "ratio"))
