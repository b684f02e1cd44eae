"""Whose data is stored with a boat, now or in her history."""

from dataclasses import dataclass, field

from django.db.models import Q

from handicap.club.models import AuditEntry
from handicap.text import squeezed
from measurement.models import Boat

BOAT = Boat._meta.label_lower


@dataclass
class Person:
    is_owner: bool  # now or earlier; otherwise a helm
    names: set[str] = field(default_factory=set)
    contacts: set[str] = field(default_factory=set)

    def __str__(self) -> str:
        return min(self.names or self.contacts)


def record_pks(boat: Boat) -> list[int]:
    """Her own, and those of the records that were merged into hers."""
    return [boat.pk, *filter(None, boat.former_names.values_list("merged_pk", flat=True))]


def people_of(boat: Boat) -> dict[str, Person]:
    """By `squeezed` name. Contact details without a name go by the empty one."""
    people: dict[str, Person] = {}

    def add(name: str, *contacts: str, is_owner: bool = True) -> None:
        if name or any(contacts):
            person = people.setdefault(squeezed(name), Person(is_owner))
            person.names |= {name} - {""}
            person.contacts |= set(contacts) - {""}

    add(boat.owner, boat.owner_email, boat.owner_phone)
    owners: dict[str, str] = {}  # of each record, as its history is played back
    history = AuditEntry.objects.filter(model=BOAT, object_id__in=map(str, record_pks(boat)))
    for row in history.exclude(verb=AuditEntry.Verb.ERASED).reverse():
        owner = row.after.get("owner", owners.get(row.object_id, ""))
        add(row.before.get("owner", owner), *(row.before.get(name, "") for name in Boat.CONTACT))
        add(owner, *(row.after.get(name, "") for name in Boat.CONTACT))
        owners[row.object_id] = owner
    for name in boat.certificates.values_list("owner", flat=True):
        add(name)
    for name in boat.entries.values_list("helm", flat=True):
        add(name, is_owner=False)
    return people


def other_boats_of(person: Person, boat: Boat) -> list[Boat]:
    """Those with an owner or helm of this name, who may be somebody else."""
    named = Q(pk__in=[])
    for name in person.names:
        for column in ("owner", "certificates__owner", "entries__helm"):
            named |= Q(pk__in=Boat.objects.filter(**{f"{column}__iexact": name}).values("pk"))
    return list(Boat.objects.filter(named).exclude(pk=boat.pk))
