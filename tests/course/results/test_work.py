from datetime import datetime

from autograder.course.due import Due
from autograder.course.record.rows import Decision, Received
from autograder.course.results.work import counted


def sent(answers=None, day=None, unreadable="", batch=None, late=False):
    when = datetime(2027, 3, day, 12) if day else None
    return lambda n: Received(
        n, batch or n, f"file{n}", when, late, unreadable, answers or {}, {}, ()
    )


def work(*submissions, decisions=()):
    received = [make(number) for number, make in enumerate(submissions, 1)]
    return counted("ab", received, decisions, Due("2027-03-10"))


def typed(work):
    return {field: answer.typed for field, answer in work.answers.items()}


def test_the_latest_answer_that_is_not_blank_counts():
    assert typed(work(sent({"a": "1", "b": "2"}), sent({"a": "3", "b": " "}))) == {
        "a": "3",
        "b": "2",
    }


def test_a_timestamp_outranks_the_order_of_arrival():
    assert typed(work(sent({"a": "new"}, 5), sent({"a": "old", "b": "2"}, 4))) == {
        "a": "new",
        "b": "2",
    }


def test_an_answer_without_a_time_does_not_let_an_older_one_back_in():
    assert typed(work(sent({"a": "1"}, 5), sent({"a": "2"}), sent({"a": "0"}, 4))) == {"a": "2"}


def test_only_the_answers_that_changed_after_the_deadline_are_late():
    both = work(sent({"a": "1", "b": "2"}, 9), sent({"a": "1", "b": "3"}, 12))
    assert both.days_late == {"a": 0, "b": 2}


def test_an_unreadable_file_waits_until_a_later_one_can_be_read():
    assert work(sent(unreadable="scan")).unread
    assert work(sent({"a": "1", "b": "2"}), sent(unreadable="scan")).unread
    assert work(sent(unreadable="scan"), sent({})).unread
    assert not work(sent(unreadable="scan"), sent({"a": "1"})).unread


def test_an_unreadable_file_beside_a_readable_one_matters_only_if_answers_are_lacking():
    scan = sent(unreadable="scan", batch=1)
    assert work(scan, sent({"a": "1"}, batch=1)).unread
    assert not work(scan, sent({"a": "1", "b": "2"}, batch=1)).unread


def test_overriding_every_field_makes_up_for_an_unreadable_file():
    a, b = Decision("a", "reading", "1", seen=1), Decision("b", "score", "0", seen=1)
    assert work(sent(unreadable="scan"), decisions=[a]).unread
    assert not work(sent(unreadable="scan"), decisions=[a, b]).unread


def test_a_new_reading_drops_the_score_that_would_hide_it():
    score, reading = Decision("a", "score", "1", seen=1), Decision("a", "reading", "5", seen=1)
    assert not work(sent({"a": "?"}), decisions=[score, reading]).scores
    assert work(sent({"a": "?"}), decisions=[reading, score]).readings


def test_the_same_answer_sent_again_leaves_an_override_alone():
    again = work(
        sent({"a": "?"}), sent({"a": "?"}), decisions=[Decision("a", "score", "1", seen=1)]
    )
    assert (again.outdated, list(again.scores)) == ((), ["a"])
