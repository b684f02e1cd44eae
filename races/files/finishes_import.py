"""Finishes from a sheet, for boats that are entered. Races that are not known yet are added."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any

import msgspec
from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.club.fields import DayField
from handicap.club.files.plans import Plan, Step, Verdict, assign, verdict_of
from handicap.club.models import User
from handicap.club.wording import clock, day, figure
from handicap.exact import trimmed
from handicap.messages import InputError, say
from handicap.scoring.clock import finish_moment, start_moment
from handicap.scoring.codes import Code
from handicap.scoring.durations import written_duration
from handicap.scoring.plausibility import implausible_times
from handicap.sheets.finish_rows import FinishRow, read_finish_rows
from handicap.sheets.finishes import race_key, races_in_order
from handicap.sheets.table import Table
from handicap.sheets.times import parse_date
from handicap.text import squeezed
from measurement.files.matching import BoatIndex
from measurement.operations.boats import check_rating
from races.models import Entry, Event, Finish, Fleet, Race, Start
from races.operations.finishes import Recorded, record_finishes
from races.operations.races import save_race, set_start
from races.ratings import RatingBook, racing_rating, speed_factor, written_rating
from races.results.document import KeptRating, Source
from races.results.labels import race_title


def finish_options(event: Event, chosen: QueryDict) -> forms.Form:
    form = forms.Form(chosen)
    races: list[Any] = [
        ("", _("The one on this date, or a new one")),
        *((race.pk, race_title(race)) for race in event.races.all()),
    ]
    form.fields["race"] = forms.TypedChoiceField(
        label=_("Race, where the file names none"), choices=races, coerce=int, required=False
    )
    form.fields["date"] = DayField(label=_("Date, where the file has none"), initial=timezone.localdate)
    return form


@dataclass
class _RacePlan:
    race: Race
    rows: list[tuple[FinishRow, Entry]] = field(default_factory=list)
    new_starts: dict[int, datetime] = field(default_factory=dict)  # by fleet
    results: dict[int, tuple[Finish, Recorded]] = field(default_factory=dict)  # by entry


def plan_finishes(actor: User, event: Event, table: Table, options: dict[str, Any]) -> Plan:
    rows = read_finish_rows(table, timezone.get_current_timezone(), starts_are_known=True)
    planner = _Planner(event, table, options)
    by_race: dict[str, list[FinishRow]] = defaultdict(list)
    for row in rows:
        by_race[race_key(row.race)].append(row)
    for key in races_in_order(list(by_race)):
        with table.reading(by_race[key][0].number):
            planner.add_race(key, by_race[key])
    return Plan(planner.steps, lambda: planner.carry_out(actor))


class _Planner:
    def __init__(self, event: Event, table: Table, options: dict[str, Any]) -> None:
        self.event, self.table, self.options = event, table, options
        self.zone = timezone.get_current_timezone()
        self.entries = {entry.boat_id: entry for entry in event.loaded_entries()}
        self.index = BoatIndex(entry.boat for entry in self.entries.values())
        self.fleets = {squeezed(fleet.name): fleet for fleet in event.fleets.all()}
        self.book = RatingBook(event, list(self.entries.values()))
        self.races = list(event.races.all())
        self.plans: list[_RacePlan] = []
        self.steps: list[Step] = []

    def add_race(self, key: str, rows: list[FinishRow]) -> None:
        race = self._race(key, rows)
        if any(race is plan.race for plan in self.plans):
            raise InputError("Other rows name this race in another way.", field="race")
        plan = _RacePlan(race)
        self.plans.append(plan)
        for row in rows:
            with self.table.reading(row.number):
                if row.day not in (None, race.date):
                    raise InputError(
                        "Race %(number)s is on %(day)s.", field="date", number=race.number, day=race.date
                    )
                plan.rows.append((row, self._entry(row)))
        starts = self._starts(plan)
        stored = {finish.entry_id: finish for finish in race.finishes.all()} if race.pk else {}
        seen: dict[int, tuple[FinishRow, Recorded]] = {}
        sailed: dict[int, dict[int, Any]] = defaultdict(dict)
        for row, entry in plan.rows:
            with self.table.reading(row.number):
                finish = stored.setdefault(entry.pk, Finish(race=race, entry=entry))
                result = self._result(row, race, starts.get(entry.fleet_id), Recorded.of(finish))
                first, agreed = seen.setdefault(entry.pk, (row, result))
                if first is not row and (agreed != result or first.fleet == row.fleet):
                    raise InputError(
                        "%(boat)s is already in race %(race)s, in row %(row)s.",
                        field="sail_number",
                        boat=str(entry.boat),
                        race=race.number,
                        row=first.number,
                    )
                self._compare(plan, row, entry, finish, result, first is row)
                if first is row and (
                    elapsed_s := Finish(**vars(result)).sailed_s(starts.get(entry.fleet_id))
                ):
                    kept = self.book.for_race(race, entry, finish, entry.fleet)
                    sailed[entry.fleet_id][row.number] = (
                        elapsed_s,
                        speed_factor(kept.value if kept else None, entry.fleet.system) or 1,
                    )
        for times in sailed.values():
            for number, doubt in implausible_times(times).items():
                self.table.warn(doubt, number)

    def _race(self, key: str, rows: list[FinishRow]) -> Race:
        on: date | None = next((row.day for row in rows if row.day), None)
        number, name = None, ""
        if not {"race", "date"} & set(self.table.headings):
            found = [race for race in self.races if race.pk == self.options["race"]]
            found = found or [race for race in self.races if race.date == self.options["date"]]
        elif key.isascii() and key.isdigit():
            number = int(key[:9])
            found = [race for race in self.races if race.number == number]
        else:
            name = rows[0].race
            found = [race for race in self.races if race.name.casefold() == key]
            with suppress(InputError):
                on, name = parse_date(key), ""
                found = [race for race in self.races if race.date == on]
        if len(found) > 1:
            raise InputError("More than one race fits. Give the race's number.", field="race")
        if not found:
            found = [Race(event=self.event, date=on or self.options["date"])]
            number = max((race.number for race in self.races), default=0) + 1 if number is None else number
            assign(found[0], {"number": number, "name": name}, {"number": "race", "name": "race"})
            self.races += found
            self.steps.append(Step(rows[0].number, race_title(found[0]), Verdict.ADDED, [day(found[0].date)]))
        return found[0]

    def _entry(self, row: FinishRow) -> Entry:
        boats = self.index.with_number(row.sail_number, loosely=True)
        fleet = self.fleets.get(squeezed(row.fleet))
        in_fleet = [boat for boat in boats if fleet and fleet.includes(self.entries[boat.pk])] or boats
        boat = in_fleet[0] if len(in_fleet) == 1 else BoatIndex(in_fleet).find(row.sail_number, row.name)
        if boat is None:
            raise InputError(
                "%(boat)s is not entered. Enter her first, or import this same file as entries.",
                field="sail_number",
                boat=row.sail_number,
            )
        if row.name and boat.name != boat.sail_number and squeezed(row.name) != boat.name_key:
            self.table.warn(say('This is taken to be "%(boat)s".', boat=str(boat)), row.number, "name")
        return self.entries[boat.pk]

    def _starts(self, plan: _RacePlan) -> dict[int, datetime | None]:
        """By fleet: the stored start if any row has it, else the one that most rows give."""
        starts = {start.fleet_id: start.at for start in plan.race.starts.all()} if plan.race.pk else {}
        given: dict[Fleet, Counter[datetime]] = defaultdict(Counter)
        for row, entry in plan.rows:
            with suppress(InputError):  # reported with the row
                given[entry.fleet].update(
                    [start_moment(plan.race.date, row.start, self.zone)] if row.start else []
                )
        for fleet, times in given.items():
            before = starts.get(fleet.pk)
            if times and before not in times:
                starts[fleet.pk] = plan.new_starts[fleet.pk] = times.most_common(1)[0][0]
                label = f"{race_title(plan.race)}, {_('Start of %(fleet)s') % {'fleet': fleet}}"
                details = [" → ".join(clock(time) for time in (before, starts[fleet.pk]) if time)]
                self.steps.append(Step(None, label, verdict_of(before is None, details), details))
        return starts

    def _result(self, row: FinishRow, race: Race, fleet_start: datetime | None, stored: Recorded) -> Recorded:
        start = start_moment(race.date, row.start, self.zone) if row.start else fleet_start
        if row.finish and start is None and row.elapsed_s is None:
            raise InputError("A finish time needs a start time.", field="start")
        finished_at = finish_moment(start, row.finish, self.zone) if start and row.finish else None
        result = Recorded(finished_at, row.code or "", row.points, None, row.position)
        sailed_s = Finish(finished_at=finished_at).sailed_s(start)
        if row.elapsed_s and sailed_s not in (None, row.elapsed_s) and not row.start:
            raise InputError(
                "The start and finish give %(elapsed)s, not this.",
                field="elapsed",
                elapsed=written_duration(sailed_s or 0),
            )
        if finished_at is None or start != fleet_start:
            result = replace(result, elapsed_s=sailed_s or row.elapsed_s)
        if row.points is not None:
            assign(Finish(), {"points": trimmed(row.points)})
        # What an export adds by itself is no change: TLE past a time limit, and DNC for a late entry.
        if (
            row.code is Code.TLE
            and (race.time_limit_minutes or race.window_minutes)
            and replace(stored, code=Code.TLE) == result
        ):
            return stored
        return (
            stored
            if race.is_closed and stored == Recorded() and result == Recorded(code=Code.DNC)
            else result
        )

    def _compare(
        self, plan: _RacePlan, row: FinishRow, entry: Entry, finish: Finish, result: Recorded, is_first: bool
    ) -> None:
        race, before = plan.race, Recorded.of(finish)
        details = (
            [f"{before} → {result}" if finish.has_result else str(result)]
            if before != result and is_first
            else []
        )
        fleet = self.fleets.get(squeezed(row.fleet), entry.fleet)
        if (
            row.rating is not None
            and row.has_finished
            and fleet.rating_keys
            and race.method == Race.Method.HANDICAP
        ):
            kept = self.book.for_race(race, entry, finish, fleet)
            used = racing_rating(kept, fleet.system, race, race.version_for_current.rule) if kept else None
            if row.rating not in (kept and kept.value, used):
                check_rating(row.rating, fleet.system == Fleet.System.PORTSMOUTH, "rating")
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
        self.steps.append(Step(row.number, f"{race_title(race)}, {entry.boat}", verdict, details))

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
                state = Start.State.ABANDONED if start.state == Start.State.ABANDONED else Start.State.SET
                set_start(actor, start, plan.new_starts[start.fleet_id], state)
