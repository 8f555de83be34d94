"""A small class for the answer pages, with a key that is worked out here, by hand."""

import csv
import html
import math
import re
from urllib.parse import urlsplit

from autograder.course.course import Course
from autograder.course.issued import open_issued
from tests.support import classes
from tests.support.commands import done

DUE_LATER = 'due = 2099-03-02 17:00:00\ntimezone = "America/Chicago"\n'
DUE_BEFORE = 'due = 2020-03-02 17:00:00\ntimezone = "America/Chicago"\n'


def homework(home, online="", top=DUE_LATER, problems=classes.RANDOM + classes.SQUARE, **more):
    """Problem 1 is the hanger, which is random, and problem 2 the steel square."""
    made = classes.Course(home, problems, top=top + (online and f"[online]\n{online}\n"), **more)
    return made.issued()


def hanger_key(folder, student):
    """From joint B: BC carries the load, and AB its pull across. The sag is ΣN²L/(AEP)."""
    truss = Course(folder).key(student)["problems"][0]["truss"]
    w, h = float(truss["joints"]["B"][0]), float(truss["joints"]["C"][1])
    return hanger_answers(w, h, -float(truss["loads"]["B"][1]))


def hanger_answers(w, h, load):
    tie = math.hypot(w, h)
    ab, bc = -load * w / h, load * tie / h
    sag = 1000 * (ab**2 * w + bc**2 * tie) / (200e6 * 1e-3 * load)
    return {"1:force:AB": f"{ab:.5g}", "1:force:BC": f"{bc:.5g}", "1:sag": f"{sag:.5g}"}


SQUARE_KEY = {f"2{id[1:]}": value for id, value in classes.SQUARE_KEY.items()}


class Live:
    """A served homework, with a browser that runs no script."""

    def __init__(self, made, site=None):
        from autograder.web.student.site import student_site

        self.made, self.folder, self.course = made, made.out, Course(made.out)
        self.site = site or student_site(made.out)
        self.export()

    def export(self, *more):
        out = self.made.home / "links.csv"
        said = done(
            "export", self.folder, "links", "--url", "http://localhost", "--out", out, *more
        )
        with out.open(encoding="utf-8-sig", newline="") as file:
            self.links = {row["id"]: urlsplit(row["link"]).path for row in csv.DictReader(file)}
        self.instructor = re.search(r"/instructor/\w+", said.out)[0]

    def get(self, student, more="", **options):
        return self.site.test_client().get(self.links[student] + more, **options)

    def post(self, student, more, answers):
        form = {"sheet": self.course.key(student)["sheet"], **answers}
        path = self.links[student] + more
        return self.site.test_client().post(path, data=form, headers={"X-In-Place": "1"})

    def check(self, student, answers):
        """What the student then reads."""
        reply = self.post(student, f"/{next(iter(answers))[0]}", answers)
        assert reply.status_code == 200, reply.text
        return words_of(reply)

    def recorded(self, student):
        with open_issued(self.folder) as issued:
            return [dict(sent.answers) for sent in issued.record.received(student)]

    def score(self, student):
        return self.course.standings(student)[0].score


def words_of(reply):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", reply.text)).split())
