"""Events, their fleets and their entries."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

import msgspec

from handicap.club import audit
from handicap.club.audit import operation
from handicap.club.models import AuditEntry, User
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.scoring.codes import Code
from handicap.scoring.model import Options
from handicap.scoring.options import check_options
from measurement.models import Boat
from measurement.operations.boats import check_rating
from races.models import Entry, Event, Fleet, Start
from races.operations.finishes import refuse_finishes_before
from races.operations.races import remove_race


@operation(Permission.RUN_RACES)
def create_event(
    actor: User, event: Event, fleet_names: Sequence[str], options: Options | None = None
) -> Event:
    check_options(options or Options())
    event.scoring = msgspec.to_builtins(options or Options())
    audit.save(actor, event)
    for name in fleet_names:
        save_fleet(actor, Fleet(event=event, name=name))
    return event


@operation(Permission.RUN_RACES)
def change_event(actor: User, event: Event) -> Event:
    return audit.save(actor, event)


@operation(Permission.RUN_RACES)
def set_scoring(actor: User, scored: Event | Fleet, options: Options | None) -> Event | Fleet:
    """A fleet without options of its own follows its event."""
    check_options(options or Options())
    scored = audit.locked(scored)
    scored.scoring = msgspec.to_builtins(options) if options else {}
    return audit.save(actor, scored)


@operation(Permission.RUN_RACES)
def remove_event(actor: User, event: Event) -> None:
    for race in event.races.all():
        remove_race(actor, race)
    for record in (*event.entries.all(), *event.fleets.all(), event):
        audit.remove(actor, record)


@operation(Permission.RUN_RACES)
def save_fleet(actor: User, fleet: Fleet) -> Fleet:
    event = audit.locked(fleet.event)
    if event.fleets.filter(name__iexact=fleet.name).exclude(pk=fleet.pk).exists():
        raise InputError('This event already has a fleet "%(name)s".', field="name", name=fleet.name)
    if fleet.pk and audit.locked(fleet).kind != fleet.kind:
        raise InputError("The kind of a fleet cannot change. Add a new fleet.", field="kind")
    is_new = not fleet.pk
    audit.save(actor, fleet)
    for race in event.races.all() if is_new and fleet.has_start else ():
        audit.save(actor, Start(race=race, fleet=fleet))
    return fleet


@operation(Permission.RUN_RACES)
def remove_fleet(actor: User, fleet: Fleet) -> None:
    if fleet.entries.exists():
        raise InputError("Move this fleet's boats to another fleet first.")
    for record in (*fleet.starts.all(), fleet):
        audit.remove(actor, record)


@operation(Permission.RUN_RACES)
def enter_boats(actor: User, fleet: Fleet, boats: Iterable[Boat]) -> list[Entry]:
    """Boats that are already entered stay as they are."""
    entered = set(audit.locked(fleet.event).entries.values_list("boat_id", flat=True))
    new = {boat.pk: boat for boat in boats if boat.pk not in entered}
    return [save_entry(actor, Entry(event=fleet.event, fleet=fleet, boat=boat)) for boat in new.values()]


@operation(Permission.RUN_RACES)
def save_entry(
    actor: User, entry: Entry, also_in: Sequence[Fleet] | None = None, retime: bool = False
) -> Entry:
    """`retime` confirms that her finishes are to be timed from a new fleet's starts."""
    if not entry.pk and audit.locked(entry.event).entries.filter(boat=entry.boat).exists():
        raise InputError("This boat is entered already.", field="boat")
    if entry.fleet.event_id != entry.event_id or not entry.fleet.has_start:
        raise InputError("Choose a fleet of this event that has its own start.", field="fleet")
    if any(fleet.event_id != entry.event_id or fleet.kind == Fleet.Kind.OVERALL for fleet in also_in or ()):
        raise InputError(
            "Choose fleets of this event. An overall fleet has every boat already.", field="also_in"
        )
    for fleet in entry.event.fleets.all() if entry.ratings else ():
        if (given := entry.ratings.get(fleet.own_rating_key)) is not None:
            check_rating(Decimal(given), fleet.system == Fleet.System.PORTSMOUTH, fleet.own_rating_key)
    if entry.pk:
        _check_move(entry, audit.locked(entry).fleet, retime)
    audit.save(actor, entry)
    before = list(entry.also_in.all())
    if also_in is not None and set(also_in) != set(before):
        entry.also_in.set(also_in)
        entry.extra_fleet_pks = {fleet.pk for fleet in also_in}
        names = ({"also_in": [fleet.name for fleet in fleets]} for fleets in (before, also_in))
        audit.note(actor, entry, AuditEntry.Verb.CHANGED, *names)
    return entry


def _check_move(entry: Entry, old_fleet: Fleet, retime: bool) -> None:
    finishes = {finish.race_id: finish for finish in entry.finishes.all() if finish.needs_start}
    old_starts = {start.race_id: start.counted_at for start in old_fleet.starts.all()}
    for start in entry.fleet.starts.filter(race__in=finishes):
        if start.counted_at != old_starts[start.race_id]:
            refuse_finishes_before(start.at, [finishes[start.race_id]], "fleet")
            if not retime:
                raise InputError(
                    "That fleet had another start in race %(number)s, so her elapsed time would change.",
                    field="retime",
                    number=start.race.number,
                )


@operation(Permission.RUN_RACES)
def remove_entry(actor: User, entry: Entry) -> None:
    if any(finish.has_finished or finish.code not in ("", Code.DNC) for finish in entry.finishes.all()):
        raise InputError("She has results in this event, so she stays. She can be made a guest.")
    for record in (*entry.finishes.all(), entry):
        audit.remove(actor, record)
