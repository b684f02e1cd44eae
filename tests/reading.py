"""What a person would read in a page or a PDF."""

import html
import re

import pypdfium2
import zxingcpp


def page_text(response):
    markup = response.content.decode()
    inline = re.sub(r"</?(strong|a)\b[^>]*>", "", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", inline)).split())


def pdf_pages(content):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(content)]


def pdf_text(content):
    return " ".join(pdf_pages(content))


def qr_codes(content):
    picture = pypdfium2.PdfDocument(content)[0].render(scale=2).to_pil()
    return [code.text for code in zxingcpp.read_barcodes(picture)]
