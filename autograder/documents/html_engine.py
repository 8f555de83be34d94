"""The jinja2 templates of every web page and XML file. Whatever they are given is escaped."""

import re
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from autograder.base.resources import TEMPLATES

# What XML forbids, and Unicode's non-characters.
_FORBIDDEN = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]"
)


def legal(text: str) -> str:
    return _FORBIDDEN.sub("\ufffd", text)


def escaped(text: str) -> Markup:
    return escape(legal(text))


def rendered(template: str, /, **values: Any) -> str:
    return _environment().get_template(f"{template}.jinja").render(values)


def as_html(value: object) -> object:
    """Every value that a template prints passes through this."""
    return escaped(value) if isinstance(value, str) and not isinstance(value, Markup) else value


@cache
def _environment() -> Environment:
    return Environment(
        loader=FileSystemLoader(TEMPLATES, encoding="utf-8"),
        autoescape=True,
        finalize=as_html,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
