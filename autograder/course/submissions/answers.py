"""Putting labelled cells into one student's fields, holding whatever is in doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from autograder.course.submissions.intake import ClassSheets
from autograder.course.submissions.spreadsheets.stated_units import with_stated_unit

# Far more than marking reads, so a cut answer still goes to review as too long.
_LONGEST_KEPT = 2_000


@dataclass
class Answers:
    """One student's answers as they are gathered.

    `own` gives the unit that each of their fields is asked in. `repeated` are the fields given more
    than once, and `changed` those given differently.
    """

    own: Mapping[str, str]
    sheets: ClassSheets
    given: dict[str, str] = field(default_factory=dict)
    held: dict[str, str] = field(default_factory=dict)
    repeated: set[str] = field(default_factory=set)
    changed: set[str] = field(default_factory=set)

    def put(self, label: str, text: str, doubt: str = "", heading: str = "", unit: str = "") -> str:
        """Record a cell that is not blank. Returns "", or the reason why it fits no one field."""
        fits = self.fields_of(label)
        if not fits:
            return self._why_unknown(label)
        if len(fits) > 1:
            reason = self.sheets.why_held("could-be", label=label[:100], fields=fits)
            held = self.sheets.why_held("may-be-for", text=text[:60], reason=reason)
            for id_ in fits:
                self.hold_if_blank(id_, held)
            return reason
        if fits[0] in self.given:
            self.repeated.add(fits[0])
        text = text[:_LONGEST_KEPT]
        if not doubt:
            asked = self.own[fits[0]]
            text, unfit = with_stated_unit(text, fits[0], asked, (label, heading), unit)
            doubt = self.sheets.why_held("stated-unit", stated=unfit, asked=asked) if unfit else ""
        self._set(fits[0], text, doubt)
        return ""

    def update(self, later: "Answers") -> None:
        for id_, text in later.given.items():
            self._set(id_, text, later.held.get(id_, ""))
        for id_, reason in later.held.items():
            self.hold_if_blank(id_, reason)

    def _set(self, field_id: str, text: str, doubt: str) -> None:
        if self.given.get(field_id, text) != text:
            self.changed.add(field_id)
        self.given[field_id] = text
        self.held.pop(field_id, None)
        if doubt:
            self.held[field_id] = doubt

    def fields_of(self, label: str) -> list[str]:
        return [id_ for id_ in self.sheets.field_ids.candidates(label) if id_ in self.own]

    def hold_if_blank(self, field_id: str, reason: str) -> None:
        if field_id not in self.given:
            self.held[field_id] = reason

    def hold_case_mixups(self) -> None:
        """Hold both fields when "bc" is answered twice and "Bc" is not answered at all."""
        for twice in sorted(self.repeated):
            similar = self.sheets.field_ids.same_but_for_case(twice)
            if blank := [id_ for id_ in similar if id_ in self.own and id_ not in self.given]:
                reason = self.sheets.why_held("letter-case", twice=twice, blank=blank)
                self.held |= dict.fromkeys([twice, *blank], reason)

    def _why_unknown(self, label: str) -> str:
        if not label:
            return "an answer has no field. Fill in its field id."
        if self.sheets.field_ids.candidates(label):
            return f'"{label[:100]}" is not a field on this student\'s sheet. Check whose it is.'
        return self.sheets.field_ids.why_unknown(label)


def disagreements(versions: Sequence[Mapping[str, str]], sheets: ClassSheets) -> dict[str, str]:
    """The reason to hold each field that is answered differently, in an unknown order."""
    reasons = {}
    for id_ in dict.fromkeys(id_ for version in versions for id_ in version):
        texts = {"".join(v[id_].split()): f'"{v[id_][:60]}"' for v in versions if id_ in v}
        if len(texts) > 1:
            reasons[id_] = sheets.why_held("unordered", answers=list(texts.values()))
    return reasons
