"""An event's results: its stored races scored, beside those that stay as they were published."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from handicap.scoring.codes import Code
from handicap.scoring.model import RaceScore, Result
from handicap.scoring.order import in_sailed_order
from handicap.scoring.race import ABSENT, came_to_the_start, code_points
from handicap.scoring.series import score_series
from races.models import Entry, Event
from races.models.order import sailed_when
from races.models.results import EnteredBoat, EventResults, FleetEntries, FleetResults, Sheet
from races.ratings.book import RatingBook
from races.results.sheets import StoredRaces, Wanted


def build_results(
    event: Event,
    race_ids: Collection[int],
    frozen: EventResults | None = None,
    book: RatingBook | None = None,
    wanted: Wanted = bool,
) -> EventResults:
    """Scores these races as they are stored now. The races of `frozen` keep every figure that they had."""
    races = event.races.filter(pk__in=race_ids).select_related("rule_version")
    return results_of(event, StoredRaces(races, book or RatingBook(event)), wanted, frozen)


def results_of(
    event: Event, stored: StoredRaces, wanted: Wanted, frozen: EventResults | None = None
) -> EventResults:
    fleets = (
        {results.fleet.fleet_id: results for results in frozen.fleets if results.sheets} if frozen else {}
    )
    members = {fleet: [e for e in stored.book.entries if fleet.includes(e)] for fleet in stored.book.fleets}
    sailed = {fleet: stored.sheets(fleet, own, wanted) for fleet, own in members.items()}
    every_sheet = [sheet for own in sailed.values() for sheet in own]
    all_boats = {entry.pk: _entered(entry, every_sheet) for entry in stored.book.entries}
    for fleet, own in members.items():
        boats = {str(entry.pk): all_boats[entry.pk] for entry in own}
        entered = FleetEntries(fleet.pk, fleet.name, fleet.system, boats, fleet.options)
        sheets = [_with_earlier_names(sheet, own, boats) for sheet in sailed[fleet]]
        if fleet.pk in fleets:
            fleets[fleet.pk] = _added_to(fleets[fleet.pk], entered, sheets, event)
        else:
            in_order = _in_order(sheets, event)
            fleets[fleet.pk] = FleetResults(entered, in_order, score_series(entered.series(in_order)))
    return EventResults(event.name, tuple(fleets[pk] for pk in sorted(fleets)))


def _entered(entry: Entry, sheets: list[Sheet]) -> EnteredBoat:
    """By the name that she had when she last came to one of these races."""
    races = [(s.conditions.race_id, s.race.finishes) for s in sheets] if entry.earlier_names else []
    came = [pk for pk, finishes in races if came_to_the_start(finishes.get(str(entry.pk), ABSENT))]
    sail_number, name = entry.raced_as(came or [pk for pk, _finishes in races])
    return EnteredBoat(entry.boat_id, sail_number, name, entry.helm, entry.is_guest, entry.club)


def _with_earlier_names(sheet: Sheet, entries: list[Entry], boats: dict[str, EnteredBoat]) -> Sheet:
    renamed = {}
    for entry in (entry for entry in entries if entry.earlier_names):
        key, then = str(entry.pk), entry.raced_as([sheet.conditions.race_id])
        came = came_to_the_start(sheet.race.finishes.get(key, ABSENT))
        if came and key in sheet.timings and then != (boats[key].sail_number, boats[key].name):
            renamed[key] = replace(sheet.timings[key], raced_as=then)
    return replace(sheet, timings=sheet.timings | renamed) if renamed else sheet


def _in_order(sheets: Iterable[Sheet], event: Event) -> tuple[Sheet, ...]:
    by_number = sorted(sheets, key=lambda sheet: sheet.conditions.number)
    if event.races_by_number:
        return tuple(by_number)
    return tuple(in_sailed_order(by_number, lambda s: sailed_when(s.conditions.date, s.first_start)))


def _added_to(final: FleetResults, now: FleetEntries, sheets: list[Sheet], event: Event) -> FleetResults:
    """Until a correction is published, a published boat stays in this fleet, and a guest stays one."""
    published = final.races()
    new = [sheet for sheet in sheets if sheet.conditions.race_id not in published]
    if not new:
        return final
    kept = {key: replace(now.boats.get(key, b), is_guest=b.is_guest) for key, b in final.fleet.boats.items()}
    fleet = replace(now, boats=now.boats | kept)
    in_order = _in_order([*final.sheets, *new], event)
    settled = {
        index: _with_late_entries(*published[sheet.conditions.race_id], final.fleet, fleet)
        for index, sheet in enumerate(in_order)
        if sheet.conditions.race_id in published
    }
    return FleetResults(fleet, in_order, score_series(fleet.series(in_order), settled))


def _with_late_entries(sheet: Sheet, score: RaceScore, then: FleetEntries, now: FleetEntries) -> RaceScore:
    """A2.2: they score DNC, at the points that DNC had when the race was published."""
    points = code_points(Code.DNC, score.counts, then.options) * sheet.race.weight
    late = {
        key: Result(None, None, None if boat.is_guest else points, Code.DNC)
        for key, boat in now.boats.items()
        if key not in score.results
    }
    return replace(score, results=score.results | late)
