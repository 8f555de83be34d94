"""Which answer field a heading, a question's title or a cell stands for."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable

from autograder.base.errors import unknown

# What Google and Microsoft add beside each question of a quiz.
_QUIZ_EXTRA = re.compile(
    r"\[(?:Score|Feedback|Punkte|Punktzahl|Puntuación|Comentarios|Commentaires)\]$"
    r"|^(?:Points|Feedback|Punkte|Puntos|Comentarios|Commentaires) ?[-–:] ",
    re.IGNORECASE,
)
_BRACKETED = re.compile(r"[\[({]([^\[\](){}]+)[\])}]")
_LONGEST_TITLE = 2_000
_MOST_HINTS = 300


def is_quiz_extra(heading: str) -> bool:
    return bool(_QUIZ_EXTRA.search(heading))


def _without_problem_number(field_id: str) -> str:
    return field_id.partition(":")[2]


def _lower_except_name(field_id: str) -> str:
    """Lower case, except for the joint or member, since b and B may be different joints."""
    kinds = r"(?i)(?<![^:])(?:force:|reaction:|virtual:)|:[xyz]$"
    return re.sub(kinds, lambda found: found[0].lower(), field_id)


class FieldIds:
    """Every field id in the class. One student's variant may have only some of them."""

    def __init__(self, ids: Iterable[str]) -> None:
        self.all = frozenset(ids)
        self._all = sorted(self.all)
        self._found: dict[str, tuple[str, ...]] = {}
        self._reasons: dict[str, str] = {}
        spellings: tuple[Callable[[str], str], ...] = (str, _lower_except_name, str.casefold)
        self._indexes = [(spell, self._index(spell)) for spell in spellings]

    def _index(self, spell: Callable[[str], str]) -> dict[str, list[str]]:
        index = defaultdict(list)
        for id_ in self._all:
            index[spell(id_)].append(id_)
        for id_ in self._all:
            index[spell(_without_problem_number(id_))].append(id_)
        return dict(index)

    def candidates(self, label: str) -> tuple[str, ...]:
        """The ids that the label could mean. It may lack the problem's number, or be a title."""
        if label not in self._found:
            self._found[label] = () if is_quiz_extra(label) else self._search(label)
        return self._found[label]

    def same_but_for_case(self, field_id: str) -> list[str]:
        """The other ids that differ from this one only in letter case."""
        return [id_ for id_ in self._indexes[-1][1][field_id.casefold()] if id_ != field_id]

    def why_unknown(self, label: str) -> str:
        if label not in self._reasons:
            known = self._all if len(self._reasons) < _MOST_HINTS else []
            stem, colon, name = label.rpartition(":")
            # DC is nearer to CD than to DA, though not by its spelling.
            if known and len(name) == 2 and (turned := self._matching(stem + colon + name[::-1])):
                known = list(turned)
            reason = unknown("field", label, known) if known else f'unknown field "{label[:100]}".'
            self._reasons[label] = str(reason)
        return self._reasons[label]

    def _search(self, label: str) -> tuple[str, ...]:
        if found := self._matching(label):
            return found
        title = unicodedata.normalize("NFKC", label[:_LONGEST_TITLE])
        if found := self._matching(re.sub(r"\s*:\s*", ":", title)):
            return found
        words = [word.strip(".:*") for word in re.split(r"[\s\[\](){},;?!=\"“”]+", title)]
        bracketed = [part.strip() for part in _BRACKETED.findall(title)]
        bare = _BRACKETED.sub("", title).strip()
        # A word without a colon may be ordinary prose: "sag" counts only where it is set apart.
        for pieces in ([word for word in words if ":" in word], [bare, *bracketed]):
            if ids := {id_: None for piece in pieces for id_ in self._matching(piece)}:
                return tuple(ids)
        return ()

    def _matching(self, text: str) -> tuple[str, ...]:
        for spell, index in self._indexes:
            if ids := index.get(spell(text)):
                return tuple(ids)
        return ()
