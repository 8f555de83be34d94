"""The form of an assignment's dates and rules. A control is named by its key: marking.tolerance."""

import re
from collections.abc import Iterator, Mapping
from copy import deepcopy
from datetime import date, datetime
from typing import Any

from autograder.base.errors import InputError, at
from autograder.course.settings import read_points
from autograder.grading.rules import MARKING_KEYS
from autograder.web.instructor.toml_files import Tables, respelled

USUAL_POINTS = 10
_TEXTS = ("title", "course", "paper", "timezone", "groups")
_TABLES = ("marking", "online")
_FLAGS = ("void", "bonus", "online.practice")
_MOMENT = re.compile(r"(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d).*)?")
_BETWEEN_ITEMS = "; "  # A comma may be a decimal mark.

Form = Mapping[str, str]


def form_of(tables: Tables) -> dict[str, str]:
    """What each control shows."""
    form = {key: _shown(tables.get(key, "")) for key in _TEXTS}
    for name in _TABLES:
        form |= dict(_lines(name, _table(tables, name)))
    form |= _moment_lines("due", tables.get("due", ""))
    for section, written in _table(tables, "due_by_section").items():
        form |= _moment_lines(f"section.{section}", written)
    for number, entry in enumerate(tables["problem"], 1):
        form[f"points.{number}"] = _shown(entry.get("points", USUAL_POINTS))
        form |= {f"{key}.{number}": _shown(entry.get(key, "")) for key in ("void", "bonus")}
    return form


def with_form(tables: Tables, form: Form) -> Tables:
    """Only what was changed is written, so every other line stays as its author had it."""
    old, new = form_of(tables), deepcopy(tables)
    for name, typed in form.items():
        head, _, rest = name.partition(".")
        if typed.strip() == old.get(name, ""):
            continue
        if name in _TEXTS:
            _put(new, [name], typed.strip())
        elif head in _TABLES and rest:
            new[head] = _table(new, head)
            _put(new, name.split("."), _value(name, typed))
        elif head in ("points", "void", "bonus") and name in old:
            written = _points(rest, typed) if head == "points" else _value(head, typed)
            _put(new["problem"][int(rest) - 1], [head], written)
        elif head == "due":
            _put(new, ["due"], _moment("due", form))
        elif head == "section":
            section = rest.rpartition(".")[0]
            _put(new, ["due_by_section", section], _moment(f"section.{section}", form))
    if section := form.get("new-section", "").strip():
        _put(new, ["due_by_section", section], _moment("new-section", form, needed=True))
    return new


def _table(tables: Tables, name: str) -> Tables:
    table = tables.get(name)
    keys = MARKING_KEYS if name == "marking" else ()
    return respelled(table, keys) if isinstance(table, dict) else {}


def _lines(name: str, value: object) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _lines(f"{name}.{key}", inner)
    else:
        yield name, _shown(value)


def _shown(value: object) -> str:
    if isinstance(value, list):
        return _BETWEEN_ITEMS.join(map(_shown, value))
    return str(value).lower() if isinstance(value, bool) else str(value).strip()


def _value(name: str, typed: str) -> object:
    items = [item.strip() for item in typed.split(_BETWEEN_ITEMS.strip()) if item.strip()]
    if len(items) != 1:
        return items or ""
    if name in _FLAGS:
        return items[0] == "true"
    return int(items[0]) if name == "online.attempts" and items[0].isdecimal() else items[0]


def _points(number: str, typed: str) -> float:
    with at(f"Problem {number}: points"):
        if not (points := read_points(typed)):
            raise InputError("give it some points, such as 10.")
    return int(points) if points.denominator == 1 else round(float(points), 9)


def _moment_lines(name: str, written: object) -> dict[str, str]:
    """A deadline in words has no day, and stays until one is chosen."""
    found = _MOMENT.fullmatch(str(written).strip())
    day, clock = found.groups("") if found else ("", "")
    return {f"{name}.day": day, f"{name}.clock": clock}


def _moment(name: str, form: Form, needed: bool = False) -> date | str:
    day, clock = form.get(f"{name}.day", ""), form.get(f"{name}.clock", "")
    if not (day or clock or needed):
        return ""
    try:
        return datetime.fromisoformat(f"{day} {clock}") if clock else date.fromisoformat(day)
    except ValueError:
        raise InputError(f"{name}: choose a day.") from None


def _put(table: dict[str, Any], keys: list[str], value: object) -> None:
    """An empty value takes the key out, and with it any table that is left empty."""
    key, *inner = keys
    if inner:
        own = table[key] if isinstance(table.get(key), dict) else {}
        _put(own, inner, value)
        value = own or ""
    if value == "":
        table.pop(key, None)
    else:
        table[key] = value
