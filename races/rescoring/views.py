from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.toolkit.fields import DayField
from handicap.toolkit.pages import errors_on, form_page, posted
from measurement.models import Boat
from races.models import Finish
from races.rescoring.operations import digest_of, rehearse, rescore
from races.rescoring.touched import touched


class Scope(forms.Form):
    """One boat's races, or all from a day. Without either, this year's."""

    boat = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    since = DayField(required=False)


@requires(Permission.RUN_RACES)
def rescore_races(request: HttpRequest) -> HttpResponse:
    scope = Scope(request.GET)
    scope.is_valid()
    boat = Boat.objects.filter(pk=scope.cleaned_data.get("boat") or 0).first()
    since = scope.cleaned_data.get("since") or timezone.localdate().replace(month=1, day=1)
    finishes = (
        Finish.objects.filter(entry__boat=boat) if boat else Finish.objects.filter(race__date__gte=since)
    )
    rescorings, back = (
        rehearse(actor(request), touched(finishes)),
        boat.get_absolute_url() if boat else reverse("boats"),
    )
    possible = [each for each in rescorings if not each.obstacles]
    form = forms.Form(posted(request))
    if any(each.corrections for each in possible):
        form.fields["reason"] = forms.CharField(
            label=_("Reason"),
            max_length=300,
            initial=_("A rating was corrected."),
            help_text=_("Shown with the new version of the results."),
        )
    if form.is_valid() and possible:
        with errors_on(form):
            rescore(
                actor(request), rescorings, form.cleaned_data.get("reason", ""), request.POST.get("seen", "")
            )
            messages.success(
                request,
                _("Scored again: %(events)s.") % {"events": ", ".join(str(each.event) for each in possible)},
            )
            return redirect(back)
    return form_page(
        request,
        form,
        _("Score races again"),
        back,
        "races/rescoring/rescore.html",
        rescorings=rescorings,
        seen=digest_of(rescorings),
        submit=_("Score again") if possible else "",
    )
