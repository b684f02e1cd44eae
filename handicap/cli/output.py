"""Tables, CSV and JSON on standard output."""

import csv
import json
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from handicap.cli.inputs import printable
from handicap.sheets.writing import inert

WIDE_ENOUGH = 10_000


def print_json(document: object) -> None:
    print(json.dumps(document, default=_json_number))


def _json_number(value: Decimal) -> int | float:
    # Official figures have few digits, so the shortest float prints exactly those.
    return int(value) if value == int(value) else float(value)


def print_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)


def print_table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[object]], text_columns: int
) -> None:
    """The first `text_columns` columns are aligned left, and the figures after them right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for index, heading in enumerate(header):
        table.add_column(Text(printable(heading)), justify="left" if index < text_columns else "right")
    for row in rows:
        table.add_row(*(Text("" if cell is None else printable(str(cell))) for cell in row))
    if title:
        print(printable(title))
    # Never narrower than the table: a cut figure is a wrong figure.
    Console(width=WIDE_ENOUGH).print(table)
