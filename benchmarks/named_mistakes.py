"""Put classic mistakes into single answers, and count how often the marker names them.

    python -m benchmarks.named_mistakes [--students 1000] [--seed 1] [--problems NAME ...]

Every answer comes from the NumPy solve in tests/support, with mistakes put in there.
"""

import argparse
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from random import Random

from autograder.grading.classmates import Summary, flags, summarise
from autograder.grading.mark import mark_sheet
from autograder.grading.marks import Marked
from autograder.grading.task import Task
from autograder.problems.to_tables import problem_to_tables
from autograder.problems.variants.draw import draw
from autograder.problems.variants.source import load_source
from tests.support.blunders import BLUNDERS
from tests.support.student import Student, rounded

PROBLEMS = ("king-post-roof", "howe-bridge", "pratt-bridge", "warren-bridge")
HABITS = {"careful": 25, "mistaken": 35, "carrying": 15, "guessing": 15, "copying": 10}

Answers = dict[str, float | str]


@dataclass(frozen=True)
class Work:
    """One student's problem, and its right answers by the separate solve."""

    task: Task
    student: Student
    right: Mapping[str, float]

    def full(self, answers: Mapping[str, float | str]) -> Answers:
        return {f"{self.task.number}:{id}": value for id, value in answers.items()}


@dataclass
class Script:
    """What a student hands in, and the truth about it: mistakes by full id, or whom they copied."""

    habit: str
    answers: Answers = field(default_factory=dict)
    mistakes: dict[str, str] = field(default_factory=dict)
    copied: str = ""


def simulate(students: int, seed: int, problems: Sequence[str] = PROBLEMS) -> Counter[str]:
    rng, sheets = Random(seed), _sheets(students, seed, problems)
    counts: Counter[str] = Counter()
    scripts: dict[str, Script] = {}
    summaries: list[Summary] = []
    for id, sheet in sheets.items():
        scripts[id] = script = _script(rng, id, sheets)
        typed = {name: _typed(rng, name, value) for name, value in script.answers.items()}
        tasks, start = [work.task for work in sheet], time.process_time()
        marked = mark_sheet(tasks, typed)
        summaries.append(summarise(id, tasks, marked))
        counts["microseconds"] += round(1e6 * (time.process_time() - start))
        counts.update(_outcomes(script, marked))
    start, flagged = time.process_time(), flags(summaries)
    counts["microseconds"] += round(1e6 * (time.process_time() - start))
    for id, script in scripts.items():
        others = [flag.other for flag in flagged.get(id, ())]
        kind = script.habit if script.copied else "honest"
        counts[kind] += 1
        counts[f"{kind} flagged"] += script.copied in others if script.copied else bool(others)
    return counts


def _sheets(students: int, seed: int, problems: Sequence[str]) -> dict[str, list[Work]]:
    sources = [load_source({"use": name}, Path()) for name in problems]
    sheets: dict[str, list[Work]] = {f"s{i}": [] for i in range(students)}
    for id, sheet in sheets.items():
        for number, source in enumerate(sources, 1):
            solved = draw(source, str(seed), id, number).solved
            released = solved.release.redundants if solved.solution.degree else ()
            student = Student(problem_to_tables(solved.problem), released)
            vars(solved).pop("release", None)  # Marking must pay for this itself.
            task = Task(number, solved, Fraction(10))
            sheet.append(Work(task, student, student.answers(solved.fields)))
    return sheets


