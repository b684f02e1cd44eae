from collections.abc import Sequence

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.scoring.model import System
from handicap.scoring.systems import check_fit
from measurement.common.periods import check_period
from measurement.models import (
    DeclaredRating,
)

SYSTEMS = {
    DeclaredRating.Kind.FACTOR.value: System.TIME_ON_TIME,
    DeclaredRating.Kind.PORTSMOUTH.value: System.PORTSMOUTH,
    DeclaredRating.Kind.SW.value: System.SW,
    DeclaredRating.Kind.PHRF.value: System.TIME_ON_DISTANCE,  # it serves time-on-time too
}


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
        check_fit(value, SYSTEMS[rating.kind], field)


@operation(Permission.DECLARE_RATINGS)
def remove_declared_rating(actor: User, rating: DeclaredRating) -> None:
    audit.remove(actor, rating)
