"""One made-up series, written in the layouts that volunteers use. Its results are worked out by hand here."""

import io
from dataclasses import dataclass
from itertools import pairwise

import openpyxl

from tests.files import as_text

STARTS = {(1, "A"): 50400, (1, "B"): 51000, (2, "A"): 39600, (2, "B"): 40200}
# Sail number, class, town, TCF, and her elapsed seconds or code in each race.
BOATS = [
    ("V 11", "A", "Sneek", "0,912", [4805, 3900]),
    ("V 24", "A", "Heeg", "1,004", [4310, "DNF"]),
    ("V 37", "A", "Urk", "0,85", [5212, 4111]),
    ("T 45", "B", "Grou", "0,784", ["DSQ", 4522]),
    ("T 58", "B", "Joure", "0,8", [5407, 4499]),
]
# Corrected time and points. 4805 × 0.912 = 4382.16, 4310 × 1.004 = 4327.24, 5212 × 0.85 = 4430.2,
# 3900 × 0.912 = 3556.8, 4111 × 0.85 = 3494.35, 5407 × 0.8 = 4325.6,
# 4522 × 0.784 = 3545.2, 4499 × 0.8 = 3599.2.
RIGHT = {
    "V 11": [(4382, 2), (3557, 2)],
    "V 24": [(4327, 1), (None, 4)],
    "V 37": [(4430, 3), (3494, 1)],
    "T 45": [(None, 3), (3545, 1)],
    "T 58": [(4326, 1), (3599, 2)],
}
HEADINGS = {
    "race": ["Wedstrijd", "Race", "race nr."],
    "fleet": ["Klasse", "Fleet", "Startgroep"],
    "sail": ["Zeilnummer", "Sail No", "ZEILNR."],
    "rating": ["TCF", "Hcap", "TCC", "Rating (TCF)"],
    "start": ["Start", "Starttijd"],
    "finish": ["Finish", "Eindtijd", "Finishtijd"],
    "elapsed": ["Gezeilde tijd", "Elapsed", "Verzeilde tijd"],
    "status": ["Code", "Status"],
    "town": ["Plaats"],
}
OPTIONS = {
    "races": ["column", "blocks", "sheets", "across"],
    "classes": ["column", "blocks", "captions"],
    "times": ["clock", "clock in parts", "elapsed", "seconds", "elapsed in parts", "worded", "tenths"],
    "codes": ["for the time", "column", "beside a zero"],
    "repeats": ["written", "ditto", "once", "merged"],
    "file": ["csv", "tabs", "xlsx"],
    **dict.fromkeys(("two_rows", "title", "footer", "town", "shuffled"), (True, False)),
}


@dataclass
class Cell:
    kind: str  # a column's, or "heading" or "caption"
    text: str


