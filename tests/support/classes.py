"""Small classes to issue and mark through the command line."""

import csv
import shutil

from tests.support.commands import done
from tests.support.trusses import DATA

# The steel square's key, as the course gives it: across = (3 + 2√2)/10 mm, sag = 3/10 mm.
SQUARE_KEY = {
    "1:reaction:A:x": "-5",
    "1:reaction:A:y": "-5",
    "1:reaction:D:y": "15",
    "1:force:AB": "0",
    "1:force:BC": "0",
    "1:force:CD": "-15",
    "1:force:DA": "0",
    "1:force:AC": "7.071",
    "1:across": "0.5828",
    "1:sag": "0.3",
}
# Its four asks are worth 3 points each.
SQUARE = '[[problem]]\nuse = "square.toml"\npoints = 12\n'

HANGER = """
units = { length = "m", force = "kN", displacement = "mm" }
random = { w = [3, 4, 5, 6], h = [2, 3, 4], P = { from = 10, to = 60, step = 1 } }
joints = { A = [0, 0], B = ["w", 0], C = [0, "h"] }
supports = { A = "pin", C = "pin" }
defaults = { E = "200 GPa", A = "1000 mm^2" }
members = { AB = {}, BC = {} }
loads = { B = [0, "-P"] }
ask = [{ find = "forces" }, { find = "deflection", id = "sag", joint = "B", direction = "down" }]
"""
RANDOM = '[[problem]]\nuse = "hanger.toml"\npoints = 10\n'


class Course:
    """An assignment and its roster in `home`, and the folder that they are issued into."""

    def __init__(self, home, problems=SQUARE, ids=("ann", "ben", "cai"), top=""):
        home.mkdir(parents=True, exist_ok=True)
        self.home, self.out = home, home / "issued"
        self.assignment, self.roster = home / "assignment.toml", home / "roster.csv"
        shutil.copy(DATA / "steel-square.toml", home / "square.toml")
        shutil.copy(DATA / "lateness/bracket.toml", home)
        (home / "hanger.toml").write_text(HANGER, encoding="utf-8")
        self.set(problems, top)
        self.enrol(ids)

    def set(self, problems=SQUARE, top=""):
        text = f'title = "Homework"\nseed = "quiet-heron"\n{top}\n{problems}'
        self.assignment.write_text(text, encoding="utf-8")

    def enrol(self, ids):
        self.table("roster.csv", [("id", "name"), *((id, f"Student {id}") for id in ids)])

    def table(self, name, rows):
        with (self.home / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        return self.home / name

    def answers(self, name="answers.csv", **by_student):
        rows = [(id, *item) for id, given in by_student.items() for item in given.items()]
        return self.table(name, [("student", "field", "answer"), *rows])

    def timed(self, name, *sent):
        """Each of `sent` is a student, a time and their answers."""
        rows = [(id, when, *item) for id, when, given in sent for item in given.items()]
        return self.table(name, [("student", "timestamp", "field", "answer"), *rows])

    @property
    def generating(self):
        return "generate", self.assignment, "--roster", self.roster, "--out", self.out

    def issued(self):
        done(*self.generating, "--no-pdf")
        return self

    def key(self):
        return by_id(done("key", self.out, "--json").json)

    def grade(self, *more):
        return by_id(done("grade", self.out, *more, "--json", "--no-pdf").json)

    def override(self, student, *more):
        return done("override", self.out, "--student", student, *more)

    def grades(self):
        with (self.out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
            return {row["id"]: row for row in csv.DictReader(file)}


def by_id(printed):
    return {student["id"]: student for student in printed["students"]}


def key_values(student):
    return {id: a["value"] for p in student["problems"] for id, a in p["answers"].items()}


def contents(folder):
    """Every file's bytes, but for the record, whose pages depend on the order of writing."""
    files = (path for path in folder.rglob("*") if path.is_file())
    return {
        path.relative_to(folder).as_posix(): path.suffix != ".sqlite" and path.read_bytes()
        for path in files
    }


# The bracket, by the joint at C: AC = −31·4/3, BC = 31·5/3; sag = ΣNnL/AE = 31·21/200 mm.
# Its two forces are worth 2.5 points each, and its sag 5.
BRACKET = '[[problem]]\nuse = "bracket.toml"\npoints = 10\n'
RIGHT = {"1:force:AC": "-41.3", "1:force:BC": "51.7", "1:sag": "3.26"}
NO_SAG = RIGHT | {"1:sag": "77"}
DUE = "due = 2027-03-02 17:00:00\n"


def rules(*more):
    return "\n".join(["[marking]", 'late_penalty = "10% per day"', *more])


def scores(students):
    return {id: student["score"] for id, student in students.items()}
