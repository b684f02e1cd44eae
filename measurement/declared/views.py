from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.club.saving.sent_forms import saved_already
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page, posted
from measurement.common.periods import season_end
from measurement.declared.forms import DeclaredRatingForm
from measurement.declared.operations import declare_rating, remove_declared_rating
from measurement.models import Boat, DeclaredRating


@requires(Permission.DECLARE_RATINGS)
def edit_declared(request: HttpRequest, boat_pk: int, pk: int | None = None) -> HttpResponse:
    rated = get_object_or_404(Boat, pk=boat_pk)
    today = timezone.localdate()
    new = DeclaredRating(boat=rated, valid_from=today, valid_until=season_end(today))
    rating = get_object_or_404(rated.declared_ratings, pk=pk) if pk else new
    make = partial(DeclaredRatingForm, instance=rating)
    form = edit_form(request, make) if pk else make(posted(request))
    if form.is_valid():
        with errors_on(form):
            if not saved_already(request, rating, rated.declared_ratings.all()):
                declare_rating(actor(request), rating)
                messages.success(request, _("Saved."))
            return redirect(rated)
    return form_page(
        request,
        form,
        _("Declared rating of %(boat)s") % {"boat": rated},
        rated.get_absolute_url(),
        intro=_("A rating from another issuer. Races that she has already sailed keep the rating they used."),
        remove=reverse("declared-remove", args=[boat_pk, pk]) if pk else "",
    )


@requires(Permission.DECLARE_RATINGS)
def delete_declared(request: HttpRequest, boat_pk: int, pk: int) -> HttpResponse:
    rating = get_object_or_404(get_object_or_404(Boat, pk=boat_pk).declared_ratings, pk=pk)
    remove = partial(remove_declared_rating, actor(request), rating)
    name = _("the rating from %(issuer)s") % {"issuer": rating.issuer}
    return confirm_removal(request, name, remove, rating.boat.get_absolute_url())
