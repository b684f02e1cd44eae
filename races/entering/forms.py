from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.toolkit.fields import house_field
from measurement.boats.forms import type_choices
from measurement.models import RuleVersion
from races.entering.asking import DESCRIBED
from races.entering.places import starting_fleets
from races.entering.register import candidates, lookalikes, register_for
from races.entries.forms import plan_choices
from races.models import EntryRequest, Event

NEW_BOAT = "new"


class TermsForm(forms.ModelForm[Event]):
    class Meta:
        model = Event
        fields = ["takes_entries", "entries_close_on", "most_entries"]
        formfield_callback = house_field
        help_texts = {
            "entries_close_on": _("Up to midnight. Empty: until you close it."),
            "most_entries": _("Later requests go on a waiting list. Empty: no maximum."),
        }


class RequestForm(forms.ModelForm[EntryRequest]):
    """It asks nothing that has only one answer."""

    class Meta:
        model = EntryRequest
        fields = [*DESCRIBED, "fleet", "sail_plan", "helm", "club", "email", "phone", "remark"]
        formfield_callback = house_field
        widgets = {"phone": forms.TelInput}
        help_texts = {
            "helm": _("Shown in the results."),
            "club": _("That she sails for. Shown in the results."),
            "email": _("This or a phone number. Never public."),
            "phone": _("Never public."),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        asked = self.instance
        fleets = starting_fleets(asked.event)
        self.fields["fleet"] = forms.ModelChoiceField(fleets, label=_("Fleet"), widget=forms.RadioSelect)
        plans = plan_choices(asked.boat.sail_plans()) if asked.boat else []
        self.fields["sail_plan"] = forms.ChoiceField(label=_("Sail plan"), choices=plans, required=False)
        types = type_choices(RuleVersion.in_force(timezone.localdate()).rule)
        self.fields["type"] = forms.ChoiceField(
            label=_("Type"), choices=[("", _("Choose a type")), *types], required=False
        )
        needless = {"fleet": len(fleets) == 1, "sail_plan": not plans} | dict.fromkeys(DESCRIBED, asked.boat)
        for name in (name for name, is_needless in needless.items() if is_needless):
            del self.fields[name]
        self.adapt()

    def adapt(self) -> None:
        for name, filled_with in {"helm": "name", "email": "email", "phone": "tel"}.items():
            self.fields[name].widget.attrs["autocomplete"] = filled_with

    @property
    def changes(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.changed_data}


class AnswerForm(RequestForm):
    """The committee can mend what she typed, and says which boat she means if that is in doubt."""

    class Meta(RequestForm.Meta):
        fields = [*DESCRIBED, "fleet", "sail_plan", "helm", "club", "email", "phone", "is_paid", "answer"]
        help_texts = RequestForm.Meta.help_texts | {"answer": _("She reads it through her link.")}

    def adapt(self) -> None:
        asked = self.instance
        self.fields["helm"].required = False
        self.boats = {str(boat.pk): boat for boat in ([] if asked.boat else candidates(asked))}
        if self.boats:
            self.fields["which_boat"] = forms.ChoiceField(
                label=_("Which boat is this?"),
                choices=[*self.boats.items(), (NEW_BOAT, _("A boat that is new to the register"))],
                widget=forms.RadioSelect,
                required=False,
                initial=None if lookalikes(asked, register_for(asked)) else NEW_BOAT,
            )
            self.order_fields(["which_boat"])

    def clean(self) -> None:
        super().clean()
        self.instance.boat = self.boats.get(self.cleaned_data.get("which_boat", ""), self.instance.boat)

    @property
    def is_new_boat(self) -> bool:
        return self.cleaned_data.get("which_boat") == NEW_BOAT
