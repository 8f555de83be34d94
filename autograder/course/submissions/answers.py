"""Putting labelled cells into one student's fields, holding whatever is in doubt."""

from collections.abc import Collection
from dataclasses import dataclass, field

from autograder.base.errors import listed
from autograder.course.submissions.field_ids import FieldIds


@dataclass
class Answers:
    """One student's answers as they are gathered."""

    own: Collection[str]
    field_ids: FieldIds
    given: dict[str, str] = field(default_factory=dict)
    held: dict[str, str] = field(default_factory=dict)
    repeated: dict[str, None] = field(default_factory=dict)

    def put(self, label: str, text: str, doubt: str = "") -> str:
        """Record a cell that is not blank. Gives the reason if it fits no one field."""
        fits = [id_ for id_ in self.field_ids.candidates(label) if id_ in self.own]
        if not fits:
            return self._why_unknown(label)
        if len(fits) > 1:
            reason = f'"{label[:100]}" could be {listed(fits, "or")}. Write the id exactly.'
            for id_ in fits:
                self.hold_if_blank(id_, f'"{text[:60]}" may be meant for this field: {reason}')
            return reason
        id_ = fits[0]
        if self.given.get(id_, text) != text:
            self.repeated[id_] = None
        self.given[id_] = text
        self.held.pop(id_, None)
        if doubt:
            self.held[id_] = doubt
        return ""

    def hold_if_blank(self, field_id: str, reason: str) -> None:
        if field_id not in self.given:
            self.held[field_id] = reason

    def hold_twins(self, field_id: str) -> None:
        """A field given twice, while its twin in another letter case is not given at all."""
        twins = [t for t in self.field_ids.twins(field_id) if t in self.own and t not in self.given]
        for id_ in [field_id, *twins] if twins else ():
            self.held[id_] = (
                f"{field_id} is given twice and {listed(twins)} not at all. "
                "Letter case tells them apart: write each id exactly."
            )

    def _why_unknown(self, label: str) -> str:
        if not label:
            return "an answer has no field. Fill in its field id."
        if self.field_ids.candidates(label):
            return f'"{label[:100]}" is not a field on this student\'s sheet. Check whose it is.'
        return self.field_ids.why_unknown(label)
