"""What the bank holds, and the entries on a topic or of a difficulty."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from autograder.base.errors import InputError, listed, nearest
from autograder.base.keys import Entries, as_choice, as_list, as_table
from autograder.base.resources import BANK
from autograder.base.text import read_toml
from autograder.problems.variants.recipes.keys import DIFFICULTIES, FILE_KEYS

_HEADINGS = {
    "Courses": "statics, mechanics of materials, structural analysis, aircraft structures",
    "Forces": """reactions, resultant, joints, sections, zero-force members, stability,
        influence lines""",
    "Strength": """stress, strain, elongation, buckling, factor of safety, largest load, least size,
        unknown value""",
    "Movement and energy": """deflection, rotation, relative movement, camber, unit load,
        Castigliano, energy, strain energy, complementary energy, potential energy""",
    "Indeterminate trusses": """indeterminate, one redundant, two redundants, least work,
        stiffness method, lack of fit, thermal stress""",
    "Loads and data": """temperature, fabrication error, settlement, combined effects, self-weight,
        masses, angles, cross-sections, springs, tension-only members, non-linear members,
        symbolic answers""",
    "Structures": """Pratt bridge, Howe bridge, Warren bridge, Parker bridge, K-truss bridge,
        Baltimore bridge, polygonal-chord bridge, king-post roof, Fink roof, Howe roof,
        scissors roof, wall bracket, cantilever, crane, tower, compound truss, three-hinged arch,
        irregular truss, rigid bar, hanging links, space truss, tripod, landing gear""",
}
# Every topic that an entry may have, under its heading.
TOPICS: Mapping[str, tuple[str, ...]] = {
    heading: tuple(topic.strip() for topic in topics.split(","))
    for heading, topics in _HEADINGS.items()
}


@dataclass(frozen=True)
class Entry:
    """`path` is the file to copy, for an instructor who wants to edit it.

    `finds` holds what each of its questions asks for, such as "classify".
    """

    name: str
    title: str
    topics: tuple[str, ...]
    difficulty: str
    path: Path
    finds: tuple[str, ...] = ()


def paths() -> dict[str, Path]:
    """Each entry's file, by the entry's name."""
    return dict(sorted((path.stem, path) for path in BANK.glob("*.toml")))


def entries() -> tuple[Entry, ...]:
    """The easiest first, then by name."""
    found = []
    for name, path in paths().items():
        file = Entries(read_toml(path), FILE_KEYS)
        difficulty = file.choice("difficulty", DIFFICULTIES, "medium")
        finds = tuple(str(as_table(ask).get("find", "")) for ask in as_list(file.get("ask")))
        found.append(Entry(name, file.text("title"), file.names("topics"), difficulty, path, finds))
    return tuple(sorted(found, key=lambda entry: DIFFICULTIES.index(entry.difficulty)))


def matching(topics: tuple[str, ...] = (), difficulty: str | None = None) -> tuple[Entry, ...]:
    """The entries that are on every one of these topics, and of that difficulty."""
    wanted = [_topics_meant(topic) for topic in topics]
    levels = [as_choice(difficulty, "difficulty", DIFFICULTIES)] if difficulty else DIFFICULTIES
    on_topic = (e for e in entries() if all(any(t in e.topics for t in own) for own in wanted))
    return tuple(entry for entry in on_topic if entry.difficulty in levels)


def _topics_meant(written: str) -> list[str]:
    """The topic of that name, or else those that have these words, as "bridge" does."""
    known = [topic for topics in TOPICS.values() for topic in topics]
    words = _words(written)
    found = [topic for topic in known if _words(topic) == words]
    if found := found or [topic for topic in known if words and words <= _words(topic)]:
        return found
    close = nearest(written, known)
    guess = f' Did you mean "{close}"?' if close else ""
    lines = (f"\n  {heading}: {listed(own, most=len(own))}" for heading, own in TOPICS.items())
    raise InputError(f'unknown topic "{written[:100]}".{guess} The topics are:{"".join(lines)}')


def _words(topic: str) -> set[str]:
    """Case, hyphens and plurals make no difference."""
    words = topic.casefold().replace("-", " ").replace("_", " ").split()
    return {word.removesuffix("s") for word in words}
