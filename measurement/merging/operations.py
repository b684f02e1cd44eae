from datetime import date

from handicap.club.models import AuditEntry, Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.version import OTHER_TYPE
from handicap.text import squeezed
from measurement.boats.signals import merging
from measurement.models import Boat, Certificate, DeclaredRating, FormerName, HullData, Measurement


@operation(Permission.MANAGE_CLUB)
def merge_boats(actor: User, boat: Boat, into: Boat) -> Boat:
    """`into` keeps her particulars, and takes from `boat` those that she lacks and all of its history."""
    if boat.pk == into.pk:
        raise InputError("A boat cannot be merged with herself.", field="into")
    boat, into = audit.reread(boat), audit.reread(into)
    merging.send(Boat, actor=actor, boat=boat, into=into)
    rated: list[Measurement | Certificate | DeclaredRating] = [
        *boat.measurements.all(),
        *boat.certificates.all(),
        *boat.declared_ratings.all(),
    ]
    for rating in rated:
        rating.boat, rating.sail_plan = into, into.plan_named(rating.sail_plan)
        audit.save(actor, rating)
    boat.former_names.update(boat=into)
    _merge_hull_data(actor, boat, into)
    _end_doubled_certificates(actor, into, Club.current().today())
    _fill_gaps(into, boat)
    audit.save(actor, into)
    audit.save(actor, FormerName.of(boat, boat=into, merged_pk=boat.pk))
    audit.note(actor, into, AuditEntry.Verb.MERGED, {"name": str(boat)}, {"name": str(into)})
    audit.remove(actor, boat)
    return into


def _merge_hull_data(actor: User, boat: Boat, into: Boat) -> None:
    for hull in HullData.objects.filter(boat=boat):
        kept = HullData.objects.filter(boat=into).first() or HullData(boat=into)
        for name in (name for name in hull.sizes() if getattr(kept, name) is None):
            setattr(kept, name, getattr(hull, name))
        audit.save(actor, kept)
        audit.remove(actor, hull)


def _end_doubled_certificates(actor: User, boat: Boat, today: date) -> None:
    """From today the one on the newer measurement holds. Races that were sailed on the other keep it."""
    holding = Certificate.valid_on_or_after(today).filter(boat=boat)
    newest_first = list(holding.order_by("-measurement__measured_on", "-id"))
    for position, old in enumerate(newest_first):
        for new in newest_first[:position]:
            first = max(today, new.valid_from, old.valid_from)
            if new.line == old.line and first <= min(new.last_day, old.last_day):
                old.end_for(new, first)
                audit.save(actor, old)


def _fill_gaps(into: Boat, boat: Boat) -> None:
    """Another owner's contact details are no gap."""
    is_same_owner = not into.owner or squeezed(boat.owner) in ("", squeezed(into.owner))
    for name in (
        "own_type",
        "build_year",
        "register_number",
        "owner",
        *(Boat.CONTACT if is_same_owner else ()),
    ):
        setattr(into, name, getattr(into, name) or getattr(boat, name))
    into.type = boat.type if into.type == OTHER_TYPE else into.type
    into.is_active |= boat.is_active
    into.notes = "\n".join(dict.fromkeys(filter(None, (into.notes, boat.notes))))
