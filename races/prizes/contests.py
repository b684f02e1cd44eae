"""An event or a championship, as far as its prizes need to know."""

from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse

from handicap.text import fleet_key
from races.championships.finding import find_championship
from races.championships.outcome import outcome_of, shown_championship
from races.championships.season import Season
from races.common.finding import find_event
from races.models import Championship, Event, Fleet, Race, Start
from races.publishing.outcome import outcome_of as event_outcome
from races.results.shown import Shown, shown_standings

Contest = Event | Championship


def kind_of(contest: Contest) -> str:
    """As the names of its routes begin."""
    return "event" if isinstance(contest, Event) else "championship"


def find_contest(request: HttpRequest, kind: str, pk: int) -> Contest:
    return find_event(request, pk) if kind == "event" else find_championship(request, pk)


def prizes_url(contest: Contest, page: str = "prizes") -> str:
    return reverse(f"{kind_of(contest)}-{page}", args=[contest.pk])


def events_of(contest: Contest) -> QuerySet[Event]:
    if isinstance(contest, Event):
        return Event.objects.filter(pk=contest.pk)
    return Event.objects.filter(counted_in__championship=contest)


def fleet_names(contest: Contest) -> list[str]:
    names = Fleet.objects.filter(event__in=events_of(contest)).values_list("name", flat=True)
    own = names if isinstance(contest, Event) else filter(None, map(contest.fleet_for, names))
    return list({fleet_key(name): name for name in own}.values())


def races_to_come(contest: Contest) -> int:
    """Those that are planned, and neither sailed nor abandoned."""
    awaited = Start.objects.exclude(state=Start.State.ABANDONED).filter(is_closed=False, is_final=False)
    races = Race.objects.filter(event__in=events_of(contest), is_published=False, is_closed=False)
    found = set(races.filter(starts__in=awaited).values_list("event", "pk"))
    if isinstance(contest, Event):
        return len(found)
    counted = {each.event_id: each for each in contest.counted.all()}
    return sum(counted[event_pk].includes(race_pk) for event_pk, race_pk in found)


def shown_with_correction(contest: Contest, as_committee: bool) -> tuple[Shown | None, bool]:
    """Its standings, and whether a correction is pending. Only the committee knows that of an event."""
    if isinstance(contest, Event):
        return shown_standings(contest, as_committee), as_committee and bool(
            event_outcome(contest).corrections
        )
    season = Season(contest)
    outcome = outcome_of(season)
    return shown_championship(season, outcome, as_committee), bool(outcome.corrections)
