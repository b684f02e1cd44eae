from collections.abc import Iterator
from datetime import date
from itertools import product

from handicap.club.models import AuditEntry, Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.version import OTHER_TYPE
from handicap.text import squeezed
from handicap.vpp.measured import TOWING
from handicap.vpp.particulars import OF_THE_TOWING
from measurement.boats.signals import merging
from measurement.models import Boat, Certificate, DeclaredRating, FormerName, HullData, Measurement


@operation(Permission.MANAGE_CLUB)
def merge_boats(actor: User, boat: Boat, into: Boat) -> Boat:
    """`into` keeps her particulars, and takes from `boat` those that she lacks and all of its history."""
    if boat.pk == into.pk:
        raise InputError("A boat cannot be merged with herself.", field="into")
    boat, into = audit.reread(boat), audit.reread(into)
    _end_doubled_certificates(actor, boat, into)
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
    _fill_gaps(into, boat)
    audit.save(actor, into)
    audit.save(actor, FormerName.of(boat, boat=into, merged_pk=boat.pk))
    audit.note(actor, into, AuditEntry.Verb.MERGED, {"name": str(boat)}, {"name": str(into)})
    audit.remove(actor, boat)
    return into


def _merge_hull_data(actor: User, boat: Boat, into: Boat) -> None:
    for hull in HullData.objects.filter(boat=boat):
        kept = HullData.objects.filter(boat=into).first() or HullData(boat=into)
        # A towing test comes with its own scale and depth, or not at all.
        towing = (TOWING, *OF_THE_TOWING) if hull.towing_test and not kept.towing_test else ()
        lacking = [name for name in hull.sizes() if getattr(kept, name) is None and name not in OF_THE_TOWING]
        for name in (*lacking, *towing):
            setattr(kept, name, getattr(hull, name))
        audit.save(actor, kept)
        audit.remove(actor, hull)


def doubled_certificates(boat: Boat, into: Boat) -> Iterator[tuple[Certificate, Certificate, date]]:
    """One of each that hold together today or later, with the first such day."""
    today = Club.current().today()
    holding = Certificate.valid_on_or_after(today).reverse()
    for one, other in product(holding.filter(boat=boat), holding.filter(boat=into)):
        first = max(today, one.valid_from, other.valid_from)
        is_same_line = (one.own_rule_id, squeezed(one.sail_plan)) == (
            other.own_rule_id,
            squeezed(other.sail_plan),
        )
        if is_same_line and first <= min(one.last_day, other.last_day):
            yield one, other, first


def _end_doubled_certificates(actor: User, boat: Boat, into: Boat) -> None:
    """Races that were sailed on the one that ends keep it."""
    for ending, staying, day in doubled_certificates(boat, into):
        ending.end_for(staying, day)
        audit.save(actor, ending)


def _fill_gaps(into: Boat, boat: Boat) -> None:
    """Another owner's contact details are no gap."""
    is_same_owner = not into.owner or squeezed(boat.owner) in ("", squeezed(into.owner))
    for name in (
        "own_type",
        "build_year",
        "register_number",
        "owner",
        "club",
        *(Boat.CONTACT if is_same_owner else ()),
    ):
        setattr(into, name, getattr(into, name) or getattr(boat, name))
    into.type = boat.type if into.type == OTHER_TYPE else into.type
    into.is_active |= boat.is_active
    into.notes = "\n".join(dict.fromkeys(filter(None, (into.notes, boat.notes))))
