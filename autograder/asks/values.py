"""Reading the values and names of one truss file, in its units."""

from collections.abc import Collection
from dataclasses import dataclass, field

from autograder.base.errors import InputError, unknown
from autograder.base.keys import VALUE, Schema, as_choice, as_text, shown
from autograder.base.limits import LONGEST_NAME
from autograder.mechanics import vectors
from autograder.mechanics.vectors import AXES, Vector
from autograder.quantities.expression import Names, read_measure, read_value, value_in
from autograder.quantities.number import Number, number
from autograder.quantities.units import Dimension, Kind, Measure, Units, typeset, unit

HEADINGS = {"up": (0, 1), "down": (0, -1), "left": (-1, 0), "right": (1, 0)}
VECTOR: Schema = {"type": "array", "items": VALUE, "minItems": 2, "maxItems": 3}
DIRECTION: Schema = {"anyOf": [{"enum": list(HEADINGS)}, VECTOR]}


@dataclass(frozen=True)
class Values:
    """`written` gathers the values that come with a unit, for `Units.written`."""

    units: Units
    names: Names
    dimensions: int
    written: dict[tuple[Dimension, Number], Measure] = field(default_factory=dict, compare=False)

    def value(self, written: object, kind: Kind) -> Number:
        if type(written) in (int, float):
            return read_value(written)
        wanted = self.units.of(kind)
        if not isinstance(written, str):
            return read_value(written, wanted, self.names)
        given = read_measure(written, wanted, self.names)
        value = value_in(given, wanted, written)
        self.remember(given)
        return value

    def remember(self, given: Measure) -> None:
        if given.unit is not None and given.amount and given.amount.sign():
            size = Measure(abs(given.amount), typeset(given.unit))
            self.written.setdefault((given.unit.dimension, self.units.converted(size)), size)

    def angle(self, written: object) -> Number:
        if isinstance(written, str) and "pi" in written.replace("π", "pi"):
            raise InputError("angles are in degrees. Write 30 in place of pi/6.")
        angle = read_value(written, unit("°"), self.names)
        if angle.symbols:
            raise InputError("an angle cannot be a symbol. Give it a number of degrees.")
        return angle

    def positive(self, written: object, kind: Kind) -> Number:
        value = self.value(written, kind)
        if value.sign() in (0, -1):
            raise InputError(f"{shown(written)} is not above zero. Give a positive value.")
        return value

    def vector(self, written: object, kind: Kind) -> Vector:
        parts = written if isinstance(written, (list, tuple)) else None
        if parts is None:
            raise InputError(
                f"{shown(written)} is not a list. Give a value along each axis: "
                f"[{', '.join(AXES[: self.dimensions])}], with x to the right and y up."
            )
        if len(parts) != self.dimensions:
            raise InputError(
                f"{shown(written)} has {len(parts)} {'value' if len(parts) == 1 else 'values'}, "
                f"but this is a {'plane' if self.dimensions == 2 else 'space'} truss. "
                f"Write [{', '.join(AXES[: self.dimensions])}], with a point for any decimals."
            )
        return tuple([self.value(part, kind) for part in parts])

    def direction(self, written: object) -> Vector:
        """A word or a vector, at the length it was given."""
        if isinstance(written, str):
            plane = HEADINGS[
                as_choice(
                    written.lower().removesuffix("s").removesuffix("ward"), "direction", HEADINGS
                )
            ]
            return tuple(map(number, (*plane, 0)))[: self.dimensions]
        vector = self.vector(written, "ratio")
        if not any(vector):
            raise InputError(f"{shown(written)} points nowhere. Give a vector that is not zero.")
        return vector

    def heading(self, direction: Vector) -> str:
        """The word for a unit vector, if it has one."""
        words = (w for w in HEADINGS if not any(vectors.minus(direction, self.direction(w))))
        return next(words, "")


def new_name(written: object) -> str:
    """A name for a joint, member or ask. It becomes part of a field id in a PDF form."""
    name = as_text(written)
    if not 0 < len(name) <= LONGEST_NAME or ":" in name or "." in name or not name.isprintable():
        raise InputError(
            f"{shown(name)} cannot be a name. Use 1 to {LONGEST_NAME} characters, "
            "with no colon or dot."
        )
    return name


def known_name(written: object, what: str, known: Collection[str]) -> str:
    name = as_text(written)
    if name not in known:
        raise unknown(what, name, known)
    return name
