"""The marks of an xls file."""

import io

import xlrd

from handicap.sheets.workbook.marks import Marks


def marks_by_sheet(content: bytes) -> dict[str, Marks]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, logfile=io.StringIO(), ignore_workbook_corruption=True
    )
    struck_fonts = {index for index, font in enumerate(book.font_list) if font.struck_out}
    struck_styles = {index for index, style in enumerate(book.xf_list) if style.font_index in struck_fonts}
    return {sheet.name: _marks(sheet, struck_styles) for sheet in book.sheets()}


def _marks(sheet: xlrd.sheet.Sheet, struck_styles: set[int]) -> Marks:
    marks = Marks(
        [range(row, row + 1) for row, about in sheet.rowinfo_map.items() if about.hidden],
        [range(column, column + 1) for column, about in sheet.colinfo_map.items() if about.hidden],
        comments={cell: note.text for cell, note in sheet.cell_note_map.items()},
    )
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                marks.errors[row, column] = xlrd.error_text_from_code[cell.value]
            if cell.xf_index in struck_styles:
                marks.struck.add((row, column))
    return marks
