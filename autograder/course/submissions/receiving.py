"""Taking submissions, and changed marking rules, into the record."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from sys import intern

from autograder.base.errors import InputError, at, listed
from autograder.course.assignment import read_settings
from autograder.course.folder import GRADES, RECORD, REPORT, path_from
from autograder.course.issued import Issued
from autograder.course.issuing.saved_over import is_as_printed
from autograder.course.results.marking import work_of
from autograder.course.settings import Settings, differences
from autograder.course.submissions.intake import Intake
from autograder.quantities.tolerance import read_tolerance

_NOTHING_FOUND = (
    "no answers of this class were found in the files given. Check that they are saved."
)
_MOST_LISTED = 10


@dataclass(frozen=True)
class Receipt:
    """`new` and `known` count submissions; `changed` names the settings that changed.

    `fruitless` says that there were new ones, but nothing in any of them could be read.
    """

    new: int = 0
    known: int = 0
    changed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    fruitless: bool = False
    forgotten: int = 0


def receive(
    issued: Issued,
    paths: Sequence[Path],
    rules: Path | None = None,
    tolerance: str | None = None,
) -> Receipt:
    """Records all of it or none of it. Afterwards, `issued` holds out-of-date settings."""
    record, settings = issued.record, _settings(issued.settings, rules, tolerance)
    intake = _read(issued, paths, settings)
    before = {id: work_of(issued, id).lapsed for id in _with_overrides(issued, intake)}
    with record.transaction():
        record.set("assignment", settings.stored())
        batch = record.next_batch()
        new = [one for one in intake.submissions if record.receive(one, batch)]
        if rules:
            record.set("origin", path_from(issued.folder, rules))
        if paths:
            record.set("unmatched", [[item.source, item.reason] for item in intake.unmatched])
    notes = [*intake.notes, *(_narrower_tolerances(settings) if tolerance else ())]
    if paths and not intake.submissions:
        notes.insert(0, _NOTHING_FOUND)
    notes += [f"{rules}: {doubt}" for doubt in settings.doubts if rules]
    for id, lapsed in before.items():
        if fields := [field for field in work_of(issued, id).lapsed if field not in lapsed]:
            notes.append(f"{id} has a newer answer to {listed(fields)}. It replaces your reading.")
    changed = tuple(differences(issued.settings, settings))
    fruitless = bool(new) and all(one.unreadable for one in new)
    return Receipt(len(new), len(intake.submissions) - len(new), changed, tuple(notes), fruitless)


def forget(issued: Issued, paths: Sequence[Path]) -> int:
    """Take back what these files put in the record, as when they were the wrong ones."""
    if not paths:
        raise InputError("forgetting needs the files that were graded by mistake. Add them.")
    intake = _read(issued, paths, issued.settings)
    strays = {item.source for item in intake.unmatched}
    with issued.record.transaction():
        issued.record.set("unmatched", [u for u in unmatched_in(issued) if u[0] not in strays])
        return sum(map(issued.record.forget, intake.submissions))


def unmatched_in(issued: Issued) -> list[tuple[str, str]]:
    """(source, reason) for what could not be placed, among the files last given."""
    return [(source, reason) for source, reason in issued.record.setting("unmatched", [])]


def not_recorded(issued: Issued) -> list[str]:
    notes = [f"not recorded: {source}: {reason}" for source, reason in unmatched_in(issued)]
    return first_few(notes, f"that were not recorded are listed in {REPORT}")


def first_few(lines: Sequence[str], rest: str) -> list[str]:
    more = len(lines) - _MOST_LISTED
    return [*lines[:_MOST_LISTED], f"{more:,} more {rest}."] if more > 0 else list(lines)


def edited_assignment(issued: Issued) -> Path | None:
    """The file that the rules last came from, if it now has others.

    They are never taken up unasked: by now the file may be next week's assignment.
    """
    old = issued.settings
    with suppress(InputError, OSError, ValueError):
        path = Path(issued.folder, issued.record.setting("origin", "")).resolve()
        new = read_settings(path)
        same = new.title == old.title and len(new.points) == len(old.points)
        rules = ("written_tolerance", "other_rules", "own_marking", "points", "due")
        if same and any(getattr(new, name) != getattr(old, name) for name in rules):
            return Path(path_from(Path(), path))
    return None


def _settings(old: Settings, rules: Path | None, tolerance: str | None) -> Settings:
    new = read_settings(rules) if rules else old
    if len(new.points) != len(old.points):
        raise InputError(
            f"{rules}: it has {len(new.points)} [[problem]] tables, but {len(old.points)} were "
            "issued. Give the assignment file that this folder was made from."
        )
    if tolerance is None:
        return new
    with at("the new tolerance"):
        return replace(new, tolerance=str(read_tolerance(tolerance)))


def _narrower_tolerances(settings: Settings) -> Iterator[str]:
    for number, table in enumerate(settings.own_marking, 1):
        if any(key.casefold() == "tolerance" for key in table):
            yield f"problem {number} keeps its own tolerance. Edit it, and mark by the edited file."


def _read(issued: Issued, paths: Sequence[Path], settings: Settings) -> Intake:
    if not paths:
        return Intake()
    from autograder.course.submissions.read import read_submissions

    record = issued.record
    fields = {
        id: {intern(field): intern(unit) for field, unit in record.fields(id).items()}
        for id in issued.entrants
    }
    comma = all(rules.decimal_mark == "," for rules in settings.rules)
    intake = read_submissions(paths, issued.roster, fields, record.codes(), decimal_comma=comma)
    if not any(issued.folder.resolve().is_relative_to(path.resolve()) for path in paths):
        return intake
    # The issued folder was swept up with the rest. Its blank handouts are nobody's work.
    submissions = tuple(one for one in intake.submissions if not _is_own(issued, one.source))
    unmatched = tuple(one for one in intake.unmatched if not _is_own(issued, one.source))
    return replace(intake, submissions=submissions, unmatched=unmatched)


def _is_own(issued: Issued, source: str) -> bool:
    with suppress(OSError, ValueError):
        inside = Path(source).resolve().relative_to(issued.folder.resolve())
        fixed = str(inside) in (RECORD, GRADES, REPORT)
        return fixed or is_as_printed(issued, issued.folder / inside)
    return False


def _with_overrides(issued: Issued, intake: Intake) -> list[str]:
    senders = dict.fromkeys(submission.student_id for submission in intake.submissions)
    return [id for id in senders if issued.record.decisions(id)]
