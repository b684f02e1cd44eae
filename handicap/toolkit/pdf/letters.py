"""Warning of letters that a PDF cannot show."""

from collections.abc import Iterable
from functools import cache
from typing import cast

from django.utils.translation import gettext as _
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from handicap.toolkit.pdf import style

MOST_WARNINGS = 5


def letter_warnings(texts: Iterable[str]) -> list[str]:
    warning = _(
        'A PDF cannot show %(letters)s in "%(text)s", and prints a box instead. The pages do show it.'
    )
    lacking = [(text, letters) for text in dict.fromkeys(texts) if (letters := _lacking(text))]
    return [warning % {"letters": letters, "text": text} for text, letters in lacking[:MOST_WARNINGS]]


def _lacking(text: str) -> str:
    if text.isascii():
        return ""
    return " ".join(
        dict.fromkeys(letter for letter in style.plain(text) if ord(letter) not in _in_every_font())
    )


@cache
def _in_every_font() -> set[int]:
    style.register_fonts()
    fonts = (cast(TTFont, pdfmetrics.getFont(name)) for name in style.FONTS)
    return set.intersection(*(set(font.face.charToGlyph) for font in fonts))
