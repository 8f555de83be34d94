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


def test_an_lms_saying_late_counts_as_a_day():
    assert read_due("").days_late(None, True) == 1


def test_a_date_is_printed_so_that_no_country_misreads_it():
    assert str(read_due(date(2027, 3, 2))) == "2 March 2027"
    assert str(read_due(datetime(2027, 3, 2, 9, 5))) == "2 March 2027, 09:05"
    assert str(read_due("Friday, in class")) == "Friday, in class"
