"""Drawing a class's problems, so that no two students get the same one."""

import json
import zlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from autograder.base.errors import at
from autograder.course.issuing.kept_keys import to_keep
from autograder.course.pool import Pool
from autograder.course.record.store import packed
from autograder.problems.to_tables import problem_to_tables
from autograder.problems.variants.capacity import class_notes
from autograder.problems.variants.draw import draw
from autograder.problems.variants.source import Source, restore_source
from autograder.quantities.tolerance import Tolerance, read_tolerance


@dataclass(frozen=True)
class Plan:
    """All that a draw depends on. It is fixed at first issue, so late students draw alike."""

    seed: str
    sources: tuple[Source, ...]
    tolerances: tuple[Tolerance, ...]

    def stored(self) -> dict[str, Any]:
        return {
            "seed": self.seed,
            "sources": [source.stored() for source in self.sources],
            "tolerances": [tolerance.spelled() for tolerance in self.tolerances],
        }


def restore_plan(stored: Mapping[str, Any]) -> Plan:
    sources = tuple(map(restore_source, stored["sources"]))
    return Plan(stored["seed"], sources, tuple(map(read_tolerance, stored["tolerances"])))


@dataclass(frozen=True, slots=True)
class Drawn:
    """One variant, packed small: a whole class of them waits in memory to be recorded."""

    source_name: str
    signature: str
    warnings: tuple[str, ...]
    content: bytes

    def unpacked(self) -> tuple[dict[str, Any], dict[str, str], Any]:
        """The problem as the record holds it, each field's unit by full id, and what `to_keep`."""
        truss, fields, kept = json.loads(zlib.decompress(self.content))
        return {"source": self.source_name, "truss": truss}, fields, kept


def draw_class(
    plan: Plan, student_ids: Iterable[str], issued: Sequence[Sequence[str]], pool: Pool
) -> dict[str, list[Drawn]]:
    """`issued` holds the signatures of each sheet that is already out. Those never give way."""
    ids = sorted(student_ids)
    sheets = pool.map(partial(_sheet, plan), ids, len(ids), "Drawing problems")
    drawn = dict(zip(ids, list(sheets), strict=True))
    for index, source in enumerate(plan.sources):
        if source.random:
            _settle_clashes(plan, index, drawn, {signatures[index] for signatures in issued})
    return drawn


def cautions(plan: Plan, drawn: Mapping[str, Sequence[Drawn]], students: int) -> list[str]:
    """What the instructor should know of the problems, each said once."""
    notes = []
    for index, source in enumerate(plan.sources if drawn else ()):
        counts = Counter(warning for sheet in drawn.values() for warning in sheet[index].warnings)
        some = (
            warning if count == len(drawn) else f"{warning} ({count} of {len(drawn)} students)"
            for warning, count in counts.items()
        )
        own = (*class_notes(source, students, plan.tolerances[index]), *some)
        notes += [f"problem {index + 1}: {note}" for note in own]
    return notes


def _sheet(plan: Plan, student_id: str) -> list[Drawn]:
    return [draw_one(plan, index, student_id, set()) for index in range(len(plan.sources))]


def draw_one(plan: Plan, index: int, student_id: str, taken: set[str]) -> Drawn:
    number, tolerance = index + 1, plan.tolerances[index]
    with at(f"problem {number}"):
        variant = draw(plan.sources[index], plan.seed, student_id, number, tolerance, taken)
    solved = variant.solved
    fields = {f"{number}:{id}": field.box_unit for id, field in solved.fields.items()}
    tables = problem_to_tables(solved.problem, as_given=True)
    content = packed([tables, fields, to_keep(number, solved)])
    return Drawn(variant.source_name, variant.signature, variant.warnings, content)


def _settle_clashes(
    plan: Plan, index: int, drawn: Mapping[str, list[Drawn]], taken: set[str]
) -> None:
    """The first by id keeps a variant, and a redraw never displaces anyone's first draw."""
    clashing = []
    for student_id, sheet in drawn.items():
        if sheet[index].signature in taken:
            clashing.append(student_id)
        taken.add(sheet[index].signature)
    used_up: set[str] = set()
    for student_id in clashing:
        if drawn[student_id][index].source_name not in used_up:
            drawn[student_id][index] = other = draw_one(plan, index, student_id, taken)
            if other.signature in taken:
                used_up.add(other.source_name)
            taken.add(other.signature)
