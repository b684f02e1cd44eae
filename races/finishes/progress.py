"""Which boats are still awaited, and so which starts and races are complete."""

from collections import defaultdict
from collections.abc import Collection

from handicap.club.models import User
from handicap.club.saving import audit
from races.models import Entry, Finish, Race, Start
from races.models.events import fleet_in_race


def update_progress(actor: User, race: Race, reopen: Collection[int] = ()) -> None:
    """A late entry is DNC and reopens no start; `reopen` has the fleets that may."""
    starts = list(race.starts.all())
    scored, awaited = _tally(race, starts)
    for start in starts:
        has_results = start.fleet_id in scored
        stays_closed = start.is_closed and start.has_results and has_results and start.fleet_id not in reopen
        progress = has_results, stays_closed or not awaited[start.fleet_id]
        if (start.has_results, start.is_closed) != progress:
            start.has_results, start.is_closed = progress
            start.save(update_fields=["has_results", "is_closed"])
    version_pk = (race.rule_version_id or race.version_for_current.pk) if scored else None
    is_closed = bool(scored) and all(start.is_closed for start in starts if start.is_under_way)
    if (race.rule_version_id, race.is_closed) != (version_pk, is_closed):
        race.rule_version_id, race.is_closed = version_pk, is_closed
        audit.save(actor, race)


def awaited_entries(race: Race, starts: Collection[Start]) -> list[Entry]:
    awaited = _tally(race, starts)[1]
    pks = [pk for start in starts if start.is_under_way for pk in awaited[start.fleet_id]]
    return list(Entry.objects.filter(pk__in=pks).select_related("boat"))


def _tally(race: Race, starts: Collection[Start]) -> tuple[set[int], dict[int, list[int]]]:
    """The fleets that have a result, and by fleet the entries that owe one. It runs for every tap."""
    with_result = set(Finish.results().filter(race=race).values_list("entry", flat=True))
    black_flagged: set[int] = set()
    if any(start.attempt > 1 for start in starts):
        black_flagged.update(
            race.finishes.filter(stored_carried__black_flag=True).values_list("entry", flat=True)
        )
    entries = Entry.objects.filter(event=race.event_id).order_by()
    scored, awaited = set(), defaultdict(list)
    for pk, fleet_pk, earlier, left_at in entries.values_list(
        "pk", "fleet", "earlier_fleets", "withdrawn_from"
    ):
        fleet_pk = fleet_in_race(fleet_pk, earlier, race.number)
        if pk in with_result:
            scored.add(fleet_pk)
        elif pk not in black_flagged and (left_at is None or race.number < left_at):
            awaited[fleet_pk].append(pk)
    return scored, awaited
