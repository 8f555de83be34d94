"""The ready assignments: one for each kind of course, made of problems from the bank."""

from dataclasses import dataclass

from autograder.base.keys import as_choice
from autograder.base.resources import TEMPLATES
from autograder.base.text import read_toml
from autograder.problems.variants.recipes.keys import SYSTEMS

# In the order that a student meets them.
COURSES = ("statics", "mechanics-of-materials", "structural-analysis", "aircraft-structures")


@dataclass(frozen=True)
class ReadyAssignment:
    """`text` is the whole assignment file, and `problems` are its names in the bank."""

    name: str
    course: str
    title: str
    problems: tuple[str, ...]
    text: str


def ready_assignment(course: str, units: str = "SI") -> ReadyAssignment:
    """The course may have spaces for hyphens, or be one word of its name, such as "aircraft"."""
    written = "-".join(course.casefold().split())
    partly = [name for name in COURSES if written != "of" and written in name.split("-")]
    name = partly[0] if partly else as_choice(written, "course", COURSES)
    path = TEMPLATES / "starter" / "courses" / f"{name}.toml"
    system = as_choice(units, "units", SYSTEMS)
    text = path.read_text(encoding="utf-8").replace('\nunits = "SI"', f'\nunits = "{system}"')
    tables = read_toml(path)
    problems = tuple(problem["use"] for problem in tables["problem"])
    return ReadyAssignment(name, tables["course"], tables["title"], problems, text)
