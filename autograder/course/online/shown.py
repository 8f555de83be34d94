"""What a student is told of their answers. All that could give the key away is stopped here."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from autograder.course.online.rules import Feedback
from autograder.documents.compose.feedback import hint_blocks
from autograder.documents.model import Block
from autograder.grading.answer import Doubtful
from autograder.grading.marks import FieldMark
from autograder.grading.preview import preview
from autograder.grading.task import Task
from autograder.wording import Phrase, Wording, phrase


class ShownBox(NamedTuple):
    """`verdict` is a mark's, or "unreadable", or empty. `reading` is in words."""

    typed: str = ""
    verdict: str = ""
    reading: str = ""


@dataclass(frozen=True)
class Shown:
    """One problem's boxes and what is said under them. `closed` says why it cannot be checked.

    `notice` answers the last press of Check, and `taken` says that the answers were accepted.
    """

    boxes: Mapping[str, ShownBox]
    score: Phrase | None = None
    full_marks: bool = False
    remarks: tuple[Phrase, ...] = ()
    hints: tuple[Block, ...] = ()
    attempts: Phrase | None = None
    closed: str = ""
    notice: Phrase | None = None
    taken: bool = False

    @property
    def unreadable(self) -> int:
        return sum(box.verdict == "unreadable" for box in self.boxes.values())


def as_read(task: Task, typed: Mapping[str, str], wording: Wording) -> Shown:
    """With no verdicts. `typed` may hold other problems' answers, which show the decimal mark."""
    boxes = {}
    for id, read in preview(task, typed).items():
        if isinstance(read, Doubtful):
            boxes[id] = ShownBox(typed[id], "unreadable", wording.text(read.reason))
        else:
            boxes[id] = ShownBox(typed.get(id, ""), "", read and _read_as(read, wording))
    return Shown(boxes)


def as_marked(
    task: Task, marks: Mapping[str, FieldMark], feedback: Feedback, wording: Wording
) -> Shown:
    boxes = {id: _marked_box(mark, wording) for id, mark in marks.items()}
    if feedback != "hints":
        return Shown(boxes)
    return Shown(boxes, hints=tuple(hint_blocks(task, marks, wording)))


def refusal(read: Shown) -> Phrase | None:
    """Why these answers are not worth an attempt."""
    if read.unreadable:
        return phrase("online.unreadable", count=read.unreadable)
    return None if any(box.reading for box in read.boxes.values()) else phrase("online.all-blank")


def _read_as(reading: str, wording: Wording) -> str:
    return wording.text(phrase("online.read-as", reading=reading))


def _marked_box(mark: FieldMark, wording: Wording) -> ShownBox:
    """The reading is left out where it only repeats the box."""
    repeats = mark.read.replace("−", "-").split()[:1] == [mark.typed] or not mark.read
    box = ShownBox(mark.typed, mark.verdict, "" if repeats else _read_as(mark.read, wording))
    # To call a sheet with every sign reversed "carried" would say what its hint may not.
    return box._replace(verdict="wrong") if mark.guarded and mark.verdict == "carried" else box
