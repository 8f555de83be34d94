"""A class of three, each with their own load on a braced square, and their handouts filled in."""

from autograder.course.issued import open_issued
from tests.support.commands import done
from tests.support.files import saved, typed_into

TRUSS = """
units = { length = "m", force = "kN" }
random = { P = { from = 11, to = 59, step = 2 } }
joints = { A = [0, 0], B = [0, 3], C = [4, 3], D = [4, 0] }
supports = { A = "pin", D = "roller" }
members = { AB = {}, BC = {}, CD = {}, DA = {}, AC = {} }
loads = { C = ["P", 0] }
ask = [{ find = "forces", members = ["AC", "CD"] }]
"""
ASSIGNMENT = """
title = "Truss 1"
seed = "the-secret-seed"
marking = { late_penalty = "50%" }
problem = [{ use = "square.toml", points = 10 }]
"""


def issue(folder, roster, *options):
    saved(folder, "square.toml", TRUSS)
    files = saved(folder, "assignment.toml", ASSIGNMENT), saved(folder, "roster.csv", roster)
    done("generate", files[0], "--roster", files[1], "--out", folder / "issued", *options)
    return folder / "issued"


def right_answers(issued, student_id):
    """By joint C of a 3-4-5 triangle: AC = 5P/4 in tension, and CD = 3P/4 in compression."""
    (student,) = done("key", issued, "--student", student_id, "--json").json["students"]
    load = float(student["problems"][0]["truss"]["loads"]["C"][0])
    return {"1:force:AC": f"{1.25 * load} kN (T)", "1:force:CD": f"−{0.75 * load}"}


def handout(issued, student_id, changes=(), flatten=False):
    with open_issued(issued) as opened:
        blank = opened.path("handouts", student_id).read_bytes()
    return typed_into(blank, right_answers(issued, student_id) | dict(changes), flatten)
