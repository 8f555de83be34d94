"""The answer page, which the class page and the live pages share. Nothing in it knows the key."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from markupsafe import Markup

from autograder.asks.ask import Field
from autograder.base.resources import TEMPLATES
from autograder.documents.compose.conventions import convention_blocks
from autograder.documents.compose.frame import problem_blocks
from autograder.documents.compose.handout import answer_blocks
from autograder.documents.figures.draw import draw
from autograder.documents.figures.drawing import Drawing
from autograder.documents.figures.painters.svg import svg
from autograder.documents.html import FRAME, inline_html, styled
from autograder.documents.html_engine import rendered
from autograder.documents.model import Block, Figure, Heading, Table
from autograder.documents.sheet import Sheet
from autograder.documents.text_cells import flat
from autograder.grading.task import Task
from autograder.mechanics.truss import Truss
from autograder.wording import Wording, phrase

_STYLE_SHEETS = ("page.css", "web/static/tokens.css", "web/static/student/answers.css")


class Light(NamedTuple):
    """What a box is about, as two SVG paths over its figure."""

    members: str
    joints: str


@dataclass(frozen=True)
class Statement:
    """A problem as it is set. `before` and `after` stand either side of the figure."""

    heading: Heading
    before: Markup
    figure: Markup
    after: Markup
    lights: Mapping[str, Light]


def statement_of(task: Task, wording: Wording) -> Statement:
    heading, *blocks = problem_blocks(task, wording)
    assert isinstance(heading, Heading)
    at, figure = next((i, block) for i, block in enumerate(blocks) if isinstance(block, Figure))
    drawing = draw(figure.view, *FRAME, wording)
    # A table above the figure would push it away from its boxes.
    tables = [block for block in blocks[:at] if isinstance(block, Table)]
    return Statement(
        heading,
        before=styled((block for block in blocks[:at] if block not in tables), wording),
        figure=Markup(svg(drawing)),
        after=styled([*tables, *blocks[at + 1 :]], wording),
        lights={id: _light(field, drawing, task.solved.truss) for id, field in task.fields.items()},
    )


def student_html(template: str, wording: Wording, /, **values: Any) -> str:
    """One of the templates in web/student, with all that they call on."""

    def say(key: str, /, **given: Any) -> str:
        return wording.text(phrase(key if "." in key else f"online.{key}", **given))

    def boxes_of(task: Task) -> list[tuple[str, Block]]:
        return [(type(block).__name__, block) for block in answer_blocks(task, wording)]

    return rendered(
        f"web/student/{template}.html",
        say=say,
        said=wording.text,
        inline=inline_html,
        flat=flat,
        styled=lambda blocks: styled(blocks, wording),
        statement_of=lambda task: statement_of(task, wording),
        boxes_of=boxes_of,
        conventions=lambda tasks: styled(convention_blocks(tasks, wording), wording),
        **values,
    )


def sheet_details(sheet: Sheet) -> dict[str, str]:
    """The lines under the title, by their keys in sheet.toml."""
    details = {"name": sheet.student_name, "id": sheet.student_id, "due": sheet.due}
    return {key: value for key, value in (details | {"sheet": sheet.code}).items() if value}


def style_sheet() -> str:
    return "\n".join((TEMPLATES / name).read_text(encoding="utf-8") for name in _STYLE_SHEETS)


def script(*names: str) -> str:
    """The script that every answer page has, and then these."""
    files = (TEMPLATES / "web/static/student" / f"{name}.js" for name in ("answers", *names))
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


def _light(field: Field, drawing: Drawing, truss: Truss) -> Light:
    """Only what the box's own label names, so never a member that the answer would single out."""
    named: Mapping[str, Any] = field.ask.as_table()
    if field.member or field.joint:
        named = {"member": field.member, "joint": field.joint}
    listed = (named.get("member"), *(named.get("members") or ()))
    members = (name for name in truss.members if name in listed)  # One may name a rigid body.
    joints = filter(None, (named.get("joint"), *(named.get("joints") or ())))
    dots = ((drawing.joints[joint],) * 2 for joint in joints)
    return Light(_path(map(drawing.route, members), drawing), _path(dots, drawing))


def _path(lines: Iterable[tuple[complex, ...]], drawing: Drawing) -> str:
    def written(point: complex) -> str:
        placed = drawing.placed(point)
        return f"{placed.real:.0f} {drawing.height - placed.imag:.0f}"

    return "".join("M" + " ".join(map(written, line)) for line in lines)
