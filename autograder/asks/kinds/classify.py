"""find = "classify": whether the truss is unstable, determinate or indeterminate, and how far."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, Self

from autograder.asks.ask import Ask, Field
from autograder.asks.phrases import words
from autograder.asks.table import AskTable
from autograder.asks.word_key import Judgement, WordKey
from autograder.base.errors import InputError, listed
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.classification import Classification
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import ZERO
from autograder.quantities.units import PLAIN
from autograder.wording import Phrase, phrase
from autograder.working import notation
from autograder.working.real_forces import Wanted
from autograder.working.statics.stability import stability_check, stability_section
from autograder.working.steps import Section, Step

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

_DEGREES_OFFERED = 5  # A list of choices grows by this many at a time, so its end says little.

# Tried in this order, and each takes away the words that it has read.
_TERMS = {
    "unstable": r"(?:un|in|non ?|not )stab[a-z]{2,5}|mechanism|hypostatic|(?:not |non ?)rigid"
    r"|(?:partial|improper)ly constrained|under ?constrained|deficient",
    "indeterminate": r"(?:in|un|non ?|not (?:statically )?)deter?m[a-z]{2,8}|indet|hyperstatic"
    r"|over ?(?:constrained|determined)",
    "determinate": r"deter?m[ie]n[ae]n?te?|det|isostatic",
    "redundant": r"redundan(?:t|ts|cy|cies)",
    "stable": r"stable|rigid",
}
_COUNTS = (
    "zero|zeroth", "one|first|once|singly", "two|second|twice|doubly", "three|third|thrice",
    "four|fourth", "five|fifth", "six|sixth", "seven|seventh", "eight|eighth", "nine|ninth",
    "ten|tenth",
)  # fmt: skip
_DOUBT = re.compile(
    r"\?|\b(?:or|but|however|actually|maybe|perhaps|probably|if|unless|(?:un)?sure|no \d+)\b"
)
_PADDING = re.compile(
    r"\b(?:the|this|it|its|s|is|a|an|and|but|so|to|of|by|with|in|truss|structure|frame|system"
    r"|stati[a-z]*|geometrically|kinematically|internally|externally|degrees?|deg|order|times?"
    r"|members?|dsi|dos|doi|ds|n|i|st|nd|rd|th)\b"
)
# What follows one of these is the student's reason, which is not marked.
_REASON = re.compile(r"\b(?:because|since|as|due to)\b|[,;:(]|\. | [-–—] ")
_COUNTING = re.compile(r"\b[mb] *\+ *r\b[-−+=<>≥≤*×\d jn]*(?![a-z])")


class TrussClass(NamedTuple):
    """`degree` is None for one that is unstable, or indeterminate with no degree given."""

    name: str
    degree: int | None = None

    def __str__(self) -> str:
        return f"{self.name} to degree {self.degree}" if self.degree else self.name


UNSTABLE = TrussClass("unstable")


def stable_class(degree: int) -> TrussClass:
    return TrussClass("indeterminate" if degree else "determinate", degree)


def read_class(typed: str) -> TrussClass | Phrase:
    """The class that these words name beyond doubt, or why they do not."""
    text = _COUNTING.sub(" ", typed.casefold())
    opening = _REASON.split(text)[0]
    named, degrees, rest = _terms_in(text)
    if rest and not _DOUBT.search(text):
        # A reason may use any words and numbers, so long as it names no other class.
        first, own, unread = _terms_in(opening)
        if not unread and named - {"redundant"} <= first:
            complete = own or "indeterminate" not in first
            named, degrees, rest = (first, own, "") if complete else (named, degrees, rest)
    if "redundant" in named and degrees != {0}:
        named.add("indeterminate")
    if "indeterminate" in named and degrees == {0}:
        named = named - {"indeterminate"} | {"determinate"}
    classes = named - {"stable", "redundant"}
    if rest or "?" in text or not named:
        return phrase("marks.class-unread")
    if len(classes) > 1 or {"stable", "unstable"} <= named or len(degrees) > 1:
        return phrase("marks.class-mixed")
    if not classes:
        return phrase("marks.class-partial")
    if "determinate" in classes:
        return phrase("marks.class-mixed") if any(degrees) else stable_class(0)
    return UNSTABLE if "unstable" in classes else TrussClass("indeterminate", *degrees)


def _terms_in(text: str) -> tuple[set[str], set[int], str]:
    """The terms that are named, the numbers, and any words that are left over."""
    # A sign or a decimal point makes a number no degree, so those stay to be left over.
    text = re.sub(r"(?<![a-z\d])[-−](?=\d)|(?<=\d)[.,](?=\d)", " not ", text)
    text = " ".join(re.findall(r"\d+|[^\W\d_ºª]+", text))
    named = set()
    for name, pattern in _TERMS.items():
        text, count = re.subn(rf"\b(?:{pattern})\b", " ", text)
        if count:
            named.add(name)
    for count, pattern in enumerate(_COUNTS):
        text = re.sub(rf"\b(?:{pattern})\b", str(count), text)
    figures = re.compile(r"\b[0-9]{1,4}\b")
    degrees = set(map(int, figures.findall(text)))
    return named, degrees, _PADDING.sub("", figures.sub("", text)).strip()


@dataclass(frozen=True)
class ClassKey(WordKey):
    """`excess` is the count of unknowns less equations."""

    right: TrussClass
    excess: int

    @property
    def text(self) -> str:
        return str(self.right)

    @property
    def choices(self) -> Mapping[str, Fraction]:
        most = _DEGREES_OFFERED * (max(self.excess, 0) // _DEGREES_OFFERED + 1)
        classes = (UNSTABLE, *map(stable_class, range(most + 1)))
        return {str(option): Fraction(option == self.right) for option in classes}

    def judge(self, typed: str) -> Judgement | Phrase:
        found = read_class(typed)
        if isinstance(found, Phrase):
            return found
        read, by_count = str(found), stable_class(self.excess) if self.excess >= 0 else UNSTABLE
        if found == self.right:
            return Judgement(read, Fraction(1), phrase("marks.correct"))
        if found.name == self.right.name and found.degree is None:
            return Judgement(read, Fraction(1, 2), phrase("marks.no-degree"))
        if found.name == self.right.name:
            return Judgement.of_mistake(read, "wrong-degree")
        if found.name == by_count.name and found.degree in (None, by_count.degree):
            return Judgement.of_mistake(read, "count-alone")
        return Judgement(read, Fraction(0), phrase("marks.wrong"))


@dataclass(frozen=True)
class ClassifyAsk(Ask):
    find = "classify"
    mistaken_for = ("determinacy", "stability", "classification", "indeterminacy")
    own_mistakes = ("count-alone", "wrong-degree")
    geometric = True
    needs_solution = False

    @classmethod
    def read(cls, table: AskTable) -> Self:
        if cables := table.truss.cables:
            raise InputError(
                f"with {listed(cables)} in tension only, the class would depend on the loads. "
                'Remove only = "tension", and leave out any counter that is not to be counted.'
            )
        return cls()

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        key, label = _key_for(Classification(analysis.truss)), words("classify-field")
        yield Field("classify", "classify", ZERO, PLAIN, self, Name("class"), label, words=key)

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        yield words("find-classify", rigid=bool(analysis.truss.rigid))

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted()

    def without_solution(self, truss: Truss) -> tuple[Section, ...]:
        found = Classification(truss)
        check = Section(notation.words("check"), tuple(stability_check(found)))
        section = stability_section(found, _key_for(found).text)
        return (section, check) if check.steps else (section,)

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        """It takes the place of the brief count that opens every solution."""
        section, *checks = asks[0].without_solution(writer.analysis.truss)
        titles = [section.title for section in writer.sections]
        writer.sections[titles.index(notation.words("determinacy"))] = section
        writer.checks += [step for check in checks for step in check.steps]

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield notation.words("stability")

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Sequence[Step]:
        return self.without_solution(analysis.truss)[0].steps[-1:]


def _key_for(found: Classification) -> ClassKey:
    return ClassKey(UNSTABLE if found.motions else stable_class(found.excess), found.excess)


KIND = ClassifyAsk
