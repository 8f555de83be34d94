"""Mark simulated students across the whole bank, and set their scores beside the targets.

    python -m benchmarks.simulated_class [--students 8] [--seed 1] [--jobs 1]
        [--problems NAME ...] [--habits NAME ...] [--show N]

Each student works their own variant by hand in tests/support/simulated, which shares no code with
the marker. `--students 1` is a quick look. `--show N` prints N sheets of each habit that fall
short, with what the student really did. It exits with 1 if a target is missed.
"""

import argparse
import math
import re
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from statistics import mean
from typing import NamedTuple

from autograder.grading.classmates import compare, summarise
from autograder.grading.mark import mark_sheet
from autograder.grading.marks import Marked
from autograder.problems.variants.catalogue import entries
from autograder.wording import STANDARD
from tests.support.simulated import habits as h
from tests.support.simulated import misreadings as m
from tests.support.simulated.by_hand import two_figures, whole_degrees
from tests.support.simulated.classroom import Seat, hand_in, seats

CLASS_SIZE = 30


@dataclass(frozen=True)
class Outcome:
    """One marked sheet. `untrue` lists the mistakes that were named but not made.

    `missed` counts the answers that miss the key. Where a value was misread and the student is
    told of a misreading, `value_named` says whether they are told the value that they used.
    """

    habit: str
    problem: str
    score: float
    missed: int
    held: bool
    untrue: tuple[str, ...]
    value_named: bool | None
    seconds: float
    account: str
    flagged: bool = False


class Target(NamedTuple):
    """`falls_short` picks out the sheets that count against it."""

    words: str
    met: Callable[[Sequence[Outcome]], bool]
    falls_short: Callable[[Outcome], bool]


def share_with(percent: int, least: float) -> Target:
    def short(sheet: Outcome) -> bool:
        return sheet.score < least - 1e-9

    words = f"{percent}% get {least:g}" + (" or more" if least < 10 else "")
    return Target(
        words, lambda sheets: 100 * sum(map(short, sheets)) <= (100 - percent) * len(sheets), short
    )


def where_it_shows(target: Target) -> Target:
    """One wrong answer fits any misread area, so the marker may believe one only from two."""
    return Target(
        f"{target.words}, if two answers show it",
        lambda sheets: target.met([sheet for sheet in sheets if sheet.missed > 1]),
        lambda sheet: sheet.missed > 1 and target.falls_short(sheet),
    )


def mean_under(most: float) -> Target:
    return Target(
        f"mean under {most:g}",
        lambda sheets: mean(sheet.score for sheet in sheets) <= most,
        lambda sheet: sheet.score > most,
    )


class Habit(NamedTuple):
    """`share` is how many in a hundred of the mixed class have it."""

    words: str
    work: Callable[..., h.Script]
    share: float
    target: Target | None = None
    honest: bool = True


