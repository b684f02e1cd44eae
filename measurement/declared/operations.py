from collections.abc import Sequence
from decimal import Decimal

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from measurement.common.periods import check_period
from measurement.common.rating import PLAUSIBLE_FACTORS
from measurement.models import (
    DeclaredRating,
)

PLAUSIBLE_NUMBERS = Decimal(300), Decimal(3000)


@operation(Permission.DECLARE_RATINGS)
def declare_rating(actor: User, rating: DeclaredRating) -> DeclaredRating:
    check_declared(rating)
    rating.sail_plan = rating.boat.plan_named(rating.sail_plan)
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
