from typing import Any

from django import forms
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from handicap.club.models import Club
from handicap.rule.version import UNRATED_TYPES, Rule
from handicap.scoring.sail_numbers import SailNumber
from handicap.toolkit.fields import Sectioned, house_field
from measurement.boats.duplicates import register_key, with_register_number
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
    another_number = forms.BooleanField(
        label=_("Save her with this register number all the same"), required=False, widget=forms.HiddenInput
    )
    mends_a_slip = forms.BooleanField(
        label=_("The old name or sail number was a slip"),
        help_text=_("Otherwise her past results keep the name and number that she raced under."),
        required=False,
    )
    sections = (
        (
            _("The boat"),
            (
                *("sail_number", "another_boat", "name", "mends_a_slip", "type", "own_type", "build_year"),
                *("register_number", "another_number"),
            ),
        ),
        (_("The owner"), ("owner", "club", "owner_email", "owner_phone")),
        (_("For the club only"), ("notes", "is_active")),
    )

    class Meta:
        model = Boat
        fields = [
            *("sail_number", "name", "type", "own_type", "build_year", "register_number"),
            *("owner", "club", "owner_email", "owner_phone", "notes", "is_active"),
        ]
        formfield_callback = house_field
        help_texts = {
            "own_type": _(
                "Only if it is not in the list, such as Vollenhovense bol. The certificate shows this."
            ),
            "register_number": _("Her number in the national register (stamboek)."),
            "owner": _("Public: printed on the certificate, and filled in as helm when she is entered."),
            "club": _("That she sails for. Shown in the results."),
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
            del self.fields["is_active"], self.fields["mends_a_slip"]
        if not Club.current().shows_owners:
            self.fields["owner"].help_text = _("Never public.")

    def clean(self) -> None:
        super().clean()
        key = SailNumber.of(self.cleaned_data.get("sail_number", "")).key
        twin = Boat.objects.filter(sail_key=key).first() if key != self.instance.sail_key else None
        self._query("sail_number", "another_boat", twin)
        number = self.cleaned_data.get("register_number", "")
        if register_key(number) != register_key(self.instance.register_number):
            self._query("register_number", "another_number", next(iter(with_register_number(number)), None))

    def _query(self, name: str, confirmation: str, twin: Boat | None) -> None:
        if twin:
            self.fields[confirmation].widget = forms.CheckboxInput()
            if not self.cleaned_data[confirmation]:
                said = _("%(boat)s is already in the register.") % {"boat": twin}
                link = _("Open her page")
                self.add_error(
                    name, format_html('{} <a href="{}">{}</a>', said, twin.get_absolute_url(), link)
                )
