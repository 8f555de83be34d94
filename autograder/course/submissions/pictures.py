"""A student's own page as a picture, from the copy that is kept when their file is graded."""

import io
from contextlib import suppress
from typing import Any, NamedTuple

from PIL import Image, ImageOps

from autograder.course.folder import HANDED_IN
from autograder.course.issued import Issued
from autograder.course.submissions.pdf import form
from autograder.course.submissions.pdf.evidence import places_on
from autograder.course.submissions.pdf.page import ShownPage, document_of
from autograder.course.submissions.pdf.places import Area

_LONGEST_SIDE = 1600  # Pixels.
_FORMATS = ("JPEG", "PNG", "GIF", "TIFF", "WEBP")

Shares = tuple[float, float, float, float]


class PagePicture(NamedTuple):
    """`box` is the field's left, top, right and bottom, as shares of the picture."""

    png: bytes
    page: int
    pages: int
    box: Shares | None = None


def page_picture(
    issued: Issued, student_id: str, source: str, field: str = "", page: int | None = None
) -> PagePicture | None:
    """The page with this field's box, or the one asked for, from 1. None if there is none."""
    received = issued.record.received(*issued.group_of(student_id))
    digests = [one.digest for one in received if one.source == source]
    kept = sorted((issued.folder / HANDED_IN).glob(f"{digests[-1]}.*")) if digests else []
    with suppress(Exception):  # A damaged file can make its reader raise anything.
        data = kept[0].read_bytes()
        if kept[0].suffix == ".pdf":
            return _pdf_page(data, field, page)
        with Image.open(io.BytesIO(data), formats=_FORMATS) as photo:
            photo.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
            return PagePicture(_png(ImageOps.exif_transpose(photo)), 1, 1)
    return None


def _pdf_page(data: bytes, field: str, wanted: int | None) -> PagePicture:
    with document_of(data) as document:
        document.init_forms()
        boxes = _boxes(data, document, field) if field else {}
        number = min(max(wanted or next(iter(boxes), 1), 1), len(document))
        page = document[number - 1]
        bitmap = page.render(_LONGEST_SIDE / max(page.get_size()))
        box = None
        if number in boxes:
            to_pixels = bitmap.get_posconv(page).to_bitmap
            xs, ys = zip(*(to_pixels(c.real, c.imag) for c in boxes[number].corners), strict=True)
            wide, high = bitmap.width, bitmap.height
            box = (min(xs) / wide, min(ys) / high, max(xs) / wide, max(ys) / high)
        picture = PagePicture(_png(bitmap.to_pil()), number, len(document), box)
        bitmap.close()
        return picture


def _boxes(data: bytes, document: Any, field: str) -> dict[int, Area]:
    """By page number. A file that is too damaged to search can often still be shown."""
    boxes = {}
    with suppress(Exception):
        reader = form.opened(data)
        for index, annotations in enumerate(form.form_data(reader).pages if reader else ()):
            for place in places_on(ShownPage(document[index]), annotations, [field]):
                boxes[index + 1] = place.area
    return boxes


def _png(image: Image.Image) -> bytes:
    file = io.BytesIO()
    image.convert("RGB").save(file, "PNG", compress_level=1)
    return file.getvalue()
