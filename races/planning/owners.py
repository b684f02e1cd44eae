"""Which entries date from before their boat was sold."""

from collections import defaultdict
from collections.abc import Sequence

from handicap.club.models import AuditEntry
from handicap.text import squeezed
from measurement.models import Boat, Certificate
from races.models import Entry


def with_another_owner(entries: Sequence[Entry]) -> list[Entry]:
    """She changed hands after she was entered, or her helm is a former owner. In three queries."""
    owners = {entry.boat_id: squeezed(entry.boat.owner) for entry in entries}
    former: dict[int, set[str]] = defaultdict(set)
    sold_in: dict[int, int] = {}  # the audit row
    changes = AuditEntry.objects.filter(
        model=Boat._meta.label_lower,
        object_id__in=map(str, owners),
        verb=AuditEntry.Verb.CHANGED,
        before__has_key="owner",
    )
    for row_pk, boat_id, before in changes.order_by("pk").values_list("pk", "object_id", "before"):
        if squeezed(before["owner"]) not in ("", owners[int(boat_id)]):
            former[int(boat_id)].add(squeezed(before["owner"]))
            sold_in[int(boat_id)] = row_pk
    # Certificates also know the owners of a record that was merged into hers.
    for boat_pk, owner in Certificate.objects.filter(boat__in=owners).values_list("boat", "owner"):
        former[boat_pk] |= {squeezed(owner)} - {"", owners[boat_pk]}
    additions = AuditEntry.objects.filter(
        model=Entry._meta.label_lower,
        object_id__in=[str(entry.pk) for entry in entries],
        verb=AuditEntry.Verb.ADDED,
    )
    entered_in = dict(additions.order_by("pk").values_list("object_id", "pk"))
    return [
        entry
        for entry in entries
        if squeezed(entry.helm) in former[entry.boat_id]
        or sold_in.get(entry.boat_id, 0) > entered_in.get(str(entry.pk), 0)
    ]
