"""What the instructor asks of an override, and which requests go together."""

from dataclasses import dataclass

from autograder.base.errors import InputError, listed


@dataclass(frozen=True)
class Ruling:
    """With no `field`, it is about the whole sheet. One that makes no sense cannot be made."""

    student: str | None
    field: str = ""
    reading: str | None = None
    score: str | None = None
    days_late: int | None = None
    due: str | None = None
    accept: bool = False
    clear: bool = False
    drop: bool = False
    restore: bool = False
    reissue: bool = False
    everyone: bool = False
    reason: str = ""

    def __post_init__(self) -> None:
        if (self.student is not None) == self.everyone:
            raise InputError("say whose marks to change: one student's, or everyone's.")
        self._check_company()
        self._check_field()
        if self.days_late is not None and not str(self.days_late).isdecimal():
            raise InputError("the days late must be a whole number, from 0 up.")
        written = (self.reading, self.score, self.reason)
        if left := [word for word in ("ANSWER", "POINTS", "REASON") if word in written]:
            raise InputError(f"put your own words in place of {listed(left)}.")
        if not (self.clear or self.restore or self.reason):
            raise InputError('an override needs its reason. Add one, such as "marked by hand".')

    def __str__(self) -> str:
        """For the list of changes."""
        where = f"problem {self.field}" if self.field.isdecimal() else self.field
        return f"{where}, {listed(self._requests())}" if where else listed(self._requests())

    @property
    def alters_handouts(self) -> bool:
        clears_extension = self.clear and not self.field
        return self.due is not None or clears_extension or self.reissue or self.drop or self.restore

    def _requests(self) -> list[str]:
        asked = {
            f'read as "{self.reading}"': self.reading is not None,
            f"score set to {self.score}": self.score is not None,
            f"days late set to {self.days_late}": self.days_late is not None,
            "marks accepted": self.accept,
            "overrides cleared": self.clear,
            "dropped": self.drop,
            "restored": self.restore,
            "given a fresh variant": self.reissue,
            f"extension to {self.due}": self.due is not None,
        }
        return [words for words, wanted in asked.items() if wanted]

    def _check_company(self) -> None:
        count = len(self._requests())
        if not count:
            raise InputError("say what to change, such as a reading, a score or a deadline.")
        if self.clear and count > 1:
            raise InputError("clearing undoes an override, so it goes alone.")
        if (self.drop or self.restore) and (count > 1 or self.field or self.everyone):
            raise InputError("dropping and restoring are for one student, and go alone.")
        if self.reissue and count > (1 if self.due is None else 2):
            raise InputError("a fresh variant goes alone, or with a new deadline.")
        if self.everyone and self.reading is not None:
            raise InputError("a reading is of one student's answer. For everyone, set a score.")

    def _check_field(self) -> None:
        if self.reading is not None and not self.field:
            raise InputError("a reading is about one answer. Say which, such as 1:force:AB.")
        if self.field and (self.accept or self.days_late is not None):
            raise InputError("accepting and lateness are about the whole sheet, not a field.")
        if self.field and self.due is not None and not self.reissue:
            raise InputError("a deadline is for the whole sheet, not a field.")
