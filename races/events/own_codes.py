"""The club's own codes: kept with each event, so that a later change leaves earlier seasons alone."""

from collections.abc import Sequence

import msgspec

from handicap.messages import InputError
from handicap.scoring.codes import Code
from handicap.scoring.model import OwnCode
from handicap.scoring.own_codes import find_own_code
from races.models import Event, Finish


def _defined() -> list[tuple[tuple[OwnCode, ...], bool]]:
    """Of each event that has any, the latest first, with whether it came from Sailwave."""
    stored = Event.objects.filter(scoring__own_codes__0__isnull=False).values_list("scoring", "source_digest")
    return [
        (msgspec.convert(scoring["own_codes"], tuple[OwnCode, ...]), bool(digest))
        for scoring, digest in stored
    ]


def usual_codes() -> tuple[OwnCode, ...]:
    """For a new event. A Sailwave file may be another club's."""
    return next((codes for codes, is_imported in _defined() if not is_imported), ())


def other_codes(present: Sequence[OwnCode]) -> list[OwnCode]:
    """Those of other events, each as it was last defined."""
    found = list(present)
    for codes, _is_imported in _defined():
        found += [own for own in codes if not find_own_code(own.code, found)]
    return found[len(present) :]


def refuse_losing_codes(event: Event, kept: Sequence[OwnCode]) -> None:
    known = ["", *Code, *(own.code for own in kept)]
    if finish := Finish.of_all_attempts.filter(race__event=event).exclude(code__in=known).first():
        raise InputError(
            "%(boat)s has %(code)s in race %(number)s, so that code stays. Give her another first.",
            boat=str(finish.entry.boat),
            code=finish.code,
            number=finish.race.number,
        )
