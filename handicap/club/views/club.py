"""The club's settings and people."""

from functools import partial
from tempfile import TemporaryFile

from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control

from handicap.club import audit
from handicap.club.access import actor, public, requires
from handicap.club.backup.archive import pack_backup
from handicap.club.backup.automatic import automatic_backups
from handicap.club.forms import ClubForm, PersonForm
from handicap.club.middleware import club_of
from handicap.club.models import AuditEntry, Club, User
from handicap.club.operations import change_club, save_person
from handicap.club.password_links import make_password_link, open_links, path_of
from handicap.club.permissions import DESCRIPTIONS, ROLES_WITH, Permission, Role
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import absolute_url, errors_on, form_page


@requires(Permission.MANAGE_CLUB)
def club_settings(request: HttpRequest) -> HttpResponse:
    club = Club.objects.get()
    form = edit_form(request, lambda data: ClubForm(data, data and request.FILES, instance=club))
    if form.is_valid():
        logo = form.cleaned_data["logo"] or (b"" if form.cleaned_data.get("remove_logo") else None)
        change_club(actor(request), form.instance, logo)
        messages.success(request, _("Saved."))
        return redirect("club")
    return form_page(request, form, _("Club settings"), reverse("home"), "club/settings.html")


@public
@cache_control(max_age=24 * 3600)
def logo(request: HttpRequest) -> HttpResponse:
    club = club_of(request)
    if not club.logo_digest:
        raise Http404
    return HttpResponse(bytes(club.logo_png), content_type="image/png")


@requires(Permission.MANAGE_CLUB)
def people(request: HttpRequest) -> HttpResponse:
    table = [
        (text, [r.label for r in Role if r in ROLES_WITH[right]]) for right, text in DESCRIPTIONS.items()
    ]
    return render(request, "club/people.html", {"people": User.objects.all(), "table": table})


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
    return render(request, "club/link.html", {"person": person, "link": address})


def _make_link(request: HttpRequest, person: User) -> HttpResponse:
    make_password_link(actor(request), person)
    return redirect("person-link", person.pk)


@requires(Permission.MANAGE_CLUB, saves_form=False)
def backup(request: HttpRequest) -> HttpResponseBase:
    if request.method != "POST":
        return render(request, "club/backup.html", {"automatic": automatic_backups()})
    file = TemporaryFile(dir=settings.DATA_DIR)  # noqa: SIM115 - the response closes it
    pack_backup(file)
    file.seek(0)
    audit.note(actor(request), club_of(request), AuditEntry.Verb.ADDED, {}, {"backup": audit.MASK})
    return FileResponse(file, as_attachment=True, filename=f"voorgift-{timezone.localdate()}.zip")
