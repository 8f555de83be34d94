"""Finding the one student whom a row or a file names. A merely similar name never matches."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from autograder.base.errors import listed, nearest
from autograder.course.tables.cells import lost_id
from autograder.course.tables.headings import folded
from autograder.course.tables.people import Person

# These numbers belong to one system. Elsewhere the same digits mean someone else.
_SYSTEM_NUMBERS = ("canvas", "participant")
# Before a kind, for another identifier of that kind that the student has had.
ALSO = "also "
# Looking for the nearest id compares all of them, which a wrong roster would do for every row.
_MOST_COMPARISONS = 300_000

Index = Mapping[str, list[tuple[str, str]]]


@dataclass(frozen=True)
class Match:
    """The student's id, if exactly one fits. `remark` says why none does, or how one did."""

    student_id: str | None
    remark: str = ""
    candidates: tuple[str, ...] = ()


class Lookup:
    def __init__(self, people: Mapping[str, Person]) -> None:
        self._people = people
        self._hints: dict[str, str] = {}
        self.kinds = {kind for person in people.values() for kind in person.identifiers}

    def match(self, person: Person) -> Match:
        """Every identifier that is on the roster must point to the same student."""
        given = {k: v for k, v in person.identifiers.items() if self._can_know(k)}
        matches = {text: self.by_identifier(text, kind) for kind, text in given.items()}
        exact_last = sorted(matches.items(), key=lambda pair: not pair[1].remark)
        found = {m.student_id: text for text, m in exact_last if m.student_id is not None}
        namesakes = self._called(person.name)
        if found and len(namesakes) == 1 and not self._is_settled(given):
            found.setdefault(namesakes[0], person.name)
        if len(found) > 1:
            sides = listed(f'"{text}" is student {id_}' for id_, text in found.items())
            return Match(None, f"{sides}. Correct the one that is wrong.", tuple(found))
        if found:
            ((id_, text),) = found.items()
            return self._contradiction(id_, text, person) or matches[text]
        if unsure := next((match for match in matches.values() if match.candidates), None):
            return unsure
        return self._by_name_alone(person, given)

    def _contradiction(self, id_: str, text: str, person: Person) -> Match | None:
        """Whether this may be someone else, who shares one identifier with the student."""
        own = self._people[id_]
        others = {
            kind: given
            for kind, given in person.identifiers.items()
            if kind in own.identifiers and self.by_identifier(given, kind).student_id is None
        }
        agreeing = (person.identifiers.keys() & own.identifiers.keys()) - others.keys()
        if agreeing.intersection(_SYSTEM_NUMBERS):
            return None
        others.pop("participant", None)  # Moodle gives new ones for each assignment.
        if "canvas" in others or (others and not may_be_one_name(own.name, person.name)):
            strange = others.get("canvas") or next(iter(others.values()))
            reason = f'"{text}" is student {id_}, but "{strange}" is not theirs.'
            return Match(None, f"{reason} Correct the one that is wrong.", (id_,))
        return None

    def _called(self, name: str) -> list[str]:
        """The students with this name, or with this id: a "student" column may hold either."""
        return self.by_name(name) or ([name] if name in self._people else [])

    def _can_know(self, kind: str) -> bool:
        return kind != "participant" or kind in self.kinds

    def _is_settled(self, given: Mapping[str, str]) -> bool:
        """Whether the LMS's own number is given. It outranks the name, which may have changed."""
        return any(kind in _SYSTEM_NUMBERS and kind in self.kinds for kind in given)

    def _by_name_alone(self, person: Person, given: Mapping[str, str]) -> Match:
        name = person.name or given.get("student", "")
        namesakes = self.by_name(name)
        # An id that should be on the roster and is not may belong to a namesake who is not on it.
        strange = [t for k, t in given.items() if t != name and self._should_know(k)]
        if strange or not namesakes:
            return Match(None, self._unknown([*strange, *given.values(), name][0], namesakes))
        if len(namesakes) > 1:
            return _one_of(name, namesakes)
        return Match(namesakes[0], f'"{name}" was matched to {namesakes[0]} by name')

    def _should_know(self, kind: str) -> bool:
        return kind in self.kinds or kind in ("id", "number", "student")

    def by_identifier(self, text: str, kind: str = "student") -> Match:
        """Match an id exactly, then ignoring case, then ignoring leading zeros or email domain."""
        if fits := self._fits(self._as_written, text, kind):
            return _one_of(text, fits)
        if fits := self._fits(self._any_case, _caseless(text), kind):
            return _one_of(text, fits)
        if text.isdecimal() and (fits := self._fits(self._no_zeros, text.lstrip("0"), kind)):
            return _one_of(text, fits, "leading zeros aside")
        login, at_sign, _ = text.casefold().partition("@")
        if at_sign and "email" not in self.kinds:
            fits = self._fits(self._any_case, login, "username")
        elif not at_sign and kind not in _SYSTEM_NUMBERS and "username" not in self.kinds:
            fits = self._fits(self._mailboxes, login, "email")
        return _one_of(text, fits, "the email's domain aside") if fits else Match(None)

    def _fits(self, index: Index, key: str, kind: str) -> list[str]:
        entries = index.get(key, [])
        same = [id_ for id_, theirs in entries if theirs == kind]
        if same or (kind in _SYSTEM_NUMBERS and kind in self.kinds):
            return list(dict.fromkeys(same))
        fits = [id_ for id_, theirs in entries if theirs != "participant" or id_ == key]
        # Under a plain heading, a student's own id outranks a classmate's other identifier.
        if kind in ("id", "student") and index is self._as_written and key in fits:
            return [key]
        return list(dict.fromkeys(fits))

    def by_name(self, name: str) -> list[str]:
        """Everyone with this full name, its words in any order."""
        return self._names.get(_name_key(name), []) if name else []

    def by_joined_name(self, joined: str) -> list[str]:
        """Everyone whose name gives this when run together, as Canvas does in file names."""
        return self._joined_names.get(folded(joined), [])

    def _unknown(self, text: str, namesakes: list[str]) -> str:
        if not text:
            return "no student is named. Fill in the id."
        mend = f'The name is that of "{namesakes[0]}".' if namesakes else self._hint(text)
        return lost_id(text) or f'unknown student "{text[:100]}". {mend}'

    def _hint(self, text: str) -> str:
        plain = "Correct the id, or add the student to the roster and generate again."
        if text not in self._hints:
            if len(self._hints) * len(self._as_written) > _MOST_COMPARISONS:
                return plain
            names = (person.name for person in self._people.values() if person.name)
            close = nearest(text, [*self._as_written, *names])
            self._hints[text] = f'Did you mean "{close}"?' if close else plain
        return self._hints[text]

    def _index(self, key_of: Callable[[str], str]) -> Index:
        index = defaultdict(list)
        for id_, person in self._people.items():
            entries = [(kind.replace(ALSO, ""), text) for kind, text in person.identifiers.items()]
            if id_ not in person.identifiers.values():
                entries.append(("id", id_))
            for kind, text in entries:
                if key := key_of(text):
                    index[key].append((id_, kind))
        return dict(index)

    @cached_property
    def _as_written(self) -> Index:
        return self._index(str)

    @cached_property
    def _any_case(self) -> Index:
        return self._index(_caseless)

    @cached_property
    def _no_zeros(self) -> Index:
        return self._index(lambda text: text.lstrip("0") if text.isdecimal() else "")

    @cached_property
    def _mailboxes(self) -> Index:
        return self._index(lambda text: text.casefold().rpartition("@")[0])

    @cached_property
    def _names(self) -> Mapping[str, list[str]]:
        names = defaultdict(list)
        for id_, person in self._people.items():
            if key := _name_key(person.name):
                names[key].append(id_)
        return dict(names)

    @cached_property
    def _joined_names(self) -> Mapping[str, list[str]]:
        names = defaultdict(list)
        for id_, person in self._people.items():
            words = person.name.split()
            for joined in {folded("".join(words[n:] + words[:n])) for n in range(len(words))}:
                names[joined].append(id_)
        return dict(names)


def may_be_one_name(one: str, other: str) -> bool:
    """A given name stays when a surname changes, but two of a family share only the surname."""
    given = [list(map(folded, name.rpartition(",")[2].split()[:1])) for name in (one, other)]
    words = [set(_name_key(name).split()) for name in (one, other)]
    return words[0] <= words[1] or words[1] <= words[0] or given[0] == given[1]


def _one_of(text: str, fits: list[str], how: str = "") -> Match:
    if len(fits) > 1:
        reason = f'"{text}" fits more than one student: {listed(fits)}. Write the id in full.'
        return Match(None, reason, tuple(fits))
    return Match(fits[0], f'"{text}" was matched to {fits[0]}, {how}' if how else "")


def _caseless(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _name_key(name: str) -> str:
    words = re.split(r"[\s,_]+", unicodedata.normalize("NFKC", name))
    return " ".join(sorted(filter(None, map(folded, words))))
