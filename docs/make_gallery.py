"""Write docs/gallery.md, and a picture of each bank entry: python docs/make_gallery.py"""

from pathlib import Path

from autograder.documents.figures.draw import draw
from autograder.documents.figures.painters.svg import svg
from autograder.problems.variants import catalogue
from autograder.problems.variants.catalogue import Entry
from autograder.problems.variants.recipes.keys import DIFFICULTIES
from autograder.problems.variants.source import open_problem
from autograder.working.views import Setup

OPENING = """# Gallery

One variant of each entry in the [problem bank](bank.md), in SI units. Each student gets another.
`autograder preview NAME` prints a few with their solutions.

This page is made by `python docs/make_gallery.py`.
"""


def section(entry: Entry, pictures: Path) -> str:
    """Draws the entry's picture, and gives its part of the page."""
    solved, _ = open_problem(entry.name)
    picture = svg(draw(Setup(solved.truss), 400, 250))
    (pictures / f"{entry.name}.svg").write_text(picture, encoding="utf-8", newline="\n")
    finds = ", ".join(dict.fromkeys(ask.find for ask in solved.problem.asks))
    return (
        f"### {entry.title}\n\n"
        f"[`{entry.name}`](../problem_bank/{entry.path.name}): {len(solved.truss.members)} "
        f"members. Asks for {finds}. Topics: {', '.join(entry.topics)}.\n\n"
        f"![{entry.title}]({pictures.name}/{entry.name}.svg)\n\n"
        f"> {solved.problem.statement}\n"
    )


def main(docs: Path) -> None:
    pictures = docs / "gallery"
    pictures.mkdir(exist_ok=True)
    parts, entries = [OPENING], catalogue.entries()
    for difficulty in DIFFICULTIES:
        parts.append(f"## {difficulty.capitalize()}\n")
        parts += (section(entry, pictures) for entry in entries if entry.difficulty == difficulty)
    (docs / "gallery.md").write_text("\n".join(parts), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(Path(__file__).parent)
