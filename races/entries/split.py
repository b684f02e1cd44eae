"""Splitting an event's certified boats into fleets."""

from collections.abc import Sequence
from datetime import date

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.fleets import SizedBoat, suggest_fleets
from handicap.rule.tcf import Rating
from measurement.models import Certificate
from races.entries.operations import save_entry
from races.events.operations import remove_fleet, save_fleet
from races.models import Entry, Event, Finish, Fleet
from races.starts.operations import set_start


def suggested_fleets(event: Event, day: date, smallest: int) -> list[list[tuple[Entry, SizedBoat]]]:
    """Of the boats that race on Vreedenburgh's TCF and have a certificate on that day."""
    racing = event.entries.filter(fleet__system=Fleet.System.TCF, fleet__own_rule=None)
    entries, boats = {entry.boat_id: entry for entry in racing.select_related("boat")}, {}
    for certificate in Certificate.valid_on(day).filter(boat__in=entries).select_related("rule_version"):
        rating, pk = certificate.rating, certificate.boat_id
        if isinstance(rating, Rating) and certificate.sail_plan == entries[pk].sail_plan:
            group = certificate.rule_version.rule.group_of(rating.boat.type)
            boats[pk] = SizedBoat(pk, group.name, rating.boat.length_m)
    return [
        [(entries[boat.key], boat) for boat in fleet]
        for fleet in suggest_fleets(list(boats.values()), smallest)
    ]


@operation(Permission.RUN_RACES)
def split_fleets(actor: User, event: Event, fleets: Sequence[tuple[str, Sequence[Entry]]]) -> None:
    """Equal names make one fleet. A new fleet takes over the start times of its first boat."""
    if Finish.results().filter(race__event=event).exists():
        raise InputError("This event has results already. Move boats one by one, from their entries.")
    left = {entry.fleet for _name, entries in fleets for entry in entries}
    for name, entries in fleets:
        fleet = event.fleets.filter(name__iexact=name, kind=Fleet.Kind.STARTING).first()
        if fleet is None:
            fleet = save_fleet(actor, Fleet(event=event, name=name))
            for start in entries[0].fleet.starts.all():
                set_start(actor, fleet.starts.get(race=start.race), start.at, start.State(start.state))
        for entry in entries:
            entry.fleet = fleet
            save_entry(actor, entry)
    for fleet in left:
        if not any(fleet.pk in entry.starting_fleet_pks for entry in event.entries.all()):
            remove_fleet(actor, fleet)