class Layout:
    def __init__(self, chance, **fixed):
        self.chance = chance
        self.of = {name: chance.choice(options) for name, options in OPTIONS.items()} | fixed
        self.words = {name: chance.choice(words) for name, words in HEADINGS.items()}
        if self.of["races"] == "sheets" or self.of["repeats"] == "merged":
            self.of["file"] = "xlsx"
        self.order = ["race", "fleet", "sail", "town", "rating"]
        if self.of["shuffled"]:
            chance.shuffle(self.order)

    def sheets(self):
        if self.of["races"] == "sheets":
            return {f"Race {race}": self._page([[race]]) for race in (1, 2)}
        return {"Blad1": self._page([[1], [2]] if self.of["races"] == "blocks" else [[1, 2]])}

    def _page(self, groups_of_races):
        rows = [[Cell("caption", "Najaarsserie")], []] if self.of["title"] else []
        for races in groups_of_races:
            rows += [[], [Cell("caption", f"Wedstrijd {races[0]}")]] if self.of["races"] == "blocks" else []
            if self.of["classes"] == "column":
                rows += [*self._header(races), *self._body(races, "AB")]
                continue
            rows += self._header(races) if self.of["classes"] == "captions" else []
            for fleet in "AB":
                rows += [[], [Cell("caption", f"Klasse {fleet}")]]
                rows += self._header(races) if self.of["classes"] == "blocks" else []
                rows += self._body(races, fleet)
        footer = [[Cell("caption", "Totaal: 5 schepen")], [Cell("caption", "* onder voorbehoud")]]
        return rows + (footer if self.of["footer"] else [])

    def _shared(self):
        wanted = {"race": self.of["races"] == "column", "fleet": self.of["classes"] == "column", **self.of}
        return [name for name in self.order if wanted.get(name, True)]

    def _time_columns(self):
        times = self.of["times"]
        names = ["start", "finish"] if "clock" in times else ["elapsed"]
        units = ["uur", "min", "sec"] if "parts" in times else ["seconden" if times == "seconds" else ""]
        code = [] if self.of["codes"] == "for the time" else [("status", "")]
        return [(name, unit) for name in names for unit in units] + code

    def _header(self, races):
        stacks = [(self.words[name], "") for name in self._shared()]
        for race in races if self.of["races"] == "across" else [None]:
            for name, unit in self._time_columns():
                word = self.words[name]
                stacks.append((f"R{race}", f"{word} {unit}".strip()) if race else (word, unit))
        if not self.of["two_rows"]:
            return [[Cell("heading", " ".join(stack).strip()) for stack in stacks]]
        tops = [top for top, _below in stacks]
        tops = [top if top != before else "" for before, top in zip(["", *tops], tops, strict=False)]
        return [[Cell("heading", top) for top in tops], [Cell("heading", below) for _top, below in stacks]]

    def _body(self, races, fleets):
        rows, is_across = [], self.of["races"] == "across"
        for in_row in [races] if is_across else [[race] for race in races]:
            for sail, fleet, town, rating, results in (boat for boat in BOATS if boat[1] in fleets):
                shared = {
                    "race": str(in_row[0]),
                    "fleet": fleet,
                    "sail": sail,
                    "town": town,
                    "rating": rating,
                }
                row = [Cell(name, shared[name]) for name in self._shared()]
                for race in in_row:
                    row += self._times(STARTS[race, fleet], results[race - 1])
                rows.append(row)
        return self._without_repeats(rows)

    def _times(self, start, result):
        code, codes = result if isinstance(result, str) else "", self.of["codes"]
        last = self._written(0 if code else result + (start if "clock" in self.of["times"] else 0))
        if code and codes != "beside a zero":
            last = [code if codes == "for the time" else "", *[""] * (len(last) - 1)]
        kind = "part" if len(last) > 1 else "time"
        cells = [Cell("start" if kind == "time" else kind, text) for text in self._written(start)]
        cells = [*(cells if "clock" in self.of["times"] else []), *(Cell(kind, text) for text in last)]
        return cells + ([] if codes == "for the time" else [Cell("code", code)])

    def _written(self, seconds):
        h, m, s = seconds // 3600, seconds // 60 % 60, seconds % 60
        if "parts" in self.of["times"]:
            return [str(h), str(m), str(s)]
        forms = {"seconds": str(seconds), "worded": f"{h}u {m}m {s}s", "tenths": f"{h}:{m:02}:{s:02},0"}
        return [forms.get(self.of["times"], f"{h}:{m:02}:{s:02}") if seconds else "0"]

    def _without_repeats(self, rows):
        mark = {"ditto": '"', "once": "", "merged": "↑"}.get(self.of["repeats"])
        for above, row in reversed(list(pairwise(rows))) if mark is not None else ():
            for upper, cell in zip(above, row, strict=True):
                if cell.kind in ("race", "fleet", "start") and cell.text == upper.text:
                    cell.text = mark
        return rows

    def saved(self, sheets):
        texts = {name: [[cell.text for cell in row] for row in rows] for name, rows in sheets.items()}
        if self.of["file"] == "csv":
            return as_text(texts["Blad1"], ";", encoding="cp1252")
        if self.of["file"] == "tabs":  # as pasted, without quoting
            return "\n".join(map("\t".join, texts["Blad1"])).encode()
        return workbook(texts)


def workbook(sheets, change=lambda book: None):
    """A cell "↑" is merged with the one above it."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet, tops, merges = book.create_sheet(name), {}, {}
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row, 1):
                if cell == "↑":
                    merges[tops[column], column] = number
                elif cell != "":
                    tops[column] = number
                    sheet.cell(number, column, cell)
        for (top, column), bottom in merges.items():
            sheet.merge_cells(start_row=top, end_row=bottom, start_column=column, end_column=column)
    change(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
