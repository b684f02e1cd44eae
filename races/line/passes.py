"""A device's pass for one race. It outlasts the login, so that taps made offline still arrive."""

from datetime import timedelta
from typing import Any

from django.core import signing
from django.utils.crypto import constant_time_compare, salted_hmac

from handicap.club.models import User
from handicap.club.permissions import Permission
from races.models import Race

SALT = "voorgift.line"
LIFETIME = timedelta(days=7)


def make_pass(user: User, race_id: int) -> str:
    race_mark = Race.objects.values_list("mark", flat=True).get(pk=race_id)
    return signing.dumps([user.pk, race_id, _password_mark(user), race_mark], salt=SALT)


def is_genuine(text: str) -> bool:
    return _contents(text) is not None


def holder_of(text: str, race_id: int) -> tuple[User, str] | None:
    """With the mark of her race. A new password, or the loss of the role, ends a pass at once."""
    if (contents := _contents(text)) is None:
        return None
    user_id, for_race, password, race_mark = [*contents, ""][:4]  # version 0.1 had no marks
    user = User.objects.filter(pk=user_id).first()
    if user is None or for_race != race_id or not constant_time_compare(password, _password_mark(user)):
        return None
    return (user, race_mark) if user.may(Permission.RUN_RACES) else None


def _contents(text: str) -> list[Any] | None:
    try:
        return list(signing.loads(text, salt=SALT, max_age=LIFETIME))
    except signing.BadSignature:
        return None


def _password_mark(user: User) -> str:
    return salted_hmac(SALT, user.password, algorithm="sha256").hexdigest()[:16]
