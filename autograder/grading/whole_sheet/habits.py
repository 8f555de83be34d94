"""Accounts that need no other problem: the other sign convention, another unit, boxes exchanged."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations

from autograder.asks.signs import TENSION
from autograder.grading.by_boxes import name_of
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.drafts import Draft
from autograder.grading.follow_through.given import Given
from autograder.grading.whole_sheet.account import Finding, SheetAccount, Values, agrees, put_right
from autograder.quantities.units import Unit, unit
from autograder.wording import phrase

_USUAL_UNITS = "N kN MN lbf kip m cm mm ft in Pa kPa MPa GPa psi ksi J kJ N·mm kip·in kip·ft lbf·in"
_UNITS = [unit(name) for name in (*_USUAL_UNITS.split(), "lbf·ft", "rad", "mrad")]
# A habit shows in at least this many answers for each one that goes against it.
_FOR_EACH_AGAINST = 3
# After a slip, an answer may be out by this factor besides.
_SLIPPED = 3
_ROUNDED_STEPS = 0.005


def convention(attempts: Sequence[Attempt]) -> Iterator[Finding]:
    """Compression is positive in the real forces, in the unit load's, or in both."""
    axial = [given for given in attempts[0].given.values() if given.field.sign is TENSION]
    groups = _alike(axial)
    for group in [axial, *groups] if groups[1:] else groups:
        yield from _all_but_one(group, [-1])
    flipped = [id for group in groups if _all_flipped(group) for id in _wrong_ids(group)]
    real = [given for given in axial if not given.field.virtual]
    if real and not any(given.id in flipped for given in real):
        return  # With the real forces right, it is the unit load that points the other way.

    def values(attempt: Attempt) -> Values:
        found = {id: -attempt.given[id].value for id in flipped}
        for given in (given for given in attempt.results if given.wrong and given.id not in found):
            if agrees(given, -given.key) or agrees(given, attempt.own_sum(given.field).value):
                found[given.id] = given.key
        return found

    if flipped:
        yield SheetAccount(
            "convention", phrase("marks.convention", virtual=not real), _each(attempts, values)
        )


def other_unit(attempts: Sequence[Attempt]) -> Iterator[Finding]:
    """Every answer of one kind is in another unit. Others may be out by the same factor."""
    groups = [] if attempts[0].solved.truss.symbols else _alike(attempts[0].given.values())
    # An answer that is alone of its kind shows nothing, but two may be out by the same factor.
    alone = [group[0] for group in groups if len(group) == 1 and group[0].wrong]
    for group in filter(_mostly_wrong, [*groups, alone]):
        asked = group[0].field.unit
        options = sorted(_other_units(asked), key=lambda option: -len(_times(group, option[1])))
        yield from _all_but_one(group, [factor for _, factor in options])
        for used, factor in options:
            if _all_times(group, factor):
                values = {id: attempts[0].given[id].value / factor for id in _wrong_ids(group)}
                for other in groups:
                    values = {**_converted(other, factor), **values}
                said = phrase("marks.other-unit", used=used, asked=asked.name, larger=factor > 1)
                yield SheetAccount("other-unit", said, [put_right(attempts[0], values)])
                return


def _all_but_one(group: Sequence[Given], factors: Iterable[float]) -> Iterator[Draft]:
    """Where a habit shows twice or more, the one answer without it may have been put right."""
    right = [given for given in group if given.key and not given.wrong]
    for factor in factors if len(right) == 1 else ():
        if len(_times(group, factor)) > 1:
            yield Draft(right[0].id, factor * right[0].key)
            return


def half_swapped(attempt: Attempt, id: str) -> Iterator[Draft]:
    """This answer is another box's, which may have held this one's until it was put right."""
    own = attempt.given[id]
    for other in attempt.given.values() if own.value else ():
        if not other.wrong and other.field.ask is own.field.ask and _is_copy(own, other.key):
            yield Draft(other.id, own.key)
            return


