from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.toolkit.fields import NumberField, comma_separated, house_field
from measurement.models import OwnRule
from measurement.models.rules import DEFAULT_RULE_NAME
from races.models import Event, Fleet

LONGEST_FLEET_NAME = 60
GIVEN_RATINGS = [
    ("drop", _("Drop them, also in races that were sailed")),
    ("keep", _("Keep them: they were of the new kind all along")),
]


def _offer_rules(form: forms.BaseForm) -> None:
    """A club without a rule of its own is not asked."""
    form.fields["own_rule"] = forms.ModelChoiceField(
        OwnRule.adopted(),
        label=_("Rule"),
        empty_label=DEFAULT_RULE_NAME,
        required=False,
        help_text=_("Whose certificates count."),
    )
    if not OwnRule.adopted().exists():
        del form.fields["own_rule"]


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

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        _offer_rules(self)
        self.order_fields(["name", "venue", "fleets", "own_rule"])

    def clean_fleets(self) -> list[str]:
        names = comma_separated(self.cleaned_data["fleets"])
        if not names or any(len(name) > LONGEST_FLEET_NAME for name in names):
            raise forms.ValidationError(_("Give short names, with a comma between them."))
        return list({name.casefold(): name for name in names}.values())


class FleetForm(forms.ModelForm[Fleet]):
    """What only some fleets need stays hidden until a refusal asks for it."""

    drops_ratings = forms.ChoiceField(
        label=_("The ratings that were given for this fleet"),
        choices=GIVEN_RATINGS,
        required=False,
        widget=forms.HiddenInput,
    )
    together = (("system", "phrf_a", "phrf_b"),)

    class Meta:
        model = Fleet
        fields = ["name", "system", "phrf_a", "phrf_b", "drops_ratings", "own_rule", "kind"]
        widgets = {"system": forms.RadioSelect, "kind": forms.RadioSelect}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        _offer_rules(self)
        if self.instance.pk:
            del self.fields["kind"]
        for name in ("phrf_a", "phrf_b"):
            self.fields[name] = NumberField(
                label=self.fields[name].label,
                required=False,
                help_text=_("Corrected time = elapsed time × A / (B + rating)."),
            )
            if Fleet.System.PHRF not in (self.instance.system, self.data.get("system")):
                self.fields[name].widget = forms.HiddenInput()

    def clean(self) -> None:
        super().clean()
        self.instance.drops_ratings = {"drop": True, "keep": False}.get(
            self.cleaned_data.get("drops_ratings", "")
        )

    def add_error(self, field: str | None, error: Any) -> None:
        if field == "drops_ratings":
            self.fields[field].widget = forms.RadioSelect(choices=GIVEN_RATINGS)
        super().add_error(field, error)
