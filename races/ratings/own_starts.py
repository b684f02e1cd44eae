"""A boat's own starts: with the fleet that she is in for each race, and until she withdraws."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import lru_cache

from django.db.models import Q
from django.utils import timezone

from handicap.scoring.clock import LONGEST_RACE, LONGEST_UNDATED_NIGHT
from measurement.models import Boat
from races.common.reuse import MOST_KEPT, Write, last_write
from races.models import Entry, Finish, Race, Start
from races.ratings.roster import pursuit_starts


@dataclass(frozen=True)
class OwnStart:
    start: Start
    entry: Entry
    at: datetime | None  # in a pursuit race her own. None without a time, and for a start that is off

    @property
    def day(self) -> date:
        return timezone.localdate(self.at) if self.at else self.start.day

    @property
    def is_abandoned(self) -> bool:
        return self.start.state == Start.State.ABANDONED

    @property
    def has_begun(self) -> bool:
        return self.at is not None and self.at <= timezone.now()

    @property
    def is_ahead(self) -> bool:
        return not (self.has_begun or self.is_abandoned)

    @property
    def lacks_own_time(self) -> bool:
        """In a pursuit race, for want of her rating or the distance."""
        return self.at is None and self.start.counted_at is not None


def own_starts(boat: Boat, since: datetime | None = None, as_committee: bool = False) -> list[OwnStart]:
    """The earliest first. Only the committee sees those of events that are not public."""
    hers = Start.objects.filter(race__event__entries__boat=boat)
    if not as_committee:
        hers = hers.filter(race__event__is_public=True)
    if since:
        hers = hers.filter(Q(race__date__gte=timezone.localdate(since)) | Q(at__gte=since))
    starts = list(hers.select_related("race__event", "fleet"))
    entered = boat.entries.filter(event__in={start.race.event_id for start in starts})
    entries = {entry.event_id: entry for entry in entered.order_by()}
    write, found = last_write(), []
    for start in starts:
        race, entry = start.race, entries.get(start.race.event_id)
        if entry and entry.fleet_in(race.number) == start.fleet_id and not entry.has_left(race.number):
            is_pursuit = race.method == Race.Method.PURSUIT
            at = _pursuit_times(race, write).get(entry.pk) if is_pursuit else start.counted_at
            found.append(OwnStart(start, entry, at))
    return sorted(found, key=_order)


def _order(own: OwnStart) -> tuple[date, bool, datetime | None, int]:
    planned = own.at or own.start.at
    return own.day, planned is None, planned, own.start.race.number


@lru_cache(maxsize=MOST_KEPT)
def _pursuit_times(race: Race, _write: Write) -> dict[int, datetime | None]:
    return {line.runner.entry.pk: line.at for _start, lines in pursuit_starts(race) for line in lines}


def starts_to_come(boat: Boat, as_committee: bool = False, event_pk: int | None = None) -> list[OwnStart]:
    """The race that she may still be sailing, and all from today on that are yet to start or abandoned."""
    today = timezone.localdate()
    recent = own_starts(boat, timezone.now() - LONGEST_RACE, as_committee)
    starts = [own for own in recent if event_pk in (None, own.entry.event_id)]
    # Of those that have begun she can only be sailing the last, whatever is still on paper.
    sailing = [own for own in starts if own.has_begun and (own.day == today or _is_within_limit(own))][-1:]
    later = [own for own in starts if own.day >= today and not own.has_begun]
    return [own for own in (*sailing, *later) if not _is_over(own, as_committee)]


def _is_within_limit(own: OwnStart) -> bool:
    """Past midnight, only this tells a long race from one whose finishes are still on paper."""
    limit = timedelta(minutes=own.start.race.time_limit_minutes or 0) or LONGEST_UNDATED_NIGHT
    return own.at is not None and timezone.now() < own.at + limit


def _is_over(own: OwnStart, as_committee: bool) -> bool:
    """Where results are not shown, it does not give away that she has finished."""
    start = own.start
    if start.state != Start.State.SET:
        return False
    if not (as_committee or start.race.event.live_results):
        return start.is_final
    return start.has_results and (
        start.is_closed or Finish.results().filter(race=start.race, entry=own.entry).exists()
    )


def leading_starts(to_come: list[OwnStart]) -> list[OwnStart]:
    """All of today's, and after today up to the first that is on."""
    today = timezone.localdate()
    leading: list[OwnStart] = []
    for own in to_come:
        if own.day > today and any(earlier.is_ahead for earlier in leading):
            break
        leading.append(own)
    return leading
