"""The demo's simulated students, who fill in their real handouts, each in their own way."""

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from autograder.asks.ask import Field
from autograder.course.issued import Issued
from autograder.documents.sheet import Sheet
from autograder.grading.task import Task
from autograder.problems.variants.targets import final_fields
from autograder.quantities.display import digits
from autograder.quantities.number import Number

Answers = dict[str, str]


@dataclass(frozen=True)
class Habit:
    """`answers` is given the student's own sheet and a classmate's."""

    story: str
    answers: Callable[[Sheet, Sheet], Answers] | None
    late: bool = False
    flattened: bool = False


def uploads(issued: Issued) -> Iterator[tuple[str, bytes]]:
    """Each student's PDF, under the name that it has in Canvas's zip."""
    classmate = next(issued.sheets())
    for student, habit in zip(issued.roster.students, HABITS, strict=False):
        if habit.answers is not None:
            answers = habit.answers(issued.sheet(student.id), classmate)
            data = _filled(
                issued.path("handouts", student.id).read_bytes(), answers, habit.flattened
            )
            login, user = student.identifiers["username"], student.identifiers["canvas"]
            yield f"{login}{'_LATE' if habit.late else ''}_{user}_5{user}_homework4.pdf", data


def _filled(handout: bytes, answers: Answers, flattened: bool) -> bytes:
    from pypdf import PdfWriter

    writer, file = PdfWriter(clone_from=io.BytesIO(handout)), io.BytesIO()
    for page in writer.pages:
        if page.annotations:
            writer.update_page_form_field_values(page, answers, flatten=flattened)
    if flattened:
        writer.remove_annotations("/Widget")
        del writer.root_object["/AcroForm"]
    writer.write(file)
    return file.getvalue()


def _typed(value: Number) -> str:
    return digits(float(value))


def _careful(sheet: Sheet, _: Sheet) -> Answers:
    return {id: _typed(field.value) for task in sheet.tasks for id, field in task.fields.items()}


def _with_units(sheet: Sheet, classmate: Sheet) -> Answers:
    answers = _careful(sheet, classmate)
    for task in sheet.tasks:
        for field in filter(lambda field: field.value, _forces(task)):
            sense = "T" if field.value > 0 else "C"
            answers[task.id_of(field)] = f"{_typed(abs(field.value))} {field.unit} ({sense})"
    return answers


def _one_slip(sheet: Sheet, classmate: Sheet) -> Answers:
    """Miscopies the force that matters most, and works the deflection from it."""
    task = sheet.tasks[-1]
    truss, sag = task.solved.truss, _deflection(task)
    n = _unit_load_forces(task, sag)
    effect = {f.member: n[f.member] * truss.stretch(f.member, f.value) for f in _forces(task)}
    force = max(_forces(task), key=lambda field: abs(effect[field.member]))
    moved = sag.value + truss.units.as_displacement(effect[force.member]) * 3 / 10
    slips = {task.id_of(force): _typed(force.value * 13 / 10), task.id_of(sag): _typed(moved)}
    return _careful(sheet, classmate) | slips


def _forgets_heat(sheet: Sheet, classmate: Sheet) -> Answers:
    task = sheet.tasks[-1]
    truss, sag = task.solved.truss, _deflection(task)
    moved = sag.value
    for member, n in _unit_load_forces(task, sag).items():
        moved -= truss.units.as_displacement(n * truss.thermal_extension(member))
    return _careful(sheet, classmate) | {task.id_of(sag): _typed(moved)}


def _contradicts(sheet: Sheet, classmate: Sheet) -> Answers:
    task = sheet.tasks[0]
    force = min(_forces(task), key=lambda field: field.value)
    return _careful(sheet, classmate) | {task.id_of(force): f"{_typed(force.value)} kN (T)"}


def _copies(sheet: Sheet, classmate: Sheet) -> Answers:
    return _careful(classmate, sheet)


def _forces(task: Task) -> Sequence[Field]:
    return [field for field in task.fields.values() if field.real_force and field.member]


def _deflection(task: Task) -> Field:
    return final_fields(task.solved)[0]


def _unit_load_forces(task: Task, field: Field) -> Mapping[str, Number]:
    [movement] = field.ask.wanted(task.solved.truss).movements
    return task.solved.release.carry(movement.probe.loads).forces


# In the roster's order.
HABITS = (
    Habit("gets everything right", _careful),
    Habit("slips on one force and carries it forward, so loses marks once", _one_slip),
    Habit("forgets the temperature change, and is told so", _forgets_heat),
    Habit('writes forces as "12 kN (C)", which is understood', _with_units),
    Habit("gives a minus sign and (T) together, which waits for you", _contradicts),
    Habit("copies a classmate's answers, and is flagged", _copies),
    Habit("is right but late", _careful, late=True),
    Habit("sends a flattened PDF, which is read from the page", _careful, flattened=True),
    Habit("hands nothing in", None),
)
