"""Finishes from a sheet, for boats that are entered. Races that are not known yet are added."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any

import msgspec
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.club.imports.plans import Plan, Step, Verdict, assign, verdict_of
from handicap.club.models import User
from handicap.exact import trimmed
from handicap.messages import InputError, say
from handicap.rule.version import Rule
from handicap.scoring import model as scoring
from handicap.scoring.clock import start_moment
from handicap.scoring.codes import NO_PLACE, Code
from handicap.scoring.durations import written_duration
from handicap.scoring.finishing import sailed_the_course
from handicap.scoring.race import came_to_the_start
from handicap.scoring.systems import PER_MILE
from handicap.sheets.doubts import (
    nobody_finished,
    note_lone_boats,
    note_places,
    refuse_lone_places,
)
from handicap.sheets.finish_courses import check_heading, refuse_missing_laps
from handicap.sheets.finish_rows import FinishRow, finish_after, no_start, read_finish_rows
from handicap.sheets.finishes import already_in_race
from handicap.sheets.limits import check_results
from handicap.sheets.numbers import shortened
from handicap.sheets.problems import Problem
from handicap.sheets.race_names import race_key, races_in_order
from handicap.sheets.table import Table
from handicap.text import fleet_key, squeezed
from handicap.toolkit.wording import clock, day, figure
from measurement.boats.matching import BoatIndex
from races.common.labels import race_title
from races.events.operations import change_event
from races.finishes.operations import record_finishes
from races.imports.courses import Sailed, note_doubtful_times, plan_distance
from races.imports.decisions import beside_decisions
from races.imports.race_finder import RaceFinder
from races.imports.race_plan import RacePlan
from races.models import Entry, Event, Finish, Fleet, Race, Start
from races.models.recorded import Recorded
from races.models.results import KeptRating, Source
from races.ratings.arithmetic import ARITHMETIC, check_rating, racing_rating, written_rating
from races.ratings.book import RatingBook
from races.starts.operations import count_unfinished, save_race, set_course, set_start


def plan_finishes(actor: User, event: Event, table: Table, options: dict[str, Any]) -> Plan:
    per_mile = any(ARITHMETIC[fleet.system] in PER_MILE for fleet in event.fleets.all())
    rows = read_finish_rows(table, timezone.get_current_timezone(), True, event.options.own_codes, per_mile)
    planner = _Planner(event, table, options)
    by_race: dict[str, list[FinishRow]] = defaultdict(list)
    for row in rows:
        by_race[race_key(row.race)].append(row)
    check_results((len({row.sail_number for row in rows}), len(by_race)))
    note_lone_boats(table, by_race)
    table.pass_over(say("This is worked out afresh, so the column was not used."), "rank", "total", "net")
    table.pass_over(say("This goes in under Import entries."), "helm", "club")
    if not planner.is_on_distance:
        table.pass_over(say("Only time-on-distance uses this column."), "distance_nm")
    for key in races_in_order(list(by_race)):
        with table.reading(by_race[key][0].source):
            planner.add_race(key, by_race[key])
    planner.note_order()
    return Plan(planner.steps, lambda: planner.carry_out(actor))


class _Planner:
    def __init__(self, event: Event, table: Table, options: dict[str, Any]) -> None:
        self.event, self.table, self.finder = event, table, RaceFinder(event, table, options)
        self.zone = timezone.get_current_timezone()
        self.entries = {entry.boat_id: entry for entry in event.loaded_entries()}
        self.by_pk = {entry.pk: entry for entry in self.entries.values()}
        self.races_by_number = False
        self.index = BoatIndex(entry.boat for entry in self.entries.values())
        self.fleets = {fleet_key(fleet.name): fleet for fleet in event.fleets.all()}
        self.is_on_distance = any(f.system == Fleet.System.TIME_ON_DISTANCE for f in self.fleets.values())
        self.book = RatingBook(event, list(self.entries.values()))
        self.resail_starts = set(
            Start.objects.filter(race__event=event, attempt__gt=1).values_list("at", flat=True)
        )
        self.rules: dict[int, Rule] = {}
        self.plans: list[RacePlan] = []
        self.steps: list[Step] = []

    def add_race(self, key: str, rows: list[FinishRow]) -> None:
        race = self.finder.find(key, rows)
        if any(race is plan.race for plan in self.plans):
            raise InputError("Other rows name this race in another way.", field="race")
        if not race.pk:
            self.steps.append(Step.of(rows[0].source, race_title(race), Verdict.ADDED, [day(race.date)]))
        plan = RacePlan(race, {start.fleet_id: start for start in race.starts.all()} if race.pk else {})
        self.plans.append(plan)
        days = {None, race.date, *(start.day for start in plan.starts.values())}
        for row in rows:
            with self.table.reading(row.source):
                if row.day not in days:
                    raise InputError(
                        "Race %(number)s is on %(day)s.", field="date", number=race.number, day=race.date
                    )
                entry = self._entry(row)
                if not self._is_of_her_other_fleet(row, entry, race):
                    plan.rows.append((row, entry))
        starts = self._starts(plan)
        stored = {finish.entry_id: finish for finish in race.finishes.all()} if race.pk else {}
        seen: dict[int, tuple[FinishRow, Recorded]] = {}
        in_fleet: dict[int, list[FinishRow]] = defaultdict(list)
        timed: dict[int, Sailed] = defaultdict(list)
        for row, entry in plan.rows:
            with self.table.reading(row.source):
                finish = stored.setdefault(entry.pk, Finish(race=race, entry=entry))
                fleet = self._fleet_of(entry, race)
                result = self._result(row, race, starts.get(fleet.pk))
                result = beside_decisions(result, row, finish, plan.starts.get(fleet.pk))
                first, agreed = seen.setdefault(entry.pk, (row, result))
                if first is not row and (agreed != result or first.fleet == row.fleet):
                    raise already_in_race(self.table, str(entry.boat), race.number, first)
                self._compare(plan, row, entry, finish, result, first is row)
                if first is row:
                    in_fleet[fleet.pk].append(row)
                if first is row and (elapsed_s := _as_finish(result).sailed_s(starts.get(fleet.pk))):
                    rating = self._rating(row, race, finish, fleet)
                    timed[fleet.pk].append((row, scoring.Finish(elapsed_s, rating, laps=result.laps)))
        for fleet in (fleet for fleet in self.book.fleets if fleet.pk in in_fleet):
            own = in_fleet[fleet.pk]
            listed = [row for row, entry in plan.rows if entry.fleet_in(race.number) == fleet.pk]
            refuse_missing_laps(self.table, listed)
            self.steps += plan_distance(self.table, plan, fleet, listed) if self.is_on_distance else []
            note_doubtful_times(self.table, plan, fleet, timed[fleet.pk], self.book, stored)
            note_places(self.table, own)
            refuse_lone_places(self.table, own)
        self._note_what_counts(plan, stored)
        plan.note_replaced(self.table)
        plan.note_left_out(self.table, [(self.by_pk[pk], finish) for pk, finish in stored.items()])

    def _rating(self, row: FinishRow, race: Race, finish: Finish, fleet: Fleet) -> Decimal | None:
        is_rated = race.method == Race.Method.HANDICAP
        kept = self.book.for_race(race, self.by_pk[finish.entry_id], finish, fleet) if is_rated else None
        if is_rated and fleet.rating_keys and not kept and row.code not in NO_PLACE:
            self.table.warn(
                say("She has no rating for this race, and scores as DNF until she has one."), row.source
            )
        return racing_rating(kept, fleet, race, self._rule_of(race))

    def _rule_of(self, race: Race) -> Rule:
        if race.number not in self.rules:
            self.rules[race.number] = race.version_for_current.rule
        return self.rules[race.number]

    def _fleet_of(self, entry: Entry, race: Race) -> Fleet:
        return next(fleet for fleet in self.book.fleets if fleet.pk == entry.fleet_in(race.number))

    def _is_of_her_other_fleet(self, row: FinishRow, entry: Entry, race: Race) -> bool:
        """An export lists a boat that changed fleet as DNC in the one that she was not in."""
        fleet = self.fleets.get(fleet_key(row.fleet))
        return bool(
            row.code is Code.DNC and fleet and fleet.includes(entry) and not fleet.scores(entry, race.number)
        )

    def _note_what_counts(self, plan: RacePlan, stored: dict[int, Finish]) -> None:
        race, in_fleet, own_codes = plan.race, defaultdict(list), self.event.options.own_codes
        for pk, finish in stored.items():
            in_fleet[self.by_pk[pk].fleet_in(race.number)].append(
                (_as_finish(plan.results[pk][1]) if pk in plan.results else finish).as_happened(own_codes)
            )
        first_rows = {
            entry.fleet_in(race.number): row for row, entry in reversed(plan.rows) if entry.pk in plan.results
        }
        for fleet_pk, row in first_rows.items():
            finishes, start = in_fleet[fleet_pk], plan.starts.get(fleet_pk)
            if start and start.is_called_off:
                self.table.warn(
                    say("This start was called off, so these results will not count."), row.source
                )
            elif any(f.code and came_to_the_start(f) for f in finishes) and not any(
                map(sailed_the_course, finishes)
            ):
                plan.counts_unfinished = True
                name = next(fleet.name for fleet in self.book.fleets if fleet.pk == fleet_pk)
                self.table.warnings.append(Problem(nobody_finished(race.number), where=name))

    def note_order(self) -> None:
        """New races without a date all get the same one, so their start times say nothing of their order."""
        undated = [p for p in self.plans if not p.race.pk and not any(row.day for row, _entry in p.rows)]
        times = defaultdict(list)
        for plan in sorted(undated, key=lambda plan: plan.race.number):
            for fleet_pk, at in plan.new_starts.items():
                times[fleet_pk, plan.race.date].append(at)
        if not self.event.races_by_number and any(each != sorted(each) for each in times.values()):
            self.races_by_number = True
            message = say(
                "Race %(race)s has no date, so the races count in order of number.",
                race=undated[0].race.number,
            )
            self.table.warn(message, undated[0].rows[0][0].source)

    def _entry(self, row: FinishRow) -> Entry:
        boats = self.index.with_number(row.sail_number, loosely=True)
        fleet = self.fleets.get(fleet_key(row.fleet))
        in_fleet = [boat for boat in boats if fleet and fleet.includes(self.entries[boat.pk])] or boats
        boat = in_fleet[0] if len(in_fleet) == 1 else BoatIndex(in_fleet).find(row.sail_number, row.name)
        if boat is None:
            name = squeezed(row.sail_number)
            if named := next((e.boat for e in self.entries.values() if e.boat.name_key == name), None):
                raise InputError(
                    "This is the name of %(boat)s. Give her sail number.",
                    field="sail_number",
                    boat=str(named),
                )
            raise InputError(
                "%(boat)s is not entered. Enter her first, or import this same file as entries.",
                field="sail_number",
                boat=row.sail_number,
            )
        if row.name and boat.name != boat.sail_number and squeezed(row.name) != boat.name_key:
            message = say('"%(name)s" is taken to be %(boat)s.', name=shortened(row.name), boat=str(boat))
            self.table.warn(message, row.source, "name")
        return self.entries[boat.pk]

    def _starts(self, plan: RacePlan) -> dict[int, datetime | None]:
        """By fleet: the stored start if any row has it, else the one that most rows give."""
        starts = {pk: start.at for pk, start in plan.starts.items()}
        given: dict[Fleet, Counter[datetime]] = defaultdict(Counter)
        for row, entry in plan.rows:
            with suppress(InputError):  # reported with the row
                fleet = self._fleet_of(entry, plan.race)
                given[fleet].update(
                    [self._start_of(row, plan.race, starts.get(fleet.pk))] if row.start else []
                )
        for fleet, times in given.items():
            before = starts.get(fleet.pk)
            if times and before not in times:
                if fleet.pk in plan.starts and plan.starts[fleet.pk].is_called_off:
                    raise InputError(
                        "The start of %(fleet)s in race %(number)s was called off. "
                        "Give its new start under Abandon or resail, and then import this file.",
                        field="start",
                        fleet=fleet.name,
                        number=plan.race.number,
                    )
                starts[fleet.pk] = plan.new_starts[fleet.pk] = times.most_common(1)[0][0]
                label = f"{race_title(plan.race)}, {_('Start of %(fleet)s') % {'fleet': fleet}}"
                details = [" → ".join(clock(time) for time in (before, starts[fleet.pk]) if time)]
                self.steps.append(Step(None, label, verdict_of(before is None, details), details))
        return starts

    def _start_of(self, row: FinishRow, race: Race, fleet_start: datetime | None) -> datetime:
        """A fleet that resailed on another day has its times on that day."""
        assert row.start is not None
        is_resail = fleet_start and not row.start.days_later and fleet_start in self.resail_starts
        day = timezone.localdate(fleet_start) if is_resail else race.date
        return start_moment(row.day or day, row.start, self.zone)

    def _result(self, row: FinishRow, race: Race, fleet_start: datetime | None) -> Recorded:
        start = self._start_of(row, race, fleet_start) if row.start else fleet_start
        if row.finish and start is None and row.elapsed_s is None:
            raise no_start()
        finished_at = finish_after(start, row.finish, self.zone) if start and row.finish else None
        code = row.own_code.code if row.own_code else row.code
        result = Recorded(finished_at, code or "", row.points, None, row.position, laps=row.laps)
        sailed_s = Finish(finished_at=finished_at).sailed_s(start)
        if row.elapsed_s and sailed_s not in (None, row.elapsed_s) and not row.start:
            raise InputError(
                "The start and finish give %(elapsed)s, not this.",
                field="elapsed",
                elapsed=written_duration(sailed_s or 0),
            )
        if finished_at and start != fleet_start:
            message = say(
                "Her start is not that of her fleet, which is %(start)s. Her own counts.",
                start=clock(fleet_start),
            )
            self.table.warn(message, row.source, "start")
        if finished_at is None or start != fleet_start:
            result = replace(result, elapsed_s=sailed_s or row.elapsed_s)
        if row.points is not None:
            assign(Finish(), {"points": trimmed(row.points)})
        return result

    def _compare(
        self, plan: RacePlan, row: FinishRow, entry: Entry, finish: Finish, result: Recorded, is_first: bool
    ) -> None:
        race, before = plan.race, Recorded.of(finish)
        details = (
            [f"{before} → {result}" if finish.has_result else str(result)]
            if before != result and is_first
            else []
        )
        fleet = self.fleets.get(fleet_key(row.fleet)) or self._fleet_of(entry, race)
        if (
            row.rating is not None
            and row.has_finished
            and fleet.rating_keys
            and race.method == Race.Method.HANDICAP
        ):
            kept = self.book.for_race(race, entry, finish, fleet)
            used = racing_rating(kept, fleet, race, self._rule_of(race))
            if row.rating not in (kept and kept.value, used):
                check_heading(row.source, row.rating, ARITHMETIC[fleet.system])
                check_rating(row.rating, fleet, "rating")
                if used is not None:
                    message = say(
                        "In this race she gets the file's %(given)s instead of her %(own)s.",
                        given=row.rating,
                        own=used,
                    )
                    self.table.warn(message, row.source, "rating")
                given = {"value": written_rating(row.rating, fleet), "source": Source.GIVEN}
                finish.ratings = finish.ratings | {
                    fleet.own_rating_key: msgspec.to_builtins(msgspec.convert(given, KeptRating))
                }
                details.append(
                    _("Rating in %(fleet)s: %(before)s → %(after)s")
                    % {"fleet": fleet, "before": figure(used) or "–", "after": figure(row.rating)}
                )
        if details:
            plan.results[entry.pk] = finish, result
        verdict = verdict_of(bool(details) and is_first and not finish.has_result, details)
        self.steps.append(Step.of(row.source, f"{race_title(race)}, {entry.boat}", verdict, details))

    def carry_out(self, actor: User) -> None:
        for plan in self.plans:
            race = plan.race if plan.race.pk else save_race(actor, plan.race)
            starts = list(race.starts.filter(fleet__in=plan.new_starts))
            # Old finishes need not fit a new start, nor new finishes the old one.
            for start in starts:
                set_start(actor, start, None, Start.State(start.state))
            for finish, _result in plan.results.values():
                finish.race = race
            record_finishes(actor, race, list(plan.results.values()))
            for start in starts:
                set_start(actor, start, plan.new_starts[start.fleet_id])
            for start in race.starts.filter(fleet__in=plan.distances):
                set_course(actor, start, {"distance_nm": plan.distances[start.fleet_id]})
            if plan.counts_unfinished:
                count_unfinished(actor, race)
        if self.races_by_number:
            self.event.races_by_number = True
            change_event(actor, self.event)


def _as_finish(result: Recorded) -> Finish:
    finish = Finish()
    finish.take(result)
    return finish
