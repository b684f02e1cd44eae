"""Loads stored races, and makes of each fleet's part a sheet that can be scored."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal

from handicap.exact import trimmed
from handicap.rule.current import current_factor
from handicap.scoring import model as scoring
from handicap.scoring.finishing import anybody_finished, deadline_s
from handicap.scoring.race import ABSENT, came_to_the_start
from measurement.models import RuleVersion
from races.models import Entry, Finish, Fleet, Race, Start
from races.models.finish_facts import StoredFinish
from races.models.results import Absence, Conditions, Sheet, Timing
from races.ratings.arithmetic import ARITHMETIC, racing_rating
from races.ratings.book import RatingBook
from races.ratings.roster import lowest_rating

# Given the starts that feed a fleet in one race, whether that race is wanted.
Wanted = Callable[[Sequence[Start]], bool]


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


class StoredRaces:
    """With `closing`, the boats that are still awaited are scored as closing the race would."""

    def __init__(self, races: Iterable[Race], book: RatingBook, closing: bool = False) -> None:
        self.races, self.book, self.closing = list(races), book, closing
        self.starts: dict[int, dict[int, Start]] = defaultdict(dict)
        by_pk = {race.pk: race for race in self.races}
        for start in Start.objects.filter(race__in=by_pk):
            start.race = by_pk[start.race_id]
            self.starts[start.race_id][start.fleet_id] = start
        needs_all = any(fleet.system == Fleet.System.PERSONAL for fleet in book.fleets)
        self.finishes = book.all_finishes if needs_all else Finish.by_race_and_entry(race__in=by_pk)
        self.own_codes = {fleet.pk: fleet.options.own_codes for fleet in book.fleets}
        self.unfinished: list[tuple[Race, Fleet]] = []  # left out because nobody finished

    def sheets(self, fleet: Fleet, members: list[Entry], wanted: Wanted) -> list[Sheet]:
        sheets = []
        for race in self.races:
            racing = {
                entry.pk: self.starts[race.pk][entry.fleet_in(race.number)]
                for entry in members
                if fleet.scores(entry, race.number)
            }
            fleet_pks = sorted({start.fleet_id for start in racing.values()})
            feeding = [self.starts[race.pk][pk] for pk in fleet_pks]
            if not self._stands(race, racing) or not wanted([s for s in feeding if s.is_under_way]):
                continue
            sheet = self._sheet(race, fleet, members, racing, feeding)
            if not any(map(came_to_the_start, sheet.race.finishes.values())):
                continue
            if (
                sheet.is_closed
                and not race.counts_unfinished
                and not self._was_finished(sheet, race, feeding)
            ):
                self.unfinished.append((race, fleet))
            else:
                sheets.append(sheet)
        return sheets

    def _stands(self, race: Race, racing: dict[int, Start]) -> bool:
        """Every start that feeds the fleet stands, and has a time if a finish needs one."""
        finishes = self.finishes[race.pk]
        return any(start.has_results for start in racing.values()) and all(
            start.state == Start.State.SET
            and (start.at or pk not in finishes or not finishes[pk].needs_start)
            for pk, start in racing.items()
        )

    def _was_finished(self, sheet: Sheet, race: Race, feeding: Collection[Start]) -> bool:
        """35, 90.3(a): by any boat that started with this fleet's boats."""
        return any(anybody_finished(sheet.race, self._racing_from(start, race)) for start in feeding)

    def _racing_from(self, start: Start, race: Race) -> Iterable[scoring.Finish]:
        """A guest opens no window and makes no race, unless there are only guests."""
        entries = [entry for entry in self.book.entries if entry.fleet_in(race.number) == start.fleet_id]
        found = (self.finishes[race.pk].get(e.pk) for e in [e for e in entries if not e.is_guest] or entries)
        own_codes = self.own_codes[start.fleet_id]
        return (finish.to_score(finish.sailed_s(start.at), None, own_codes) for finish in found if finish)

    def _most_laps(self, race: Race, feeding: list[Start]) -> int | None:
        """Of all who took these starts, in whichever fleet they are ranked."""
        fleet_pks, finishes = (
            {start.fleet_id for start in feeding if start.counts_laps},
            self.finishes[race.pk],
        )
        own = (finishes.get(e.pk) for e in self.book.entries if e.fleet_in(race.number) in fleet_pks)
        return max((finish.laps for finish in own if finish and finish.laps), default=None)

    def _sheet(
        self, race: Race, fleet: Fleet, members: list[Entry], racing: dict[int, Start], feeding: list[Start]
    ) -> Sheet:
        version = race.version_for_current
        system = fleet.system if race.method == Race.Method.HANDICAP else Fleet.System.ARRIVAL.value
        finishes, timings, checked_in = {}, {}, []
        for entry in members:
            key, start, finish = str(entry.pk), racing.get(entry.pk), self.finishes[race.pk].get(entry.pk)
            if start and finish and finish.is_accounted_for:
                elapsed_s = finish.sailed_s(start.at)
                is_rated = elapsed_s and system != Fleet.System.ARRIVAL
                kept = self.book.for_race(race, entry, finish, fleet) if is_rated else None
                timings[key] = Timing(_started_at(finish, start), finish.finished_at, kept, finish.note)
                finishes[key] = finish.to_score(
                    elapsed_s,
                    racing_rating(kept, fleet, race, version.rule),
                    self.own_codes[fleet.pk],
                    start.counts_laps,
                )
            elif start is None or entry.has_left(race.number):
                finishes[key] = ABSENT
                timings[key] = Timing(
                    None, None, None, "", Absence.WITHDRAWN if start else Absence.OTHER_FLEET
                )
            elif finish and self.closing and start.is_under_way and finish.closing_code != ABSENT.code:
                finishes[key] = replace(finish.to_score(None), code=finish.closing_code, points=None)
            elif finish and finish.closing_code != ABSENT.code:
                checked_in.append(key)
        to_score = scoring.Race(
            name=str(race.number),
            finishes=finishes,
            system=ARITHMETIC[system],
            weight=trimmed(race.weight),
            discardable=race.discardable,
            time_limit_s=race.time_limit_minutes and race.time_limit_minutes * 60,
            finishing_window_s=race.window_minutes and race.window_minutes * 60,
            phrf=fleet.phrf,
        )
        if system == Fleet.System.TIME_ON_DISTANCE:
            lowest = lowest_rating(race, fleet, self.book, self.finishes[race.pk])
            to_score = replace(to_score, distance_nm=_one_distance(feeding), scratch_rating=lowest)
            to_score = replace(to_score, distance_laps=self._most_laps(race, feeding))
        if race.window_minutes and [start.fleet_id for start in feeding] != [fleet.pk]:
            last_s = {start: deadline_s(to_score, self._racing_from(start, race)) for start in feeding}
            to_score = replace(to_score, deadlines_s={str(pk): last_s[start] for pk, start in racing.items()})
        conditions = replace(conditions_of(race, version), date=min(start.day for start in feeding))
        if conditions.current and fleet.ignores_current_on(race.date):
            conditions = replace(conditions, current=None, current_p=None)
        return Sheet(
            conditions,
            to_score,
            timings,
            is_closed=self.closing or all(start.is_closed for start in feeding if start.is_under_way),
            checked_in=tuple(checked_in),
            is_restart=all(start.attempt > 1 for start in feeding),
            shortened_at=feeding[0].shortened_at if all(start.is_shortened for start in feeding) else None,
            started_at=min((start.at for start in feeding if start.at), default=None),
        )


def _one_distance(feeding: list[Start]) -> Decimal | None:
    """Boats that sailed different distances cannot be ranked on time."""
    first, *others = {start.distance_nm for start in feeding if start.has_results} or {None}
    return trimmed(first) if first and not others else None


def _started_at(finish: StoredFinish, start: Start) -> datetime | None:
    if finish.elapsed_s:
        return finish.finished_at and finish.finished_at - timedelta(seconds=finish.elapsed_s)
    return start.at
