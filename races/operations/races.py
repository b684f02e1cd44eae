"""Races and their starts."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta

from handicap.club import audit
from handicap.club.audit import operation
from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.rule.current import current_factor, tcf_in_current
from handicap.scoring.codes import Code
from races.models import Finish, Fleet, Race, Start, Tap
from races.operations.finishes import (
    Recorded,
    look_up_ratings,
    record_finish,
    refuse_finishes_before,
    update_progress,
)
from races.roster import roster

# Rule 36: these do not outlast a restart. A black or Z flag penalty does.
LAPSE_AT_RESTART = (Code.OCS, Code.UFD, Code.DNS)

StartChange = tuple[datetime | None, Start.State]


@operation(Permission.RUN_RACES)
def save_race(actor: User, race: Race, starts: Mapping[int, StartChange] | None = None) -> Race:
    """`starts` holds, by fleet id, those that are to change."""
    event = audit.locked(race.event)
    if event.races.filter(number=race.number).exclude(pk=race.pk).exists():
        raise InputError("This event already has a race %(number)s.", field="number", number=race.number)
    if race.method == Race.Method.PURSUIT and not race.pursuit_minutes:
        raise InputError("A pursuit race needs this for its start times.", field="pursuit_minutes")
    if race.water and race.current_speed is None:
        raise InputError("Give the speed of the current, or choose still water.", field="current_speed")
    if race.current_speed and not race.water:
        raise InputError("Choose tidal water or a river, or leave the speed empty.", field="water")
    stored = audit.locked(race) if race.pk else None
    moved = race.date - stored.date if stored else timedelta(0)
    if stored:
        race.is_closed, race.is_published = stored.is_closed, stored.is_published
        race.rule_version = None if moved else stored.rule_version
    audit.save(actor, race)
    for fleet in event.fleets.filter(kind=Fleet.Kind.STARTING).exclude(starts__race=race):
        at, state = (starts or {}).get(fleet.pk, (None, Start.State.SET))
        audit.save(actor, Start(race=race, fleet=fleet, at=at, state=state))
    if moved:
        _move_times(actor, race, moved)
        look_up_ratings(actor, race)
    for start in race.starts.all():
        change = (starts or {}).get(start.fleet_id, (start.at, Start.State(start.state)))
        set_start(actor, start, *change)
    _check_current(race)
    return audit.locked(race)


def _move_times(actor: User, race: Race, moved: timedelta) -> None:
    """Typed times were read off the clock on the race's day, so they move with it. Tapped ones stay."""
    zone = Club.current().zone
    tapped = set(race.taps.values_list("time", flat=True))
    has_tapped_finish = race.finishes.filter(finished_at__in=tapped).exists()
    for start in race.starts.all():
        if start.at and not (has_tapped_finish and start.at in tapped):
            start.at = start.at.astimezone(zone) + moved
            audit.save(actor, start)
    for finish in race.finishes.all():
        if finish.finished_at and finish.finished_at not in tapped:
            finish.finished_at = finish.finished_at.astimezone(zone) + moved
            finish.revision += 1
            audit.save(actor, finish)


def _check_current(race: Race) -> None:
    if race.current is None:
        return
    rule = race.version_for_current.rule
    current_factor(race.current, rule)
    tcfs = [r.kept.value for r in roster(race) if r.kept and r.entry.fleet.system == Fleet.System.TCF]
    if tcfs:
        tcf_in_current(min(tcfs), race.current, rule)


@operation(Permission.RUN_RACES)
def set_start(actor: User, start: Start, at: datetime | None, state: Start.State = Start.State.SET) -> Start:
    """Finish times stay as they are, so every elapsed time follows the new start."""
    race = audit.locked(start.race)
    start = audit.locked(start)
    finishes = race.finishes.filter(entry__fleet=start.fleet)
    if state == Start.State.SET:
        refuse_finishes_before(at, finishes, f"start_{start.fleet_id}")
    if state == Start.State.RECALLED and start.state != state:
        for finish in finishes.filter(code__in=LAPSE_AT_RESTART):
            record_finish(actor, race, finish.entry, replace(Recorded.of(finish), code=""))
    was_counted = start.counted_at is not None
    start.at, start.state = at, state
    audit.save(actor, start)
    update_progress(actor, race, may_reopen=not was_counted and start.counted_at is not None)
    return start


@operation(Permission.RUN_RACES)
def remove_race(actor: User, race: Race) -> None:
    has_times = (
        Finish.results().filter(race=race).exists()
        or race.taps.exclude(state=Tap.State.UNDONE).filter(fleet=None).exists()
    )
    if audit.locked(race).is_published or has_times:
        raise InputError("Race %(number)s has results, so it stays. It can be abandoned.", number=race.number)
    for record in (*race.taps.all(), *race.finishes.all(), *race.starts.all(), race):
        audit.remove(actor, record)