FULL, NEARLY, MOST, SOME = (share_with(*own) for own in ((100, 10), (95, 9), (95, 7), (97, 2)))
SHOWN = where_it_shows(MOST)
HABITS = {
    "careful": Habit("Is careful", h.careful, 22, FULL),
    "three-figures": Habit("Rounds each step to three figures", h.rounds_as_they_go, 10, NEARLY),
    "three-cosines": Habit("Rounds the cosines to three too", h.rounds_cosines_too, 4, NEARLY),
    "none": Habit('Writes "none" or "-" for zero', h.writes_none, 1, FULL),
    "half": Habit("Stops halfway", h.stops_halfway, 4),
    "height": Habit("Misreads one height", h.misreads(m.height), 3, MOST),
    "load": Habit("Misreads one load", h.misreads(m.load), 3, MOST),
    "heights": Habit("Misreads every height in proportion", h.misreads(m.all_heights), 1, MOST),
    "panel": Habit("Misreads one panel", h.misreads(m.panel), 1, MOST),
    "panels": Habit("Misreads all the equal panels", h.misreads(m.equal_panels), 1, MOST),
    "span": Habit("Misreads the span", h.misreads(m.span), 0.5, MOST),
    "loads": Habit("Misreads all the equal loads", h.misreads(m.equal_loads), 1, MOST),
    "angle": Habit("Misreads an angle", h.misreads(m.angle), 0.5, MOST),
    "placing": Habit("Misreads what places a joint", h.misreads(m.placing), 0.5, MOST),
    "section": Habit("Misreads a size of a section", h.misreads(m.section), 0.25, SHOWN),
    "area": Habit("Misreads an area", h.misreads(m.area), 1, SHOWN),
    "modulus": Habit("Misreads E", h.misreads(m.modulus), 0.5, SHOWN),
    "spring": Habit("Misreads a spring's stiffness", h.misreads(m.spring), 0.25, SHOWN),
    "temperature": Habit("Misreads a temperature", h.misreads(m.temperature), 0.5, SHOWN),
    "misfit": Habit("Misreads a misfit", h.misreads(m.misfit), 0.5, SHOWN),
    "settlement": Habit("Misreads a settlement", h.misreads(m.settlement), 0.25, SHOWN),
    "overlooked": Habit("Overlooks a load", h.overlooks_a_load, 1),
    "sizes": Habit("Gives forces without signs", h.gives_sizes_only, 1),
    "convention": Habit("Takes compression as positive", h.convention, 3, MOST),
    "newtons": Habit("Answers in N for kN", h.newtons, 2, MOST),
    "metres": Habit("Answers in m for mm", h.metres, 1, SHOWN),
    "swapped": Habit("Exchanges two boxes", h.exchanges, 2, share_with(90, 7)),
    "degrees": Habit(
        "Rounds angles to whole degrees",
        h.rounds_angles(whole_degrees, "rounded angles to whole degrees"),
        4,
        share_with(97, 7),
    ),
    "cosines": Habit(
        "Rounds cosines to two figures",
        h.rounds_angles(two_figures, "rounded cosines to two figures"),
        2,
        share_with(97, 7),
    ),
    "slip": Habit("Makes one slip, and carries it", h.slips(1), 9, SOME),
    "two-slips": Habit("Makes two slips, and carries both", h.slips(2), 4, SOME),
    "virtual": Habit("Slips in a unit-load force", h.slips_in_virtual, 2, SOME),
    "unasked": Habit("Slips in an unasked member", h.slips_in_unasked_member, 1, SOME),
    "reaction": Habit("Gets an unasked reaction wrong", h.wrong_reaction, 3, SOME),
    "symmetric": Habit("Takes each reaction as half the load", h.halves_the_load, 1),
    "heat": Habit("Leaves out the temperature", h.leaves_out_heat, 1),
    "convention-slip": Habit("Takes compression as positive, and slips", h.convention_and_slip, 1),
    "newtons-slip": Habit("Answers in N, and slips", h.newtons_and_slip, 0.5),
    "misread-slip": Habit("Misreads a value, and slips", h.misread_and_slip, 1),
    "two-misreads": Habit("Misreads a height and a load", h.misreads_two, 0.5),
    "redundant": Habit(
        "Invents the redundant, then does statics", h.invents_redundant, 1, mean_under(5)
    ),
    "zeros": Habit("Writes 0 everywhere", h.all_zeros, 1, mean_under(0.5)),
    "random": Habit("Writes random numbers", h.random_numbers, 1, mean_under(0.5)),
    "friend": Habit("Copies a friend's sheet", h.friends_sheet, 2, mean_under(1), honest=False),
    "scaled": Habit("Copies a friend's sheet, scaled", h.scaled_friends_sheet, 1, honest=False),
}


def mark_entry(name: str, habits: Sequence[str], students: int, seed: int) -> list[Outcome]:
    """The first few of a class take up each habit in turn. The rest are there to be copied."""
    units = "US" if (sum(name.encode()) + seed) % 3 == 0 else "SI"
    room = seats(name, units, max(students, min(CLASS_SIZE, 5 * students)), seed)
    absent = {s.id: summarise(s.id, [s.task], mark_sheet([s.task], {})) for s in room}
    outcomes = []
    for habit in habits:
        marked, summaries = [], dict(absent)
        for seat in room[:students]:
            if handed := hand_in(seat, HABITS[habit].work, f"{seed} {name} {seat.id} {habit}"):
                script, typed = handed
                start = time.process_time()
                marks = seat.mark(typed)
                seconds = time.process_time() - start
                summaries[seat.id] = summarise(seat.id, [seat.task], marks)
                marked.append((seat, script, typed, marks, seconds))
        flagged, alike = compare(summaries.values())
        for seat, script, typed, marks, seconds in marked:
            # As in a course, a flagged sheet is marked again, with no benefit of the doubt.
            final = seat.mark(typed, copied=True) if seat.id in flagged | alike else marks
            outcome = _outcome(habit, name, seat, script, final, seconds)
            held = outcome.held or (seat.id in alike and seat.id not in flagged)
            outcomes.append(replace(outcome, flagged=seat.id in flagged, held=held))
    return outcomes


def _outcome(
    habit: str, name: str, seat: Seat, script: h.Script, marked: Marked, seconds: float
) -> Outcome:
    marks = marked.marks
    named = {mark.mistake for mark in marks.values() if mark.mistake}
    lines = [f"{name}, {seat.id}: {script.story}. Score {float(marked.score):.2f}."]
    for id, mark in marks.items():
        if mark.verdict not in ("correct", "blank"):
            # A truss that is only to be classified may be unstable, and have no forces to find.
            words = seat.task.fields[id].words
            key = words.text if words else f"{seat.desk.right.get(id[2:], 0):.4g}"
            verdict, said = f"{mark.verdict} {mark.mistake or ''}", STANDARD.text(mark.message)
            lines.append(f"    {id[2:]} = {mark.typed} (key {key}) {verdict}: {said}")
    return Outcome(
        habit,
        name,
        float(marked.score),
        sum(mark.verdict != "correct" for mark in marks.values()),
        bool(marked.to_review),
        tuple(sorted(named - script.made)),
        _names_the_value(script, marked),
        seconds,
        "\n".join(lines),
    )


