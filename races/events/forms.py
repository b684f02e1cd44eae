from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.toolkit.fields import comma_separated, house_field
from races.models import Event, Fleet

LONGEST_FLEET_NAME = 60


class EventForm(forms.ModelForm[Event]):
    class Meta:
        model = Event
        fields = ["name", "venue", "description", "is_public", "live_results", "races_by_number"]
        formfield_callback = house_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.instance.races_by_number:
            del self.fields["races_by_number"]


class NewEventForm(EventForm):
    fleets = forms.CharField(
        label=_("Fleets"),
        max_length=600,
        help_text=_(
            "One name, or several with commas. Each fleet gets its own start; you can add more later."
        ),
    )
    field_order = ["name", "venue", "fleets"]

    def clean_fleets(self) -> list[str]:
        names = comma_separated(self.cleaned_data["fleets"])
        if not names or any(len(name) > LONGEST_FLEET_NAME for name in names):
            raise forms.ValidationError(_("Give short names, with a comma between them."))
        return list({name.casefold(): name for name in names}.values())


class FleetForm(forms.ModelForm[Fleet]):
    class Meta:
        model = Fleet
        fields = ["name", "system", "kind"]
        widgets = {"system": forms.RadioSelect, "kind": forms.RadioSelect}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk:
            del self.fields["kind"]
