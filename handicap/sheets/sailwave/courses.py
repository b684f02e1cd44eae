"""The laps and the distance of one fleet's race."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from handicap.messages import InputError, Message, say
from handicap.scoring.corrected import Corrector
from handicap.scoring.model import Finish, Race
from handicap.sheets.finish_courses import parse_distance
from handicap.sheets.sailwave.records import Fields, Records
from handicap.sheets.sailwave.results import CODE, ELAPSED, TIMES, laps_in
from handicap.sheets.sailwave.times import sailwave_seconds

# Between a start's name and its weight stand the distance, the course and the wind, in an undocumented order.
START_DETAILS = slice(4, 13)


def races_on_laps(records: Records) -> set[str]:
    """Their handles. Where all sailed the same number, laps change nothing."""
    counts = {
        (race, laps_in(fields) or 1)
        for (_competitor, race), fields in records.results.items()
        if fields.get("rrestyp") in (ELAPSED, TIMES) or _is_coded_with_laps(fields)
    }
    return {race for race, kinds in Counter(race for race, _laps in counts).items() if kinds > 1}


def _is_coded_with_laps(fields: Fields) -> bool:
    """A penalised boat is still ranked on her time."""
    return fields.get("rrestyp") == CODE and bool(
        laps_in(fields) and (fields.get("rft") or fields.get("rele"))
    )


def with_laps(finish: Finish, counts_laps: bool, notes: list[Message]) -> Finish:
    if counts_laps and finish.elapsed_s and not finish.laps:
        notes.append(say("The file gives her no laps, so she is taken to have sailed one."))
        return replace(finish, laps=1)
    return replace(finish, laps=None) if finish.laps and not counts_laps else finish


def with_distance(
    race: Race, fields: Fields, starts: list[list[str]], stored: Mapping[str, Fields], notes: list[Message]
) -> Race:
    """`starts` are those of the boats with a time, and `stored` has their results by entry."""
    if not starts:
        return race
    named = list(_distances([value for key, value in fields.items() if key.startswith("dist")]))
    first, *others = (list(_distances(start[START_DETAILS])) or named for start in starts)
    options = [each for each in dict.fromkeys(first) if all(each in other for other in others)]
    if len(options) > 1:
        options = [d for d in options if _gives_stored_times(replace(race, distance_nm=d), stored)] or options
    if len(options) > 1:
        notes.append(
            say(
                "The start holds several numbers. %(distance)s is taken for the distance.",
                distance=options[0],
            )
        )
    if not options:
        notes.append(
            say("The file does not give one distance for this race. Its boats score as DNF until it has one.")
        )
    return replace(race, distance_nm=options[0] if options else None)


def _distances(texts: list[str]) -> Iterator[Decimal]:
    for text in texts:
        with suppress(InputError):
            yield parse_distance(text)


def _gives_stored_times(race: Race, stored: Mapping[str, Fields]) -> bool:
    """But for a constant, in case Sailwave took another boat for the scratch boat."""
    gaps = []
    for entry, ours in zip(race.finishes, Corrector.of(race).units(race.finishes.values(), 0), strict=True):
        with suppress(InputError):
            gaps += [] if ours is None else [sailwave_seconds(stored[entry].get("rcor", "")) - ours]
    return len(gaps) > 1 and max(gaps) - min(gaps) <= 1
