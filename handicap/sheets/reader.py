"""From the bytes of a file to a table."""

from dataclasses import replace
from itertools import islice

from handicap.messages import say
from handicap.sheets.columns import ColumnNames, Columns
from handicap.sheets.grid import Line, Page, decode, delimiters_of, split_rows
from handicap.sheets.layout.blocks import HEADER_WITHIN_ROWS, likeliest_header, likelihood, text_of
from handicap.sheets.layout.captions import is_plain_title
from handicap.sheets.layout.facts import take_facts, unused_lines
from handicap.sheets.layout.headings import Vocabulary
from handicap.sheets.layout.rows import BlockRows
from handicap.sheets.layout.sections import Section, Sheet, chosen_sheets, sheet_of
from handicap.sheets.limits import check_size
from handicap.sheets.numbers import shortened
from handicap.sheets.problems import Problem, SheetError
from handicap.sheets.table import Choices, Table
from handicap.sheets.workbook.opening import is_workbook, read_workbook

HIDDEN_ROWS, READ, LEAVE = "hidden", "read", "leave"


def read_table(content: bytes, columns: Columns, choices: Choices | None = None) -> Table:
    """Faults of single rows and columns are left in the table's `errors`."""
    check_size(len(content))
    choices = choices or Choices()
    # The header is found by its sail numbers, so a heading that the user gives them must be known.
    named = [label for label, name in choices.columns.items() if name == "sail_number"]
    table = Table(Vocabulary({**columns, "sail_number": (*columns["sail_number"], *named)}), choices)
    pages = read_workbook(content) if is_workbook(content) else [_text_page(content, table.vocabulary)]
    reads_hidden = choices.answers.get(HIDDEN_ROWS) == READ
    shown = [(page, page.lines if reads_hidden else _shown(page) or page.lines[:1]) for page in pages]
    sheets = [sheet_of(table, page, lines) for page, lines in shown if lines]
    if not sheets:
        raise SheetError(Problem(say("The file is empty.")))
    chosen = chosen_sheets(table, sheets)
    table.sheets = {sheet.page.name: sheet in chosen for sheet in sheets if sheet.page.name}
    table.header_row = chosen[0].sections[0].block.header.row
    take_facts(table, [section for sheet in chosen for section in sheet.sections])
    for sheet in chosen:
        _read_sheet(table, sheet, sheet.page.name if len(chosen) > 1 else "")
    for sheet in (sheet for sheet in sheets if sheet not in chosen and not choices.sheets):
        message = (
            say("This sheet is hidden, and was not read.")
            if sheet.page.is_hidden
            else say("This sheet was not read.")
        )
        table.unused.append(Problem(message, sheet=sheet.page.name))
    _check_found(table, columns)
    return table


def _text_page(content: bytes, vocabulary: Vocabulary) -> Page:
    """With the separator that gives the best header."""
    text, faults, found = decode(content), list[Problem](), {}
    for delimiter in delimiters_of(text):
        early: list[Line] = []
        try:
            early += islice(split_rows(text, delimiter), HEADER_WITHIN_ROWS)
        except SheetError as error:
            # A wrong separator can trip over quotes, so this counts only if no other finds a header.
            faults += error.problems
        if early:
            found[delimiter] = likelihood(likeliest_header(early, vocabulary)[0])
    if faults and not any(named for _has_boats, named, _width in found.values()):
        raise SheetError(faults[0])
    lines = list(split_rows(text, max(found, key=found.__getitem__))) if found else []
    return Page("", lines[1:] if lines and lines[0][1][0].lower().startswith("sep=") else lines)


def _shown(page: Page) -> list[Line]:
    return (
        [line for line in page.lines if line[0] not in page.hidden_rows] if page.hidden_rows else page.lines
    )


def _read_sheet(table: Table, sheet: Sheet, name: str) -> None:
    _note_hidden_rows(table, sheet.page, name)
    _note_markings(table, sheet, name)
    for section in sheet.sections:
        _read_section(table, section, name)
    for number, cells, rest in sorted(unused_lines(sheet)):
        text = text_of(cells)
        if not table.title and number == sheet.page.lines[0][0] and text in cells and is_plain_title(text):
            table.title = text
        elif text != table.title:
            table.unused.append(
                Problem(say('"%(text)s" was not used.', text=shortened(rest)), number, sheet=name)
            )


def _note_markings(table: Table, sheet: Sheet, name: str) -> None:
    """A line through a cell may mark a discard, a withdrawal or a slip, so it decides nothing."""
    struck = sheet.page.struck
    for number in (n for section in sheet.sections for n, _cells in section.block.lines if n in struck):
        message = say(
            '"%(text)s" is struck through, and is read all the same.', text=shortened(struck[number])
        )
        table.warnings.append(Problem(message, number, sheet=name))
    for number, text in sheet.page.comments:
        message = say('The remark "%(text)s" changes no result.', text=shortened(text))
        table.warnings.append(Problem(message, number, sheet=name))


def _note_hidden_rows(table: Table, page: Page, name: str) -> None:
    if hidden := [number for number, _cells in page.lines if number in page.hidden_rows]:
        options = [(LEAVE, say("Leave them out")), (READ, say("Read them too"))]
        if table.ask(HIDDEN_ROWS, say("Hidden rows"), options, LEAVE) == LEAVE:
            message = say("This row is hidden or filtered out, and was not read.")
            table.warnings += (
                Problem(message, row, sheet=name, option="--hidden-rows to read it") for row in hidden
            )


def _read_section(table: Table, section: Section, name: str) -> None:
    meanings = section.meanings
    rows = BlockRows(table, meanings, name).read()
    taken = {column: value for column, value in section.taken.items() if column in table.vocabulary.columns}
    for row in rows if taken else ():
        row.cells |= taken
    table.rows += rows
    table.columns += meanings.columns
    table.names |= {*taken, *(column.name for column in meanings.used())}
    table.names |= {"race" for column in meanings.used() if column.race}
    said = [problem for problem in table.warnings if problem.row is None]
    table.warnings += (problem for problem in meanings.doubts() if problem not in said)
    table.unused += (problem for problem in meanings.unused() if problem not in table.unused)
    table.errors += (
        replace(problem, row=section.block.header.row, sheet=name) for problem in meanings.errors
    )


def _check_found(table: Table, columns: Columns) -> None:
    if not table.names:
        message = say(
            "No header row was found. The columns are: %(names)s.", names=ColumnNames(tuple(columns), ", ")
        )
        table.errors = [Problem(message), *table.suggestions("sail_number")]
    elif not table.rows and not table.errors:
        table.errors += [
            Problem(say("There are no rows below the header."), table.header_row),
            *table.remarks[:5],
        ]
