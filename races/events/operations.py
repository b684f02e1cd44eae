"""Events and their fleets."""

from collections.abc import Sequence
from dataclasses import replace

import msgspec

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.scoring.model import Options, OwnCode
from handicap.scoring.options import check_options
from handicap.scoring.own_codes import find_own_code
from measurement.models import OwnRule
from races.events.carried_from import refuse_if_carried_from
from races.events.own_codes import refuse_losing_codes, usual_codes
from races.events.renaming import follow_new_name
from races.events.systems import check_constants, leave_old_system
from races.models import Event, Finish, Fleet, Start, Tap, VoidAttempt
from races.notices.operations import remove_board
from races.ratings.arithmetic import ARITHMETIC
from races.starts.operations import remove_race


@operation(Permission.RUN_RACES)
def create_event(
    actor: User,
    event: Event,
    fleet_names: Sequence[str],
    options: Options | None = None,
    own_rule: OwnRule | None = None,
) -> Event:
    """Without options, it takes the club's own codes from its last event."""
    options = options or Options(own_codes=usual_codes())
    check_options(options)
    event.scoring = msgspec.to_builtins(options)
    audit.save(actor, event)
    for name in fleet_names:
        save_fleet(actor, Fleet(event=event, name=name, own_rule=own_rule))
    return event


@operation(Permission.RUN_RACES)
def change_event(actor: User, event: Event) -> Event:
    return audit.save(actor, event)


@operation(Permission.RUN_RACES)
def set_scoring(actor: User, scored: Event | Fleet, options: Options | None) -> Event | Fleet:
    """A fleet without options of its own follows its event."""
    check_options(options or Options())
    scored = audit.reread(scored)
    if isinstance(scored, Event):
        refuse_losing_codes(scored, options.own_codes if options else ())
    elif options:
        shared = add_own_codes(actor, scored.event, options.own_codes).options.own_codes
        options = replace(options, own_codes=tuple(own for own in options.own_codes if own not in shared))
    scored.scoring = msgspec.to_builtins(options) if options else {}
    return audit.save(actor, scored)


@operation(Permission.RUN_RACES)
def add_own_codes(actor: User, event: Event, own_codes: Sequence[OwnCode]) -> Event:
    """Those that the event lacks. A boat can be ranked in several fleets, so all of them know every code."""
    event = audit.reread(event)
    options = event.options
    if new := [own for own in own_codes if not find_own_code(own.code, options.own_codes)]:
        event.scoring = set_scoring(
            actor, event, replace(options, own_codes=(*options.own_codes, *new))
        ).scoring
    return event


@operation(Permission.RUN_RACES)
def remove_event(actor: User, event: Event) -> None:
    refuse_if_carried_from(event.fleets.all())
    if counted := event.counted_in.first():
        raise InputError(
            "It counts towards %(name)s. Take it out of that first.", name=counted.championship.name
        )
    if any(asked.is_open for asked in event.entry_requests.all()):
        raise InputError("Sailors still wait for an answer to their request to enter. Decline those first.")
    for race in event.races.all():
        remove_race(actor, race)
    remove_board(actor, event)
    for record in (*event.prizes.all(), *event.entries.all(), *event.fleets.all(), event):
        audit.remove(actor, record)


@operation(Permission.RUN_RACES)
def save_fleet(actor: User, fleet: Fleet) -> Fleet:
    event = fleet.event
    if event.fleets.filter(name__iexact=fleet.name).exclude(pk=fleet.pk).exists():
        raise InputError('This event already has a fleet "%(name)s".', field="name", name=fleet.name)
    stored = audit.reread(fleet) if fleet.pk else fleet
    if stored.kind != fleet.kind:
        raise InputError("The kind of a fleet cannot change. Add a new fleet.", field="kind")
    if fleet.own_rule and not fleet.own_rule.adopted_versions:
        raise InputError("This rule is not adopted yet.", field="own_rule")
    check_constants(fleet)
    if ARITHMETIC[stored.system] != ARITHMETIC[fleet.system]:
        leave_old_system(actor, fleet, ARITHMETIC[stored.system])
    is_new = not fleet.pk
    if stored.name != fleet.name:
        follow_new_name(actor, fleet, stored.name)
    audit.save(actor, fleet)
    for race in event.races.all() if is_new and fleet.has_start else ():
        audit.save(actor, Start(race=race, fleet=fleet))
    return fleet


@operation(Permission.RUN_RACES)
def remove_fleet(actor: User, fleet: Fleet) -> None:
    refuse_if_carried_from([fleet])
    if any(fleet.pk in entry.starting_fleet_pks for entry in fleet.event.entries.all()):
        raise InputError("Move this fleet's boats to another fleet first.")
    void = VoidAttempt.objects.filter(start__fleet=fleet)
    if any(kind.filter(void_in__in=void).exists() for kind in (Finish.of_all_attempts, Tap.objects)):
        raise InputError("This fleet has an earlier attempt on record, so it stays.")
    for record in (*void, *fleet.starts.all(), fleet):
        audit.remove(actor, record)
