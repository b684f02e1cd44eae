"""PDFs for tests."""

import io

from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfWriter
from pypdf.generic import read_object
from reportlab.pdfgen.canvas import Canvas


def pdf(*pages):
    content = io.BytesIO()
    canvas = Canvas(content, invariant=True)
    for text in pages or ["Sailing instructions"]:
        canvas.drawString(72, 720, text)
        canvas.showPage()
    canvas.save()
    return content.getvalue()


def rewritten(change):
    writer, content = PdfWriter(clone_from=io.BytesIO(pdf())), io.BytesIO()
    change(writer)
    writer.write(content)
    return content.getvalue()


def with_entries(catalog="", page=""):
    """Both in the syntax of a PDF dictionary."""

    def add(writer):
        for target, entries in ((writer.root_object, catalog), (writer.pages[0], page)):
            target.update(read_object(io.BytesIO(f"<< {entries} >>".encode()), writer))

    return rewritten(add)


def with_link(action):
    return with_entries(page=f"/Annots [<< /Subtype /Link /Rect [0 0 9 9] /A << {action} >> >>]")


def upload(content, name="file.pdf"):
    return SimpleUploadedFile(name, content, "application/pdf")
