"""Files as other programs make them: workbooks, zips, LMS exports and filled-in PDFs."""

import ctypes
import io
import zipfile

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (900),Truss 1 (901),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,20.00,(read only)
"Example, Ann",101,S001,ann,Statics A,4.00,,80.00
"Núñez, Bob",102,S002,bob,Statics A,3.00,,60.00
"Third, Cy",103,S003,cy,Statics B,,7.50,37.50
"Student, Test",199,,0a1b2c3d4e5f0a1b2c3d4e5f0a1b2c3d4e5f0a1b,Statics A,,,
"""
MOODLE = """\
\ufeffIdentifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed",\
"Last modified (submission)","Last modified (grade)","Feedback comments"
"Participant 7","Ann Example",ann@example.com,Submitted,,100.00,Yes,"Mon, 2 March",-,<p>Hi</p>
"Participant 8","Bob Núñez",bob@example.com,Submitted,,100.00,Yes,-,-,
"Participant 9","Cy Third",cy@example.com,"No submission",,100.00,Yes,-,-,
"""
BLACKBOARD = """\
"Last Name","First Name","Username","Student ID","Last Access",\
"Total [Total Pts: up to 5 Score] |1","Truss 1 [Total Pts: 5 Score] |4321"
"Example","Ann","ann","S001","2026-03-02","","Needs Grading"
"Núñez","Bob","bob","S002","2026-03-02","",""
"Third","Cy","cy","S003","2026-03-02","",""
"Prof_PreviewUser","Pat","pat_previewuser","","","",""
"""
BRIGHTSPACE = """\
OrgDefinedId,Username,Last Name,First Name,Truss 1 Points Grade <Numeric MaxPoints:40 Weight:5>,\
End-of-Line Indicator
#S001,#ann,Example,Ann,,#
#S002,#bob,Núñez,Bob,,#
#S003,#cy,Third,Cy,,#
"""


def saved(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def zipped(entries):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def typed_into(pdf, answers, flatten=False):
    """Click each box and type, in PDFium, the engine of Chrome and Edge."""
    import pypdfium2
    import pypdfium2.raw as pdfium

    document = pypdfium2.PdfDocument(pdf)
    document.init_forms()
    form = document.formenv.raw
    for page in document:
        for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
            widget = pdfium.FPDFPage_GetAnnot(page, index)
            name = (ctypes.c_ushort * 200)()
            size = pdfium.FPDFAnnot_GetFormFieldName(form, widget, name, 400)
            if text := answers.get(bytes(name)[: max(size - 2, 0)].decode("utf-16-le")):
                pdfium.FORM_SetFocusedAnnot(form, widget)
                for letter in text:
                    pdfium.FORM_OnChar(form, page, ord(letter), 0)
                pdfium.FORM_ForceToKillFocus(form)
            pdfium.FPDFPage_CloseAnnot(widget)
        if flatten:
            pdfium.FPDFPage_Flatten(page, pdfium.FLAT_NORMALDISPLAY)
    if flatten:
        # As printing to PDF does: only the pages survive.
        pages, document = document, pypdfium2.PdfDocument.new()
        document.import_pages(pages)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()
