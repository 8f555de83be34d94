"""What the whole class gets wrong alike is more likely a fault of the question or of a file."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from autograder.base.errors import listed
from autograder.course.issued import Issued
from autograder.course.results.standings import kept_verdicts
from autograder.grading.classmates import restore_summary

_SETTING = "class warnings"
_FEWEST = 3  # Two students may well be wrong alike by chance.
_SAME = 0.02
_BEFORE = "before the marks go out."


def class_warnings(issued: Issued) -> list[str]:
    """As they stood when the class was last marked."""
    return list(issued.record.setting(_SETTING, []))


def check_class(issued: Issued) -> list[str]:
    """Call it once the class is marked."""
    warnings = list(_warnings(issued))
    issued.record.set(_SETTING, warnings)
    return warnings


def _warnings(issued: Issued) -> Iterator[str]:
    answered, right = Counter[str](), Counter[str]()
    # A group has one sheet, so one member stands for it.
    sheets = {(e.student.group or id, not e.student.group): id for id, e in issued.entrants.items()}
    for id in sheets.values():
        for field, (verdict, overridden) in kept_verdicts(issued, id).items():
            if verdict not in ("blank", "review"):
                answered[field] += 1
                right[field] += verdict == "correct" or overridden
    doubtful = [f for f, count in answered.items() if count >= _FEWEST and 2 * right[f] < count]
    ratios = _ratios(issued, list(sheets.values())) if doubtful else {}
    by_factor, unanswered = defaultdict(list), []
    for field in doubtful:
        if factor := _shared_factor(ratios.get(field, []), answered[field]):
            by_factor[factor].append(field)
        elif not right[field]:
            unanswered.append(field)
    for factor, fields in by_factor.items():
        how = "have the opposite sign to" if factor == "-1" else f"are {factor} times"
        yield (
            f"most answers to {listed(fields, most=8)} {how} the key. Check the question's units "
            f"and signs, and that no spreadsheet has changed the answers, {_BEFORE}"
        )
    if unanswered:
        yield (
            f"nobody has the right answer to {listed(unanswered, most=8)}. Check the question, "
            f"its key and its tolerance {_BEFORE}"
        )


def _ratios(issued: Issued, ids: Sequence[str]) -> dict[str, list[float]]:
    """By field, each wrong answer over its key."""
    ratios = defaultdict(list)
    for id in ids:
        summary = restore_summary(issued.record.derived(f"summary/{id}"))
        fields = summary.fields.split("\n")
        for miss in summary.misses:
            if (key := summary.keys[miss.position]) and math.isfinite(miss.value / key):
                ratios[fields[miss.position]].append(miss.value / key)
    return ratios


def _shared_factor(ratios: Sequence[float], answered: int) -> str:
    """A factor that more than half of the answers share is their median."""
    if not ratios:
        return ""
    middle = sorted(ratios)[len(ratios) // 2]
    sharing = sum(abs(ratio - middle) <= _SAME * abs(middle) for ratio in ratios)
    round_one = float(f"{middle:.1g}")
    factor = round_one if abs(round_one - middle) < _SAME / 2 * abs(middle) else middle
    return f"{float(f'{factor:.3g}'):g}" if 2 * sharing > answered else ""
