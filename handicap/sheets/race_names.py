"""Which rows mean the same race."""

import re
from contextlib import suppress
from functools import lru_cache

from handicap.messages import InputError
from handicap.sheets.layout.captions import RACE
from handicap.sheets.times import parse_date


@lru_cache(maxsize=4096)
def race_key(name: str) -> str:
    """The names "2", "R2", "Race 02" and "2e wedstrijd" are one race, and so are all spellings of a date."""
    if numbered := re.fullmatch(
        r"(?:r|w|race|wedstrijd)?[ .#]*0*([0-9]+)(?:[.,]0|[.e])?", name, re.IGNORECASE
    ):
        return numbered[1]
    if worded := RACE.fullmatch(name):
        return str(int(worded["number"] or worded["ordinal"]))
    with suppress(InputError):
        return parse_date(name).isoformat()
    return name.casefold()


def races_in_order(names: list[str]) -> list[str]:
    """By number or by date where every race has one, else as in the file."""
    if all(re.fullmatch("[0-9]{1,9}", race_key(name)) for name in names):
        return sorted(names, key=lambda name: int(race_key(name)))
    try:
        return sorted(names, key=parse_date)
    except InputError:
        return names
