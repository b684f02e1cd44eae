"""The rows of one block: dittos and once-written values filled in, and a row for each race."""

from collections import defaultdict
from itertools import compress, pairwise

from handicap.messages import Message, say
from handicap.scoring.codes import NEED_POINTS, NO_PLACE
from handicap.sheets.cells import DITTO_MARKS, DITTO_WORDS, FINISHED, is_error, split_code, without_footnote
from handicap.sheets.layout.contents import holds_remarks
from handicap.sheets.layout.days import DATE_COLUMNS, days_from_numbers, days_with_a_year
from handicap.sheets.layout.meanings import Meanings
from handicap.sheets.limits import check_results
from handicap.sheets.numbers import shortened
from handicap.sheets.problems import Problem
from handicap.sheets.table import Column, Origin, Row, Table

# An error in one of these cannot change a result.
INCIDENTAL = ("name", "helm", "club", "owner", "corrected", "points", "rank", "total", "net")
RESULTS = ("finish", "elapsed", "place", "status")


class BlockRows:
    def __init__(self, table: Table, meanings: Meanings, sheet: str) -> None:
        self.table, self.meanings, self.sheet = table, meanings, sheet
        self.numbers = [number for number, _cells in meanings.block.lines]

    def read(self) -> list[Row]:
        used = self.meanings.used()
        for column in used:
            self._tidy(column)
            self._sift_remarks(column)
            self._complete_dates(column)
            self._fill_down(column)
        self._check_width()
        shared = {column.name: column for column in used if not column.race}
        races: dict[str, dict[str, Column]] = defaultdict(dict)
        for column in (column for column in used if column.race):
            races[column.race][column.name] = column
        if not races:
            return self._rows(shared)
        check_results((len(self.numbers), len(races)))
        by_race = [self._race(race, shared | own) for race, own in races.items()]
        return [row for rows in zip(*filter(None, by_race), strict=True) for row in rows]

    def _rows(self, columns: dict[str, Column]) -> list[Row]:
        origin, lines = Origin(self.sheet, columns), zip(*(c.values for c in columns.values()), strict=True)
        rows = [
            Row(number, dict(zip(columns, cells, strict=True)), origin)
            for number, cells in zip(self.numbers, lines, strict=False)
        ]
        for name, column in columns.items():
            if errors := {value for value in set(column.values) if value[:1] in "#EF" and is_error(value)}:
                for row in compress(rows, (value in errors for value in column.values)):
                    self._note_error(row, name)
        return rows

    def _race(self, race: str, columns: dict[str, Column]) -> list[Row]:
        """A race in which nobody has anything is still to be sailed."""
        rows = self._rows(columns)
        empty = [row for row in rows if not any(map(row.text, RESULTS))]
        own = [column for column in columns.values() if column.race]
        if len(empty) == len(rows):
            message = say("Race %(race)s has no times, places or codes, so it is left out.", race=race)
            self.table.warnings += [
                Problem(message, None, c.label, sheet=self.sheet) for c in own if any(c.values)
            ]
            return []
        for row in rows:
            row.cells["race"] = race
        for row in empty:
            row.cells["status"] = "DNC"
            self.table.warn(say("This is empty, and is read as DNC."), row, next(filter(row.has, RESULTS)))
        return rows

    def _problem(self, message: Message, index: int, column: Column) -> Problem:
        return Problem(message, self.numbers[index], column.label, sheet=self.sheet)

    def _tidy(self, column: Column) -> None:
        values, is_name = column.values, column.name in ("name", "helm", "club", "owner")
        unusual = {
            value
            for value in set(values)
            if value in DITTO_MARKS
            or (not is_name and (value.lower() in DITTO_WORDS or without_footnote(value) != value))
        }
        for index, value in enumerate(values if unusual else ()):
            if value not in unusual:
                continue
            if without_footnote(value) != value:
                message = say('The footnote mark in "%(text)s" is passed over.', text=value)
                self.table.warnings.append(self._problem(message, index, column))
                values[index] = without_footnote(value)
            elif index and values[index - 1]:
                values[index] = values[index - 1]
            else:
                message = say("There is nothing above this ditto mark.")
                self.table.refuse(self._problem(message, index, column))

    def _sift_remarks(self, column: Column) -> None:
        """A remark that is just a code counts. Any other may matter too, so it is shown."""
        for index, text in enumerate(column.values if holds_remarks(column) else ()):
            rest, code = split_code(text)
            if rest and code not in NEED_POINTS and rest.lower() not in FINISHED:
                column.values[index] = ""
                message = say('The remark "%(text)s" changes no result.', text=shortened(text))
                self.table.warnings.append(self._problem(message, index, column))
            elif code and code not in text.upper():
                message = say('The remark "%(text)s" is read as %(code)s.', text=text, code=code.value)
                self.table.warnings.append(self._problem(message, index, column))

    def _complete_dates(self, column: Column) -> None:
        if column.name not in DATE_COLUMNS:
            return
        texts = set(column.values)
        days = days_from_numbers(texts)
        if column.name == "date":
            days = days or days_with_a_year(texts, self.meanings.block.heading_text())
        if first := next(filter(days.get, column.values), ""):
            message = say(
                '"%(text)s" is read as %(day)s, and others like it too.', text=first, day=days[first]
            )
            self.table.warnings.append(self._problem(message, column.values.index(first), column))
            column.values = [str(days.get(value, value)) for value in column.values]

    def _fill_down(self, column: Column) -> None:
        """A race or class that is written only where it changes. A start is shared out per race, later."""
        values = column.values
        stands_for_a_race = column.name == "date" and not self.meanings.used("race") and not column.race
        if not (column.name in ("race", "fleet") or stands_for_a_race) or all(values) or not any(values[:1]):
            return
        written = list(filter(None, values))
        if any(one == other for one, other in pairwise(written)) or (
            column.name == "fleet" and len(written) < 2
        ):
            return
        message = say("Empty cells in this column are read as the one above.")
        self.table.warnings.append(self._problem(message, values.index(""), column))
        for index in range(1, len(values)):
            values[index] = values[index] or values[index - 1]

    def _check_width(self) -> None:
        block = self.meanings.block
        headed = max(index for index, parts in enumerate(block.header.parts) if parts) + 1
        for number, cells in () if block.page.name else block.lines:
            if len(cells) > block.header.width and any(cells[headed:]):
                message = say(
                    "This row has more cells than the header. Does a name or a number hold the separator?"
                )
                self.table.refuse(Problem(message, number))

    def _note_error(self, row: Row, name: str) -> None:
        """A formula fails for a boat without a time, and no harm is done."""
        error, row.cells[name] = row.cells[name], ""
        is_out = any(split_code(row.text(column))[1] in NO_PLACE for column in ("start", *RESULTS))
        has_finish = row.text("finish") and not is_error(row.text("finish"))
        is_spare = (is_out and name in ("start", "rating", *RESULTS)) or (
            has_finish and name in ("elapsed", "place")
        )
        if name in INCIDENTAL or is_spare:
            self.table.warn(say("The error %(error)s in this cell is read as empty.", error=error), row, name)
        else:
            message = say(
                "This cell holds the error %(error)s. Mend its formula, or type the value.", error=error
            )
            self.table.refuse(row.problem(message, name))
            self.table.faulty.add(row)
