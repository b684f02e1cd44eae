"""One table, saved in the ways that people save it. Workbooks are written by other libraries than ours."""

import csv
import io
from datetime import date, datetime, time, timedelta

import openpyxl
import xlwt
from odf import office as odf_office
from odf import opendocument
from odf import style as odf_style
from odf import table as odf_table
from odf import text as odf_text

from handicap.scoring.durations import written_duration

CALC_EXTENSIONS = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
FLEET = [
    ["sail_number", "name", "type", "length_m", "beam_m", "sail_area_m2", "cabin", "propeller"],
    ["SE 1", "Eb, Vloed", "schouw", 4.7, 2.3, 21, "no", "none"],
    [207, "Skûtsje", "skûtsje", 11.4, 4.4, 86, "yes", 3],
]
DUTCH_FLEET = [
    "Zeilnummer",
    "SCHEEPSNAAM",
    "Type",
    "Lengte (m)",
    "Breedte [m]",
    "Zeiloppervlak m²",
    "Kajuit",
    "Schroef",
]
FINISHES = [
    ["race", "date", "sail_number", "rating", "start", "finish", "elapsed"],
    [1, date(2025, 6, 2), "SE 1", 0.891, time(22), time(23, 59, 59), ""],
    [1, date(2025, 6, 2), 207, 1.039, time(22), time(0, 10, 1), ""],
    [2, date(2025, 6, 9), "SE 1", 0.891, "", "", timedelta(hours=25, seconds=7)],
    [2, date(2025, 6, 9), 207, 1.039, "", "DNF", ""],
]
DUTCH_FINISHES = ["Wedstrijd", "Datum", "Zeilnr.", "TCF", "Starttijd", "finishtijd", "Gezeilde tijd"]


def as_text(rows, delimiter=",", dutch=False, encoding="utf-8", before=""):
    def written(cell):
        if isinstance(cell, timedelta):
            return written_duration(int(cell.total_seconds()))
        if dutch and isinstance(cell, date):
            return f"{cell.day}-{cell.month}-{cell.year}"
        if dutch and isinstance(cell, time):
            return f"{cell:%H.%M.%S}"
        return str(cell).replace(".", ",") if dutch and isinstance(cell, float) else cell

    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([map(written, row) for row in rows])
    return (before + text.getvalue()).encode(encoding)


def as_xlsx(*sheets):
    workbook = openpyxl.Workbook()
    for number, rows in enumerate(sheets, 1):
        sheet = workbook.create_sheet(f"Blad{number}")
        for row in rows:
            sheet.append([cell if cell != "" else None for cell in row])
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def as_xls(rows, hidden_row=None, struck_row=None):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Blad1")
    for line, row in enumerate(rows):
        sheet.row(line).hidden = line + 1 == hidden_row
        for column, cell in enumerate(row):
            if cell == "#REF!":
                sheet.row(line).set_cell_error(column, cell)
                continue
            pattern = {time: "hh:mm:ss", timedelta: "[h]:mm:ss", date: "dd-mm-yyyy"}.get(
                type(cell), "General"
            )
            value = cell / timedelta(days=1) if isinstance(cell, timedelta) else cell
            sheet.write(
                line,
                column,
                value,
                xlwt.easyxf("font: struck_out on" if line + 1 == struck_row else "", num_format_str=pattern),
            )
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def as_ods(rows, hidden_row=None, struck_row=None, comment=""):
    def cell_of(value):
        if value == "#REF!":  # as LibreOffice saves it
            cell = odf_table.TableCell(valuetype="string", stringvalue="", formula="of:=#REF!")
            cell.setAttrNS(CALC_EXTENSIONS, "value-type", "error")
            cell.addElement(odf_text.P(text=value))
            return cell
        if isinstance(value, time):
            value = datetime.combine(date.min, value) - datetime.min
        if isinstance(value, timedelta):
            hours, minutes, seconds = written_duration(int(value.total_seconds())).split(":")
            return odf_table.TableCell(valuetype="time", timevalue=f"PT{hours:0>2}H{minutes}M{seconds}S")
        if isinstance(value, date):
            return odf_table.TableCell(valuetype="date", datevalue=value.isoformat())
        if isinstance(value, str):
            return odf_table.TableCell(valuetype="string", stringvalue=value)
        return odf_table.TableCell(valuetype="float", value=value)

    document, sheet = opendocument.OpenDocumentSpreadsheet(), odf_table.Table(name="Blad1")
    for number, row in enumerate(rows, 1):
        line = odf_table.TableRow(**{"visibility": "collapse"} if number == hidden_row else {})
        for value in row or [""]:
            line.addElement(cell := cell_of(value))
            if number == struck_row:
                cell.setAttribute("stylename", "struck")
        sheet.addElement(line)
    if comment:  # on the last cell
        cell.addElement(annotation := odf_office.Annotation())
        annotation.addElement(odf_text.P(text=comment))
    document.automaticstyles.addElement(struck := odf_style.Style(name="struck", family="table-cell"))
    struck.addElement(odf_style.TextProperties(textlinethroughstyle="solid"))
    document.spreadsheet.addElement(sheet)
    content = io.BytesIO()
    document.write(content)
    return content.getvalue()


def every_form(rows, dutch_header):
    untidy = [
        ["Seizoen 2025"],
        [],
        ["", *dutch_header],
        *(["", *row] for row in rows[1:2]),
        [],
        *(["", *row] for row in rows[2:]),
    ]
    return {
        "clean": as_text(rows),
        "byte-order mark": as_text(rows, encoding="utf-8-sig"),
        "UTF-16 with tabs": as_text(rows, "\t", encoding="utf-16"),
        "UTF-16 without a mark": as_text(rows, encoding="utf-16-le"),
        "sep= line": as_text(rows, "|", before="sep=|\r\n"),
        "old Mac line ends": as_text(rows).replace(b"\r\n", b"\r"),
        "Dutch Excel": as_text(untidy, ";", dutch=True, encoding="cp1252"),
        "xlsx": as_xlsx(rows),
        "xlsx after a sheet of notes": as_xlsx([["Toelichting"], ["Zie het volgende blad"]], untidy),
        "xls": as_xls(untidy),
        "ods": as_ods(untidy),
    }


FLEET_FORMS, FINISH_FORMS = every_form(FLEET, DUTCH_FLEET), every_form(FINISHES, DUTCH_FINISHES)
