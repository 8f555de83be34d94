"""Editing a TOML file as plain tables. Its comments and layout stay, and so do others' edits."""

import hashlib
import json
import math
import threading
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, NoReturn

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Comment, Table, Whitespace

from autograder.base.errors import InputError, at
from autograder.base.files import write_whole
from autograder.base.limits import LARGEST_TOML
from autograder.base.text import decode, parse_toml, plain_spaces, read_bytes, toml_text

Tables = dict[str, Any]

# Written on one line, as the manual's examples are.
_INLINE = ("units", "due_by_section")
_saving = threading.Lock()


@dataclass(frozen=True)
class TomlFile:
    """`stamp` sums up the file as it was read, and is empty if there is no file yet."""

    path: Path
    text: str
    stamp: str

    def tables(self, keys: Iterable[str] = ()) -> Tables:
        with at(self.path):
            return tables_of(self.text, keys)

    def check_unchanged(self, stamp: str) -> bytes | None:
        """`stamp` is that of the file as the page showed it. Gives what the file holds."""
        data = read_bytes(self.path, LARGEST_TOML) if self.path.exists() else None
        if stamp != _stamp(data):
            raise InputError(
                f"{self.path.name} was changed on disk after this page was opened, so nothing "
                "was saved. Open the page again in a new tab to see that change, and make "
                "yours there."
            )
        return data

    def save(self, text: str, stamp: str) -> str:
        """Gives the new stamp."""
        with _saving:
            data = _encoded(text, self.check_unchanged(stamp) or b"")
            write_whole(self.path, data)
        return _stamp(data)


def open_toml(path: Path) -> TomlFile:
    data = read_bytes(path, LARGEST_TOML)
    with at(path):
        return TomlFile(path, toml_text(data), _stamp(data))


def tables_of(text: str, keys: Iterable[str] = ()) -> Tables:
    """As JSON can carry them, apart from dates. Each of `keys` gets its usual letter case."""
    return respelled(_plain(parse_toml(text)), keys)


def exact(tables: Tables) -> Tables:
    """As the library would read them from a file, where 0.1 is a tenth and not a float."""
    text = json.dumps(tables, default=_refuse_date)
    return dict(json.loads(text, parse_float=Decimal, parse_constant=str))


def _refuse_date(value: object) -> NoReturn:
    raise InputError(f"{value} is a date or a time, which a problem has no use for. Correct it.")


def respelled(table: Mapping[str, Any], keys: Iterable[str]) -> Tables:
    usual = {_folded(key): key for key in keys}
    found = {usual.get(_folded(key), key): value for key, value in table.items()}
    # A key given twice is left for the reader to refuse.
    return found if len(found) == len(table) else dict(table)


def rewritten(text: str, tables: Tables) -> str:
    """The text, changed no more than it must be to hold these tables."""
    try:
        document = _document(text)
        _update(document, tables_of(text), tables, top=True)
        return tomlkit.dumps(document).lstrip("\n")
    except (TOMLKitError, TypeError, ValueError):
        raise InputError(
            "this file is laid out in a way that the app cannot change safely. Edit it as text."
        ) from None


def _document(text: str) -> tomlkit.TOMLDocument:
    try:
        return tomlkit.parse(text)
    except TOMLKitError:
        return tomlkit.parse(plain_spaces(text))


def _encoded(text: str, before: bytes) -> bytes:
    """A guessed encoding is kept, since a wrong guess would otherwise spoil the text for good."""
    old = decode(before, prose=True)
    lines = text.replace("\n", "\r\n") if "\r\n" in old.text else text
    with suppress(UnicodeError):
        return lines.encode(old.encoding if old.guessed else "utf-8")
    return lines.encode(errors="replace")


def _stamp(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()


def _folded(key: str) -> str:
    return key.strip().casefold().replace("-", "_")


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, Decimal):
        return float(value) if math.isfinite(value) else str(value)
    return value


def _update(written: Any, old: Tables, new: Tables, top: bool = False) -> None:
    # The keys at the top may be in any letter case. Below, b and B can be two joints.
    new = respelled(new, old) if top else new
    for key in old.keys() - new.keys():
        del written[key]
    for key, value in new.items():
        if key not in old:
            written[key] = _item(value, top and key not in _INLINE)
        elif old[key] == value:
            continue
        elif isinstance(value, dict) and isinstance(written[key], Table):
            _update(written[key], old[key], value)
        elif _is_table_list(value) and isinstance(written[key], AoT):
            written[key] = _updated_list(written[key], old[key], value)
        else:
            written[key] = _item(value, top and key not in _INLINE and not old[key])


def _updated_list(written: AoT, old: list[Tables], new: list[Tables]) -> AoT:
    """A table that has moved takes its comments along, and one that has changed keeps them."""
    tables = list(written)
    headings = ["", *(_heading_below(table) for table in tables[:-1])]
    ending = _heading_below(tables[-1])
    free = [index for index, table in enumerate(old) if table not in new]
    unmoved, lines = dict(enumerate(old)), []
    for wanted in new:
        index = next((index for index, table in unmoved.items() if table == wanted), None)
        if index is None and free and len(new) == len(old):
            index = free.pop(0)
            _update(tables[index], old[index], wanted)
        unmoved.pop(-1 if index is None else index, None)
        lines.append(
            (_item(wanted, True), "") if index is None else (tables[index], headings[index])
        )
    for position, (table, heading) in enumerate(lines):
        table.trivia.indent = ("\n" if position else "") + heading.lstrip("\n")
    if ending:
        lines[-1][0].value.append(None, Whitespace(ending))
    return AoT([table for table, _ in lines], parsed=True)


def _heading_below(table: Table) -> str:
    """Takes off the blank line and comments at a table's end, which introduce the next table."""
    body, end = table.value.body, len(table.value.body)
    for index in reversed(range(len(body))):
        if not isinstance(body[index][1], Comment | Whitespace):
            break
        if isinstance(body[index][1], Whitespace):
            end = index
    heading = "".join(item.as_string() for _, item in body[end:])
    del body[end:]
    return heading


def _is_table_list(value: object) -> bool:
    return bool(value) and isinstance(value, list) and all(isinstance(v, dict) for v in value)


def _item(value: Any, headed: bool = False) -> Any:
    """A `headed` table gets a [heading], and any other goes on one line."""
    if headed and isinstance(value, dict):
        table = tomlkit.table()
        table.update({key: _item(item) for key, item in value.items()})
        return table
    if headed and _is_table_list(value):
        return AoT([_item(item, True) for item in value])
    return tomlkit.value(_one_line(value)) if isinstance(value, dict | list) else value


def _one_line(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{tomlkit.key(k).as_string()} = {_one_line(v)}" for k, v in value.items())
        return f"{{ {', '.join(pairs)} }}" if value else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_one_line, value))}]"
    return str(tomlkit.item(value).as_string())
