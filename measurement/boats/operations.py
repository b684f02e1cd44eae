from django.db.models import ProtectedError

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.scoring.sail_numbers import SailNumber
from handicap.text import squeezed
from measurement.boats.signals import renaming, selling
from measurement.models import Boat, FormerName


@operation(Permission.EDIT_BOATS)
def save_boat(actor: User, boat: Boat, mends_a_slip: bool = False) -> Boat:
    """With `mends_a_slip`, she never had the name or number that is replaced."""
    if not SailNumber.of(boat.sail_number).key:
        raise InputError('"%(text)s" is not a sail number.', field="sail_number", text=boat.sail_number)
    announce_changes(actor, boat, mends_a_slip)
    return audit.save(actor, boat)


def announce_changes(actor: User, boat: Boat, mends_a_slip: bool = False) -> None:
    """Before she is saved. Another spelling is no other name, nor is the first name of a boat without one."""
    if boat._state.adding:
        return
    was = audit.reread(boat)
    is_renamed = squeezed(boat.name) != was.name_key and was.name != was.sail_number
    if not mends_a_slip and (is_renamed or SailNumber.of(boat.sail_number).key != was.sail_key):
        audit.save(actor, FormerName.of(was))
        renaming.send(Boat, actor=actor, boat=was)
    if was.owner and boat.owner != was.owner:
        selling.send(Boat, actor=actor, boat=boat, was=was)


@operation(Permission.EDIT_BOATS)
def remove_boat(actor: User, boat: Boat) -> None:
    try:
        audit.remove(actor, boat)
    except ProtectedError:
        raise InputError(
            'This boat has measurements, ratings or entries, so she stays. Untick "still races here" instead.'
        ) from None
