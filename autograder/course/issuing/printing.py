"""Each student's handout and solution as files. Only what changed is made again."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal, TypeVar, get_args

from autograder.base.errors import at
from autograder.base.files import write_whole
from autograder.course.issued import Issued, StoredSheet, id_order
from autograder.course.issuing.answer_sheet import write_answer_sheet
from autograder.course.issuing.saved_over import set_aside, stamp_name
from autograder.course.pool import Pool
from autograder.course.record.store import packed
from autograder.course.stamps import digest, program
from autograder.documents.model import Document

Job = TypeVar("Job")
SheetKind = Literal["handouts", "solutions"]
Page = tuple[bytes, tuple[str, ...]]

# Merging holds a whole file in memory, and no printer wants more at once.
STUDENTS_PER_VOLUME = 250
_BETWEEN_SAVES = 25


@dataclass(frozen=True)
class Batch:
    """`made` counts the files written just now; the others of `files` were up to date."""

    files: tuple[Path, ...]
    made: int
    warnings: tuple[str, ...] = ()


def print_class(
    issued: Issued,
    pool: Pool,
    kind: SheetKind,
    ids: Sequence[str],
    pdf: bool = True,
    merged: bool = False,
    html: bool = False,
) -> dict[str, Batch]:
    """By form: "pdf", "merged" and "html". A form that was asked for once is kept up to date."""
    stamps, batches = sheet_stamps(issued, ids), {}
    class_file, web_folder = issued.folder / f"all-{kind}.pdf", issued.folder / f"{kind}-html"
    if pdf:
        paths, make = {id: issued.path(kind, id) for id in ids}, partial(_sheet_pdf, kind)
        moved = set_aside(issued, paths.values()) if kind == "handouts" else ()
        printed = print_batch(issued, pool, paths, stamps, issued.stored, make, kind)
        batches["pdf"] = replace(printed, warnings=(*moved, *printed.warnings))
    if pdf and set(ids) == set(issued.entrants) and (merged or class_file.exists()):
        parts = volumes(class_file, in_print_order(issued, ids))
        batches["merged"] = _merge(issued, pool, kind, parts, stamps)
    if html or web_folder.exists():
        paths = {id: web_folder / f"{issued.file_name(id)}.html" for id in ids}
        make = partial(_sheet_html, kind)
        batches["html"] = print_batch(issued, pool, paths, stamps, issued.stored, make, "web pages")
    return batches


def ask_for_reprint(issued: Issued, ids: Iterable[str]) -> None:
    """Kept in the record, so that an interrupted command leaves no handout out of date."""
    issued.record.set("to reprint", sorted({*issued.record.setting("to reprint", []), *ids}))


def reprint_changed(issued: Issued, pool: Pool) -> list[str]:
    """Bring up to date those students' files that have been printed before. Gives warnings."""
    record, warnings = issued.record, list[str]()
    if not (asked := record.setting("to reprint", [])):
        return []
    changed = [id for id in issued.entrants if id in asked]
    for kind in get_args(SheetKind):
        if any(issued.folder.glob(f"all-{kind}*.pdf")):
            batches = print_class(issued, pool, kind, list(issued.entrants), merged=True)
        else:
            printed = any(issued.path(kind, id).exists() for id in changed)
            batches = print_class(issued, pool, kind, changed, pdf=printed)
        warnings += [warning for batch in batches.values() for warning in batch.warnings]
    write_answer_sheet(issued)
    with record.transaction():
        record.set("to reprint", [id for id in record.setting("to reprint", []) if id not in asked])
    return warnings


def set_print_order(issued: Issued, by_section: bool | None) -> list[str]:
    """It lasts for later runs, so None leaves it as it was. Gives warnings."""
    if by_section is not None:
        with issued.record.transaction():
            issued.record.set("by section", by_section)
    if by_section and not any(entrant.student.section for entrant in issued.everyone.values()):
        return ['nobody has a section to sort by. Give the roster a "section" column.']
    return []


def in_print_order(issued: Issued, ids: Sequence[str]) -> Sequence[str]:
    """As on the roster; or section by section, with those who have none last."""
    if not issued.by_section:
        return ids
    sections = {id: issued.everyone[id].student.section for id in ids}
    return sorted(ids, key=lambda id: (not sections[id], id_order(sections[id].casefold())))


