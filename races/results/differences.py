"""What a new version changes in the results that were already final."""

from collections.abc import Iterator
from decimal import Decimal

from handicap.exact import trimmed
from handicap.scoring.durations import written_duration
from races.results.document import Difference, EventResults, FleetResults

Figures = dict[str, str]
# Fleet, race and entry; the standings have no race.
Key = tuple[int, int | None, str]
Described = tuple[str, int | None, str, Figures]


def differences(old: EventResults, new: EventResults) -> list[Difference]:
    before = dict(line for results in old.fleets for line in _lines(results))
    after = dict(line for results in new.fleets for line in _lines(results))
    found = []
    for key in before | after:
        fleet, number, boat, _ = after.get(key) or before[key]
        was, now = (side[key][3] if key in side else {} for side in (before, after))
        found += [
            Difference(fleet, number, boat, figure, was.get(figure, ""), now.get(figure, ""))
            for figure in was | now
            if was.get(figure, "") != now.get(figure, "")
        ]
    return found


def _lines(results: FleetResults) -> Iterator[tuple[Key, Described]]:
    fleet = results.fleet
    for race_id, (sheet, score) in results.races().items():
        for entry, result in score.results.items():
            finish = sheet.race.finishes.get(entry)
            figures = {
                "elapsed": _duration(finish.elapsed_s if finish else None),
                "rating": str(finish.rating) if finish and finish.rating else "",
                "corrected": _duration(result.corrected_s),
                "place": _number(result.place),
                "code": result.code or "",
                "points": _number(result.points),
            }
            described = fleet.name, sheet.conditions.number, str(fleet.boats[entry]), figures
            yield (fleet.fleet_id, race_id, entry), described
    for standing in results.score.standings if results.sheets else ():
        figures = {"rank": _number(standing.rank), "net": _number(standing.net)}
        yield (
            (fleet.fleet_id, None, standing.entry),
            (fleet.name, None, str(fleet.boats[standing.entry]), figures),
        )


def _duration(seconds: int | Decimal | None) -> str:
    return "" if seconds is None else written_duration(seconds)


def _number(value: int | Decimal | None) -> str:
    return "" if value is None else str(trimmed(Decimal(value)))
