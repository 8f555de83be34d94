"""The fillable fields of a handout.

They are written directly because reportlab's own take only Latin-1 names and repeat their font
and appearance for each field.
"""

from typing import Any

from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFObject
from reportlab.pdfgen.canvas import Canvas

from autograder.documents.pdf.slices import FormField
from autograder.documents.typesetting.scripts import cleaned

_CODE_FIELD = "sheet"
_TYPED_IN = "(/Helv 10 Tf 0 g)"
_HELVETICA = "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"
_HIDDEN, _PRINTED = 2, 4  # Annotation flags.
_READ_ONLY, _NO_SPELL_CHECK = 1, 1 << 22  # Field flags.


class Form:
    """A PDF's answer boxes. Adding the first also adds a hidden field with the sheet code."""

    def __init__(self, canvas: Canvas, sheet_code: str) -> None:
        self.canvas: Any = canvas
        self.sheet_code = sheet_code
        self.fields: list[Any] = []

    def add(self, entry: FormField, x: float, y: float) -> None:
        if self.sheet_code and not self.fields:
            own = f"/V {_string(self.sheet_code)} /F {_HIDDEN} /Ff {_READ_ONLY}"
            self._widget(FormField(_CODE_FIELD, _CODE_FIELD, 1, 1), x - 2, y, own)
        self._widget(entry, x, y, f"/V () /F {_PRINTED} /Ff {_NO_SPELL_CHECK}")

    def finish(self) -> None:
        if self.fields:
            document = self.canvas._doc
            resources = f"<< /Font << /Helv {_HELVETICA} >> >>"
            form = {"Fields": PDFArray(self.fields), "DA": _TYPED_IN, "DR": resources}
            document.Catalog.AcroForm = document.Reference(PDFDictionary(form))

    def _widget(self, entry: FormField, x: float, y: float, own: str) -> None:
        """An empty field needs no appearance: the viewer makes one for what is typed."""
        document = self.canvas._doc
        entries = (
            f"/Type /Annot /Subtype /Widget /FT /Tx /DA {_TYPED_IN} {own} "
            f"/T {_string(entry.name)} /TU {_string(cleaned(entry.about))} "
            f"/Rect [{x:.2f} {y:.2f} {x + entry.width:.2f} {y + entry.height:.2f}]"
        )
        self.fields.append(document.Reference(_Widget(entries, document.thisPageRef())))
        self.canvas._annotationrefs.append(self.fields[-1])


class _Widget(PDFObject):
    def __init__(self, entries: str, page: Any) -> None:
        self.entries, self.page = entries, page

    def format(self, document: Any) -> bytes:
        return b"<< %b /P %b >>" % (self.entries.encode("ascii"), self.page.format(document))


def _string(text: str) -> str:
    """In hexadecimal, where no character needs escaping."""
    encoded = text.encode("ascii") if text.isascii() else ("\ufeff" + text).encode("utf-16-be")
    return f"<{encoded.hex()}>"
