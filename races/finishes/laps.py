"""A boat's laps, from the lap taps of every device. race.js counts in the same way."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, timedelta

from races.models import Entry, Race

# Two phones, a wet thumb, or a lap tap and then the finish: within this time it is one crossing of the line.
SAME_CROSSING = timedelta(minutes=1)


def lap_times(race: Race, entry: Entry | None = None) -> dict[int, list[datetime]]:
    """By entry, the earliest first."""
    laps = race.laps.filter(is_undone=False)
    found: dict[int, list[datetime]] = defaultdict(list)
    for entry_pk, time in (laps.filter(entry=entry) if entry else laps).values_list("entry", "time"):
        found[entry_pk].append(time)
    return found


def laps_sailed(times: Iterable[datetime], started_at: datetime | None, finished_at: datetime | None) -> int:
    """With the lap that her finish ends. Taps from before this start are of an earlier attempt."""
    laps, last = 1, started_at
    for time in times:
        is_apart = last is None or time - last >= SAME_CROSSING
        if is_apart and (finished_at is None or finished_at - time >= SAME_CROSSING):
            laps, last = laps + 1, time
    return laps