def volumes(path: Path, ids: Sequence[str]) -> dict[Path, Sequence[str]]:
    """Who goes in which file: all.pdf, then all-2.pdf and so on."""
    parts = [ids[n : n + STUDENTS_PER_VOLUME] for n in range(0, len(ids), STUDENTS_PER_VOLUME)]
    return {
        path.with_stem(f"{path.stem}-{number}") if number > 1 else path: part
        for number, part in enumerate(parts, 1)
    }


def _merge(
    issued: Issued,
    pool: Pool,
    kind: SheetKind,
    parts: Mapping[Path, Sequence[str]],
    own: Mapping[str, str],
) -> Batch:
    paths = {path.name: path for path in parts}
    stamps = {path.name: digest([own[id] for id in ids]) for path, ids in parts.items()}

    def contents(name: str) -> list[tuple[str, Path]]:
        students = (issued.entrants[id].student for id in parts[paths[name]])
        return [
            (f"{s.name} ({s.id})" if s.name else s.id, issued.path(kind, s.id)) for s in students
        ]

    return print_batch(issued, pool, paths, stamps, contents, _merged_pdf, "the class file")


def sheet_stamps(issued: Issued, ids: Iterable[str]) -> dict[str, str]:
    shared, stamps = digest(program(), issued.settings.stored(), issued.by_section), {}
    for id in ids:
        e, due = issued.everyone[id], issued.due_for(id)
        heading = (e.code, e.student.name, e.student.section, due.written, due.put_off)
        stamps[id] = digest(shared, e.checksum, heading)
    return stamps


def print_batch(
    issued: Issued,
    pool: Pool,
    paths: Mapping[str, Path],
    stamps: Mapping[str, str],
    job: Callable[[str], Job],
    make: Callable[[Job], Page],
    what: str,
) -> Batch:
    record, stale = issued.record, out_of_date(issued, paths, stamps)
    # Forgotten first: after a kill, an old stamp must not vouch for a new file.
    record.keep((stamp_name(issued, paths[key]), "", packed([])) for key in stale)
    pages = pool.map(make, map(job, stale), len(stale), f"Printing {what}")
    done = []
    for (data, warnings), key in zip(pages, stale, strict=True):
        write_whole(paths[key], data)
        done.append(
            (stamp_name(issued, paths[key]), f"{stamps[key]} {len(data)}", packed(warnings))
        )
        if len(done) == _BETWEEN_SAVES:
            record.keep(done)
            done.clear()
    record.keep(done)
    return Batch(tuple(paths.values()), len(stale), tuple(_warnings(issued, paths.values())))


def out_of_date(issued: Issued, paths: Mapping[str, Path], stamps: Mapping[str, str]) -> list[str]:
    """The size is checked too, which finds a file that was cut short or saved over."""
    return [
        key
        for key, path in paths.items()
        if not path.is_file()
        or issued.record.stamp_of(stamp_name(issued, path))
        != f"{stamps[key]} {path.stat().st_size}"
    ]


def _warnings(issued: Issued, paths: Iterable[Path]) -> Iterator[str]:
    kept = (issued.record.derived(stamp_name(issued, path)) for path in paths)
    return iter(dict.fromkeys(warning for warnings in kept for warning in warnings))


def _sheet_pdf(kind: SheetKind, stored: StoredSheet) -> Page:
    from autograder.documents.pdf.write import pdf

    with at(f"student {stored.entrant.student.id}"):
        printed = pdf(_composed(kind, stored), stored.settings.paper)
    return printed.data, printed.warnings


def _sheet_html(kind: SheetKind, stored: StoredSheet) -> Page:
    from autograder.documents.html import html

    return html(_composed(kind, stored)).encode(), ()


def _composed(kind: SheetKind, stored: StoredSheet) -> Document:
    if kind == "handouts":
        from autograder.documents.compose.handout import handout

        return handout(stored.solved())
    from autograder.documents.compose.solution import solution

    return solution(stored.solved())


def _merged_pdf(parts: Sequence[tuple[str, Path]]) -> Page:
    from autograder.documents.pdf.merge import merged

    return merged((bookmark, path.read_bytes()) for bookmark, path in parts), ()
