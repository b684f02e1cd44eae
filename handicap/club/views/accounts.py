"""The first set-up, invitations and passwords."""

from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from handicap.club import audit
from handicap.club.access import actor, public, requires
from handicap.club.forms import AdministratorForm, ChangePasswordForm, ClubForm, NewPasswordForm, TokenForm
from handicap.club.middleware import club_of
from handicap.club.models import Club
from handicap.club.operations import (
    change_password,
    make_token,
    revocable_tokens,
    revoke_token,
    set_up_club,
    setup_token,
)
from handicap.club.password_links import invited_by_link
from handicap.club.permissions import Permission
from handicap.club.printed import warnings_since
from handicap.toolkit.pages import errors_on, form_page, posted
from handicap.toolkit.writing import writing

BY_PASSWORD = "django.contrib.auth.backends.ModelBackend"


@public
@never_cache
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if club_of(request).is_set_up or not constant_time_compare(token, setup_token()):
        return render(request, "club/link_used.html", status=404)
    usual = Club(language=get_language())
    club = ClubForm(posted(request), request.FILES or None, prefix="club", instance=usual)
    person = AdministratorForm(posted(request))
    password = NewPasswordForm(None, posted(request))
    if all([club.is_valid(), person.is_valid(), password.is_valid()]):
        with errors_on(club):
            logo = club.cleaned_data["logo"] or b""
            user = set_up_club(club.instance, person.instance, password.cleaned_data["password"], logo)
            auth.login(request, user, BY_PASSWORD)
            for warning in warnings_since(0):
                messages.warning(request, warning)
            return redirect(f"{reverse('home')}?lang={club.instance.language}")
    return render(request, "club/setup.html", {"club_form": club, "person": person, "password": password})


@public
@never_cache
def welcome(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    person = invited_by_link(pk, token)
    if person is None:
        return render(request, "club/link_used.html", status=404)
    form = NewPasswordForm(person, posted(request), initial={"revoke_tokens": True})
    if form.is_valid():
        with writing():
            if invited_by_link(pk, token):  # still, now that it is her turn
                change_password(person, *form.chosen())
            elif not audit.reread(person).check_password(form.chosen()[0]):  # else she pressed twice
                return render(request, "club/link_used.html", status=404)
        person.refresh_from_db()
        auth.login(request, person, BY_PASSWORD)
        messages.success(request, _("Your password is saved and you are logged in."))
        return redirect("home")
    title = _("Welcome, %(name)s") % {"name": person.name}
    intro = _("Your user name is %(name)s. Choose a password to go with it.") % {"name": person.username}
    return form_page(request, form, title, reverse("home"), intro=intro)


@requires(Permission.USE_ACCOUNT)
def password(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    form = ChangePasswordForm(user, posted(request))
    if form.is_valid():
        change_password(user, *form.chosen())
        auth.update_session_auth_hash(request, user)
        messages.success(request, _("Your password is changed."))
        return redirect("home")
    return form_page(request, form, _("Change your password"), reverse("home"))


@requires(Permission.USE_ACCOUNT)
def tokens(request: HttpRequest) -> HttpResponse:
    form, secret = TokenForm(posted(request)), ""
    if form.is_valid():
        form, secret = TokenForm(), make_token(actor(request), form.cleaned_data["name"])
    listed = revocable_tokens(actor(request)).select_related("user")
    return render(request, "club/tokens.html", {"form": form, "secret": secret, "tokens": listed})


@requires(Permission.USE_ACCOUNT)
@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    revoke_token(actor(request), pk)
    return redirect("tokens")
