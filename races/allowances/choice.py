"""Which fleet and race a boat's allowances are asked for, and what else there is to choose."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Q
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone

from handicap.toolkit.pages import is_id
from measurement.models import Boat, Certificate
from races.allowances.ratings import shows_live_results
from races.common.finding import find_race, is_committee, visible_events
from races.models import Entry, Event, Finish, Fleet, Race, Start
from races.models.events import certificate_key

RECENT_EVENTS = 30
# A race that began last night can still be her next.
STILL_SAILING = timedelta(hours=12)


@dataclass(frozen=True)
class Choice:
    """A fleet, with a race if its event has any. Or else the register, under the rule of her certificate."""

    fleet: Fleet | None = None
    race: Race | None = None
    certificate: Certificate | None = None

    @property
    def fleet_key(self) -> str:
        if self.fleet:
            return str(self.fleet.pk)
        return certificate_key(self.certificate.own_rule_id) if self.certificate else ""


def certificates_by_rule(boat: Boat) -> dict[str, Certificate]:
    """Those that hold today: of her usual sail plan, if she has one for that."""
    valid = Certificate.valid_on(timezone.localdate()).filter(boat=boat).select_related("own_rule")
    found: dict[str, Certificate] = {}
    for certificate in valid.order_by("sail_plan", "-valid_from", "-id"):
        found.setdefault(certificate_key(certificate.own_rule_id), certificate)
    return found


def asked_choice(request: HttpRequest, boat: Boat, certificates: dict[str, Certificate]) -> Choice:
    """`?fleet=` goes before `?race=`, because the form still sends the race of the fleet before."""
    fleet_key, race_key = request.GET.get("fleet", ""), request.GET.get("race", "")
    if fleet_key.startswith(certificate_key(None)):
        return Choice(certificate=certificates.get(fleet_key))
    if not all(is_id(key) for key in (fleet_key, race_key) if key):
        raise Http404
    race = find_race(request, int(race_key)) if race_key else None
    entries = boat.entries.filter(event__in=visible_events(request)).select_related("event")
    if fleet_key:
        fleet = get_object_or_404(Fleet, pk=fleet_key, event__in=visible_events(request))
        if race is None or race.event_id != fleet.event_id:
            start = _next_start(request, entries.filter(event=fleet.event_id))
            race = start.race if start else _coming_race(fleet.event)
        return Choice(fleet, race)
    if race:
        return Choice(_her_fleet(race, entries.filter(event=race.event_id).first()), race)
    if start := _next_start(request, entries):
        return Choice(start.fleet, start.race)
    return Choice(certificate=next(iter(certificates.values()), None))


def _next_start(request: HttpRequest, entries: Iterable[Entry]) -> Start | None:
    """Where results are not shown, it does not give away that she has finished."""
    hers = {entry.event_id: entry for entry in entries}
    coming = Q(race__date__gte=timezone.localdate()) | Q(at__gte=timezone.now() - STILL_SAILING)
    starts = Start.objects.filter(coming, race__event__in=hers, is_final=False)
    starts = starts.exclude(state=Start.State.ABANDONED).select_related("race", "fleet")
    done = set(Finish.results().filter(entry__in=hers.values()).values_list("race", flat=True))

    def is_hers(start: Start) -> bool:
        entry, number = hers[start.race.event_id], start.race.number
        return entry.fleet_in(number) == start.fleet_id and not entry.has_left(number)

    def is_over(start: Start) -> bool:
        is_shown = shows_live_results(hers[start.race.event_id].event, is_committee(request))
        return is_shown and (start.race_id in done or (start.has_results and start.is_closed))

    own = sorted(filter(is_hers, starts), key=lambda s: (s.day, s.at is None, s.at or 0, s.race.number))
    begun = [start for start in own if start.counted_at and start.counted_at <= timezone.now()]
    # Of those that have begun she can only be sailing the last, whatever is still on paper.
    return next((start for start in own if start not in begun[:-1] and not is_over(start)), None)


def _coming_race(event: Event) -> Race | None:
    coming = event.races.filter(date__gte=timezone.localdate(), is_published=False)
    return coming.order_by("date", "number").first() or event.races.last()


def _her_fleet(race: Race, entry: Entry | None) -> Fleet | None:
    fleets = race.event.fleets.all()
    return fleets.get(pk=entry.fleet_in(race.number)) if entry else fleets.first()


def fleets_to_choose(request: HttpRequest, choice: Choice) -> list[Fleet]:
    """Of the latest events, of any with a race to come, and of the chosen one."""
    events = visible_events(request)
    pks = {
        *events.values_list("pk", flat=True)[:RECENT_EVENTS],
        *events.filter(races__date__gte=timezone.localdate()).values_list("pk", flat=True),
        *([choice.fleet.event_id] if choice.fleet else []),
    }
    return list(Fleet.objects.filter(event__in=pks).select_related("event").order_by("-event_id", "id"))
