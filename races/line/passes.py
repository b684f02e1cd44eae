"""A device's pass for one race. It outlasts the login, so that taps made offline still arrive."""

from datetime import timedelta

from django.core import signing
from django.utils.crypto import constant_time_compare, salted_hmac

from handicap.club.models import User
from handicap.club.permissions import Permission

SALT = "voorgift.line"
LIFETIME = timedelta(days=7)


def make_pass(user: User, race_id: int) -> str:
    return signing.dumps([user.pk, race_id, _password_mark(user)], salt=SALT)


def holder_of(text: str, race_id: int) -> User | None:
    """A new password, or the loss of the role, ends a pass at once."""
    try:
        user_id, for_race, mark = signing.loads(text, salt=SALT, max_age=LIFETIME)
    except signing.BadSignature:
        return None
    user = User.objects.filter(pk=user_id).first()
    if user is None or for_race != race_id or not constant_time_compare(mark, _password_mark(user)):
        return None
    return user if user.may(Permission.RUN_RACES) else None


def _password_mark(user: User) -> str:
    return salted_hmac(SALT, user.password, algorithm="sha256").hexdigest()[:16]
