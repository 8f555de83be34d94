"""Looking through one recipe's variants for a fair one. Every search here is bounded."""

import json
import math
from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count, islice

from autograder.base.errors import InputError
from autograder.base.limits import MOST_STUDENTS
from autograder.problems.answers import Solved, solve_problem
from autograder.problems.to_tables import numeric_tables
from autograder.problems.variants.fairness import breaches
from autograder.problems.variants.recipes.dice import Dice, Picks, hashed
from autograder.problems.variants.recipes.recipe import Recipe
from autograder.problems.variants.rules import BANK_LIMITS, OWN_LIMITS, Rule
from autograder.quantities.tolerance import DEFAULT_TOLERANCE, Tolerance

# A family of no more variants than this is searched to its last one.
MOST_LISTED = MOST_STUDENTS
_MOST_TRIES, _FEWEST_TRIES = 120, 8
_MEMBERS_TRIED = 4000
# With every variant taken, the best of a few is shared, so that one fair variant is not everyone's.
_SHARED_FROM = 4
# A large family that gives this many taken variants is smaller than its ranges suggest.
_MOST_CLASHES = 40
# Older records hold signatures of the truss and not of its answers, and those lack this.
SIGNATURE_MARK = "="


@dataclass(frozen=True)
class Trial:
    """One draw, judged. `error` says why it cannot be solved at all."""

    picks: Picks
    signature: str = ""
    broken: tuple[Rule, ...] = ()
    error: str = ""
    members: int = 0
    solved: Solved | None = None


def find(recipe: Recipe, key: int, tolerance: Tolerance, taken: Container[str] = ()) -> Trial:
    """The first draw that is fair and not taken; failing that, the best that was seen."""
    if recipe.from_bank and not _pilot(recipe, tolerance)[0]:
        trial = _search(recipe, key, tolerance, taken)
        if not trial.broken:
            return trial
    # An adjusted entry may have no room for the bank's margins, and still meet the rules.
    return _search(replace(recipe, from_bank=False), key, tolerance, taken)


def _search(recipe: Recipe, key: int, tolerance: Tolerance, taken: Container[str]) -> Trial:
    excused, tries = _pilot(recipe, tolerance)
    size = combinations(recipe)
    best: Trial | None = None
    shared: list[Trial] = []

    def faults(trial: Trial) -> int:
        return sum(rule not in excused for rule in trial.broken)

    for tried, trial in enumerate(trials(recipe, key, tolerance), 1):
        if not trial.error and trial.signature in taken:
            shared.append(trial)
        elif not trial.error and (best is None or faults(trial) < faults(best)):
            best = trial
        if best and (not faults(best) or (tried >= tries and size > _MOST_TRIES)):
            break
        if len(shared) >= _MOST_CLASHES and size > MOST_LISTED:
            break
    return best or min(shared[:_SHARED_FROM] or [_first(recipe, tolerance)], key=faults)


def _first(recipe: Recipe, tolerance: Tolerance) -> Trial:
    return _judge(recipe, Dice(script=first_usable(recipe)), tolerance)


def solution_of(recipe: Recipe, trial: Trial) -> Solved:
    return trial.solved or solve_problem(recipe.problem(Dice(script=trial.picks)))


def sample(recipe: Recipe) -> Solved:
    return solution_of(recipe, find(recipe, hashed("sample"), DEFAULT_TOLERANCE))


def trials(recipe: Recipe, key: int, tolerance: Tolerance) -> Iterator[Trial]:
    """Different draws in an order set by the key: all of them, if the family is small."""
    return (_judge(recipe, dice, tolerance) for dice in _draws(recipe, key))


def is_random(recipe: Recipe) -> bool:
    return combinations(recipe) > 1


@lru_cache(maxsize=256)
def combinations(recipe: Recipe) -> int:
    """How many ways the choices can fall. Not all of these need be stable, or different."""
    return math.prod(option_counts(recipe).values())


def option_counts(recipe: Recipe) -> dict[str, int]:
    return _rolled(recipe, Dice(hashed("count"))).counts


def _is_loose(solved: Solved) -> bool:
    """A mechanism is as fair a variant as any where the question is whether it is one."""
    return bool(solved.solution.free_motions) and solved.problem.needs_solution


def _always_loose(recipe: Recipe) -> bool:
    """Whether the problem is meant to be a mechanism. If only some draws are, those are slips."""
    return _first_draw(recipe)[1]


def first_usable(recipe: Recipe) -> Picks:
    """Raises the first draw's own error if none can be solved."""
    return _first_draw(recipe)[0]


