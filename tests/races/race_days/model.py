"""The test's own record of the event: entries, attempts, what each boat did, and what was published."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from tests.races.race_days import plan, scorer
from tests.races.race_days.plan import FLEETS, GUESTS, RACES, day_of

START_CODES = ("DNS", "OCS", "UFD", "BFD")


@dataclass(frozen=True)
class Record:
    """One boat in one attempt."""

    time: int | None = None
    code: str = ""
    points: Decimal | None = None
    z_flag: bool = False
    penalties: tuple = ()
    redress_s: int = 0
    came_on: date | None = None

    @property
    def is_result(self):
        return bool(self.time or self.code)

    @property
    def took_part(self):
        did_not = ("", "DNC", "DNS", "OOD", "BFD", *scorer.REDRESS)
        return bool(self.time or self.z_flag or self.code not in did_not)

    def with_code(self, code):
        return replace(self, z_flag=True) if code == "ZFP" else replace(self, code=code, points=None)

    def without(self, tap):
        return replace(
            self,
            time=None if self.time == tap.time else self.time,
            code="" if self.code == tap.code else self.code,
            z_flag=self.z_flag and tap.code != "ZFP",
        )


@dataclass(eq=False)
class VoidAttempt:
    race: int
    fleet: str
    attempt: int
    at: int
    state: str
    records: dict


@dataclass
class Start:
    race: int
    fleet: str
    at: int
    state: str = "set"
    attempt: int = 1
    is_complete: bool = False  # remembered, because a late entry does not undo it
    is_final: bool = False


@dataclass
class Entry:
    fleets: dict  # by race
    withdrawn_from: int | None = None


@dataclass
class Model:
    entries: dict = field(default_factory=dict)
    starts: dict = field(default_factory=dict)
    records: dict = field(default_factory=lambda: {race: {} for race in RACES})  # of the attempts that count
    void: list = field(default_factory=list)  # the earliest first
    publications: list = field(default_factory=list)  # each by fleet: a scorer.Table

    def __post_init__(self):
        self.starts = {key: Start(*key, plan.planned_start(*key)) for key in plan.STARTS}
        for fleet, boats in plan.ENTERED.items():
            for boat in boats:
                self.enter(boat, fleet)

    # Entries

    def enter(self, boat, fleet):
        self.entries.setdefault(boat, Entry(dict.fromkeys(RACES, fleet)))

    def change_entry(self, boat, changed):
        before, self.entries[boat] = self.entries[boat], changed
        for race in RACES:
            was, now = ((each.fleets[race], _has_left(each, race)) for each in (before, changed))
            start = self.start_of(race, boat)
            self.take_stock(self.starts[race, before.fleets[race]])
            self.take_stock(start, reopen=was != now and not start.is_final and not now[1])

    def start_of(self, race, boat):
        return self.starts[race, self.entries[boat].fleets[race]]

    def boats_of(self, start):
        return [boat for boat, entry in self.entries.items() if entry.fleets[start.race] == start.fleet]

    # What the boats did

    def record(self, race, boat, void=None):
        return (void.records if void else self.records[race]).get(boat, Record())

    def write(self, race, boat, record, void=None):
        if record == self.record(race, boat, void):
            return
        flags = self.carried(race, boat)
        (void.records if void else self.records[race])[boat] = record
        reopen = flags != self.carried(race, boat) if void else not self.is_accounted_for(race, boat)
        self.take_stock(self.start_of(race, boat), reopen)

    def check_in(self, race, boat, day):
        self.records[race][boat] = replace(self.record(race, boat), came_on=day)
        self.take_stock(self.start_of(race, boat), reopen=not self.is_accounted_for(race, boat))

    def carried(self, race, boat):
        """36: her Z flags (30.2) and black flag (30.4), worked out afresh from all earlier attempts."""
        z_flags, black_flag = 0, ""
        for record in (self.record(race, boat, void) for void in self.void if void.race == race):
            z_flags += record.z_flag
            if black_flag and record.took_part:
                black_flag = "DNE"
            elif record.code == "BFD":
                black_flag = black_flag or "BFD"
        return z_flags, black_flag

    def is_accounted_for(self, race, boat):
        return self.record(race, boat).is_result or bool(self.carried(race, boat)[1])

    def awaited(self, start):
        boats = [boat for boat in self.boats_of(start) if not _has_left(self.entries[boat], start.race)]
        return [boat for boat in boats if not self.is_accounted_for(start.race, boat)]

    def has_results(self, start):
        return any(self.record(start.race, boat).is_result for boat in self.boats_of(start))

    def take_stock(self, start, reopen=False):
        stays = start.is_complete and not reopen
        start.is_complete = self.has_results(start) and (stays or not self.awaited(start))

    def close(self, start):
        for boat in self.awaited(start) if start.state == "set" else ():
            record = self.record(start.race, boat)
            self.write(
                start.race, boat, replace(record, code="DNF" if record.came_on or record.z_flag else "DNC")
            )

    # Starts

    def is_restart(self, start, at):
        return start.state != "set" and at > start.at

    def can_start_at(self, start, at):
        times = [self.record(start.race, boat).time for boat in self.boats_of(start)]
        return self.is_restart(start, at) or all(time > at for time in times if time)

    def finish_moves(self, start, boat, at):
        """Nobody finishes a recalled start, so a later time is of the restart."""
        return start.state == "recalled" and (self.record(start.race, boat).time or 0) > at

    def set_start(self, start, at, later_taps=()):
        """A restart or resail, a corrected time, or a recall or abandonment taken back.

        `later_taps` counted in the old attempt only because the server had not heard of the new one.
        """
        resumes, old_day = start.state != "set", day_of(start.at)
        if self.is_restart(start, at):
            self._begin_attempt(start, at, later_taps)
        start.at, start.state = at, "set"
        if resumes and start.attempt > 1 and day_of(at) != old_day:  # check-ins and duty hold for a day
            for boat in self.boats_of(start):
                record = self.record(start.race, boat)
                self.records[start.race][boat] = replace(
                    record,
                    came_on=record.came_on if record.came_on == day_of(at) else None,
                    code="" if record.code == "OOD" else record.code,
                )
        self.take_stock(start, reopen=resumes)

    def _begin_attempt(self, start, at, later_taps):
        records = {}
        for boat in self.boats_of(start):
            old = self.record(start.race, boat)
            new = Record(code="OOD" if old.code == "OOD" else "", came_on=old.came_on)
            if self.finish_moves(start, boat, at):
                stays = old.code if old.code in START_CODES else ""
                new = replace(old, code="" if stays else old.code, z_flag=False)
                old = Record(code=stays, z_flag=old.z_flag)
            for tap in (tap for tap in later_taps if tap.boat == boat):
                still_stands = old.z_flag if tap.code == "ZFP" else tap.code and tap.code == old.code
                new = new.with_code(tap.code) if still_stands and start.state == "recalled" else new
                old = old.without(tap)
            records[boat], self.records[start.race][boat] = old, new
        self.void.append(VoidAttempt(start.race, start.fleet, start.attempt, start.at, start.state, records))
        start.attempt, start.is_final = start.attempt + 1, False

    # Results

    def sheet(self, start):
        runs = {}
        for boat in (boat for boat in self.boats_of(start) if self.is_accounted_for(start.race, boat)):
            record, (z_flags, black_flag) = self.record(start.race, boat), self.carried(start.race, boat)
            runs[boat] = scorer.Run(
                tcf=Decimal(plan.TCFS[boat]),
                elapsed=record.time and record.time - start.at,
                code=record.code,
                points=record.points,
                penalties=(scorer.Z_FLAG,) * (z_flags + record.z_flag) + record.penalties,
                redress_s=record.redress_s,
                black_flag=black_flag and ("DNE" if record.took_part else black_flag),
            )
        limits = (minutes and minutes * 60 for minutes in plan.LIMITS[start.race])
        return scorer.Sheet(start.race, start.at, runs, *limits)

    def is_scored(self, start):
        """90.3(a). A guest makes no race, unless she has the start to herself."""
        guests = GUESTS if set(self.boats_of(start)) - set(GUESTS) else ()
        return start.state == "set" and bool(scorer.first_finish(self.sheet(start), guests))

    def table(self, fleet, starts, published=None):
        boats = {boat for boat, entry in self.entries.items() if fleet in entry.fleets.values()}
        boats.update(*published.races.values() if published else ())
        sheets = [self.sheet(start) for start in starts]
        return scorer.score_series(sheets, sorted(boats), GUESTS, fleet == plan.INVOKES_A53, published)

    @property
    def published(self):
        return self.publications[-1] if self.publications else {}

    def is_published(self, start):
        return start.fleet in self.published and start.race in self.published[start.fleet].races

    def provisional(self, fleet):
        starts = (self.starts[race, fleet] for race in RACES)
        unpublished = (start for start in starts if not start.is_final and not self.is_published(start))
        return [start for start in unpublished if start.is_complete and self.is_scored(start)]

    def standings(self):
        """By fleet, what a visitor is to see."""
        tables = dict(self.published)
        for fleet in FLEETS:
            if starts := self.provisional(fleet):
                tables[fleet] = self.table(fleet, starts, tables.get(fleet))
        return tables

    def publish(self, keys):
        """These starts become final, and those that were final are scored anew."""
        for key, start in self.starts.items():
            start.is_final = (start.is_final or key in keys) and start.state == "set"
            if start.is_final:
                self.close(start)
        scored = [start for start in self.starts.values() if start.is_final and self.is_scored(start)]
        by_fleet = {fleet: [start for start in scored if start.fleet == fleet] for fleet in FLEETS}
        self.publications.append({fleet: self.table(fleet, own) for fleet, own in by_fleet.items() if own})


def _has_left(entry, race):
    return entry.withdrawn_from is not None and race >= entry.withdrawn_from