def swapped(attempts: Sequence[Attempt]) -> Iterator[SheetAccount]:
    wrong = [given for given in attempts[0].given.values() if given.wrong]
    for a, b in combinations(wrong, 2):
        if _is_copy(a, b.key) and _is_copy(b, a.key) and not agrees(a, b.value):
            said = phrase("marks.swapped", first=name_of(a.field), second=name_of(b.field))
            yield SheetAccount("swapped", said, [_exchanged(own, a.id, b.id) for own in attempts])
            return


def _is_copy(given: Given, key: float) -> bool:
    return abs(given.value - key) <= given.slack + _ROUNDED_STEPS * abs(key)


def _exchanged(attempt: Attempt, a: str, b: str) -> Attempt:
    return put_right(attempt, {a: attempt.given[b].value, b: attempt.given[a].value})


def _each(attempts: Sequence[Attempt], values: Callable[[Attempt], Values]) -> list[Attempt]:
    return [put_right(attempt, values(attempt)) for attempt in attempts]


def _alike(answers: Iterable[Given]) -> list[list[Given]]:
    """Those that share a unit. Each unit load's forces are a group of their own."""
    groups: dict[tuple[Unit, str], list[Given]] = {}
    for given in answers:
        field = given.field
        groups.setdefault((field.unit, field.ask.id if field.virtual else ""), []).append(given)
    return list(groups.values())


def _wrong_ids(group: Iterable[Given]) -> list[str]:
    return [given.id for given in group if given.wrong]


def _mostly_wrong(group: Sequence[Given]) -> bool:
    return len(_wrong_ids(group)) >= max(2, sum(1 for given in group if given.key) / 2)


def _times(group: Iterable[Given], factor: float) -> list[Given]:
    return [g for g in group if g.wrong and g.key and agrees(g, factor * g.key)]


def _all_times(group: Sequence[Given], factor: float) -> bool:
    """Two answers show it exactly, or else nearly all show it roughly, as they do after a slip."""
    loaded = [given for given in group if given.key]
    wrong = [given for given in loaded if given.wrong]
    least = max(2, _FOR_EACH_AGAINST * (len(loaded) - len(wrong)))
    exactly = len(_times(group, factor))
    if exactly >= least or len(wrong) < least:
        return exactly >= least
    if factor == -1:
        # Signs agree by chance half the time, so some sizes must be right too.
        flipped = sum(given.value * given.key < 0 for given in wrong)
        return flipped == len(loaded) and exactly > 0
    size = sum(abs(given.value) for given in wrong) / sum(abs(given.key) for given in wrong)
    return not 0.01 < factor < 100 and 1 / _SLIPPED < size / factor < _SLIPPED


def _all_flipped(group: Sequence[Given]) -> bool:
    """A sheet with no minus signs at all has dropped its signs, and follows no convention."""
    if not _mostly_wrong(group) or not _all_times(group, -1):
        return False
    right = {given.key > 0 for given in group if given.key and not given.wrong}
    return right <= {given.key > 0 for given in group if given.value * given.key < 0}


@cache
def _other_units(asked: Unit) -> list[tuple[str, float]]:
    """Each with its factor. A conversion made twice, or the wrong way, gives one with no name."""
    others = (u for u in _UNITS if u.dimension == asked.dimension and u.size != asked.size)
    named = [(other.name, float(asked.size / other.size)) for other in others]
    usual = [factor for _, factor in named]
    return named + [("", factor) for factor in (1e3, 1e-3) if named and factor not in usual]


def _converted(group: Sequence[Given], factor: float) -> Values:
    """Answers of another kind, in whichever unit fits the most of them."""
    factors = [1.0, factor, 1 / factor, *(own for _, own in _other_units(group[0].field.unit))]
    best = max(factors, key=lambda option: len(_times(group, option)))
    return {given.id: given.value / best for given in group if given.wrong and best != 1}
