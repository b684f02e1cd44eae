from django.db.models import ProtectedError

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.scoring.sail_numbers import SailNumber
from measurement.models import (
    Boat,
)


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
