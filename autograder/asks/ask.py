"""What every kind of ask supplies, and the answer fields that it gives."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self

from autograder.asks.rework import Rework, Slip
from autograder.asks.signs import SignRule
from autograder.asks.table import AskTable
from autograder.asks.word_key import WordKey
from autograder.base.keys import Keys
from autograder.base.quick import quick_dataclass
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.floats.model import Model
from autograder.mechanics.floats.statics import Force, Point
from autograder.mechanics.stiffness import Freedom
from autograder.mechanics.truss import Cause, Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import Number
from autograder.quantities.tolerance import Tolerance
from autograder.quantities.units import Unit
from autograder.wording import Phrase
from autograder.working.real_forces import BY_DISPLACEMENTS, Wanted
from autograder.working.steps import Section, Step

if TYPE_CHECKING:  # Issuing and marking write no solution, so no ask loads the writer.
    from autograder.working.writer import SolutionWriter


@quick_dataclass
class Field:
    """One answer box. `value` is the key, in `unit`; `share` is its part of the problem's points.

    For a word or a list the key is `words`, and `value` is zero. `kind` only chooses wording.
    """

    id: str
    kind: str
    value: Number
    unit: Unit
    ask: "Ask"
    symbol: Name
    label: Phrase  # A name that needs no context.
    sign: SignRule | None = None
    member: str = ""
    joint: str = ""
    axis: str = ""
    force: Force | None = None  # Set where the answer is itself one force on the truss.
    virtual: bool = False  # That force is the unit load's, and only a step to the answer.
    step: tuple[int, ...] = ()  # For a gap or a flexibility, the redundants that it belongs to.
    implied_unit: Unit | None = None  # One that may be typed, though the box shows none.
    words: WordKey | None = None
    # Units that only this answer may be typed in, in lower case, each with its size in `unit`.
    endings: Mapping[str, Fraction] | None = None
    # Signs and words that have a meaning in this answer alone, such as ≤ for = in a largest load.
    synonyms: Mapping[str, str] | None = None
    bearing: bool = False  # It is a direction in degrees, the same after any whole turns.
    entry: tuple[Freedom, Freedom] | None = None  # Its row and column in the stiffness matrix.
    source: "Field | None" = None  # The answer that this one is worked back from.
    share: Fraction = Fraction(0)
    among_formulas: bool = False  # It, or another answer in the same unit, has symbols.
    file_unit: Unit | None = None  # The file's own unit for it, where a formula cannot be in that.

    @property
    def box_unit(self) -> str:
        """The unit to show. A formula has none, and a zero among formulas must not stand out."""
        return "" if self.among_formulas else self.unit.name

    @property
    def is_working(self) -> bool:
        """Whether this is shown working, and only a step to the answers."""
        return self.virtual or bool(self.step)

    @property
    def real_force(self) -> bool:
        """Whether this is a reaction or a member's force, under the problem's own loads."""
        return self.force is not None and not self.virtual

    def in_floats(self, model: Model) -> float:
        """What the answer would be for this model, whose data may differ from the problem's."""
        rework = self.ask.rework(self, model)
        return rework.virtual[self.force] if self.force and self.virtual else rework.value


class OwnAnswer(NamedTuple):
    """What a student gave for a field, as its value for any values of the symbols."""

    field: Field
    at: Callable[[Point], float]


@dataclass(frozen=True, kw_only=True)
class Ask(ABC):
    """One `[[ask]]` table, with its defaults filled in. `near` is the band for part credit."""

    find: ClassVar[str]
    keys: ClassVar[Keys] = {}
    mistaken_for: ClassVar[tuple[str, ...]] = ()  # Words that people try in place of `find`.
    in_a_grid: ClassVar[bool] = False  # Its boxes go side by side, under one heading.
    worked_with: ClassVar[str] = ""  # Kinds that give the same name here share their working.
    worked_last: ClassVar[bool] = False
    geometric: ClassVar[bool] = False  # Its answers depend on no load, so classmates share them.
    needs_solution: ClassVar[bool] = True  # If not, it may be asked even of a mechanism.
    # By mistake: what it multiplies the answer by. `own_mistakes` are those new to the marker.
    wrong_factors: ClassVar[Mapping[str, tuple[float, ...]]] = {}
    own_mistakes: ClassVar[tuple[str, ...]] = ()

    id: str = ""
    cause: Cause = "all"
    method: str = ""
    weight: Fraction = Fraction(1)
    tolerance: Tolerance | None = None
    near: Tolerance | None = None

    @classmethod
    @abstractmethod
    def read(cls, table: AskTable) -> Self:
        """From its own keys. The caller reads those that every ask has."""

    def as_table(self) -> dict[str, object]:
        """Its own keys, as `read` takes them."""
        return {key: getattr(self, key) for key in self.keys}

    def completed(self, truss: Truss) -> Truss:
        """The truss with any data that this ask lets the file leave out."""
        return truss

    def sought(self, truss: Truss) -> frozenset[str]:
        """The symbols that it asks the value of, which do not stay in its answer."""
        return frozenset()

    @property
    def before_forces(self) -> bool:
        """Whether its method finds this answer first, and the forces from it."""
        return self.method in BY_DISPLACEMENTS

    @property
    def builds_on(self) -> tuple["Ask", ...]:
        """Asks that have no boxes of their own, but must be worked before this one."""
        return ()

    @abstractmethod
    def fields(self, analysis: Analysis) -> Iterable[Field]:
        """Its answer boxes, each with its key."""

    def peers(self, analysis: Analysis) -> Iterable[Number]:
        """The truss's other values of this kind, which set how near to zero counts as zero."""
        return ()

    @abstractmethod
    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: "Ask | None"
    ) -> Iterable[Phrase]:
        """The question. `before` is the ask of the part above."""

    def assumptions(self, truss: Truss) -> Iterable[Phrase]:
        """What the question takes for granted. Only the first part that needs one states it."""
        return ()

    @abstractmethod
    def wanted(self, truss: Truss) -> Wanted:
        """What the working must find for it."""

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        """Add the sections that follow the real forces, for all of these asks at once."""
        return

    @abstractmethod
    def section_titles(self, truss: Truss, asks: Sequence["Ask"]) -> Iterable[Phrase]:
        """Those that its answer could be under, the likeliest first. `asks` are the problem's."""

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterable[Step]:
        """Its answers alone, beyond the forces that it wants, for a truss too large to work."""
        return ()

    def without_solution(self, truss: Truss) -> tuple[Section, ...]:
        """The whole working and its check, for a kind that needs no solution."""
        return ()

    def rework(self, field: Field, model: Model) -> Rework:
        """The answer in floats, from the model alone, ready to take a student's own values."""
        raise TypeError(f"{field.id} is a word or a list")

    def following(self, field: Field, rework: Rework, answers: Sequence[OwnAnswer]) -> Rework:
        """With any of these other answers put in, where they are steps to this one."""
        return rework

    def slips(self, field: Field, rework: Rework) -> Iterable[Slip]:
        """What the mistakes that belong to this kind of ask would give."""
        return ()
