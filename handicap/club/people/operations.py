from handicap.club.models import PasswordLink, User
from handicap.club.people.password_links import cancel_lapsed_links
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.club.tokens.operations import revoke_token
from handicap.messages import InputError


@operation(Permission.MANAGE_CLUB)
def save_person(actor: User, person: User) -> User:
    if person._state.adding:
        person.set_unusable_password()
    audit.save(actor, person)
    if not any(
        user.may(Permission.MANAGE_CLUB) and user.has_usable_password() for user in User.objects.all()
    ):
        raise InputError("The club needs at least one administrator who can log in.", field="roles")
    cancel_lapsed_links(person)
    return person


@operation(Permission.USE_ACCOUNT)
def change_password(actor: User, password: str, revoke_tokens: bool = False) -> None:
    actor.refresh_from_db()
    actor.set_password(password)
    audit.save(actor, actor)
    PasswordLink.objects.filter(person=actor).delete()
    for token in actor.tokens.filter(revoked_at=None) if revoke_tokens else ():
        revoke_token(actor, token.pk)
