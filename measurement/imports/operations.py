from collections.abc import Sequence

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from measurement.boats.operations import announce_changes
from measurement.models import (
    Boat,
    HullData,
    Measurement,
    TypeAnswer,
)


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
        announce_changes(actor, boat)
        boat.derive_keys()
    audit.save_all(actor, boats)
    audit.save_all(actor, measurements)
    audit.save_all(actor, hulls)
    audit.save_all(actor, answers)
