"""What holds an import into an event in place, and what follows from taking it back."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import F, Q

from handicap.club.imports.taking_back import Undoing
from handicap.club.saving import audit
from handicap.messages import InputError
from handicap.scoring.codes import Code
from measurement.models import DeclaredRating
from races.finishes.operations import refuse_finishes_before
from races.finishes.progress import update_progress
from races.models import Entry, Event, Finish, Fleet, Lap, Publication, Race, Start, Tap
from races.notices.operations import remove_board
from races.starts.attempts import finishes_of


@contextmanager
def around(undoing: Undoing) -> Iterator[None]:
    whole, races = _touched(undoing)
    events = list(Event.objects.filter(Q(pk__in=whole) | Q(races__in=races)).distinct())
    race_pks = list(Race.objects.filter(event__in=events).values_list("pk", flat=True))
    _refuse_if_published(undoing, whole, races)
    _refuse_if_tapped(undoing, races)
    _remove_placeholders(undoing, events)
    for event in Event.objects.filter(pk__in=undoing.pks(Event, only_added=True)):
        remove_board(undoing.actor, event)
    yield
    # An open form must notice that the result under it has changed.
    for finishes in undoing.records(Finish):
        finishes.update(revision=F("revision") + 1)
    rejoined = undoing.earlier_values(Entry, "fleet_id")
    for race in Race.objects.filter(pk__in=race_pks):
        for start in race.starts.filter(state=Start.State.SET):
            refuse_finishes_before(start.at, finishes_of(start), "")
        starts = race.starts.filter(is_final=False)
        reopen = starts if race.pk in races else starts.filter(fleet__in=rejoined)
        update_progress(undoing.actor, race, [start.fleet_id for start in reopen])


def _touched(undoing: Undoing) -> tuple[set[int], set[int]]:
    """The events of which every result may change, and the races of which some do."""
    whole = undoing.pks(Event)
    for model in (Fleet, Entry):
        whole.update(
            pk for records in undoing.records(model) for pk in records.values_list("event", flat=True)
        )
    races = undoing.pks(Race)
    races.update(pk for finishes in undoing.records(Finish) for pk in finishes.values_list("race", flat=True))
    races.update(
        Start.objects.filter(pk__in=undoing.pks(Start) - undoing.pks(Start, True)).values_list(
            "race", flat=True
        )
    )
    return whole, races


def _refuse_if_published(undoing: Undoing, whole: set[int], races: set[int]) -> None:
    since = Publication.objects.filter(published_at__gte=undoing.record.at).defer("document")
    numbers = set(Race.objects.filter(pk__in=races).values_list("event", "number"))
    declared = undoing.pks(DeclaredRating)
    for publication in since:
        ratings = DeclaredRating.objects.filter(boat__entries__event=publication.event_id)
        if (
            publication.event_id in whole
            or any((publication.event_id, number) in numbers for number in publication.race_numbers)
            or (declared and not declared.isdisjoint(ratings.values_list("pk", flat=True)))
        ):
            raise InputError(
                "This import stays, because results that rest on it are published (%(publication)s). "
                "Correct them instead.",
                publication=str(publication),
            )


def _refuse_if_tapped(undoing: Undoing, races: set[int]) -> None:
    taps = Tap.objects.filter(received_at__gte=undoing.record.at).exclude(state=Tap.State.UNDONE)
    laps = Lap.objects.filter(time__gte=undoing.record.at, is_undone=False)
    touched = Q(race__in=races) | Q(entry__in=undoing.pks(Entry))
    if tap := taps.filter(touched).first() or laps.filter(touched).first():
        raise InputError(
            "This import stays, because race %(number)s has been timed at the finish line since.",
            number=tap.race.number,
        )


def _remove_placeholders(undoing: Undoing, events: list[Event]) -> None:
    """A later fleet or race brought an empty start along, and closing a race wrote DNC for every entry."""
    races, fleets, entries = (undoing.pks(model, only_added=True) for model in (Race, Fleet, Entry))
    finishes = Finish.objects.filter(Q(race__in=races) | Q(entry__in=entries), race__event__in=events)
    own = undoing.pks(Finish)
    for finish in finishes.filter(finished_at=None, elapsed_s=None, position=None, code__in=("", Code.DNC)):
        if finish.pk not in own:
            audit.remove(undoing.actor, finish)
    own = undoing.pks(Start)
    for start in Start.objects.filter(Q(race__in=races) | Q(fleet__in=fleets)):
        if start.pk not in own:
            audit.remove(undoing.actor, start)
