from collections.abc import Collection

from handicap.club.models import AuditEntry, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.text import squeezed
from measurement.boats.signals import erasing
from measurement.erasing.copies import erase_copies
from measurement.erasing.eraser import Eraser
from measurement.erasing.people import BOAT, people_of, record_pks
from measurement.models import Boat


@operation(Permission.MANAGE_CLUB)
def erase_owner(
    actor: User, boat: Boat, names: Collection[str] | None = None, clears_notes: bool = True
) -> Boat:
    """Of these people, or else of every owner that she has had. Figures stay."""
    boat = audit.reread(boat)
    people = people_of(boat)
    keys = {key for key in people if people[key].is_owner} if names is None else set(map(squeezed, names))
    if not keys <= people.keys():
        raise InputError(
            "Nothing is stored of this person with this boat. It may be erased already.", field="names"
        )
    details = {each for key in keys for each in (*people[key].names, *people[key].contacts)}
    if not details:
        return boat
    eraser = Eraser(details, kept={name for key in people.keys() - keys for name in people[key].names})
    if clears_notes:
        Boat.objects.filter(pk=boat.pk).update(notes="")
    eraser.records(Boat.objects.filter(pk=boat.pk), "owner", *Boat.CONTACT, "notes")
    eraser.records(boat.measurements.all(), "measured_by", "notes")
    eraser.records(boat.certificates.all(), "owner", "dispensations", "withdrawal_reason")
    erasing.send(Boat, actor=actor, boat=boat, eraser=eraser)
    erase_copies(eraser, [*record_pks(boat), *_removed_boats_of(keys - {""})], clears_notes)
    audit.note(actor, boat, AuditEntry.Verb.ERASED, {}, {"owner": audit.MASK})
    return audit.reread(boat)


def _removed_boats_of(keys: Collection[str]) -> list[int]:
    """Such as those of an import that was taken back. They have no page from which to erase."""
    removed = AuditEntry.objects.filter(model=BOAT, verb=AuditEntry.Verb.REMOVED).values_list(
        "object_id", "before"
    )
    return [int(pk) for pk, before in removed.iterator() if squeezed(before.get("owner", "")) in keys]
