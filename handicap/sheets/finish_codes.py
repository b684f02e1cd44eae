"""The scoring code of a row, wherever it stands, and the places behind the scores of a table of standings."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from math import ceil

from handicap.messages import InputError, say
from handicap.scoring.codes import KEEP_PLACE, NEED_POINTS, PENALTIES, Code
from handicap.scoring.model import OwnCode
from handicap.scoring.own_codes import find_own_code
from handicap.sheets.cells import FINISHED, is_zero, place_in, split_code, without_discard
from handicap.sheets.numbers import shortened
from handicap.sheets.table import Origin, Row, Table

TIMES = ("start", "finish", "elapsed", "corrected")
SCORES = ("place", "points")


_WORD = re.compile(r"(?<![^\W_])[A-Za-z][A-Za-z0-9]*")


def take_own_codes(table: Table, own_codes: Sequence[OwnCode]) -> dict[Row, OwnCode]:
    """Leaves in its cell the standard code that it scores as."""
    found = {}
    for row in table.rows if own_codes else ():
        for column in filter(row.text, ("status", *TIMES, *SCORES)):
            for word in _WORD.finditer(text := row.text(column)):
                if own := find_own_code(word[0], own_codes):
                    found[row] = own
                    row.cells[column] = f"{text[: word.start()]}{own.scores_as}{text[word.end() :]}"
                    break
    return found


def take_codes(table: Table, zero_is_a_rating: bool = False) -> dict[Row, Code | None]:
    """Leaves in each cell what stood beside the code. A row that is refused is left out."""
    codes = {}
    discarded = next((row for row in table.rows if _is_a_score(row) and _is_discarded(row)), None)
    if discarded:
        message = say("A discarded score is read like any other. Discards follow from the scoring options.")
        table.warn(message, discarded, "place")
    for row in table.rows:
        with table.reading(row):
            codes[row] = _take_code(row, zero_is_a_rating)
    standings: dict[tuple[Origin, str], list[Row]] = defaultdict(list)
    for row in filter(_is_a_score, codes):
        standings[row.origin, row.text("fleet")].append(row)
    for rows in standings.values():
        _find_places(rows, codes)
    return codes


def _is_a_score(row: Row) -> bool:
    """In a column per race, a figure is her points."""
    column = row.origin.columns.get("place")
    return bool(column and column.race and not row.has("finish") and not row.has("elapsed"))


def _is_discarded(row: Row) -> bool:
    return without_discard(row.text("place")) != row.text("place")


def _take_code(row: Row, zero_is_a_rating: bool) -> Code | None:
    cells, codes = row.cells, set()
    for column in (column for column in (*TIMES, *SCORES) if cells.get(column)):
        text = without_discard(cells[column]) if column == "points" or _is_a_score(row) else cells[column]
        cells[column], code = split_code(text)
        codes.add(code)
    for column in ("finish", "elapsed"):
        if cells.get(column) and not any(map(str.isdigit, cells[column])):
            raise InputError(
                '"%(text)s" is not a time, nor a code such as DNF or DNS.',
                field=column,
                text=shortened(cells[column]),
            )
    for column in ("sail_number", "name"):
        before, bracket, after = row.text(column).rpartition("(")
        if bracket and (code := split_code(after)[1]):
            cells[column] = before.strip()
            codes.add(code)
    codes = {*codes, _status(row)} - {None}
    if len(codes) > 1:
        raise InputError("This row has two different codes.", field="status")
    for column in (*TIMES[1:], "place", "laps", *(() if zero_is_a_rating else ("rating",))) if codes else ():
        # A formula that takes her start from an empty finish gives a time below zero.
        if is_zero(row.text(column)) or (column in TIMES and row.text(column).startswith("-")):
            cells |= {column: ""} if row.has(column) else {}
    if codes and is_zero(row.text("start")) and not row.text("finish"):
        cells.pop("start", None)
    return codes.pop() if codes else None


def _status(row: Row) -> Code | None:
    status = row.text("status")
    rest, code = split_code(status)
    if rest and code in NEED_POINTS and not row.text("stated_points"):
        row.cells["stated_points"] = rest
    elif rest and rest.lower() not in FINISHED:
        raise InputError(
            '"%(text)s" is not a scoring code. The codes are: %(codes)s.',
            field="status",
            text=shortened(status),
            codes=", ".join(Code),
        )
    return code


def _find_places(rows: Sequence[Row], codes: Mapping[Row, Code | None]) -> None:
    """A boat with a penalty or redress kept her place (44.3(c), A6.2), so it is one that the others skip."""
    scores = {row: score for row in rows if (score := place_in(row.text("place"))) is not None}
    plain = sorted(score for row, score in scores.items() if codes[row] is None)
    keeping = sorted((row for row in scores if codes[row] in KEEP_PLACE), key=scores.__getitem__)
    taken: set[int] = set()
    for score in set(plain) if keeping else ():
        first = max(1, ceil(score - Decimal(plain.count(score) - 1) / 2))
        taken.update(range(first, first + plain.count(score)))
    free = [place for place in range(1, len(plain) + len(keeping) + 1) if place not in taken]
    for row in (row for row in scores if codes[row]):
        row.cells["points"], row.cells["place"] = row.text("place"), ""
    for row in sorted(keeping, key=lambda row: codes[row] not in PENALTIES):
        if codes[row] in PENALTIES and free and free[0] <= scores[row]:
            row.cells |= {"place": str(free[0]), "stated_points": str(scores[row] - free.pop(0))}
        elif free and free[0] < max(taken, default=0):
            row.cells["place"] = str(free.pop(0))
