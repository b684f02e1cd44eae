"""While a race is finishing: the clock time by which a boat that is still out beats each boat that is in."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.right_of_way import in_turn
from handicap.scoring.allowances import BoatsIn, Chase, Rival
from handicap.scoring.clock import elapsed_seconds
from handicap.scoring.model import Finish as ScoredFinish
from handicap.scoring.model import System
from handicap.scoring.penalties import penalties_of
from handicap.toolkit.wording import day
from races.allowances.ratings import rated
from races.models import Entry, Finish, Fleet, Race, Start
from races.models.finish_facts import StoredFinish
from races.models.results import EnteredBoat
from races.ratings.book import RatingBook
from races.results.tables import RaceTable, ResultRow


@dataclass(frozen=True)
class Chaser:
    entry: str
    boat: EnteredBoat
    start: Start
    so_far: ScoredFinish
    chase: Chase | None
    obstacle: str  # why no time can be stated

    @property
    def has_penalty_in_points(self) -> bool:
        return any(penalty.seconds is None for penalty in penalties_of(self.so_far))


@dataclass(frozen=True)
class Target:
    """Without a time, the rival was out of reach before she could have finished."""

    rival: ResultRow
    has_passed: bool = True
    elapsed_s: int | None = None
    at: datetime | None = None
    is_deadline: bool = False
    when: str = ""  # what the clock time alone leaves open

    @property
    def remark(self) -> str:
        passed, deadline = _("passed") if self.has_passed else "", _("time limit") if self.is_deadline else ""
        return ", ".join(filter(None, (self.when, deadline, passed)))


class FinishingRace:
    """What is stored of a race beyond its results, loaded once for all its fleets."""

    def __init__(self, race: Race, book: RatingBook) -> None:
        self.race, self.book, self.now = race, book, timezone.now()
        self.zone = timezone.get_current_timezone()
        self.rule = race.version_for_current.rule
        self.entries = {str(entry.pk): entry for entry in book.entries}
        self.starts = {start.fleet_id: start for start in race.starts.all()}
        self.unfinished = Finish.by_race_and_entry(race=race, finished_at=None, elapsed_s=None)[race.pk]

    def start_of(self, entry: Entry) -> Start:
        return self.starts[entry.fleet_in(self.race.number)]


class FinishingFleet:
    def __init__(self, stored: FinishingRace, table: RaceTable, fleet: Fleet, laps: int | None) -> None:
        """On average laps, the times are for `laps`, or else for the most that a boat has sailed."""
        self._stored, self.table, self._fleet = stored, table, fleet
        self._rows = {row.entry: row for row in table.rows}
        guests = {key for key, boat in table.fleet.boats.items() if boat.is_guest}
        results = {key: row.result for key, row in self._rows.items()}
        self.boats_in = BoatsIn(table.sheet.race, results, guests, table.fleet.options.time_decimals)
        self.most_laps = self.boats_in.corrector.most_laps
        self.laps = self.most_laps and min(laps or self.most_laps, self.most_laps)

    def chasers(self) -> list[Chaser]:
        """Those that are checked in first."""
        checked_in = set(self.table.sheet.checked_in)
        keys = sorted(self.table.fleet.boats, key=lambda key: key not in checked_in)
        return [chaser for key in in_turn(keys) if (chaser := self.chaser(key))]

    def chaser(self, key: str) -> Chaser | None:
        """None unless she is awaited in this fleet."""
        stored, race, entry = self._stored, self._stored.race, self._stored.entries.get(key)
        if entry is None or key in self.table.sheet.race.finishes or key not in self.table.fleet.boats:
            return None
        start = stored.start_of(entry)
        if not self._fleet.scores(entry, race.number) or start.is_closed:
            return None
        finish: StoredFinish | None = stored.unfinished.get(entry.pk)
        rating = rated(stored.book.for_race(race, entry, finish, self._fleet), self._fleet, race, stored.rule)
        known = finish.to_score(None) if finish else ScoredFinish()
        so_far = replace(known, rating=rating.value, laps=self.laps)
        obstacle = rating.lacking or self._obstacle(start)
        chase = None if obstacle else self.boats_in.chase(key, so_far)
        obstacle = obstacle or ("" if chase else _("No rating"))
        return Chaser(key, self.table.fleet.boats[key], start, so_far, chase, obstacle)

    def _obstacle(self, start: Start) -> str:
        race = self.table.sheet.race
        if start.counted_at is None:
            return _("No start time yet")
        if start.counts_laps != bool(self.most_laps):
            return _("No laps")
        if race.system is System.TIME_ON_DISTANCE and start.distance_nm != race.distance_nm:
            return _("Another distance") if start.distance_nm else _("No distance")
        return ""

    def targets(self, chaser: Chaser, most: int | None = None) -> list[Target]:
        """With `most`, the next that she can still reach, or else the last that she could."""
        chase, gun, rivals = chaser.chase, chaser.start.at, self.boats_in.rivals
        if chase is None or gun is None:
            return []
        sailed_s = elapsed_seconds(gun, self._stored.now)
        if most is not None:
            first = self.boats_in.out_of_reach(chase, sailed_s)
            rivals = rivals[first : first + most] or rivals[-most:]
        return [self._target(chaser.start, chase, rival, gun, sailed_s) for rival in rivals]

    def _target(self, start: Start, chase: Chase, rival: Rival, gun: datetime, sailed_s: int) -> Target:
        stored, row = self._stored, self._rows[rival.boat]
        time = chase.time_to_beat(rival, stored.start_of(stored.entries[rival.boat]) is start)
        if time is None:
            return Target(row)
        at = (gun.astimezone(UTC) + timedelta(seconds=time.elapsed_s)).astimezone(stored.zone)
        when = _when(gun.astimezone(stored.zone), at)
        return Target(row, time.elapsed_s < sailed_s, time.elapsed_s, at, time.is_deadline, when)


def _when(gun: datetime, at: datetime) -> str:
    parts = [day(at)] if at.date() != gun.date() else []
    if at.replace(fold=0).utcoffset() != at.replace(fold=1).utcoffset():
        parts.append(_("winter time") if at.fold else _("summer time"))
    return ", ".join(parts)


def finishing_fleets(
    race: Race, tables: list[RaceTable], book: RatingBook | None = None, laps: int | None = None
) -> list[FinishingFleet]:
    """Of those tables, the ones that race on ratings and have boats both in and out."""
    unfinished = [t for t in tables if t.is_rated and not t.publication and (t.racing or t.not_seen)]
    if not unfinished:
        return []
    stored = FinishingRace(race, book or RatingBook(race.event))
    fleets = {fleet.pk: fleet for fleet in stored.book.fleets}
    found = (FinishingFleet(stored, table, fleets[table.fleet.fleet_id], laps) for table in unfinished)
    return [fleet for fleet in found if fleet.boats_in.rivals]
