"""Boats, measurements and declared ratings."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db.models import ProtectedError

from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.sails import SailKind
from handicap.rule.tcf import rate
from handicap.scoring.sail_numbers import SailNumber
from measurement.models import (
    Boat,
    Certificate,
    DeclaredRating,
    HullData,
    Measurement,
    RuleVersion,
    TypeAnswer,
)

PLAUSIBLE_FACTORS, PLAUSIBLE_NUMBERS = (Decimal("0.3"), Decimal(3)), (Decimal(300), Decimal(3000))


@operation(Permission.EDIT_BOATS)
def save_boat(actor: User, boat: Boat) -> Boat:
    if not SailNumber.of(boat.sail_number).key:
        raise InputError('"%(text)s" is not a sail number.', field="sail_number", text=boat.sail_number)
    return audit.save(actor, boat)


@operation(Permission.EDIT_BOATS)
def remove_boat(actor: User, boat: Boat) -> None:
    try:
        audit.remove(actor, boat)
    except ProtectedError:
        raise InputError(
            'This boat has measurements, ratings or entries, so she stays. Untick "still races here" instead.'
        ) from None


@operation(Permission.MEASURE)
def save_measurement(actor: User, measurement: Measurement) -> Measurement:
    if measurement.pk:
        _refuse_if_certified(measurement)
    kinds = Counter(sail.kind for sail in measurement.measured_sails)
    if any(count > (2 if kind is SailKind.OTHER else 1) for kind, count in kinds.items()):
        raise InputError("A measurement has one sail of each kind, and at most two others.", field="sails")
    today = Club.current().today()
    if measurement.measured_on > today:
        raise InputError("This date is in the future.", field="measured_on")
    rate(measurement.as_measured(), RuleVersion.in_force(today).rule)
    return audit.save(actor, measurement)


@operation(Permission.MEASURE)
def import_fleet(
    actor: User,
    boats: Sequence[Boat],
    measurements: Sequence[Measurement],
    hulls: Sequence[HullData],
    answers: Sequence[TypeAnswer] = (),
) -> None:
    """For records that the import's plan has checked."""
    for boat in boats:
        boat.derive_keys()
    audit.save_all(actor, boats)
    audit.save_all(actor, measurements)
    audit.save_all(actor, hulls)
    audit.save_all(actor, answers)


@operation(Permission.MEASURE)
def remove_measurement(actor: User, measurement: Measurement) -> None:
    _refuse_if_certified(measurement)
    audit.remove(actor, measurement)


def _refuse_if_certified(measurement: Measurement) -> None:
    if Certificate.objects.filter(measurement=measurement).exists():
        raise InputError("A certificate rests on this measurement, so it cannot change. Add a new one.")


@operation(Permission.DECLARE_RATINGS)
def declare_rating(actor: User, rating: DeclaredRating) -> DeclaredRating:
    check_declared(rating)
    return audit.save(actor, rating)


@operation(Permission.DECLARE_RATINGS)
def declare_ratings(actor: User, ratings: Sequence[DeclaredRating]) -> None:
    for rating in ratings:
        check_declared(rating)
    audit.save_all(actor, ratings)


def check_declared(rating: DeclaredRating) -> None:
    check_period(rating.valid_from, rating.valid_until)
    for field, value in {"value": rating.value, **rating.bands}.items():
        check_rating(value, rating.kind == DeclaredRating.Kind.PORTSMOUTH, field)


def check_rating(value: Decimal, is_portsmouth: bool, field: str) -> None:
    lowest, highest = PLAUSIBLE_NUMBERS if is_portsmouth else PLAUSIBLE_FACTORS
    if not lowest <= value <= highest:
        raise InputError(
            "A rating of this kind lies between %(lowest)s and %(highest)s.",
            field=field,
            lowest=lowest,
            highest=highest,
        )


@operation(Permission.DECLARE_RATINGS)
def remove_declared_rating(actor: User, rating: DeclaredRating) -> None:
    audit.remove(actor, rating)


def check_period(valid_from: date, valid_until: date) -> None:
    if valid_until < valid_from:
        raise InputError("The last day is before the first.", field="valid_until")
