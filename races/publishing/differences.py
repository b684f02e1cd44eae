"""What a new version changes in the results that were already final."""

from collections.abc import Iterator
from decimal import Decimal

from handicap.exact import trimmed
from handicap.scoring.durations import written_duration
from handicap.scoring.model import RaceScore
from races.models.results import Difference, EventResults, FleetResults, Origin, Sheet

Figures = dict[str, str]
# Fleet, race and entry; the standings have no race.
Key = tuple[int, int | None, str]
Described = tuple[str, int | None, str, Figures, Origin | None]


def race_differences(old: EventResults, new: EventResults, *within: EventResults) -> list[Difference]:
    """With `within`, only in the races that those have for a fleet."""
    races = {key for results in within or (old, new) for key in _scored_races(results)}
    was, now = _scored_races(old), _scored_races(new)
    races = {key for key in races if was.get(key) != now.get(key)}
    before, after = (
        dict(line for fleet in results.fleets for line in _race_lines(fleet, races)) for results in (old, new)
    )
    return _differences(before, after)


def _scored_races(results: EventResults) -> dict[tuple[int, int], tuple[Sheet, RaceScore]]:
    return {(each.fleet.fleet_id, pk): race for each in results.fleets for pk, race in each.races().items()}


def standings_differences(old: EventResults, new: EventResults) -> list[Difference]:
    before, after = (
        dict(line for fleet in results.fleets for line in _standings_lines(fleet)) for results in (old, new)
    )
    return _differences(before, after)


def _differences(before: dict[Key, Described], after: dict[Key, Described]) -> list[Difference]:
    found = []
    groups = list(dict.fromkeys(key[:2] for key in before | after))
    for key in sorted(before | after, key=lambda key: groups.index(key[:2])):  # a late entry with her race
        fleet, number, boat, _, origin = after.get(key) or before[key]
        was, now = (side[key][3] if key in side else {} for side in (before, after))
        found += [
            Difference(fleet, number, boat, figure, was.get(figure, ""), now.get(figure, ""), origin)
            for figure in was | now
            if was.get(figure, "") != now.get(figure, "")
        ]
    return found


def _race_lines(results: FleetResults, races: set[tuple[int, int]]) -> Iterator[tuple[Key, Described]]:
    fleet = results.fleet
    for race_id, (sheet, score) in results.races().items():
        for entry, result in score.results.items() if (fleet.fleet_id, race_id) in races else ():
            finish = sheet.race.finishes.get(entry)
            figures = {
                "elapsed": _duration(finish.elapsed_s if finish else None),
                "laps": _number(finish.laps if finish else None),
                "rating": str(finish.rating) if finish and finish.rating is not None else "",
                "corrected": _duration(result.corrected_s),
                "place": _number(result.place),
                "code": result.shown_code or "",
                "points": _number(result.points),
            }
            described = fleet.name, sheet.conditions.number, results.name_of(entry), figures, sheet.origin
            yield (fleet.fleet_id, race_id, entry), described


def _standings_lines(results: FleetResults) -> Iterator[tuple[Key, Described]]:
    fleet = results.fleet
    for standing in results.score.standings if results.sheets else ():
        figures = {"rank": _number(standing.shown_rank), "net": _number(standing.net)}
        yield (
            (fleet.fleet_id, None, standing.entry),
            (fleet.name, None, results.name_of(standing.entry), figures, None),
        )


def _duration(seconds: int | Decimal | None) -> str:
    return "" if seconds is None else written_duration(seconds)


def _number(value: int | Decimal | None) -> str:
    return "" if value is None else str(trimmed(Decimal(value)))
