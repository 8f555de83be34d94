"""Worked steps as data: computed once, and rendered by every output."""

from autograder.base.quick import quick_dataclass
from autograder.quantities.formula import Equation, Formula
from autograder.wording import Phrase
from autograder.working.views import View


@quick_dataclass
class Say:
    """A sentence or two."""

    words: Phrase


@quick_dataclass
class Line:
    """An equation on its own line, with an optional `lead` (ΣFx = 0) and closing `remark`."""

    equation: Equation
    lead: Formula | None = None
    remark: Phrase | None = None


@quick_dataclass
class StepColumn:
    """Cells are already rounded; a string is a name. `total` goes in the last row."""

    heading: Formula | Phrase
    unit: str
    cells: tuple[Formula | Phrase | str, ...]
    total: Formula | None = None


@quick_dataclass
class StepTable:
    columns: tuple[StepColumn, ...]
    caption: Phrase | None = None


@quick_dataclass
class StepFigure:
    view: View
    caption: Phrase | None = None


@quick_dataclass
class StepBeside:
    """A small figure with its few lines of working next to it, as for one joint."""

    figure: StepFigure
    steps: tuple[Say | Line, ...]


@quick_dataclass
class BoxedResult:
    """A boxed result, with its direction or sense in `words` ("0.75 mm upward")."""

    equation: Equation
    words: Phrase | None = None
    lead: Formula | None = None


Step = Say | Line | StepTable | StepFigure | StepBeside | BoxedResult


@quick_dataclass
class Section:
    title: Phrase
    steps: tuple[Step, ...]
