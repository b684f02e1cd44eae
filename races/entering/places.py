"""Whether an event takes entries, and whether it has room."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils import timezone

from races.models import EntryRequest, Event, Fleet
from races.models.entry_requests import boat_key

State = EntryRequest.State


def is_open(event: Event) -> bool:
    """The last day counts to its end."""
    last = event.entries_close_on
    return event.takes_entries and (last is None or timezone.localdate() <= last)


def starting_fleets(event: Event) -> QuerySet[Fleet]:
    return event.fleets.filter(kind=Fleet.Kind.STARTING)


@dataclass(frozen=True)
class Places:
    most: int | None
    entered: int
    unanswered: int
    waiting: int

    @classmethod
    def of(cls, event: Event) -> "Places":
        """It counts boats, so that a request that was sent twice takes one place."""
        entries = event.entries.filter(withdrawn_from=None)
        if event.most_entries is None:  # then no request competes for a place
            return cls(None, entries.count(), 0, 0)
        to_place = event.entry_requests.exclude(boat__in=entries.values("boat"))
        unanswered, waiting = (
            {
                boat_key(*boat)
                for boat in to_place.filter(state=state).values_list("boat", "sail_number", "name")
            }
            for state in (State.NEW, State.WAITING)
        )
        return cls(event.most_entries, entries.count(), len(unanswered), len(waiting - unanswered))

    @property
    def free(self) -> int:
        """For a newcomer."""
        return max((self.most or 0) - self.entered - self.unanswered - self.waiting, 0)

    @property
    def is_full(self) -> bool:
        return self.most is not None and self.entered >= self.most

    @property
    def has_room_for_waiting(self) -> bool:
        """Also once every unanswered request is accepted."""
        return self.waiting > 0 and self.entered + self.unanswered < (self.most or 0)

    @property
    def newcomer_waits(self) -> bool:
        """A place that falls free is for the waiting list first."""
        return self.most is not None and not self.free


def place_in_line(asked: EntryRequest) -> int:
    waiting = asked.event.entry_requests.filter(state=State.WAITING).values_list("pk", flat=True)
    return [*waiting, asked.pk].index(asked.pk) + 1
