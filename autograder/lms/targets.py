"""What can be exported. It imports nothing, so that a help page can list them quickly."""

_MOODLE_FILES = "In the Moodle assignment, choose Upload multiple feedback files in a zip."
# For each target: what the file is, how its name ends, and what to do with it.
TARGETS = {
    "page": (
        "the class page",
        ".html",
        "Post it on your LMS, with an assignment that takes a file upload. Then grade the uploads.",
    ),
    "links": (
        "each student's private link",
        ".csv",
        "Send each student their own link and no other, as by a mail merge.",
    ),
    "moodle": (
        "Moodle XML questions",
        ".xml",
        "In Moodle, choose Question bank > Import > Moodle XML. "
        "Then add one random question from each category to a quiz.",
    ),
    "canvas": (
        "a Canvas quiz",
        ".zip",
        "In Canvas, choose Settings > Import Course Content > QTI .zip file.",
    ),
    "gradescope": (
        "a Gradescope autograder",
        ".zip",
        "In a Gradescope programming assignment, choose Configure Autograder, and upload it.",
    ),
    "canvas-feedback": (
        "feedback for Canvas",
        ".zip",
        "In the Canvas assignment, choose Re-Upload Submissions.",
    ),
    "moodle-feedback": ("feedback for Moodle", ".zip", _MOODLE_FILES),
    "moodle-handouts": ("handouts for Moodle", ".zip", _MOODLE_FILES),
}
