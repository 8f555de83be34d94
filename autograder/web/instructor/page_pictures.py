"""A program that turns a student's PDF or photo into pictures. It imports none of the package.

It reads the file from its input, takes a field's id as its argument, and writes JSON: `pages` as
data addresses, how many `more` were left out, and the field's `box` as shares of its page.
"""

import base64
import ctypes
import io
import json
import sys
from typing import Any

import pypdfium2
from PIL import Image, ImageOps
from pypdfium2 import raw

_WIDTH, _TALLEST, _MOST_PAGES = 1100, 3000, 20
_PHOTOS = ("PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP")


def pictures(data: bytes, field: str) -> dict[str, Any]:
    if b"%PDF" not in data[:1024]:
        photo = ImageOps.exif_transpose(Image.open(io.BytesIO(data), formats=_PHOTOS))
        photo.thumbnail((2 * _WIDTH, _TALLEST))
        return {"pages": [_address(photo)], "more": 0, "box": None}
    document = pypdfium2.PdfDocument(data)
    document.init_forms()
    pages = [document[number] for number in range(min(len(document), _MOST_PAGES))]
    boxes = (_box(document, page, number, field) for number, page in enumerate(pages))
    return {
        "pages": [_address(_painted(page)) for page in pages],
        "more": len(document) - len(pages),
        "box": next(filter(None, boxes), None),
    }


def _painted(page: Any) -> Any:
    width, height = page.get_size()
    return page.render(scale=min(_WIDTH / width, _TALLEST / height)).to_pil()


def _address(picture: Image.Image) -> str:
    file = io.BytesIO()
    picture.convert("RGB").save(file, "JPEG", quality=80)
    return f"data:image/jpeg;base64,{base64.b64encode(file.getvalue()).decode()}"


def _box(document: Any, page: Any, number: int, field: str) -> dict[str, float] | None:
    """With no field, the first answer box."""
    for index in range(raw.FPDFPage_GetAnnotCount(page) if document.formenv else 0):
        annotation, edges = raw.FPDFPage_GetAnnot(page, index), raw.FS_RECTF()
        name = _name(document, annotation)
        if (name == field if field else ":" in name) and raw.FPDFAnnot_GetRect(annotation, edges):
            corners = [_share(page, edges.left, edges.top), _share(page, edges.right, edges.bottom)]
            (left, right), (top, bottom) = map(sorted, zip(*corners, strict=True))
            sizes = {"width": right - left, "height": bottom - top}
            return {"page": number, "left": left, "top": top, **sizes}
    return None


def _name(document: Any, annotation: Any) -> str:
    letters = (ctypes.c_ushort * 400)()
    size = raw.FPDFAnnot_GetFormFieldName(document.formenv, annotation, letters, 800)
    return bytes(letters)[: max(size - 2, 0)].decode("utf-16-le", "replace")


def _share(page: Any, x: float, y: float) -> tuple[float, float]:
    """From the picture's top left corner, however the page is turned or cropped."""
    across, down, whole = ctypes.c_int(), ctypes.c_int(), 10_000
    raw.FPDF_PageToDevice(page, 0, 0, whole, whole, 0, x, y, across, down)
    return across.value / whole, down.value / whole


if __name__ == "__main__":
    json.dump(pictures(sys.stdin.buffer.read(), sys.argv[1]), sys.stdout)
