"""Following a long job, stopping it, and saving what it made."""

from flask import Blueprint, Response, abort, send_file

from autograder.web.instructor.jobs import Job, Reply
from autograder.web.instructor.replies import in_words
from autograder.web.instructor.state import state

routes = Blueprint("running", __name__)


@routes.get("/job/<job_id>")
def progress(job_id: str) -> Reply:
    job = _job(job_id)
    if job.reply is None:
        doing = "Stopping" if job.stopping else in_words(job.doing)
        return {"doing": doing, "done": job.done, "count": job.count}
    return {"error": in_words(job.reply["error"])} if "error" in job.reply else job.reply


@routes.post("/job/<job_id>")
def stop(job_id: str) -> Reply:
    _job(job_id).stopping = True
    return {}


@routes.get("/download/<key>")
def download(key: str) -> Response:
    """Only what a job has just made can be fetched: no address holds a file's path."""
    return send_file(state().file(key), as_attachment=True)


def _job(job_id: str) -> Job:
    return state().jobs.by_id.get(job_id) or abort(404, "That job has gone. Reload the page.")
