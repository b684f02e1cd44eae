"""A .blw is CSV with four columns: key, value, competitor, race. The last two are handles."""

import csv
import io
import re
from collections import defaultdict
from dataclasses import dataclass, field

from handicap.messages import say
from handicap.sheets.grid import decode
from handicap.sheets.limits import check_size
from handicap.sheets.problems import Problem, SheetError

Fields = dict[str, str]

AS_WRITTEN = ("compsailno", "compfleet")
_OWN_KEY = re.compile(
    rb'(?m)^(?:\xef\xbb\xbf)?"?(?:serversion|serscoringhandle|scrname|compsailno|racerank)"?,'
)


@dataclass
class Records:
    """Keys without their prefix: `compsailno` is a competitor's "sailno"."""

    series: Fields = field(default_factory=dict)
    systems: dict[str, Fields] = field(default_factory=lambda: defaultdict(dict))
    codes: list[list[str]] = field(default_factory=list)
    competitors: dict[str, Fields] = field(default_factory=lambda: defaultdict(dict))
    races: dict[str, Fields] = field(default_factory=lambda: defaultdict(dict))
    starts: dict[str, list[list[str]]] = field(default_factory=lambda: defaultdict(list))
    results: dict[tuple[str, str], Fields] = field(default_factory=lambda: defaultdict(dict))


def any_case(value: str) -> str:
    """Sailwave compares fleet names without regard to case."""
    return value.strip().casefold()


def is_sailwave(content: bytes) -> bool:
    plain = content.replace(b"\0", b"").lstrip(b"\xff\xfe")  # so that UTF-16 is recognised too
    return bool(_OWN_KEY.search(plain))


def read_records(content: bytes) -> Records:
    check_size(len(content))
    if not is_sailwave(content):
        raise SheetError(Problem(say("This is not a Sailwave series. Choose the .blw file.")))
    records, number = Records(), 0
    try:
        for number, cells in enumerate(csv.reader(io.StringIO(_text(content), newline="")), 1):
            if len(cells) > 1 and any(cells):
                if len(cells) < 4 or any(cells[4:]):
                    raise SheetError(Problem(say("A Sailwave file has four cells in every row."), number))
                key, value, competitor, race = (cell.strip() for cell in cells[:4])
                _file(records, key, cells[1] if key in AS_WRITTEN else value, competitor, race)
    except csv.Error:
        raise SheetError(
            Problem(say("A cell runs on over the next rows. Is a quotation mark left open?"), number + 1)
        ) from None
    return records


def _text(content: bytes) -> str:
    try:
        return decode(content)
    except SheetError:
        # Sailwave writes Windows-1252, and a garbled name is no reason to refuse a series.
        return content.decode("cp1252", "replace").replace("\0", "")


def _file(records: Records, key: str, value: str, competitor: str, race: str) -> None:
    if key == "scrcode":
        records.codes.append(value.split("|"))
    elif key == "racestart":
        records.starts[race].append(value.split("|"))
    elif competitor and race:
        records.results[competitor, race][key] = value
    elif key.startswith("scr"):
        records.systems[competitor][key[3:]] = value
    elif key.startswith("comp") and competitor:
        records.competitors[competitor][key[4:]] = value
    elif key.startswith("race") and race:
        records.races[race][key[4:]] = value
    elif key.startswith("ser"):
        records.series[key[3:]] = value