def _script(rng: Random, id: str, sheets: Mapping[str, list[Work]]) -> Script:
    script = Script(rng.choices(list(HABITS), list(HABITS.values()))[0])
    for work in sheets[id]:
        script.answers |= work.full(work.right)
        if script.habit == "mistaken":
            _make_a_mistake(rng, work, script)
        elif script.habit == "carrying":
            _carry_a_slip(rng, work, script)
        elif script.habit == "guessing":
            _guess(rng, work, script)
    if script.habit == "copying":
        script.copied = rng.choice([other for other in sheets if other != id])
        theirs = sheets[script.copied]
        script.habit = rng.choice(["whole copy", "half copy"])
        for work in (
            theirs if script.habit == "whole copy" else rng.sample(theirs, -(-len(theirs) // 2))
        ):
            own = sheets[id][work.task.number - 1]
            script.answers |= own.full({name: work.right.get(name, "") for name in own.right})
    return script


def _make_a_mistake(rng: Random, work: Work, script: Script) -> None:
    """A mistake drawn evenly from those that can show in this problem, in one answer."""
    for mistake in rng.sample(list(BLUNDERS), len(BLUNDERS)):
        ids = [id for id, key in work.right.items() if key]
        results = [id for id in ids if ":" not in id]
        for id in rng.sample(
            [*results, *rng.sample(ids, min(2, len(ids)))], k=min(len(results) + 2, len(ids))
        ):
            value, key = BLUNDERS[mistake](work.student, id, rng), work.right[id]
            if isinstance(value, str) or (
                value and abs(value / key - 1) > 0.016 and abs(value / key) > 1e-8
            ):
                script.answers |= work.full({id: value})
                script.mistakes[f"{work.task.number}:{id}"] = mistake
                return


def _carry_a_slip(rng: Random, work: Work, script: Script) -> None:
    """One force is out by 10 to 60%, and the rest is worked from it by joints, to three figures."""
    student, true = work.student, work.student.statics()
    forces = [id for id, key in work.right.items() if key and id.startswith("force:")]
    if not forces or student.redundants or "rigid" in student.file:
        return
    target, factor = rng.choice(forces), 1 + rng.choice([-1, 1]) * rng.uniform(0.1, 0.6)
    reactions = {id: rounded(r, 4) for id, r in true.items() if id.startswith("reaction:")}
    if len(work.task.solved.truss.restraints) > 3 * (len(student.axes) - 1):
        reactions = {}  # They cannot be found first, so the student starts from the free end.
    found = student.by_joints(rng, reactions, None, lambda id, x: x * factor ** (id == target), 4)
    if found is None:
        return
    own = {id: found[id] for id in work.right if id in found}
    for id, ask in student.asks.items():
        if "cause" in ask and ask["cause"] in ("all", "loads"):
            change = sum(student.terms(ask, found).values()) - sum(student.terms(ask).values())
            own[id] = work.right[id] + change
    script.answers |= work.full(own)
    script.mistakes[f"{work.task.number}:{target}"] = "slip"


def _guess(rng: Random, work: Work, script: Script) -> None:
    """A third of the answers are 5% to three times out, either way, and one in five negated."""
    for id, key in work.right.items():
        if key and rng.random() < 1 / 3:
            factor = (1.05 * (3 / 1.05) ** rng.random()) ** rng.choice([-1, 1])
            script.answers |= work.full({id: key * factor * rng.choice([1, 1, 1, 1, -1])})
            script.mistakes[f"{work.task.number}:{id}"] = "guess"


def _typed(rng: Random, id: str, value: float | str) -> str:
    if isinstance(value, str):
        return value
    figures = rng.choice([3, 3, 4])
    if ":force:" in id and value and rng.random() < 0.3:
        return f"{abs(value):.{figures}g} ({'T' if value > 0 else 'C'})"
    return f"{value:.{figures}g}".replace("-", rng.choice("-−"), 1)


def _outcomes(script: Script, marked: Marked) -> list[str]:
    if script.habit == "careful":
        return ["careful", *["careful marked down"] * (marked.score < marked.out_of)]
    found = []
    for id, made in script.mistakes.items():
        mark = marked.marks[id]
        if made == "guess":
            found += ["guess", *["guess named"] * bool(mark.mistake)]
            found += ["guess carried"] * (mark.verdict == "carried")
        elif made == "slip":
            problem = id.partition(":")[0] + ":"
            lost = sum(m.score < m.out_of for i, m in marked.marks.items() if i.startswith(problem))
            found += ["slip", *["slip charged once"] * (lost == 1)]
        else:
            outcome = (
                "rightly" if mark.mistake == made else "otherwise" if mark.mistake else "unnamed"
            )
            outcome = "among several" if outcome == "unnamed" and made in mark.fits else outcome
            found += ["mistake", f"mistake {outcome}", f"made {made}", f"made {made} {outcome}"]
    return found


def report(counts: Counter[str]) -> list[str]:
    def line(label: str, part: str, whole: str) -> str:
        share = counts[part] / (counts[whole] or 1)
        return f"{label:<52}{counts[part]:>6} of {counts[whole]:<6}{share:7.1%}"

    return [
        line("Careful students marked down", "careful marked down", "careful"),
        line("Single mistakes named rightly", "mistake rightly", "mistake"),
        line("  listed among several that fit", "mistake among several", "mistake"),
        line("  given another name", "mistake otherwise", "mistake"),
        line("  not recognised", "mistake unnamed", "mistake"),
        line("Random wrong answers given a named mistake", "guess named", "guess"),
        line("Random wrong answers given carried credit", "guess carried", "guess"),
        line("Slips, worked through, that cost marks once", "slip charged once", "slip"),
        line("Wholly copied sheets flagged", "whole copy flagged", "whole copy"),
        line("Half copied sheets flagged", "half copy flagged", "half copy"),
        line("Honest sheets flagged", "honest flagged", "honest"),
        *(line(f"Named rightly: {id}", f"made {id} rightly", f"made {id}") for id in BLUNDERS),
        f"Marking and flags took {counts['microseconds'] / 1e6:.1f} s of processor time.",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--problems", nargs="+", default=PROBLEMS)
    options = parser.parse_args()
    print("\n".join(report(simulate(options.students, options.seed, options.problems))))


if __name__ == "__main__":
    main()
