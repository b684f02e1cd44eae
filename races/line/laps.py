"""Lap taps. They can arrive in any order, also after her finish and from another device."""

from dataclasses import replace
from datetime import datetime

from handicap.club.models import User
from handicap.club.saving import audit
from races.finishes.laps import lap_times, laps_sailed
from races.finishes.operations import finish_of, record_finishes
from races.models import Finish, Lap
from races.models.recorded import Recorded


def store(actor: User, lap: Lap) -> None:
    """A new or an undone one. Her laps follow, unless the desk has given her another number."""
    finish = finish_of(lap.race, lap.entry)
    before = counted(finish, finish.finished_at)
    audit.save(actor, lap)
    after = counted(finish, finish.finished_at)
    if after != before and finish.laps in (None, before):
        record_finishes(actor, lap.race, [(finish, replace(Recorded.of(finish), laps=after))])


def with_laps(result: Recorded, finish: Finish) -> Recorded:
    """For a result with a newly tapped time."""
    laps = counted(finish, result.finished_at)
    if laps and finish.laps in (None, counted(finish, finish.finished_at)):
        return replace(result, laps=laps)
    return result


def counted(finish: Finish, finished_at: datetime | None) -> int | None:
    """None without a finish time, or if her start does not count laps."""
    race, entry = finish.race, finish.entry
    if finished_at is None:
        return None
    start = finish.void_in or race.starts.get(fleet=entry.fleet_in(race.number))
    return laps_sailed(lap_times(race, entry)[entry.pk], start.at, finished_at) if start.counts_laps else None