@lru_cache(maxsize=256)
def _first_draw(recipe: Recipe) -> tuple[Picks, bool]:
    """A stable draw if there is one, and whether it had to be a mechanism instead."""
    errors, loose = [], []
    patience = 3 * _tries(len(recipe.file.table("members")))
    for dice in islice(_draws(recipe, hashed("pilot")), patience):
        try:
            solved = solve_problem(recipe.problem(dice))
        except InputError as error:
            errors.append(error)
            continue
        if not _is_loose(solved):
            return tuple(dice.picks), False
        loose.append(tuple(dice.picks))
    if loose:
        return loose[0], True
    if len(errors) == 1 or "mechanism" not in str(errors[0]):
        raise errors[0]
    raise InputError(f"none of {len(errors)} variants tried is stable. In the first, {errors[0]}")


# Verdicts on small families, which every student's search passes through again.
_judged: dict[tuple[Recipe, Tolerance, Picks], Trial] = {}


def _judge(recipe: Recipe, dice: Dice, tolerance: Tolerance) -> Trial:
    if combinations(recipe) > MOST_LISTED:
        return _trial(recipe, dice, tolerance)
    if known := _judged.get((recipe, tolerance, dice.script)):
        return known
    if len(_judged) >= 5 * MOST_LISTED:
        _judged.clear()
    trial = _trial(recipe, dice, tolerance)
    kept = None if is_random(recipe) else trial.solved
    _judged[recipe, tolerance, dice.script] = replace(trial, solved=kept)
    return trial


def _trial(recipe: Recipe, dice: Dice, tolerance: Tolerance) -> Trial:
    try:
        solved = solve_problem(recipe.problem(dice))
    except InputError as error:
        return Trial(tuple(dice.picks), error=str(error))
    if _is_loose(solved) and not _always_loose(recipe):
        return Trial(tuple(dice.picks), error=solved.solution.warnings[0])
    broken = breaches(solved, tolerance, BANK_LIMITS if recipe.from_bank else OWN_LIMITS)
    size = len(solved.truss.members)
    return Trial(tuple(dice.picks), signature_of(solved), broken, "", size, solved)


def _tries(members: int) -> int:
    return max(_FEWEST_TRIES, min(_MOST_TRIES, _MEMBERS_TRIED // max(members, 1)))


@lru_cache(maxsize=256)
def _pilot(recipe: Recipe, tolerance: Tolerance) -> tuple[tuple[Rule, ...], int]:
    """The rules that are hopeless for this recipe, and how many draws a student may use.

    It takes no seed, so every process comes to the same view, and comes to it once.
    """
    best = _first(recipe, tolerance)
    tries = _tries(best.members)
    for trial in islice(trials(recipe, hashed("pilot"), tolerance), tries if best.broken else 0):
        if not trial.error and len(trial.broken) < len(best.broken):
            best = trial
        if not best.broken:
            break
    return best.broken, tries


def signature_of(solved: Solved) -> str:
    """Variants are the same if their answers are, to the figures that a key prints.

    Words and lists have too few values for a class, so those alone are told apart by the truss.
    """
    fields = solved.fields.values()
    keys: object = [f.words.text if f.words else f"{f.value.sample():.3e}" for f in fields]
    if all(field.words for field in fields):
        keys = numeric_tables(replace(solved.problem, title="", statement=""))
    return f"{SIGNATURE_MARK}{hashed(json.dumps(keys, sort_keys=True)):032x}"


def _draws(recipe: Recipe, key: int) -> Iterator[Dice]:
    throws = (Dice(hashed(key, attempt)) for attempt in range(10 * _MOST_TRIES))
    if combinations(recipe) > MOST_LISTED:
        yield from throws
        return
    # A few throws first, because listing a whole family is seldom needed.
    seen: set[Picks] = set()
    for picks in (tuple(_rolled(recipe, dice).picks) for dice in islice(throws, _FEWEST_TRIES)):
        if picks not in seen:
            seen.add(picks)
            yield Dice(script=picks)
    # A stride with no factor in common with the count visits every draw once.
    every = _every_draw(recipe)
    start, least = divmod(hashed(key, "stride"), len(every))
    stride = next(n for n in count(least + 1) if math.gcd(n, len(every)) == 1)
    walk = (every[(start + i * stride) % len(every)] for i in range(len(every)))
    yield from (Dice(script=picks) for picks in walk if picks not in seen)


@lru_cache(maxsize=64)
def _every_draw(recipe: Recipe) -> tuple[Picks, ...]:
    found: list[Picks] = []
    script: Picks | None = ()
    while script is not None and len(found) < 2 * MOST_LISTED:
        dice = _rolled(recipe, Dice(script=script))
        found.append(tuple(dice.picks))
        script = dice.following()
    return tuple(found)


def _rolled(recipe: Recipe, dice: Dice) -> Dice:
    # Values that make no truss fail again when the draw is judged, which reports them.
    with suppress(InputError):
        recipe.roll(dice)
    return dice