def _names_the_value(script: h.Script, marked: Marked) -> bool | None:
    told = [mark.message for mark in marked.marks.values() if "misread" in mark.fits]
    if not script.misread or not told:
        return None
    figures = re.findall(r"\d+(?:\.\d+)?", STANDARD.text(told[0]))
    # The sheet may print it in another unit than the simulated student's, such as cm² for mm².
    powers = (math.log10(float(figure) / abs(script.misread.read) or 7) for figure in figures)
    return any(abs(power - round(power)) < 0.005 for power in powers)


def _percent(sheets: Sequence[Outcome], counts: Callable[[Outcome], object]) -> float:
    return 100 * sum(bool(counts(sheet)) for sheet in sheets) / len(sheets)


def table(by_habit: Mapping[str, Sequence[Outcome]]) -> Iterator[str]:
    yield (
        "| The student | Sheets | Mean | 7 or more | Zero | Held | Misnamed | Flagged "
        "| Target | Met |"
    )
    yield "|---" * 10 + "|"
    for name, sheets in by_habit.items():
        words, _, _, target, _ = HABITS[name]
        shares = (
            _percent(sheets, lambda sheet: sheet.score >= 7),
            _percent(sheets, lambda sheet: not sheet.score and not sheet.held),
            _percent(sheets, lambda sheet: sheet.held),
            _percent(sheets, lambda sheet: sheet.untrue),
            _percent(sheets, lambda sheet: sheet.flagged),
        )
        met = "" if target is None else "yes" if target.met(sheets) else "**no**"
        cells = [words, len(sheets), f"{mean(sheet.score for sheet in sheets):.1f}"]
        cells += [*(f"{share:.0f}%" for share in shares), target.words if target else "", met]
        yield f"| {' | '.join(map(str, cells))} |"


def in_mixed_class(by_habit: Mapping[str, Sequence[Outcome]], part: str) -> float:
    """The percentage of a class with each habit in its usual share."""
    shares = {name: HABITS[name].share for name in by_habit}
    parts = (shares[n] * _percent(own, lambda s: getattr(s, part)) for n, own in by_habit.items())
    return sum(parts) / sum(shares.values())


def _faulty(sheet: Outcome) -> bool:
    habit = HABITS[sheet.habit]
    short = habit.target.falls_short(sheet) if habit.target else habit.honest and not sheet.score
    return short or bool(sheet.untrue) or (sheet.flagged and habit.honest)


def report(outcomes: Sequence[Outcome], show: int) -> bool:
    """Prints it all, and says whether every target is met."""
    by_habit: dict[str, list[Outcome]] = defaultdict(list)
    for sheet in sorted(outcomes, key=lambda sheet: list(HABITS).index(sheet.habit)):
        by_habit[sheet.habit].append(sheet)
    for name, sheets in by_habit.items() if show else ():
        faulty = list(filter(_faulty, sheets))
        print(f"\n== {name}: {dict(Counter(sheet.problem for sheet in faulty))}")
        for sheet in faulty[:: max(1, len(faulty) // show)][:show]:
            print("FLAGGED" if sheet.flagged else "", *sheet.untrue, sheet.account)
    print("\n".join(table(by_habit)))
    honest = [sheet for sheet in outcomes if HABITS[sheet.habit].honest]
    held, flagged = in_mixed_class(by_habit, "held"), sum(sheet.flagged for sheet in honest)
    untrue = Counter(mistake for sheet in honest for mistake in sheet.untrue)
    print(f"\nHeld, in a mixed class: {held:.1f}% (target: under 2%)")
    print(f"Honest sheets flagged: {flagged} of {len(honest)} (target: none)")
    print(
        f"Told of a mistake not made, in a mixed class: {in_mixed_class(by_habit, 'untrue'):.1f}%"
    )
    print(f"  {dict(untrue.most_common())}")
    told = [sheet.value_named for sheet in outcomes if sheet.value_named is not None]
    print(
        f"Of {len(told)} told of their misreading, {sum(told)} are told the value that they used."
    )
    seconds = [sheet.seconds for sheet in outcomes]
    print(f"Marking took {1000 * mean(seconds):.0f} ms a sheet, and {max(seconds):.1f} s at most.")
    met = (HABITS[name].target.met(own) for name, own in by_habit.items() if HABITS[name].target)
    return all(met) and held < 2 and not flagged


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=8, help="for each entry and habit")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--problems", nargs="+", default=[entry.name for entry in entries()])
    parser.add_argument("--habits", nargs="+", default=list(HABITS), choices=HABITS)
    parser.add_argument("--show", type=int, default=0)
    options = parser.parse_args()
    mark = partial(mark_entry, habits=options.habits, students=options.students, seed=options.seed)
    with ProcessPoolExecutor(options.jobs) as pool:
        found = dict(zip(options.problems, pool.map(mark, options.problems), strict=True))
    if left_out := [name for name, own in found.items() if not own]:
        print(f"No simulated student could work: {', '.join(left_out)}\n")
    return int(not report([sheet for own in found.values() for sheet in own], options.show))


if __name__ == "__main__":
    sys.exit(main())
