"""Sending grades to the LMS."""

import time
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pylti1p3.assignments_grades import AssignmentsGradesService
from pylti1p3.exception import LtiServiceException
from pylti1p3.grade import Grade
from pylti1p3.service_connector import ServiceConnector

from autograder.course.issued import open_issued
from autograder.lms.lti.registration import LmsSession, Platform
from autograder.lms.lti.users import Delivery, note_delivered, note_refused

_SCORE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
_MARGIN = 30  # Seconds before an access token's end at which another is fetched.


class Passback(ServiceConnector):
    """For one thread. It keeps its access token for as long as the LMS takes it."""

    def __init__(self, folder: Path, platform: Platform) -> None:
        super().__init__(platform.registration, LmsSession())
        self._folder, self._token, self._token_ends = folder, "", 0.0

    def _get_cached_access_token(self, scope_key: str) -> str | None:
        return self._token if time.monotonic() < self._token_ends else None

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        self._token, self._token_ends = access_token, time.monotonic() + float(expires_in) - _MARGIN

    def deliver(self, deliveries: Iterable[Delivery], now: datetime) -> None:
        """One that is sent but not noted, as after a kill, is sent again, which does no harm."""
        for delivery in deliveries:
            fault = self._send(delivery)
            with open_issued(self._folder, quick=True) as issued:
                if fault:
                    self._token_ends = 0.0
                    note_refused(issued.record, delivery, fault, now)
                else:
                    note_delivered(issued.record, delivery)

    def _send(self, delivery: Delivery) -> str:
        """Gives the fault, if there is one."""
        grade = Grade().set_user_id(delivery.subject)
        grade.set_score_given(delivery.score).set_score_maximum(delivery.out_of)
        grade.set_activity_progress("Completed").set_grading_progress("FullyGraded")
        grade.set_timestamp(datetime.now(UTC).isoformat(timespec="milliseconds"))
        column: Any = {"scope": [_SCORE], "lineitem": delivery.line_item}
        try:
            AssignmentsGradesService(self, column).put_grade(grade)
        except LtiServiceException as error:
            return (
                f"the LMS refused it, with status {error.response.status_code}. Check that the "
                "tool may post grades, that the LMS can fetch its keys, and that the student is "
                "still enrolled. It will be tried again."
            )
        except (OSError, ValueError, LookupError, TypeError):
            return "the LMS did not answer as it should. It will be tried again."
        return ""
