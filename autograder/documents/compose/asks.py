"""The lettered parts of a statement: what to find, how, and which way is positive."""

from collections.abc import Iterator
from fractions import Fraction

from autograder.documents.compose.data import named, size_and_sign, words
from autograder.documents.compose.labels import (
    Part,
    field_symbol,
    parts_of,
    points_text,
    sense_of,
    subject_of,
)
from autograder.documents.model import Paragraph
from autograder.mechanics.free_bodies.order import joint_order
from autograder.mechanics.truss import Truss
from autograder.problems.answers import Solved
from autograder.problems.problem import Ask
from autograder.quantities import display
from autograder.quantities.formula import Name
from autograder.wording import Phrase, Wording

_THIRDS = {Fraction(1, 3): "⅓", Fraction(2, 3): "⅔"}


def ask_paragraphs(solved: Solved, points: Fraction, wording: Wording) -> Iterator[Paragraph]:
    parts = parts_of(solved)
    for before, part in zip([None, *parts], parts, strict=False):
        share = points * sum(field.share for field in part.fields)
        worth = _points_phrase(share) if points and len(parts) > 1 else ""
        again = before is not None and _method_named(before.ask) == _method_named(part.ask)
        said = words("part", sentences=list(_sentences(solved, part, again)), worth=worth)
        yield Paragraph(wording.inline(said), part.label)


def _points_phrase(points: Fraction) -> Phrase:
    """Parts must be seen to add up: 3⅓ and 6⅔, never 3.33 three times."""
    whole, rest = divmod(points, 1)
    if rest in _THIRDS:
        return words("points", points=f"{whole or ''}{_THIRDS[rest]}")
    if 100 % points.denominator:
        return words("about", points=words("points", points=points_text(points)))
    return words("points", points=points_text(points))


def _method_named(ask: Ask) -> str:
    return ask.method if ask.find in ("deflection", "separation", "rotation") else ""


def _sentences(solved: Solved, part: Part, same_method: bool) -> Iterator[Phrase]:
    ask, truss = part.ask, solved.truss
    symbol, together = field_symbol(part.fields[-1]), len(truss.causes) > 1
    if ask.find == "reactions":
        joints = [joint for joint in truss.joints if joint in truss.supports]
        yield words("find-reactions", at=named("joint", joints))
    elif ask.find == "forces":
        members = [field.member for field in part.fields]
        every = len(members) == len(truss.members) > 1
        yield words("find-forces", members=members, every=every, method=_statics(solved, ask))
    elif ask.find == "energy":
        yield words("find-energy", subject=subject_of(ask), symbol=symbol, kind=ask.kind)
    elif ask.find == "camber":
        yield _camber(solved, ask, symbol)
    else:
        yield words(
            "find-movement",
            subject=subject_of(ask),
            method=words("same-method" if same_method else ask.method),
            together=together and ask.cause == "all",
            sense=sense_of(ask),
        )
        yield from _working(solved, ask) if ask.working else ()


def _statics(solved: Solved, ask: Ask) -> Phrase | str:
    """The method, but only where that method can really do it."""
    if solved.solution.degree or solved.truss.rigid:
        return ""
    if (
        ask.method == "joints"
        and not _plainly_simple(solved.truss)
        and joint_order(solved.truss).stuck
    ):
        return ""
    return words(f"by-{ask.method}")


def _plainly_simple(truss: Truss) -> bool:
    """Whether it comes apart a joint at a time: far quicker to see than to plan the working."""
    if len(truss.restraints) > 3 * (truss.dimensions - 1):
        return False
    left = set(truss.members)
    while left:
        meeting = (left.intersection(members) for members in truss.members_at.values())
        if not (found := set().union(*(m for m in meeting if len(m) <= truss.dimensions))):
            return False
        left -= found
    return True


def _camber(solved: Solved, ask: Ask, symbol: Name) -> Phrase:
    size, lowered = size_and_sign(ask.rise) if ask.rise is not None else (None, False)
    return words(
        "find-camber",
        members=ask.members,
        joint=ask.joint,
        symbol=symbol,
        rise="" if size is None else display.given(size, "displacement", solved.truss.units),
        lowered=lowered,
    )


def _working(solved: Solved, ask: Ask) -> Iterator[Phrase]:
    load = words(
        f"{ask.find}-unit-load",
        joint=ask.joint,
        joints=ask.joints,
        member=ask.member,
        sense=sense_of(ask),
        length=solved.truss.units.length,
    )
    yield words("find-virtual", symbol=Name("n"), load=load)
    if solved.solution.degree:
        redundants = solved.release.redundants
        cut = [name for name in redundants if name in solved.truss.members]
        freed = [name.rpartition(":") for name in redundants if name not in cut]
        reactions = [words("freed", joint=joint, axis=axis) for joint, _, axis in freed]
        yield words("released", cut=cut, freed=reactions)
