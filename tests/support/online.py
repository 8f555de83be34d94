"""A small class for the answer pages, with a key that is worked out here, by hand."""

import math

from autograder.course.course import Course
from tests.support import classes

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
