"""find = "zero-force": the list of the members that carry nothing under the problem's loads."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Self

from autograder.asks.ask import Ask, Field
from autograder.asks.phrases import words
from autograder.asks.table import AskTable
from autograder.asks.word_key import Judgement, WordKey
from autograder.base.errors import InputError
from autograder.mechanics.analysis import Analysis
from autograder.mechanics.free_bodies.zero_force import at_first_sight
from autograder.mechanics.solution import TrussSolution
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Name
from autograder.quantities.number import ZERO
from autograder.quantities.units import PLAIN
from autograder.wording import Phrase, phrase
from autograder.working import notation
from autograder.working.real_forces import Wanted
from autograder.working.statics.zero_members import zero_answer, zero_member_steps
from autograder.working.steps import Section, Step

if TYPE_CHECKING:
    from autograder.working.writer import SolutionWriter

_ROUND_OFF = 1e-9
_NONE = re.compile(
    r"(?:there (?:are|is) )?(?:none|no|nil|nothing|zero|0|[-−–—]+|∅|\{ *\}|\[ *\])"
    r"(?: of (?:them|the members))?(?: zero[ -]force)?(?: members?)?[.!]?",
    re.IGNORECASE,
)
_DASH = re.compile(r" *[-−–—] *")
_WORD = re.compile(r"[^\s,;:/&+|.=()\[\]{}\"“”·•、，\\$*]+")
_PADDING = re.compile(
    r"and|the|only|are|is|both|members?|bars?|zero|force|zero-force|zfms?|0|-+", re.IGNORECASE
)


@dataclass(frozen=True)
class MemberNames:
    """Reads a list of one truss's members, in any order and however they are separated."""

    truss: Truss

    def read(self, typed: str) -> frozenset[str] | Phrase:
        text = " ".join(typed.split())
        if text not in self.truss.members and _NONE.fullmatch(text):
            return frozenset()
        if text.casefold() in ("all", "all members", "all of them"):
            return frozenset(self.truss.members)
        found: set[str] = set()
        for word in self._words(text):
            named = self._members_in(word)
            if not named and not _PADDING.fullmatch(word):
                return phrase("marks.no-such-member", name=word)
            found.update(named)
        return frozenset(found) or phrase("marks.no-members")

    def _words(self, text: str) -> Iterator[str]:
        """A name that has a space or a comma of its own is taken out first."""
        odd = (name for name in self.truss.members if not _WORD.fullmatch(name))
        for name in sorted(odd, key=len, reverse=True):
            text, count = re.subn(rf"(?<!\w){re.escape(name)}(?!\w)", " ", text, flags=re.I)
            if count:
                yield name
        text = re.sub(r"= *0(?:\.0+)?(?!\w)|_(?=\{)", " ", re.sub(r"\b[FNfn]_\{", "{", text))
        yield from _WORD.findall(_DASH.sub("-", text.replace("’", "'").replace("′", "'")))

    def _members_in(self, word: str) -> list[str]:
        """One member, or several with dashes between. None where it could be read either way."""
        whole = self._member(word.strip("-"))
        parts = [self._member(part) for part in word.split("-") if part]
        several = [part for part in parts if part] if all(parts) and parts[1:] else []
        if whole and several and word not in self.truss.members:
            return []
        return [whole] if whole else several

    def _member(self, word: str) -> str:
        """Letter case counts only where it must: one truss may have both Bc and bc."""
        if word in self.truss.members:
            return word
        for spelling in (word, re.sub(r"^[FNTPSfn]_?", "", word)):
            spellings = self._spellings.items()
            found = {name for name, own in spellings if spelling in own} or {
                name for name, own in spellings if spelling.casefold() in map(str.casefold, own)
            }
            if found:
                return found.pop() if len(found) == 1 else ""
        return ""

    @cached_property
    def _spellings(self) -> Mapping[str, list[str]]:
        return {
            name: [name, *(j.join(ends) for j in ("", "-", "_") for ends in (m.ends, m.ends[::-1]))]
            for name, m in self.truss.members.items()
        }


