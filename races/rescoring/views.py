from django import forms
from django.contrib import messages
from django.db.models import QuerySet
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
from races.common.finding import manage_url
from races.models import Event, Finish
from races.rescoring.operations import digest_of, rehearse, rescore
from races.rescoring.touched import touched


class Scope(forms.Form):
    """One boat's races, one event's, or all from a day. Without any, this year's."""

    boat = forms.ModelChoiceField(Boat.objects.all(), required=False)
    event = forms.ModelChoiceField(Event.objects.all(), required=False)
    since = DayField(required=False)

    def finishes_and_way_back(self) -> tuple[QuerySet[Finish], str]:
        self.is_valid()
        if boat := self.cleaned_data.get("boat"):
            return Finish.objects.filter(entry__boat=boat), boat.get_absolute_url()
        if event := self.cleaned_data.get("event"):
            return Finish.objects.filter(race__event=event), manage_url(event)
        since = self.cleaned_data.get("since") or timezone.localdate().replace(month=1, day=1)
        return Finish.objects.filter(race__date__gte=since), reverse("boats")


@requires(Permission.RUN_RACES)
def rescore_races(request: HttpRequest) -> HttpResponse:
    finishes, back = Scope(request.GET).finishes_and_way_back()
    rescorings = rehearse(actor(request), touched(finishes))
    if not rescorings and "if_needed" in request.GET:
        return redirect(back)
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
