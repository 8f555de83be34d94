"""One problem on one student's sheet, with its points and its marking rules."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from autograder.asks.ask import Field
from autograder.base.cached import cached_property
from autograder.base.quick import quick_dataclass
from autograder.grading.rules import DEFAULT_RULES, Rules
from autograder.problems.answers import Solved
from autograder.quantities.tolerance import DEFAULT_TOLERANCE, Tolerance

# In degrees. A share of an angle near zero would be far too little.
_LEAST_ANGLE = Fraction(1, 2)


@quick_dataclass
class Task:
    """A `void` problem has no points. Those of a `bonus` problem are no part of the total."""

    number: int
    solved: Solved
    points: Fraction
    rules: Rules = DEFAULT_RULES
    void: bool = False
    bonus: bool = False

    @cached_property
    def fields(self) -> Mapping[str, Field]:
        """By full id, such as "2:sag"."""
        return {self.id_of(field): field for field in self.solved.fields.values()}

    def id_of(self, field: Field) -> str:
        return f"{self.number}:{field.id}"

    def points_for(self, field: Field) -> Fraction:
        return self.points * field.share

    def tolerance_for(self, field: Field) -> Tolerance:
        """The ask's, the problem's or the assignment's: the first that suits this field."""
        options = (field.ask.tolerance, self.rules.tolerance, *self.rules.outer_tolerances)
        tolerance = _first_for(field, options) or DEFAULT_TOLERANCE
        if field.bearing and all(u.dimension != field.unit.dimension for _, u in tolerance.amounts):
            return replace(tolerance, amounts=(*tolerance.amounts, (_LEAST_ANGLE, field.unit)))
        return tolerance

    def near_for(self, field: Field) -> Tolerance | None:
        """The wider band that earns part credit, if there is one."""
        return _first_for(field, (field.ask.near, self.rules.near, *self.rules.outer_near))


def _first_for(field: Field, options: Iterable[Tolerance | None]) -> Tolerance | None:
    for tolerance in options:
        if tolerance and tolerance.applies_to(field.unit, field.value):
            return tolerance
    return None
