"""Files that a visitor saves."""

from collections.abc import Sequence

from django.http import HttpResponse
from django.urls import register_converter
from django.urls.converters import StringConverter
from django.utils import translation
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from handicap.sheets.columns import heading_for
from handicap.sheets.writing import Cell, Sheet, dutch_csv, xlsx

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "html": "text/html; charset=utf-8",
    "ics": "text/calendar; charset=utf-8",
    "pdf": "application/pdf",
    "pol": "text/plain; charset=us-ascii",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


class TableExtension(StringConverter):
    regex = "csv|xlsx"


register_converter(TableExtension, "table")


def download(content: bytes, name: str, extension: str, content_type: str = "") -> HttpResponse:
    """A PDF opens in the browser; anything else is saved."""
    disposition = content_disposition_header(extension != "pdf", f"{slugify(name) or 'voorgift'}.{extension}")
    headers = {"Content-Disposition": disposition or ""}
    return HttpResponse(content, content_type=content_type or CONTENT_TYPES[extension], headers=headers)


def pdf_response(content: bytes, name: str) -> HttpResponse:
    return download(content, name, "pdf")


def sheet_of(name: str, columns: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Sheet:
    return Sheet(name, [heading_for(column, translation.get_language()) for column in columns], rows)


def table_download(name: str, extension: str, *sheets: Sheet) -> HttpResponse:
    """A CSV file holds the first sheet only."""
    return download(dutch_csv(sheets[0]) if extension == "csv" else xlsx(sheets), name, extension)
