from autograder.course.issuing.enrolment import enrol, roster_from
from autograder.course.issuing.roster import Roster, Student


def roster(*people):
    return Roster(tuple(Student(id, name, {"id": id}) for id, name in people))


def test_a_late_student_takes_their_place_in_the_roster():
    found = enrol(
        roster(("a", "Ann"), ("c", "Cai")), roster(("a", "Ann"), ("b", "Ben"), ("c", "Cai"))
    )
    assert ([s.id for s in found.everyone], found.added, found.notes) == (list("abc"), ("b",), ())


def test_nobody_is_dropped_or_renamed_in_silence():
    found = enrol(roster(("a", "Ann"), ("b", "Ben")), roster(("b", "Benjamin")))
    assert [s.name for s in found.everyone] == ["Ann", "Benjamin"]
    assert [note.rpartition(": ")[2] for note in found.notes] == ["a.", "b."]


def test_an_id_that_lost_its_zeros_gets_no_second_sheet():
    found = enrol(roster(("00429", "Ann Lee")), roster(("429", "Ann Lee")))
    assert (found.added, found.everyone[0].identifiers) == ((), {"id": "00429", "also id": "429"})
    assert "429 (as 00429)" in found.notes[0]


def test_a_like_id_with_another_name_is_another_student():
    assert enrol(roster(("ab", "Ann")), roster(("AB", "Ben"))).added == ("AB",)
    assert enrol(roster(("1", "Ann Lee")), roster(("2", "Ann Lee"))).added == ("2",)


def test_another_export_of_the_same_class_adds_its_identifiers():
    first = Roster((Student("s1", "Ann", {"id": "s1", "email": "ann@example.com"}),))
    second = Roster((Student("77", "Ann Lee", {"canvas": "77", "email": "ann@example.com"}),))
    [ann] = enrol(first, second).everyone
    assert (ann.id, ann.identifiers["canvas"]) == ("s1", "77")


def test_a_larger_count_keeps_the_earlier_ids():
    assert enrol(roster_from(9), roster_from(1001)).added[::991] == ("S010", "S1001")


def test_a_new_student_who_resembles_one_who_left_is_pointed_out():
    first = Roster((Student("77", "Núñez, José", {"canvas": "77", "number": "0912"}),))
    assert "0912 (like 77)" in enrol(first, roster(("0912", "Pepe"))).notes[-1]
    assert "jn (like 77)" in enrol(first, roster(("jn", "José Núñez"))).notes[-1]


def test_another_classs_roster_is_pointed_out_but_a_late_student_alone_is_not():
    first = roster(("a", "Ann"), ("b", "Ben"))
    assert "nobody in common" in enrol(first, roster(("c", "Cai"), ("d", "Dee"))).notes[-1]
    assert "nobody in common" not in enrol(first, roster(("c", "Cai"))).notes[-1]
