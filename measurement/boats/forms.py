from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.rule.version import UNRATED_TYPES, Rule
from handicap.scoring.sail_numbers import SailNumber
from handicap.toolkit.fields import Sectioned, house_field
from measurement.common.working import type_name
from measurement.models import Boat, RuleVersion


def type_choices(rule: Rule) -> list[tuple[Any, list[tuple[str, str]]]]:
    groups: list[tuple[Any, tuple[str, ...]]] = [
        *((type_name(group.name, rule), (group.name, *group.members)) for group in rule.groups),
        (_("Outside the rule"), UNRATED_TYPES),
    ]
    return [(heading, [(name, type_name(name, rule)) for name in names]) for heading, names in groups]


class BoatForm(Sectioned, forms.ModelForm[Boat]):
    another_boat = forms.BooleanField(
        label=_("This is another boat with the same sail number"), required=False, widget=forms.HiddenInput
    )
    sections = (
        (
            _("The boat"),
            ("sail_number", "another_boat", "name", "type", "own_type", "build_year", "register_number"),
        ),
        (_("The owner"), ("owner", "owner_email", "owner_phone")),
        (_("For the club only"), ("notes", "is_active")),
    )

    class Meta:
        model = Boat
        fields = [
            *("sail_number", "name", "type", "own_type", "build_year", "register_number"),
            *("owner", "owner_email", "owner_phone", "notes", "is_active"),
        ]
        formfield_callback = house_field
        help_texts = {
            "own_type": _(
                "Only if it is not in the list, such as Vollenhovense bol. The certificate shows this."
            ),
            "register_number": _("Her number in the national register (stamboek)."),
            "owner": _("Printed on the certificate, which is public."),
            "owner_email": _("Never public."),
            "owner_phone": _("Never public."),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        groups = type_choices(RuleVersion.in_force(timezone.localdate()).rule)
        choices: list[Any] = [("", _("Choose a type")), *groups]
        kept = self.instance.type
        if kept and not any(kept == name for _heading, names in groups for name, _label in names):
            choices.append((kept, kept))
        self.fields["type"] = forms.ChoiceField(label=_("Type"), choices=choices)
        if not self.instance.pk:
            del self.fields["is_active"]

    def clean(self) -> None:
        super().clean()
        key = SailNumber.of(self.cleaned_data.get("sail_number", "")).key
        twin = Boat.objects.filter(sail_key=key).first() if key != self.instance.sail_key else None
        if twin:
            self.fields["another_boat"].widget = forms.CheckboxInput()
            if not self.cleaned_data["another_boat"]:
                self.add_error("sail_number", _("%(boat)s is already in the register.") % {"boat": twin})
