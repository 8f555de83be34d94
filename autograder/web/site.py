"""What both sites share: escaped templates, the static files, and headers that lock a page down."""

import mimetypes

from flask import Flask, Response
from jinja2 import StrictUndefined

from autograder.base.resources import TEMPLATES
from autograder.documents.html_engine import as_html

# A script or a style sheet runs only from the site's own files. Style attributes are allowed,
# since the step tables line up their decimal points with them, and they can load nothing.
_CONTENT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; "
    "img-src 'self' data:; font-src 'self' data:; connect-src 'self'; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'"
)
HEADERS = {
    "Content-Security-Policy": _CONTENT_POLICY,
    "X-Content-Type-Options": "nosniff",
    # "no-referrer" would also blank the Origin of the site's own forms, which a guard reads.
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def new_site(largest_request: int) -> Flask:
    """A site with no routes yet. A route may set any of HEADERS itself, and is then left alone."""
    # Windows takes these from its registry, where .js is often plain text, which browsers refuse.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    site = Flask(
        __name__,
        template_folder=TEMPLATES,
        static_folder=TEMPLATES / "web" / "static",
        static_url_path="/static",
    )
    site.config["MAX_CONTENT_LENGTH"] = largest_request
    site.jinja_options = {
        "autoescape": True,
        "finalize": as_html,
        "undefined": StrictUndefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    site.after_request(_locked_down)
    return site


def _locked_down(response: Response) -> Response:
    for name, value in HEADERS.items():
        response.headers.setdefault(name, value)
    return response
