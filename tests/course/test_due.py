from datetime import date, datetime

import pytest

from autograder.course.due import read_due


@pytest.mark.parametrize(
    ("due", "submitted", "days"),
    [
        ("2027-03-02", "2027-03-02 23:59:59", 0),
        ("2027-03-02", "2027-03-03 00:00:00", 1),
        ("2027-03-02 17:00", "2027-03-02 17:00:59", 0),
        ("2027-03-02 17:00", "2027-03-02 17:01:00", 1),
        ("2027-03-02 17:00", "2027-03-03 17:00:30", 1),
        ("2027-03-02 17:00", "2027-03-03 17:01:00", 2),
        ("2027-03-02 17:00", "2027-02-01 09:00:00", 0),
        ("2027-03-02 17:00+01:00", "2027-03-02 23:30+08:00", 0),
        ("2027-03-02 17:00+01:00", "2027-03-02 16:30+00:00", 1),
        ("2027-03-02 17:00", "2027-03-02 16:30-08:00", 0),
        ("Friday, in class", "2099-01-01 00:00", 0),
    ],
)
def test_days_late_are_started_days(due, submitted, days):
    assert read_due(due).days_late(datetime.fromisoformat(submitted), False) == days


@pytest.mark.parametrize(
    ("due", "last_on_time", "first_late"),
    [
        # Chicago goes back from UTC−5 to UTC−6, so 01:30 comes twice.
        ("2027-11-07 01:30", "2027-11-07 07:30Z", "2027-11-07 07:31Z"),
        # It goes forward again, so 02:30 never comes.
        ("2027-03-14 02:30", "2027-03-14 08:30Z", "2027-03-14 08:31Z"),
    ],
)
def test_a_deadline_that_the_clocks_repeat_or_skip_is_the_later_one(due, last_on_time, first_late):
    deadline = read_due(due, "America/Chicago")
    times = map(datetime.fromisoformat, (last_on_time, first_late))
    assert [deadline.days_late(time, False) for time in times] == [0, 1]


def test_an_lms_saying_late_counts_as_a_day():
    assert read_due("").days_late(None, True) == 1


def test_a_date_is_printed_so_that_no_country_misreads_it():
    assert str(read_due(date(2027, 3, 2))) == "2 March 2027"
    assert str(read_due(datetime(2027, 3, 2, 9, 5))) == "2 March 2027, 09:05"
    assert str(read_due("Friday, in class")) == "Friday, in class"
