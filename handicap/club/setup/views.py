from django.contrib import auth, messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control, never_cache

from handicap.club.access.guards import actor, public, requires
from handicap.club.access.middleware import club_of
from handicap.club.models import Club
from handicap.club.people.forms import NewPasswordForm
from handicap.club.people.views import BY_PASSWORD
from handicap.club.permissions import Permission
from handicap.club.saving.printed import warnings_since
from handicap.club.setup.forms import AdministratorForm, ClubForm
from handicap.club.setup.operations import change_club, set_up_club, setup_token
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import errors_on, form_page, posted


@public
@never_cache
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if club_of(request).is_set_up or not constant_time_compare(token, setup_token()):
        return render(request, "club/people/link_used.html", status=404)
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
    return render(
        request, "club/setup/setup.html", {"club_form": club, "person": person, "password": password}
    )


@requires(Permission.MANAGE_CLUB)
def club_settings(request: HttpRequest) -> HttpResponse:
    club = Club.objects.get()
    form = edit_form(request, lambda data: ClubForm(data, data and request.FILES, instance=club))
    if form.is_valid():
        logo = form.cleaned_data["logo"] or (b"" if form.cleaned_data.get("remove_logo") else None)
        change_club(actor(request), form.instance, logo)
        messages.success(request, _("Saved."))
        return redirect("club")
    return form_page(request, form, _("Club settings"), reverse("home"), "club/setup/settings.html")


@public
@cache_control(max_age=24 * 3600)
def logo(request: HttpRequest) -> HttpResponse:
    club = club_of(request)
    if not club.logo_digest:
        raise Http404
    return HttpResponse(bytes(club.logo_png), content_type="image/png")
