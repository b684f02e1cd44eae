"""Which fleet and race a boat's allowances are asked for, and what else there is to choose."""

from dataclasses import dataclass

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone

from handicap.toolkit.pages import is_id
from measurement.models import Boat, Certificate
from races.common.finding import find_race, is_committee, visible_events
from races.models import Entry, Event, Fleet, Race, Start
from races.models.events import certificate_key
from races.ratings.own_starts import starts_to_come

RECENT_EVENTS = 30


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
    if fleet_key:
        fleet = get_object_or_404(Fleet, pk=fleet_key, event__in=visible_events(request))
        if race is None or race.event_id != fleet.event_id:
            start = _next_start(request, boat, fleet.event_id)
            race = start.race if start else _coming_race(fleet.event)
        return Choice(fleet, race)
    if race:
        return Choice(_her_fleet(race, boat.entries.filter(event=race.event_id).first()), race)
    if start := _next_start(request, boat):
        return Choice(start.fleet, start.race)
    return Choice(certificate=next(iter(certificates.values()), None))


def _next_start(request: HttpRequest, boat: Boat, event_pk: int | None = None) -> Start | None:
    to_come = starts_to_come(boat, is_committee(request), event_pk)
    return next((own.start for own in to_come if not own.is_abandoned), None)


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
