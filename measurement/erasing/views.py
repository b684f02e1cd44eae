from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.text import squeezed
from handicap.toolkit.pages import errors_on, form_page, posted
from measurement.erasing.operations import erase_owner
from measurement.erasing.people import Person, other_boats_of, people_of
from measurement.models import Boat

NAMELESS = "-"  # a form takes an empty value for no choice


@requires(Permission.MANAGE_CLUB)
def erase(request: HttpRequest, pk: int) -> HttpResponse:
    boat = get_object_or_404(Boat, pk=pk)
    people, form = people_of(boat), forms.Form(posted(request))
    form.fields["names"] = forms.MultipleChoiceField(
        label=_("Whose data?"),
        choices=[
            (key or NAMELESS, _described(person, key == squeezed(boat.owner)))
            for key, person in people.items()
        ],
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Tick every spelling of the name."),
        error_messages={
            "required": _("Tick at least one name."),
            "invalid_choice": _("Nothing is stored of this person with this boat. It may be erased already."),
        },
    )
    form.fields["clears_notes"] = forms.BooleanField(
        label=_("Also empty the notes on this boat"), required=False
    )
    if form.is_valid():
        with errors_on(form):
            erased = [people[squeezed(key)] for key in form.cleaned_data["names"]]
            erase_owner(actor(request), boat, **form.cleaned_data)
            messages.success(request, _("The personal data is erased."))
            if others := {str(other) for person in erased for other in other_boats_of(person, boat)}:
                said = _(
                    "The same name is stored with %(boats)s. If it is the same person, erase it there too."
                )
                messages.warning(request, said % {"boats": ", ".join(sorted(others))})
            return redirect(boat)
    return form_page(
        request,
        form,
        _("Erase personal data of %(boat)s") % {"boat": boat},
        boat.get_absolute_url(),
        "measurement/erasing/erase.html",
        boat=boat,
        submit=_("Erase for good") if people else "",
        dangerous=True,
    )


def _described(person: Person, owns_her_now: bool) -> str:
    role = _("owner") if owns_her_now else _("former owner") if person.is_owner else _("helm")
    return ", ".join([f"{person} ({role})", *sorted(person.contacts - {str(person)})])
