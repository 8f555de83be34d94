"""The fillable fields of a handout."""

from autograder.documents.pdf.canvas import Canvas
from autograder.documents.pdf.file import references, string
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
        self.canvas = canvas
        self.sheet_code = sheet_code
        self.fields: list[int] = []

    def add(self, entry: FormField, x: float, y: float) -> None:
        if self.sheet_code and not self.fields:
            own = f"/V {string(self.sheet_code)} /F {_HIDDEN} /Ff {_READ_ONLY}"
            self._widget(FormField(_CODE_FIELD, _CODE_FIELD, 1, 1), x - 2, y, own)
        self._widget(entry, x, y, f"/V () /F {_PRINTED} /Ff {_NO_SPELL_CHECK}")

    def catalog_entry(self) -> str:
        if not self.fields:
            return ""
        resources = f"<< /Font << /Helv {_HELVETICA} >> >>"
        entries = f"/Fields {references(self.fields)} /DA {_TYPED_IN} /DR {resources}"
        return f"/AcroForm {self.canvas.file.add(entries)} 0 R"

    def _widget(self, entry: FormField, x: float, y: float, own: str) -> None:
        """An empty field needs no appearance: the viewer makes one for what is typed."""
        widget = self.canvas.file.add(
            f"/Type /Annot /Subtype /Widget /FT /Tx /DA {_TYPED_IN} {own} "
            f"/T {string(entry.name)} /TU {string(cleaned(entry.about))} "
            f"/Rect [{x:.2f} {y:.2f} {x + entry.width:.2f} {y + entry.height:.2f}] "
            f"/P {self.canvas.page} 0 R"
        )
        self.fields.append(widget)
        self.canvas.annotations.append(widget)