@dataclass(frozen=True)
class ZeroForceKey(WordKey):
    """`least` is the smallest force that is not zero, as a share of the largest."""

    several: ClassVar[bool] = True

    truss: Truss
    idle: frozenset[str]
    least: float

    @property
    def text(self) -> str:
        return self._spelled(self.idle)

    @property
    def margin(self) -> float:
        return self.least

    @property
    def choices(self) -> Mapping[str, Fraction]:
        gain, loss = self._stakes
        members = {name: gain if name in self.idle else -loss for name in self.truss.members}
        return members | {"none": Fraction(-1 if self.idle else 1)}

    @property
    def _stakes(self) -> tuple[Fraction, Fraction]:
        """What a right name earns, and what a wrong one costs: enough to cancel a full list."""
        zeros = max(len(self.idle), 1)
        loaded = len(self.truss.members) - len(self.idle)
        return Fraction(1, zeros), Fraction(1, max(min(zeros, loaded), 1))

    def judge(self, typed: str) -> Judgement | Phrase:
        named = MemberNames(self.truss).read(typed)
        if isinstance(named, Phrase):
            return named
        read, missed, extra = self._spelled(named), self.idle - named, named - self.idle
        if not missed and not extra:
            return Judgement(read, Fraction(1), phrase("marks.correct"))
        gain, loss = self._stakes
        share = max(gain * len(named & self.idle) - loss * len(extra), Fraction(0))
        if share and not extra and missed.isdisjoint(at_first_sight(self.truss)):
            return Judgement.of_mistake(read, "first-look-only", share)
        bare = replace(self.truss, loads={}, supports={})
        if share and not missed and extra <= at_first_sight(bare):
            return Judgement.of_mistake(read, "rule-at-load", share)
        said = phrase("marks.list-differs", missed=bool(missed), extra=bool(extra))
        return Judgement(read, share, said)

    def with_forces(self, zero: Mapping[str, bool]) -> Self | None:
        """Two slips at most, or a sheet of zeros would earn the list of every member."""
        changed = {name for name, is_zero in zero.items() if is_zero != (name in self.idle)}
        return replace(self, idle=self.idle ^ changed) if 0 < len(changed) <= 2 else None

    def _spelled(self, names: Collection[str]) -> str:
        return ", ".join(name for name in self.truss.members if name in names) or "none"


def _idle_members(solution: TrussSolution) -> list[str]:
    sizes = {name: abs(force.sample()) for name, force in solution.forces.items()}
    noise = _ROUND_OFF * max(sizes.values())
    return [
        name
        for name, force in solution.forces.items()
        if not force or (not force.exact and sizes[name] <= noise)
    ]


@dataclass(frozen=True)
class ZeroForceAsk(Ask):
    find = "zero-force"
    mistaken_for = ("zero", "zero force", "zero_force", "zero-force-member", "zero-force member")
    own_mistakes = ("first-look-only", "rule-at-load")

    @classmethod
    def read(cls, table: AskTable) -> Self:
        table.members()  # Refuses a structure that has none.
        return cls()

    def fields(self, analysis: Analysis) -> Iterator[Field]:
        idle, forces = _idle_members(analysis.solution), analysis.solution.forces
        sizes = [abs(force.sample()) for name, force in forces.items() if name not in idle]
        if not sizes:
            raise InputError(
                "no member carries any force, so the list would be all of them. "
                "Put a load on a joint that has no support."
            )
        key = ZeroForceKey(analysis.truss, frozenset(idle), min(sizes) / max(sizes))
        label = words("zero-force-field")
        yield Field(self.find, self.find, ZERO, PLAIN, self, Name("zero force"), label, words=key)

    def sentences(
        self, analysis: Analysis, fields: Sequence[Field], before: Ask | None
    ) -> Iterator[Phrase]:
        yield words("find-zero-force", cables=bool(analysis.truss.cables))

    def wanted(self, truss: Truss) -> Wanted:
        return Wanted()

    @classmethod
    def write_working(cls, asks: Sequence[Self], writer: "SolutionWriter") -> None:
        steps = tuple(zero_member_steps(writer, _idle_members(writer.analysis.solution)))
        writer.sections.append(Section(notation.words("zero-list"), steps))

    def section_titles(self, truss: Truss, asks: Sequence[Ask]) -> Iterator[Phrase]:
        yield notation.words("zero-list")

    def results(self, analysis: Analysis, fields: Sequence[Field]) -> Iterator[Step]:
        yield zero_answer(_idle_members(analysis.solution))


KIND = ZeroForceAsk
