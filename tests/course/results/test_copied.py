"""A classmate's answers must not pass for a misreading of one's own sheet."""

from tests.support.classes import HANGER, RANDOM, Course, key_values


def test_a_classmates_sheet_is_flagged_and_earns_nothing_as_a_misread_load(tmp_path):
    course = Course(tmp_path, RANDOM)
    only_the_load = HANGER.replace("w = [3, 4, 5, 6], h = [2, 3, 4]", "w = 5, h = 3")
    (tmp_path / "hanger.toml").write_text(only_the_load, encoding="utf-8")
    keys = {id: key_values(own) for id, own in course.issued().key().items()}
    # AB = −5P/3. Cai reads a load that is two more than their own, which nobody has.
    loads = {id: round(-0.6 * own["1:force:AB"]) for id, own in keys.items()}
    assert loads["cai"] + 2 not in loads.values()
    misread = {id: value * (1 + 2 / loads["cai"]) for id, value in keys["cai"].items()}
    nearest = min(("ben", "cai"), key=lambda id: abs(loads[id] - loads["ann"]))
    answers = course.answers(ann=keys[nearest], cai=misread)
    for marked in (course.grade(answers), course.grade()):
        assert [flag["other"] for flag in marked["ann"]["flags"]] == [nearest]
        assert (marked["ann"]["status"], marked["ann"]["score"]) == ("graded", 0)
        assert marked["cai"]["score"] >= 7.5 and not marked["cai"]["flags"]
    mended = course.grade(course.answers("again.csv", ann=keys["ann"]))["ann"]
    assert (mended["score"], mended["flags"]) == (10, [])
