"""Practice: endless, solved on request, and nobody's graded problem."""

import re

from autograder.course.issued import open_issued
from autograder.course.online.practice import practice_task
from tests.support import classes
from tests.support.online import Live, hanger_answers, homework, words_of


def data_of(task):
    truss = task.solved.truss
    parts = (truss.joints["B"][0], truss.joints["C"][1], -truss.loads["B"][1])
    return tuple(map(float, parts))


def variants(folder, turns):
    """The class's graded hangers, and ann's practice ones."""
    with open_issued(folder) as issued:
        graded = {id: issued.sheet(id).tasks[0] for id in issued.entrants}
        drawn = [practice_task(issued, "ann", graded["ann"], turn) for turn in range(1, turns + 1)]
    return set(map(data_of, graded.values())), [task and data_of(task) for task in drawn]


def narrowed(home, random, ids=("ann", "ben", "cai")):
    made = classes.Course(home, classes.RANDOM, ids)
    hanger = re.sub(
        "(?m)^random = .*", f"random = {{ w = [4], h = [3], {random} }}", classes.HANGER
    )
    (home / "hanger.toml").write_text(hanger, encoding="utf-8")
    return made


def test_practice_is_marked_and_solved_but_not_recorded(tmp_path):
    site = Live(homework(tmp_path, 'attempts = 1\nsolutions = "never"'))
    graded, drawn = variants(site.folder, 12)
    assert len(set(drawn)) > 9 and not graded & set(drawn)
    answers = hanger_answers(*drawn[4])
    assert "Not right" in words_of(site.post("ann", "/1/practice/5", answers | {"1:sag": "99"}))
    assert "10 out of 10" in words_of(site.post("ann", "/1/practice/5", answers))
    assert "Solution to Problem 1" in words_of(site.get("ann", "/1/practice/5/solution"))
    assert site.recorded("ann") == [] and "1 of 1 attempt left" in words_of(site.get("ann"))


def test_a_graded_variant_is_never_given_even_when_few_others_are_left(tmp_path):
    made = narrowed(tmp_path, "P = [12, 24, 36, 48]").issued()
    graded, drawn = variants(made.out, 6)
    assert len(graded) == 3 and set(drawn) == {(4, 3, load) for load in (12, 24, 36, 48)} - graded
    made.enrol(["ann", "ben", "cai", "dee"])
    assert variants(made.issued().out, 2)[1] == [None, None]


def test_a_variant_with_the_students_own_answers_is_not_given(tmp_path):
    made = narrowed(tmp_path, "P = [12], S = [500, 800, 1000, 1500]", ["ann"])
    hanger = tmp_path / "hanger.toml"
    hanger.write_text(hanger.read_text().replace("1000 mm^2", "S mm^2"), encoding="utf-8")
    assert variants(made.issued().out, 2)[1] == [None, None]


def test_there_is_none_of_a_fixed_problem_or_when_it_is_off(tmp_path):
    on, off = Live(homework(tmp_path / "on")), Live(homework(tmp_path / "off", "practice = false"))
    assert on.get("ann").text.count("/practice/") == 1 and "/practice/" not in off.get("ann").text
    for site, number in ((on, 2), (off, 1)):
        for ending in ("", "/solution"):
            assert site.get("ann", f"/{number}/practice/1{ending}").status_code == 404
