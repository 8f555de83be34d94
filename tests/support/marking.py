"""Marking one problem in a test."""

from fractions import Fraction
from functools import cache

from autograder.grading.mark import mark_sheet
from autograder.grading.rules import read_rules
from autograder.grading.task import Task
from autograder.problems.to_tables import problem_to_tables
from autograder.wording import STANDARD
from tests.support.student import Student
from tests.support.trusses import course, course_tables, solved

_course = cache(course)


def task_of(problem, points=10, **rules):
    """`problem` is a solved problem, or the name of one of the course's."""
    problem = _course(problem) if isinstance(problem, str) else problem
    return Task(1, problem, Fraction(points), read_rules(rules))


def typed(value, figures=4):
    return value if isinstance(value, str) else f"{value:.{figures}g}"


def keys_of(task):
    """By short id: a float, or a formula's text where there are symbols."""
    fields = task.solved.fields.values()
    return {f.id: str(f.value) if f.value.symbols else float(f.value) for f in fields}


def marks_of(task, answers, figures=4, **more):
    """Answers and marks are by short id."""
    sheet = {f"1:{id}": typed(value, figures) for id, value in answers.items()}
    return {id[2:]: mark for id, mark in mark_sheet([task], sheet, **more).marks.items()}


def having(verdict, marks):
    return {id for id, mark in marks.items() if mark.verdict == verdict}


def said(mark, withhold=False):
    return STANDARD.text(mark.said(withhold))


def student_of(task):
    """The separate NumPy solve of this task's problem."""
    return Student(problem_to_tables(task.solved.problem), task.solved.release.redundants)


def with_asks(tables, *asks, **rules):
    """`tables` are a truss file's, or the name of one of the course's."""
    tables = course_tables(tables) if isinstance(tables, str) else tables
    return task_of(solved(tables | {"ask": list(asks)}), **rules)


def share(marks):
    return sum(m.score for m in marks.values()) / sum(m.out_of for m in marks.values())
