"""What the committee of an event should do next, for many events in the same few queries."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import IntEnum

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from races.common.concerns import edit_url
from races.common.finding import listed_races
from races.models import Entry, Event, Fleet, Race, Start, Tap


class When(IntEnum):
    """The most pressing first."""

    TODAY = 1
    OVERDUE = 2
    COMING = 3
    UNPLANNED = 4
    OVER = 5


@dataclass(frozen=True)
class Step:
    event: Event
    when: When
    name: str
    text: str
    action: str
    url: str
    race: Race | None = None
    day: date = date.max
    overdue: tuple[Race, ...] = ()  # other races that still need something

    @property
    def heading(self) -> str:
        words = {When.TODAY: _("Today"), When.OVERDUE: _("Still to finish"), When.COMING: _("Next race")}
        return words.get(self.when, _("Next step"))

    @property
    def urgency(self) -> tuple[When, bool, date]:
        # On a day with several races, the one on the water goes before the one that can be published.
        return self.when, self.when is When.TODAY and self.name in ("settle", "publish"), self.day


def next_steps(events: Sequence[Event]) -> list[Step]:
    """One for each event, the most pressing first."""
    races, manned = defaultdict(list), defaultdict(set)
    for race in listed_races(Race.objects.filter(event__in=events).select_related("event")):
        races[race.event_id].append(race)
    entered = Entry.objects.filter(event__in=events).order_by().values_list("event", "fleet").distinct()
    for event_pk, fleet_pk in entered:
        manned[event_pk].add(fleet_pk)
    starting = Fleet.objects.filter(event__in=events, kind=Fleet.Kind.STARTING)
    with_fleet = set(starting.values_list("event", flat=True))
    unsettled = set(Tap.unsettled().filter(race__event__in=events).values_list("race", flat=True))
    steps = [
        _step_of(event, races[event.pk], manned[event.pk], unsettled)
        if event.pk in with_fleet
        else _add_fleet(event)
        for event in events
    ]
    return sorted(steps, key=lambda step: step.urgency)


def _add_fleet(event: Event) -> Step:
    text, url = _("There is no fleet with a start yet."), reverse("fleet-new", args=[event.pk])
    return Step(event, When.UNPLANNED, "fleet", text, _("Add a fleet"), url)


def _step_of(event: Event, races: list[Race], manned: set[int], unsettled: Collection[int]) -> Step:
    steps = [step for race in races if (step := _race_step(race, manned, race.pk in unsettled))]
    first = min(steps, key=lambda step: step.urgency, default=None)
    if not manned:
        text, url = _("No boats are entered yet."), reverse("event-enter", args=[event.pk])
        when, race, day = (first.when, first.race, first.day) if first else (When.UNPLANNED, None, date.max)
        return Step(event, when, "enter", text, _("Enter boats"), url, race, day)
    if not races:
        text, url = _("No race is planned yet."), reverse("race-new", args=[event.pk])
        return Step(event, When.UNPLANNED, "plan", text, _("Add a race"), url)
    if first is None:
        text, url = _("No race is left to sail or to publish."), reverse("event-copy", args=[event.pk])
        return Step(event, When.OVER, "copy", text, _("Copy to a new date"), url)
    others = (step.race for step in steps if step is not first and step.race and step.when is When.OVERDUE)
    return replace(first, overdue=tuple(others))


def _race_step(race: Race, manned: set[int], has_unsettled: bool) -> Step | None:
    """None if it needs nothing more."""
    today, starts = timezone.localdate(), _open_starts(race, manned)
    sailing = [
        start for start in starts if not (start.is_under_way and start.has_results and start.is_closed)
    ]
    if not starts and not has_unsettled:
        return None
    days = {start.day for start in sailing or starts} or {race.date}
    day, has_begun = today if today in days else min(days), any(start.is_sailed for start in sailing)
    is_coming = day > today and sailing and not has_begun
    when = When.TODAY if day == today else When.COMING if is_coming else When.OVERDUE
    line, sheet = reverse("line-open", args=[race.pk]), reverse("finishes", args=[race.pk])

    def step(name: str, text: str, action: str, url: str) -> Step:
        return Step(race.event, when, name, text, action, url, race, day)

    if has_unsettled and (not sailing or when is When.OVERDUE):
        text = _("Taps from the line wait for a boat or a decision.")
        return step("settle", text, _("Settle the taps"), f"{line}#log")
    if not sailing:
        url = reverse("event-publish", args=[race.event_id])
        return step("publish", _("Every boat has a time or a code."), _("Review and publish"), url)
    if when is When.OVERDUE and has_begun:
        return step("complete", _("Some boats have no time or code yet."), _("Complete the finishes"), sheet)
    if when is When.OVERDUE:
        text = _("There are no finishes yet. If it was not sailed, abandon it or give it a new date.")
        return step("record", text, _("Enter the finishes"), sheet)
    if not has_begun and any(start.state == Start.State.SET and not start.at for start in sailing):
        return step("time", _("A start has no time yet."), _("Give a start time"), edit_url(race))
    text = _("Boats are finishing.") if has_begun else _("Open it once while you have a signal.")
    return step("line", text, _("Open the finish line"), line)


def _open_starts(race: Race, manned: set[int]) -> list[Start]:
    starts = [s for s in race.starts.all() if s.has_results or s.fleet_id in manned or not manned]
    is_sailed = any(start.has_results and start.is_closed for start in starts)
    return [
        start
        for start in starts
        if not start.is_final and start.state != Start.State.ABANDONED
        # Once others have sailed it, a fleet that never got a time has sat this race out.
        if not is_sailed or start.is_under_way or start.state != Start.State.SET
    ]
