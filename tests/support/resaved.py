"""A filled-in handout as students' apps and printers save it again, or as it gets damaged."""

import io
import shutil
import subprocess
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image
from pypdf import PdfReader, PdfWriter, Transformation
from pypdf.annotations import FreeText
from pypdf.generic import ArrayObject, DictionaryObject, FloatObject, NameObject, TextStringObject
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from tests.support.files import typed_into


def changed(pdf, change):
    writer, buffer = PdfWriter(clone_from=io.BytesIO(pdf)), io.BytesIO()
    change(writer)
    writer.write(buffer)
    return buffer.getvalue()


def widgets(writer):
    return {
        w["/T"]: w for p in writer.pages for w in map(_resolved, p.get("/Annots", ())) if "/T" in w
    }


def _resolved(reference):
    return reference.get_object()


def boxes(pdf):
    """By field id, the page's index and the box's left, bottom, right and top."""
    return {
        widget["/T"]: (index, *map(float, widget["/Rect"]))
        for index, page in enumerate(PdfReader(io.BytesIO(pdf)).pages)
        for widget in map(_resolved, page.get("/Annots", ()))
        if widget.get("/T", "sheet") != "sheet"
    }


def drawn_on(pdf, index, draw):
    """With something drawn into the page itself, as markup is when an app flattens it."""
    buffer = io.BytesIO()
    canvas = Canvas(buffer, invariant=1)
    canvas.setFont("Helvetica", 10)
    draw(canvas)
    canvas.save()
    return changed(pdf, lambda writer: writer.pages[index].merge_page(PdfReader(buffer).pages[0]))


def annotated(pdf, index, kind, rect, text=""):
    note = DictionaryObject(FreeText(text=text, rect=rect) if text else {})
    note[NameObject("/Subtype")] = NameObject(f"/{kind}")
    note[NameObject("/Rect")] = ArrayObject(map(FloatObject, rect))
    return changed(pdf, lambda writer: writer.add_annotation(index, note))


def stored(pdf, answers):
    """With only the fields' values set, and what they show left as it was."""

    def store(writer):
        for name, text in answers.items():
            widgets(writer)[name][NameObject("/V")] = TextStringObject(text)

    return changed(pdf, store)


def picture(canvas, x=50, y=50, size=400):
    canvas.drawImage(ImageReader(Image.effect_noise((30, 30), 60)), x, y, size, size)


def other_page(draw=picture):
    buffer = io.BytesIO()
    canvas = Canvas(buffer, invariant=1)
    draw(canvas)
    canvas.showPage()
    canvas.save()
    return buffer.getvalue()


def joined(*pdfs):
    writer, buffer = PdfWriter(), io.BytesIO()
    for pdf in pdfs:
        writer.append(io.BytesIO(pdf))
    writer.write(buffer)
    return buffer.getvalue()


def saved_again(pdf, answers):
    """As Acrobat and Firefox save: the changes are added to the end of the file."""
    writer, buffer = PdfWriter(io.BytesIO(pdf), incremental=True), io.BytesIO()
    for page in writer.pages:
        if "/Annots" in page:
            writer.update_page_form_field_values(page, answers, auto_regenerate=False)
    writer.write(buffer)
    return buffer.getvalue()


def flattened(pdf):
    return typed_into(pdf, {}, flatten=True)


def by_pdfium(pdf, pages=lambda document: document):
    buffer = io.BytesIO()
    source = pypdfium2.PdfDocument(pdf)
    pages(source).save(buffer)
    return buffer.getvalue()


def _reversed(document):
    new = pypdfium2.PdfDocument.new()
    new.import_pages(document, list(reversed(range(len(document)))))
    return new


def _two_up(document):
    return pypdfium2.PdfDocument(pypdfium2.raw.FPDF_ImportNPagesToOne(document, 842, 595, 2, 1))


def _each_page(action):
    return lambda pdf: changed(pdf, lambda writer: [action(page) for page in writer.pages])


def _turned(page):
    width, height = page.mediabox.width, page.mediabox.height
    page.add_transformation(Transformation().rotate(90).translate(height, 0))
    page.mediabox.upper_right = page.cropbox.upper_right = (height, width)


def _tool(*command):
    def run(pdf):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "in.pdf").write_bytes(pdf)
            subprocess.run(command, cwd=folder, capture_output=True, check=False, timeout=60)
            return Path(folder, "out.pdf").read_bytes()

    return run


def _qpdf(*options):
    return _tool("qpdf", *options, "in.pdf", "out.pdf")


def _ghostscript(*options):
    return _tool("gs", "-q", "-sDEVICE=pdfwrite", *options, "-o", "out.pdf", "in.pdf")


# None of these loses anything, so each result must still be read in full.
HARMLESS = {
    "pypdf": lambda pdf: changed(pdf, lambda writer: None),
    "PDFium": by_pdfium,
    "flattened": flattened,
    "reordered": lambda pdf: by_pdfium(pdf, _reversed),
    "scaled": _each_page(lambda page: page.scale_by(0.7)),
    "rotated": _each_page(lambda page: page.rotate(90)),
    "printed sideways": lambda pdf: _each_page(_turned)(flattened(pdf)),
    "printed two to a page": lambda pdf: by_pdfium(flattened(pdf), _two_up),
    "with a cover": lambda pdf: joined(other_page(lambda c: c.drawString(99, 500, "My work")), pdf),
    "AES": lambda pdf: changed(pdf, lambda writer: writer.encrypt("", "x", algorithm="AES-128")),
}
if shutil.which("qpdf"):
    HARMLESS["qpdf"] = _qpdf("--linearize", "--object-streams=generate")
    HARMLESS["qpdf flattened"] = _qpdf("--generate-appearances", "--flatten-annotations=all")
if shutil.which("gs"):
    HARMLESS["Ghostscript"] = _ghostscript()
    HARMLESS["Ghostscript on Letter"] = _ghostscript(
        "-dPreserveAnnots=false", "-sPAPERSIZE=letter", "-dFIXEDMEDIA", "-dPDFFitPage"
    )
if shutil.which("pdftocairo"):
    HARMLESS["cairo"] = _tool("pdftocairo", "-pdf", "in.pdf", "out.pdf")


def cut_short(pdf, dice):
    return pdf[: len(pdf) - dice.randrange(8, len(pdf) // dice.choice((2, 10, 50)))]


def overwritten(pdf, dice):
    size = dice.choice((1, 16, 512))
    at = len(pdf) - dice.randrange(size, len(pdf) // dice.choice((1, 5)))
    return pdf[:at] + bytes(size) + pdf[at + size :]


def without_a_page(pdf, dice):
    return changed(pdf, lambda writer: writer.remove_page(dice.randrange(len(writer.pages))))


def without_one_page_s_fields(pdf, dice):
    def strip(writer):
        writer.root_object.pop("/AcroForm", None)
        dice.choice(writer.pages).pop("/Annots", None)

    return changed(pdf, strip)


DAMAGE = (cut_short, overwritten, without_a_page, without_one_page_s_fields)
