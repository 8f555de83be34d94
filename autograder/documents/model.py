"""One document model for the PDF, the web page and the terminal. All text in it is plain text."""

from autograder.base.quick import quick_dataclass
from autograder.quantities.formula import Formula
from autograder.wording import STANDARD, Inline, Wording
from autograder.working.views import View


@quick_dataclass
class Heading:
    """Level 1 is a problem, level 2 a part of its solution. `aside` sits at the right."""

    text: Inline
    level: int = 2
    aside: str = ""


@quick_dataclass
class Paragraph:
    """`label` hangs at the left, as "(a)" does. A `note` is set smaller."""

    text: Inline
    label: str = ""
    note: bool = False


@quick_dataclass
class Maths:
    formula: Formula
    lead: Formula | None = None
    remark: Inline = ()
    boxed: bool = False


@quick_dataclass
class Column:
    """Numeric columns align on the decimal point; the others go left and may wrap.

    The words in the `stressed` rows are bold.
    """

    heading: Inline
    cells: tuple[Inline, ...]
    unit: str = ""
    total: Inline = ()
    numeric: bool = True
    stressed: frozenset[int] = frozenset()


@quick_dataclass
class Table:
    columns: tuple[Column, ...]
    caption: Inline = ()


@quick_dataclass
class Figure:
    view: View
    caption: Inline = ()


@quick_dataclass
class Beside:
    figure: Figure
    blocks: tuple[Paragraph | Maths, ...]


@quick_dataclass
class AnswerBox:
    """A box to fill in. `name` is the field id; `hint` gives the positive sense."""

    name: str
    label: Inline
    unit: str
    hint: str = ""


@quick_dataclass
class AnswerBoxes:
    """`label` hangs at the left, as "(a)" does. `wide` boxes have room for algebra."""

    boxes: tuple[AnswerBox, ...]
    label: str = ""
    wide: bool = False


@quick_dataclass
class NewPage:
    """An `optional` break is made only if the document is no longer for it."""

    optional: bool = False


Block = Heading | Paragraph | Maths | Table | Figure | Beside | AnswerBoxes | NewPage


@quick_dataclass
class Document:
    """`details` are the lines under the title, as (label, value): student, due date, sheet code.

    A detail with no value is a line to write on. `wording` serves figures and page numbers.
    """

    title: str
    blocks: tuple[Block, ...]
    subtitle: str = ""
    course: str = ""
    details: tuple[tuple[str, str], ...] = ()
    student_id: str = ""
    student_name: str = ""
    sheet_code: str = ""
    wording: Wording = STANDARD
