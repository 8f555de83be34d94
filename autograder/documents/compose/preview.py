"""What an author sees before setting a problem: its health, and a few variants worked out."""

from collections.abc import Iterator, Sequence

from autograder.documents.compose.frame import words
from autograder.documents.compose.question.data import name_column
from autograder.documents.compose.question.statement import statement_blocks
from autograder.documents.compose.working import working_blocks
from autograder.documents.model import Block, Column, Document, Heading, Paragraph, Table
from autograder.problems.answers import Solved
from autograder.problems.variants.health import Health, Spread
from autograder.quantities import display
from autograder.quantities.formula import Digits
from autograder.wording import STANDARD, Inline, Wording


def preview(
    title: str, variants: Sequence[Solved], health: Health, wording: Wording = STANDARD
) -> Document:
    blocks = list(health_blocks(health, wording))
    for number, solved in enumerate(variants, 1):
        blocks.append(Heading(wording.inline(words("variant", number=number)), 1))
        blocks += statement_blocks(solved, None, wording)
        blocks.append(Heading(wording.inline(words("variant-solution", number=number)), 1))
        blocks += working_blocks(solved, wording)
    return Document(title, tuple(blocks), wording.text(words("preview")), wording=wording)


def health_blocks(health: Health, wording: Wording = STANDARD) -> Iterator[Block]:
    yield Heading(wording.inline(words("health")), 1)
    fewest, most = health.members
    drawn = words(
        "health-draws",
        draws=health.draws,
        distinct=health.distinct,
        fewest=fewest,
        most=most,
        tried=health.tried,
        rejected=health.rejected,
    )
    yield Paragraph(wording.inline(drawn))
    yield from (Paragraph((note,), "•") for note in health.notes)
    if health.spreads and health.draws > 1:
        yield _spreads(health.spreads, wording)
    if health.rejections:
        reasons = name_column(wording.inline(words("reason")), health.rejections)
        counts = tuple((Digits(str(count)),) for count in health.rejections.values())
        draws = Column(wording.inline(words("draws")), counts)
        yield Table((reasons, draws), wording.inline(words("rejection-table")))


def _spreads(spreads: Sequence[Spread], wording: Wording) -> Table:
    def heading(key: str) -> Inline:
        return wording.inline(words(key))

    sizes = [
        Column(heading(key), tuple((display.decimal(getattr(s, key)),) for s in spreads))
        for key in ("least", "median", "most")
    ]
    alike = tuple((display.decimal(100 * spread.agreement, places=1),) for spread in spreads)
    columns = (
        name_column(heading("field"), (spread.field for spread in spreads)),
        name_column(heading("unit"), (spread.unit for spread in spreads)),
        *sizes,
        Column(heading("agreement"), alike, "%"),
    )
    return Table(columns, heading("spread-table"))
