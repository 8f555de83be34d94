"""A class's PDFs as one file for the printer."""

import io
from collections.abc import Iterable
from typing import Any

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import DictionaryObject, NameObject

from autograder.documents.typesetting.scripts import cleaned


def merged(parts: Iterable[tuple[str, bytes]]) -> bytes:
    """Each part gets its bookmark, and starts on a fresh sheet when printed on both sides.

    The answer boxes stay but their form fields go: fields of one name share one value, so in a
    file of many students they would fill one another in.
    """
    writer = PdfWriter()
    fonts: dict[str, Any] = {}
    for bookmark, data in parts:
        if len(writer.pages) % 2:
            writer.add_blank_page()
        pages = [_copied(page, writer, fonts) for page in PdfReader(io.BytesIO(data)).pages]
        writer.add_outline_item(title=cleaned(bookmark), page_number=pages[0])
    writer.page_mode = "/UseOutlines"
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def _copied(page: Any, writer: PdfWriter, fonts: dict[str, Any]) -> PageObject:
    """A font's name holds a digest of its glyphs, so fonts of one name are stored once."""
    own = DictionaryObject()
    for key, font in page["/Resources"]["/Font"].items():
        name = font["/BaseFont"]
        if name not in fonts:
            fonts[name] = font.clone(writer)
        own[key] = fonts[name]
    copy = writer.add_page(page, excluded_keys=("/Annots", "/Resources"))
    copy[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): own})
    return copy
