"""What knows a fleet by its name, and must follow when that changes."""

from handicap.club.models import User
from handicap.club.saving import audit
from handicap.text import fleet_key
from races.models import Championship, Fleet


def follow_new_name(actor: User, fleet: Fleet, old_name: str) -> None:
    for prize in fleet.event.prizes.filter(fleet_name=old_name):
        prize.fleet_name = fleet.name
        audit.save(actor, prize)
    for championship in Championship.objects.filter(counted__event=fleet.event):
        others = Fleet.objects.filter(event__counted_in__championship=championship).exclude(pk=fleet.pk)
        names, meant = others.values_list("name", flat=True), championship.fleet_for(old_name)
        known = {fleet_key(name) for name in (*names, *championship.fleet_names)}
        # A name that the championship knows already is a correction, and moves her there.
        is_shared = not meant or any(fleet_key(championship.fleet_for(n)) == fleet_key(meant) for n in names)
        if is_shared and fleet_key(fleet.name) not in known:
            championship.fleet_names[fleet.name] = meant
            audit.save(actor, championship)
