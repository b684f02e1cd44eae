from hashlib import sha256

from django.utils.crypto import salted_hmac

from handicap.club.models import Club, User
from handicap.club.permissions import Permission, Role
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.toolkit.writing import writing


def setup_token() -> str:
    """Known only to whoever can read the data folder or the server's output."""
    return salted_hmac("voorgift.setup", "first administrator", algorithm="sha256").hexdigest()[:32]


@writing()
def set_up_club(club: Club, administrator: User, password: str, logo_png: bytes = b"") -> User:
    if Club.objects.exists():
        raise InputError("This club has already been set up.")
    administrator.roles = [Role.ADMINISTRATOR.value]
    administrator.set_password(password)
    audit.save(administrator, administrator)
    club.pk = 1
    change_club(administrator, club, logo_png)
    return administrator


@operation(Permission.MANAGE_CLUB)
def change_club(actor: User, club: Club, logo_png: bytes | None = None) -> Club:
    """None leaves the logo as it is; no bytes remove it."""
    if logo_png is not None:
        club.logo_png = logo_png
        club.logo_digest = sha256(logo_png).hexdigest()[:16] if logo_png else ""
    return audit.save(actor, club)
