"""A document as a self-contained, accessible web page, or as a fragment of an LMS's page."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from markupsafe import Markup

from autograder.documents.figures.draw import draw
from autograder.documents.figures.drawing import Drawing
from autograder.documents.figures.painters.svg import svg
from autograder.documents.html_engine import escaped, rendered
from autograder.documents.mathml import linear, mathml
from autograder.documents.model import AnswerBox, AnswerBoxes, Block, Document, Figure
from autograder.documents.text_cells import flat, is_decimal, paddings
from autograder.quantities.formula import Formula, Words
from autograder.wording import STANDARD, Inline, Wording, phrase

FRAME, _SMALL_FRAME = (440, 280), (165, 150)  # Points.
# A course site drops style sheets, so there each element carries its own style.
_CARRIED_STYLES: Mapping[str, str] = {
    "steps": "border-collapse: collapse; margin: 0.8em 0",
    "head": "padding: 0.2em 0.7em; border-bottom: 1px solid; text-align: left",
    "head number": "padding: 0.2em 0.7em; border-bottom: 1px solid; text-align: right",
    "cell": "padding: 0.15em 0.7em; text-align: left",
    "cell number": "padding: 0.15em 0.7em; text-align: right; white-space: nowrap",
    "total": "border-top: 1px solid",
    "maths": "margin: 0.5em 0 0.5em 1.5em",
    "boxed": "border: 1px solid; padding: 0.3em 0.6em; display: inline-block",
    "remark": "margin-left: 1em",
    "lead": "margin-right: 1em",
    "note": "font-size: 90%",
}


@dataclass(frozen=True)
class Host:
    """The page that a fragment goes in: how it takes pictures and boxes, and if it keeps MathML."""

    picture: Callable[[Drawing], Markup]
    entry: Callable[[AnswerBox], Markup]
    keeps_mathml: bool = True


def html(document: Document) -> str:
    fillable = any(isinstance(block, AnswerBoxes) for block in document.blocks)
    page = _Page(document.wording, None)
    return rendered("page.html", document=document, page=page, fillable=fillable)


def fragment(blocks: Iterable[Block], host: Host, wording: Wording = STANDARD) -> str:
    return rendered("blocks.html", blocks=tuple(blocks), page=_Page(wording, host)).strip()


def styled(blocks: Iterable[Block], wording: Wording) -> Markup:
    """For a page that has page.css."""
    return Markup(rendered("blocks.html", blocks=tuple(blocks), page=_Page(wording, None)))


def inline_html(text: Inline) -> Markup:
    return _Page(STANDARD, None).inline(text)


def notebook_html(document: Document) -> str:
    """For a notebook's cell. It takes the notebook's own fonts and colours."""
    host = Host(lambda drawing: Markup(svg(drawing)), lambda _: Markup("________"))
    body = Markup(fragment(document.blocks, host, document.wording))
    # The classes stop the notebook from reading a $ in anyone's text as TeX.
    cell = Markup('<div class="tex2jax_ignore mathjax_ignore"><h3>{}</h3>{}</div>')
    return str(cell.format(escaped(document.title), body))


@dataclass
class _Page:
    """What the templates call on."""

    wording: Wording
    host: Host | None
    levels: list[int] = field(default_factory=list)

    flat = staticmethod(flat)
    is_decimal = staticmethod(is_decimal)
    paddings = staticmethod(paddings)

    def say(self, key: str) -> str:
        return self.wording.text(phrase(f"web.{key}"))

    def kind(self, block: Block) -> str:
        return type(block).__name__

    def rank(self, level: int) -> int:
        """The heading's rank on the page. None is skipped, as screen readers steer by them."""
        self.levels = [*(outer for outer in self.levels if outer < level), level]
        return min(6, len(self.levels) + (3 if self.host else 1))

    def look(self, name: str) -> Markup:
        if self.host is None:
            return Markup(' class="{}"').format(name)
        style = _CARRIED_STYLES.get(name)
        return Markup(' style="{}"').format(style) if style else Markup()

    def maths(self, formula: Formula, display: bool = False) -> Markup:
        if self.host and not self.host.keeps_mathml:
            return linear(formula)
        return mathml(formula, display)

    def inline(self, text: Inline) -> Markup:
        return Markup().join(
            escaped(flat((part,))) if isinstance(part, str | Words) else self.maths(part)
            for part in text
        )

    def picture(self, figure: Figure, small: bool) -> Markup:
        width, height = _SMALL_FRAME if small else FRAME
        drawing = draw(figure.view, width, height, self.wording)
        return self.host.picture(drawing) if self.host else Markup(svg(drawing))
