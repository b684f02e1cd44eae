"""Loads an event's rows and hands them to the scoring calculation."""

from collections.abc import Collection, Iterable
from datetime import timedelta

from handicap.exact import trimmed
from handicap.rule.current import current_factor
from handicap.scoring import model as scoring
from handicap.scoring.codes import DID_NOT_COME
from handicap.scoring.series import score_series
from measurement.models import RuleVersion
from races.models import Entry, Event, Finish, Fleet, Race, Start
from races.ratings import ARITHMETIC, RatingBook, racing_rating
from races.results.document import (
    Conditions,
    EnteredBoat,
    EventResults,
    FleetEntries,
    FleetResults,
    Sheet,
    Timing,
)


def build_results(
    event: Event,
    race_ids: Collection[int],
    frozen: EventResults | None = None,
    book: RatingBook | None = None,
) -> EventResults:
    """Scores these races as they are stored now, together with the races of `frozen` as they were."""
    book = book or RatingBook(event)
    races = _Races(event, book, race_ids)
    kept = {results.fleet.fleet_id: results.sheets for results in frozen.fleets} if frozen else {}
    fleets = []
    for fleet in book.fleets:
        members = [entry for entry in book.entries if fleet.includes(entry)]
        boats = {str(entry.pk): _entered(entry) for entry in members}
        entered = FleetEntries(fleet.pk, fleet.name, fleet.system, boats, fleet.options)
        fleets.append(_scored(entered, [*kept.get(fleet.pk, ()), *races.sheets(fleet, members)]))
    return EventResults(event.name, tuple(fleets))


def _scored(fleet: FleetEntries, sheets: Iterable[Sheet]) -> FleetResults:
    in_order = tuple(sorted(sheets, key=lambda sheet: sheet.conditions.number))
    return FleetResults(fleet, in_order, score_series(fleet.series(in_order)))


def conditions_of(race: Race, version: RuleVersion | None = None) -> Conditions:
    current = race.current
    return Conditions(
        race_id=race.pk,
        number=race.number,
        name=race.name,
        date=race.date,
        method=race.method,
        wind_force=race.wind_force,
        wind_direction=race.wind_direction,
        wind_band=race.wind_band,
        current=current,
        current_p=current_factor(current, (version or race.version_for_current).rule) if current else None,
    )


def _entered(entry: Entry) -> EnteredBoat:
    return EnteredBoat(entry.boat_id, entry.boat.sail_number, entry.boat.name, entry.helm, entry.is_guest)


class _Races:
    def __init__(self, event: Event, book: RatingBook, race_ids: Collection[int]) -> None:
        self.book = book
        self.races = list(event.races.filter(pk__in=race_ids).select_related("rule_version"))
        self.starts = {(s.race_id, s.fleet_id): s for s in Start.objects.filter(race__in=race_ids)}
        needs_all = any(fleet.system == Fleet.System.PERSONAL for fleet in book.fleets)
        self.finishes = book.all_finishes if needs_all else Finish.by_race_and_entry(race__in=race_ids)

    def sheets(self, fleet: Fleet, members: list[Entry]) -> list[Sheet]:
        return [self._sheet(race, fleet, members) for race in self.races if self._was_sailed(race, members)]

    def _was_sailed(self, race: Race, members: list[Entry]) -> bool:
        """Every start that feeds the fleet stands, and at least one of its boats took part."""
        took_part = False
        for entry in members:
            start, finish = self.starts[race.pk, entry.fleet_id], self.finishes[race.pk].get(entry.pk)
            if start.state != Start.State.SET or (finish and finish.needs_start and not start.at):
                return False
            took_part |= bool(finish and finish.has_result and finish.scoring_code not in DID_NOT_COME)
        return took_part

    def _sheet(self, race: Race, fleet: Fleet, members: list[Entry]) -> Sheet:
        version = race.version_for_current
        system = fleet.system if race.method == Race.Method.HANDICAP else Fleet.System.ARRIVAL.value
        finishes, timings, checked_in = {}, {}, []
        for entry in members:
            key, finish = str(entry.pk), self.finishes[race.pk].get(entry.pk)
            if finish is None or not finish.has_result:
                checked_in += [key] if finish and finish.came else []
                continue
            started_at, finished_at = self.starts[race.pk, entry.fleet_id].at, finish.finished_at
            elapsed_s = finish.sailed_s(started_at)
            if finish.elapsed_s:
                started_at = finished_at and finished_at - timedelta(seconds=finish.elapsed_s)
            is_rated = elapsed_s and system != Fleet.System.ARRIVAL
            kept = self.book.for_race(race, entry, finish, fleet) if is_rated else None
            timings[key] = Timing(started_at, finished_at, kept, finish.note)
            finishes[key] = scoring.Finish(
                elapsed_s,
                racing_rating(kept, system, race, version.rule),
                finish.scoring_code,
                None if finish.points is None else trimmed(finish.points),
                finish.position,
            )
        to_score = scoring.Race(
            name=str(race.number),
            finishes=finishes,
            system=ARITHMETIC[system],
            weight=trimmed(race.weight),
            discardable=race.discardable,
            time_limit_s=race.time_limit_minutes and race.time_limit_minutes * 60,
            finishing_window_s=race.window_minutes and race.window_minutes * 60,
        )
        return Sheet(conditions_of(race, version), to_score, timings, race.is_closed, tuple(checked_in))
