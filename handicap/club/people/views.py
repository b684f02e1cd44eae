"""The list of people, invitations and passwords."""

from functools import partial

from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from handicap.club.access.guards import actor, public, requires
from handicap.club.models import User
from handicap.club.people.forms import ChangePasswordForm, NewPasswordForm, PersonForm
from handicap.club.people.operations import change_password, save_person
from handicap.club.people.password_links import (
    invited_by_link,
    mail_password_link,
    make_password_link,
    open_links,
    path_of,
)
from handicap.club.permissions import DESCRIPTIONS, ROLES_WITH, Permission, Role
from handicap.club.saving import audit
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import absolute_url, errors_on, form_page, posted
from handicap.toolkit.writing import writing

BY_PASSWORD = "django.contrib.auth.backends.ModelBackend"


@public
@never_cache
def welcome(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    person = invited_by_link(pk, token)
    if person is None:
        return render(request, "club/people/link_used.html", status=404)
    form = NewPasswordForm(person, posted(request), initial={"revoke_tokens": True})
    if form.is_valid():
        with writing():
            if invited_by_link(pk, token):  # still, now that it is her turn
                change_password(person, *form.chosen())
            elif not audit.reread(person).check_password(form.chosen()[0]):  # else she pressed twice
                return render(request, "club/people/link_used.html", status=404)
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


@requires(Permission.MANAGE_CLUB)
def people(request: HttpRequest) -> HttpResponse:
    table = [
        (text, [r.label for r in Role if r in ROLES_WITH[right]]) for right, text in DESCRIPTIONS.items()
    ]
    return render(request, "club/people/people.html", {"people": User.objects.all(), "table": table})


@requires(Permission.MANAGE_CLUB)
def edit_person(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    person = get_object_or_404(User, pk=pk) if pk else None
    title = person.name if person else _("Invite someone")
    form = edit_form(request, partial(PersonForm, instance=person))
    if form.is_valid():
        with errors_on(form):
            made_by_her = list(open_links().filter(maker=pk))
            saved = save_person(actor(request), form.instance)
            if person is None:
                return _make_link(request, saved)
            messages.success(request, _("Saved."))
            if made_by_her and not saved.may(Permission.MANAGE_CLUB):
                ended = _("The links that %(name)s made no longer work. Make a new one for: %(people)s.")
                messages.warning(request, ended % {"name": saved, "people": ", ".join(map(str, made_by_her))})
            return redirect("people")
    submit = _("Save") if person else _("Make the invitation link")
    return form_page(request, form, title, reverse("people"), submit=submit)


@requires(Permission.MANAGE_CLUB)
def password_link(request: HttpRequest, pk: int) -> HttpResponse:
    """Reloading the page makes no new link, which would cancel the one that was just sent."""
    person = get_object_or_404(User, pk=pk, is_active=True)
    if request.method == "POST":
        return _make_link(request, person)
    link = open_links().filter(person=person, maker=actor(request)).first()
    address = link and absolute_url(request, path_of(link))
    return render(request, "club/people/link.html", {"person": person, "link": address})


def _make_link(request: HttpRequest, person: User) -> HttpResponse:
    path = make_password_link(actor(request), person)
    if mail_password_link(actor(request), person, path):
        messages.success(
            request, _("This link is also being mailed to %(address)s.") % {"address": person.email}
        )
    return redirect("person-link", person.pk)
