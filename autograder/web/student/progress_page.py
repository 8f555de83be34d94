"""The pages behind the instructor's link."""

from autograder.course.issued import Issued
from autograder.course.online.progress import answers_csv, class_progress
from autograder.documents.answer_page import student_html
from autograder.documents.compose.labels import points_text
from autograder.lms.lti.users import passback_faults
from autograder.web.student.pages import Reply, Visit


def progress(issued: Issued, visit: Visit) -> Reply:
    page = student_html(
        "progress",
        issued.wording,
        root=visit.root,
        visit=visit,
        settings=issued.settings,
        rows=list(class_progress(issued)),
        faults=passback_faults(issued.record),
        points=points_text,
    )
    return Reply(page)


def all_answers(issued: Issued, _: Visit) -> Reply:
    return Reply(answers_csv(issued), kind="text/csv")
