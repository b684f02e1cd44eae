from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.toolkit.pages import errors_on, form_page, is_id, posted, refusal_of, search_text
from measurement.boats.duplicates import likely_twins
from measurement.boats.register import matching
from measurement.merging.operations import doubled_certificates, merge_boats
from measurement.models import Boat, FormerName

MOST_FOUND = 20


@requires(Permission.MANAGE_CLUB)
def merge(request: HttpRequest, pk: int) -> HttpResponse:
    asked = request.GET.get("with", "")
    boat, others = Boat.objects.filter(pk=pk).first(), Boat.objects.exclude(pk=pk)
    other = others.filter(pk=asked).first() if is_id(asked) else None
    if boat is None and not FormerName.objects.filter(merged_pk=pk).exists():
        raise Http404
    if boat is None or (asked and other is None):
        messages.info(request, _("One of the two records is gone. It may have been merged already."))
        return redirect("boat", pk)
    if other is None:
        text = search_text(request)
        found = matching(others, text)[:MOST_FOUND] if text else [twin for twin, _why in likely_twins(boat)]
        return render(
            request, "measurement/merging/choose.html", {"boat": boat, "found": found, "searched": text}
        )
    form = forms.Form(posted(request))
    form.fields["into"] = forms.TypedChoiceField(
        label=_("Which name, sail number and owner are right?"),
        choices=[(each.pk, f"{letter}: {each}") for letter, each in (("A", boat), ("B", other))],
        coerce=int,
        widget=forms.RadioSelect,
    )
    if form.is_valid():
        with errors_on(form):
            goes, stays = (boat, other) if form.cleaned_data["into"] == other.pk else (other, boat)
            merged = merge_boats(actor(request), goes, stays)
            messages.success(request, _("%(boat)s is merged into %(into)s.") % {"boat": goes, "into": stays})
            return redirect(merged)
    obstacle = refusal_of(merge_boats, actor(request), other, boat)
    return form_page(
        request,
        form,
        _("Merge two records"),
        boat.get_absolute_url(),
        "measurement/merging/merge.html",
        intro=_(
            "One boat remains, with the measurements, certificates and results of both. "
            "Past results keep the names that they have. This cannot be undone."
        ),
        boats=(("A", boat), ("B", other)),
        doubled=doubled_certificates(boat, other),
        obstacle="" if form.is_bound else obstacle,
        submit="" if obstacle else _("Merge"),
        dangerous=True,
    )
