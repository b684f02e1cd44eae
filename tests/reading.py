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


def _score(result):
    text = " ".join(filter(None, (result["points"], result["status"])))
    return f"({text})" if result["discarded"] else text


def public_race(client, race, fleet=0):
    """From the API, in order of place: by sail number, her points and code."""
    fleets = client.get(f"/api/v1/races/{race.pk}/results/").json()["fleets"]
    return {b["sail_number"]: _score(b["results"][0]) for b in fleets[fleet]["boats"]} if fleets else {}


def public_standings(client, event):
    """From the API: by fleet, a line for each boat such as "A: 1, (4 DNC) = 1". Also of a championship."""
    return {
        fleet["name"]: [
            f"{boat['sail_number']}: {', '.join(map(_score, boat['results']))} = {boat['net']}"
            for boat in fleet["boats"]
        ]
        for fleet in client.get(f"/api/v1{event.get_absolute_url()}results/").json()["fleets"]
    }
