"""Who each row of a table is about, with the habits of each LMS allowed for."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from autograder.course.tables.cells import as_id
from autograder.course.tables.headings import ID_KINDS, NAMES, folded, meaning
from autograder.course.tables.read import InputTable, TableRow

PARTICIPANT = re.compile(r"(?:Participant|Teilnehmer\S*|Deelnemer|Partecipante)e? ?(\d+)")
_NOBODY = {"", "-", "n/a", "anonymous", "anonym", "anonyme", "anónimo"}
_TEST_STUDENTS = {"studenttest", "teststudent"}
_GROUPS = ("groups", "gruppen", "groupes", "grupos", "gruppi", "groepen")
_STAFF = re.compile(r"teach|instructor|lecturer|professor|designer|observer|grader|manager|^ta$")
_TOTAL = r"(?:(?:grand |sub)?totale?|totaal|gesamt|anzahl)"
_COUNTED = r"(?:students?|participants?|people|records?|rows?|enrol\w+|teilnehmer\w*|[ée]tudiants?)"
# A whole row, such as "Total: 7", "Number of students, 7" or "7 students". Sum and Count are also
# people's names, and total7 could be a login, so those need more to go on.
_FOOTER = re.compile(
    rf"{_TOTAL}(?: number)?(?: of)?(?: {_COUNTED})*[ :=]+\d[\d ,.]*(?:{_COUNTED})?"
    rf"|(?:count|sum|summe|{_COUNTED}) ?[:=] ?\d+"
    rf"|(?:(?:number|no\.?) of {_COUNTED}|{_COUNTED} (?:count|total|enrolled))[ :=]+\d+"
    rf"|\d+ {_COUNTED}(?: in total| total| enrolled| listed| found)?\.?",
    re.IGNORECASE,
)
_LONGEST_FOOTER = 60


@dataclass(frozen=True)
class Person:
    """What a row or a file name says of someone. The kind "student" is an id or a name."""

    identifiers: Mapping[str, str]
    name: str = ""


class People:
    """The columns of a table that say who a row is about."""

    def __init__(self, table: InputTable, kind_of: Callable[[str], str] = meaning) -> None:
        self.kinds = [kind_of(heading) for heading in table.header]
        self._allow_for_systems(table)
        self._ids = self._id_columns()
        self._names = {kind: self.kinds.index(kind) for kind in NAMES if kind in self.kinds}

    def _allow_for_systems(self, table: InputTable) -> None:
        kinds, headings = self.kinds, [folded(heading) for heading in table.header]
        self.is_canvas = "section" in headings and (
            headings[:2] == ["student", "id"] or headings[:3] == ["lastname", "firstname", "id"]
        )
        self.is_canvas |= "id" in headings and "sisloginid" in headings
        self.is_brightspace = bool({"orgdefinedid", "endoflineindicator"} & set(headings))
        first = next(table.rows(), None)
        self.is_worksheet = bool(first and PARTICIPANT.fullmatch(first.cells[0]))
        self.is_participants_list = (
            sorted(kinds[:2]) == ["first", "last"]
            and "email" in kinds
            and (headings[-1] in _GROUPS or "_participants" in table.source)
        )
        if self.is_worksheet:
            kinds[0] = "participant"
        elif "participant" in kinds:
            kinds[kinds.index("participant")] = "id"
        if self.is_canvas:
            kinds[headings.index("id")] = "canvas"
        if "started" in kinds and kinds[0] == "id":
            kinds[0] = "other"  # Microsoft Forms numbers its responses in a column called ID.
        # Beside an id, "student" is the name. Alone it is the id, though it may hold names.
        if "student" in kinds and "name" not in kinds and {"canvas", "id", "number"} & set(kinds):
            kinds[kinds.index("student")] = "name"

    def _id_columns(self) -> dict[str, int]:
        columns: dict[str, int] = {}
        for index, kind in enumerate(self.kinds):
            if kind in ID_KINDS:
                columns[f"{kind} {index + 1}" if kind in columns else kind] = index
        return columns

    @property
    def has_ids(self) -> bool:
        return bool(self._ids)

    @property
    def columns(self) -> list[int]:
        return [*self._ids.values(), *self._names.values()]

    @property
    def ends_in_name(self) -> bool:
        return self.kinds[-1] == "name"

    def person(self, row: TableRow) -> Person:
        given = {kind: self._identifier(kind, row.cells[at]) for kind, at in self._ids.items()}
        return Person({kind: text for kind, text in given.items() if text}, self._name(row))

    def _identifier(self, kind: str, cell: str) -> str:
        if kind == "participant":
            return re.sub(r"\D", "", cell)
        text = as_id(cell.removeprefix("#") if self.is_brightspace else cell)
        return "" if text.casefold() in _NOBODY and (kind == "email" or text == "-") else text

    def _name(self, row: TableRow) -> str:
        parts = {kind: " ".join(row.cells[at].split()) for kind, at in self._names.items()}
        first, whole = parts.get("first", ""), parts.get("name", "")
        if whole and ("last" in parts or first in whole):
            return whole
        # Beside a first name alone, "Name" is the family name, as in German.
        return f"{first} {parts.get('last', whole)}".strip()

    def is_label_row(self, row: TableRow) -> bool:
        """Whether this is Canvas's row of points possible or posting policy, not a person."""
        if not self.is_canvas:
            return row.cells[0] == "Points Possible"
        if any(row.cells[at] for at in self._ids.values()):
            return False
        # In any language, Canvas indents the label of its points row.
        name = self._name(row)
        return not name or "pointspossible" in folded(name) or row.written[0].startswith("    ")

    def other_role(self, row: TableRow) -> str:
        """What this row is, if it is someone other than a real student."""
        person = self.person(row)
        login = person.identifiers.get("username", "")
        if login.endswith("_previewuser"):
            return "the preview user"
        made_up = folded(person.name) in _TEST_STUDENTS or re.fullmatch(r"[0-9a-f]{40}", login)
        if self.is_canvas and made_up and "number" not in person.identifiers:
            return "the test student"
        labelled = not person.name and folded(row.cells[0]) in ("total", "average", "mean")
        if labelled or _is_footer(row):
            return "a total"
        role = row.cells[self.kinds.index("role")] if "role" in self.kinds else ""
        return role if _STAFF.search(role.lower()) and "student" not in role.lower() else ""


def _is_footer(row: TableRow) -> bool:
    text = " ".join(filter(None, (*row.cells, *row.extra)))
    return len(text) <= _LONGEST_FOOTER and bool(_FOOTER.fullmatch(text))
