"""The period in which a certificate or a declared rating is valid."""

from datetime import date

from handicap.messages import InputError

# From October the season is over, and a certificate is wanted for the next.
SEASON_ENDS_MONTH = 10


def check_period(valid_from: date, valid_until: date) -> None:
    if valid_until < valid_from:
        raise InputError("The last day is before the first.", field="valid_until")


def season_end(day: date) -> date:
    return date(day.year + (day.month >= SEASON_ENDS_MONTH), 12, 31)
