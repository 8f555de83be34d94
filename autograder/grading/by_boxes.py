"""Marks for wrong answers taken one by one: each is a slip, or follows from one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from autograder.asks.ask import Field
from autograder.grading.diagnosis.diagnose import Diagnosis
from autograder.grading.diagnosis.imbalance import first_imbalance, in_words
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.given import Given
from autograder.grading.follow_through.trace import Trace
from autograder.grading.marks import FieldMark, Imbalance
from autograder.grading.task import Task
from autograder.wording import Phrase, phrase

_CLOSE = 0.05


def marks_by_boxes(
    task: Task, attempt: Attempt, found: Trace, marks: Mapping[str, FieldMark]
) -> dict[str, FieldMark]:
    """New marks for the wrong answers, given all the marks against the key."""
    new = {}
    start = _where_to_start(attempt) if found.unloaded else None
    for id, diagnosis in found.slips.items():
        if id in found.unloaded and not diagnosis.fits:
            new[id] = _explained(marks[id], "marks.unloaded", task, start)
        elif diagnosis.fits:
            new[id] = _slip(task, marks[id], diagnosis)
        else:
            mark = _unnamed(task, marks[id], attempt, attempt.given[id], diagnosis, found)
            new[id] = mark if found.redundant_unexplained else _or_elsewhere(mark, diagnosis)
    for id, options in found.followers.items():
        new[id] = _follower(task, marks[id], options, new)
    return _at_most_half(task, marks, new) if found.redundant_unexplained else new


def _where_to_start(attempt: Attempt) -> Imbalance | None:
    found = (first_imbalance(system, system.bodies.in_order) for system in attempt.systems)
    return next((imbalance for imbalance in found if imbalance and not imbalance.assumed), None)


def _explained(mark: FieldMark, key: str, task: Task, imbalance: Imbalance | None) -> FieldMark:
    """With this sentence, unless the mark says more than "not right" already."""
    if mark.message.key != "marks.wrong":
        return mark
    truss = task.solved.truss
    place, amount = in_words(imbalance, truss.axes, truss.units) if imbalance else ("", "")
    assumed = bool(imbalance and imbalance.assumed)
    said = phrase(key, place=place, amount=amount, assumed=assumed)
    guarded = phrase(key, place=place, amount="", assumed=assumed) if amount else None
    return replace(mark, message=said, guarded=guarded, imbalance=imbalance)


def _unnamed(
    task: Task, mark: FieldMark, attempt: Attempt, given: Given, diagnosis: Diagnosis, found: Trace
) -> FieldMark:
    """The most that can be said of a slip that no named mistake fits."""
    if mark.message.key != "marks.wrong":
        return mark
    halved = phrase("marks.halved") if diagnosis.halved else None
    if diagnosis.reaction:
        virtual = given.field.virtual
        said = phrase(
            "marks.reaction", reactions=diagnosis.reaction, halved=halved, virtual=virtual
        )
        return replace(mark, message=said, imbalance=diagnosis.imbalance)
    imbalance = diagnosis.imbalance
    if halved:
        return replace(mark, message=halved, imbalance=imbalance)
    if found.redundant_unexplained and (not imbalance or imbalance.assumed) and not diagnosis.where:
        return replace(mark, message=phrase("marks.incompatible"))
    if imbalance and not diagnosis.joint_instead:
        return _explained(mark, "marks.unbalanced", task, imbalance)
    if diagnosis.where:
        said = phrase("marks.unbalanced", place=diagnosis.where, amount="", assumed=False)
        return replace(mark, message=said)
    if not given.field.value.symbols and abs(given.value - given.key) < _CLOSE * abs(given.key):
        return replace(mark, message=phrase("marks.close"), guarded=mark.message)
    if _comes_after_right_forces(attempt, given):
        return replace(mark, message=phrase("marks.after-forces"))
    if (system := attempt.system_of(given.field)) and system.hidden:
        return replace(mark, message=phrase("marks.unasked"))
    return mark


def _comes_after_right_forces(attempt: Attempt, given: Given) -> bool:
    """Whether this result is worked from forces that are all on the sheet, and all right."""
    field, real = given.field, attempt.real
    if field.force or field.step or field.ask.before_forces or attempt.systems:
        return False
    working = attempt.true_sum(field)
    used = [f for f, x in real.true.items() if x and f.kind == "member" and working.uses(f, False)]
    return bool(used) and all(f in real.given and real.given[f].id != given.id for f in used)


def _or_elsewhere(mark: FieldMark, diagnosis: Diagnosis) -> FieldMark:
    if not diagnosis.elsewhere or mark.message.key == "marks.near":
        return mark
    reaction = bool(diagnosis.reaction)
    return mark.with_words("marks.or-elsewhere", joints=diagnosis.elsewhere, reaction=reaction)


def _at_most_half(
    task: Task, marks: Mapping[str, FieldMark], new: Mapping[str, FieldMark]
) -> dict[str, FieldMark]:
    """Statics from any redundant at all is only half the method. What is right keeps its marks."""
    carried = {id: mark for id, mark in new.items() if mark.origins and mark.score}
    theirs = sum((mark.score for mark in carried.values()), Fraction(0))
    rest = sum(mark.score for mark in {**marks, **new}.values()) - theirs
    room = max(min(task.points / 2 - rest, theirs / 2), Fraction(0))
    return dict(new) | {
        id: replace(
            mark,
            verdict="carried" if room else "wrong",
            score=mark.score * room / theirs,
            message=phrase("marks.at-most-half", origins=_names(task, mark.origins)),
        )
        for id, mark in carried.items()
    }


def _slip(task: Task, mark: FieldMark, diagnosis: Diagnosis) -> FieldMark:
    fits = diagnosis.fits
    # Where several fit, the student has earned at least what the least of them earns.
    credit = min(task.rules.credit_for(mistake) for mistake in fits)
    titles = [phrase(f"marks.{id}-title") for id in fits]
    several = phrase("marks.several", mistakes=titles, place=diagnosis.where or "")
    return replace(
        mark,
        score=max(mark.score, mark.out_of * credit),
        mistake=diagnosis.mistake,
        fits=tuple(fits),
        message=fits[diagnosis.mistake] if diagnosis.mistake else several,
        guarded=_guarded(diagnosis),
        imbalance=diagnosis.imbalance,
    )


def _guarded(diagnosis: Diagnosis) -> Phrase | None:
    if diagnosis.revealing:
        return phrase("marks.guarded")
    # The value at another joint, or along another axis, may be the key to another box.
    misplaced = diagnosis.fits.keys() & {"wrong-joint", "wrong-axis"}
    return phrase("marks.guarded-place") if misplaced else None


def _follower(
    task: Task, mark: FieldMark, options: Sequence[frozenset[str]], earlier: Mapping[str, FieldMark]
) -> FieldMark:
    """Carried, if one of its sources has lost marks or carries on from one that has."""

    def paid(sources: frozenset[str]) -> list[str]:
        slips = {slip for id in sources for slip in (id, *earlier[id].origins)}
        return [id for id in task.fields if id in slips and _lost_marks(earlier[id])]

    sources = next(filter(paid, options), options[0])
    if not paid(sources):
        # The slip has cost nothing yet, so it costs here what it would have cost there.
        credit = min(_credit(task, earlier[id]) for id in sources)
        said = phrase("marks.first-to-count", sources=_names(task, sources))
        return replace(mark, score=max(mark.score, mark.out_of * credit), message=said)
    origins = tuple(id for id in paid(sources) if not earlier[id].origins)
    credit = task.rules.carried_credit
    return replace(
        mark,
        verdict="carried" if credit else "wrong",
        score=max(mark.score, mark.out_of * credit),
        message=phrase("marks.carried", origins=_names(task, origins), credit=float(credit)),
        origins=origins,
    )


def _lost_marks(mark: FieldMark) -> bool:
    return mark.score < mark.out_of


def _credit(task: Task, mark: FieldMark) -> Fraction:
    if mark.out_of:
        return mark.score / mark.out_of
    return min(map(task.rules.credit_for, mark.fits), default=Fraction(0))


def _names(task: Task, ids: frozenset[str] | Sequence[str]) -> list[Phrase]:
    return [name_of(field) for id, field in task.fields.items() if id in ids]


def name_of(field: Field) -> Phrase:
    names = {"member": field.member, "joint": field.joint, "axis": field.axis}
    return phrase("marks.field", kind=field.kind, id=field.ask.id, label=field.label, **names)
