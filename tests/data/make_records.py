"""Makes the kept records, which every later release must open and mark the same.

    python -m tests.data.make_records 1 PATH   # PATH is the `autograder` command of 6348f9b.
    python -m tests.data.make_records 1-marked PATH
    python -m tests.data.make_records 2

Once a format is released, its record is never made again.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir
from functools import partial
from pathlib import Path
from zipfile import ZIP_LZMA, ZipFile

from tests.support.classes import RANDOM, SQUARE, SQUARE_KEY, Course, by_id, key_values
from tests.support.commands import done
from tests.support.files import typed_into
from tests.support.simulated.classroom import hand_in, seat_at
from tests.support.simulated.habits import invents_redundant
from tests.support.trusses import solved

DATA = Path(__file__).resolve().parent
BANK_RULES = 'due = 2027-03-02 17:00:00\nmarking = { late_penalty = "10% per day" }'


def output_of(command, *arguments):
    return subprocess.run([command, *map(str, arguments)], check=True, capture_output=True).stdout


def whole_bank(home, command):
    """Format 1, with every entry of the bank, and a filled-in handout that is not yet graded."""
    run = partial(output_of, command)
    names = [entry["name"] for entry in json.loads(run("bank", "--json"))]
    problems = "".join(f'[[problem]]\nuse = "{name}"\n' for name in names)
    course = Course(home, problems, ("ann", "ben"), BANK_RULES)
    generate = ("generate", "assignment.toml", "--roster", "roster.csv", "--out", "issued")
    run(*generate, "--no-pdf")
    course.enrol(("ann", "ben", "cai"))
    run(*generate)
    right = {
        id: typed(own) for id, own in by_id(json.loads(run("key", "issued", "--json"))).items()
    }
    first, second, *_ = right["ann"]
    sent = [
        ("ann", "2027-03-02 16:00", right["ann"] | {first: "see my working", second: "?"}),
        ("ben", "2027-03-04 09:00", right["ben"]),
    ]
    rows = [(id, when, *answer) for id, when, answers in sent for answer in answers.items()]
    course.table("answers.csv", [("student", "timestamp", "field", "answer"), *rows])
    run("grade", "issued", "answers.csv", "--no-pdf")
    override = ("override", "issued", "--reason", "asked in class", "--student")
    run(*override, "ann", "--field", first, "--read", right["ann"][first])
    run(*override, "ann", "--field", second, "--score", "100%")
    run(*override, "ben", "--days-late", 1)
    with ZipFile(DATA / "record-v1-bank.zip", "w", ZIP_LZMA) as kept:
        for name in ("assignment.toml", "answers.csv", "issued/record.sqlite"):
            kept.write(home / name, name)
        handout = (course.out / "handouts/cai.pdf").read_bytes()
        kept.writestr("cai.pdf", typed_into(handout, right["cai"]))


def typed(student):
    answers = {id: a for problem in student["problems"] for id, a in problem["answers"].items()}
    return {
        id: a["exact"] if a["value"] is None else f"{a['value']:.5g}" for id, a in answers.items()
    }


def marked_class(home, command):
    """Format 1, with feedback printed. tests/course/changes/test_upgraded_scores.py tells of it."""
    entries = ("k-bridge", "braced-panel", "wall-bracket")
    problems = "".join(f'[[problem]]\nuse = "{name}"\npoints = 10\n' for name in entries)
    course, run = Course(home, problems, ("ann", "gus", "guy", "sid")), partial(output_of, command)
    run("generate", "assignment.toml", "--roster", "roster.csv", "--out", "issued", "--no-pdf")
    keys = by_id(json.loads(run("key", "issued", "--json")))
    answers = {id: typed(own) for id, own in keys.items()}
    for id in ("gus", "guy"):
        panel = seat_at(solved(keys[id]["problems"][1]["truss"]))
        _, invented = hand_in(panel, invents_redundant, id)
        answers[id] |= {f"2{field[1:]}": text for field, text in invented.items()}
    members = [field for field in answers["sid"] if field.startswith("1:force:")]
    answers["sid"] |= {field: str(-float(answers["sid"][field])) for field in members}
    run("grade", "issued", course.answers(**answers))
    with ZipFile(DATA / "record-v1-marked.zip", "w", ZIP_LZMA) as kept:
        for name in ("assignment.toml", "answers.csv", "issued/record.sqlite", "issued/grades.csv"):
            kept.write(home / name, name)


def changed_class(home):
    """Format 2, with one of each change. tests/course/record/test_record.py has its scores."""
    top = """timezone = "America/Chicago"
        due = 2027-03-02 17:00:00
        due_by_section = { Thu = 2027-03-04 17:00:00 }
        groups = "team"
        marking = { late_penalty = "10% per day", grace = "10 min", counts = "best" }"""
    course = Course(home, f"{SQUARE}{RANDOM}bonus = true\n{SQUARE}", top=top)
    people = [("ann", "Tue", "A"), ("ben", "Tue", "A"), ("cai", "Thu", ""), ("dee", "Tue", "")]
    course.table("roster.csv", [("id", "section", "team"), *people, ("eli", "Tue", "")])
    key = course.issued().key()
    sent = [
        ("ann", "2027-03-02 17:05", key_values(key["ann"])),
        ("ben", "2027-03-02 17:06", {"1:sag": "77"}),
        ("cai", "2027-03-05 09:00", SQUARE_KEY),
        ("dee", "2027-03-08 09:00", key_values(key["dee"])),
        ("eli", "2027-03-01 09:00", SQUARE_KEY),
    ]
    course.grade(course.timed("answers.csv", *sent))
    course.override("dee", "--due", "2027-03-08 12:00", "--reason", "illness")
    course.override("dee", "--reissue", "--field", 2, "--reason", "a leak")
    course.override("eli", "--drop", "--reason", "left the course")
    done(
        "override",
        course.out,
        "--everyone",
        "--field",
        "1:across",
        "--score",
        3,
        "--reason",
        "typo",
    )
    course.set(f"{SQUARE}{RANDOM}bonus = true\n{SQUARE}void = true\n", top)
    course.grade("--rules", course.assignment)
    shutil.copyfile(course.out / "record.sqlite", DATA / "record-v2.sqlite")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        make = {"1": whole_bank, "1-marked": marked_class, "2": changed_class}[sys.argv[1]]
        make(Path(), *sys.argv[2:])
