from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.toolkit.fields import DayField
from handicap.toolkit.wording import day
from measurement.models import Certificate, RuleVersion


class PeriodForm(forms.Form):
    valid_from = DayField(label=_("Valid from"))
    valid_until = DayField(label=_("Valid until"))


class IssueForm(PeriodForm):
    dispensations = forms.CharField(
        label=_("Dispensations"),
        max_length=400,
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("Printed on the certificate."),
    )


class ReissueForm(forms.Form):
    valid_from = DayField(label=_("Valid from"))

    def __init__(self, version: RuleVersion, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.version = version

    def clean_valid_from(self) -> date:
        first: date = self.cleaned_data["valid_from"]
        if RuleVersion.in_force(first, self.version.own_rule_id) != self.version:
            said = _("%(name)s is not in force on that day. It starts on %(day)s.")
            raise forms.ValidationError(
                said % {"name": self.version, "day": day(self.version.effective_from)}
            )
        return first


class WithdrawForm(forms.Form):
    from_day = DayField(label=_("No longer valid from"))
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("Never public."))

    def __init__(self, replaced: list[Certificate], *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if replaced:
            numbers = ", ".join(each.number for each in replaced)
            self.fields["brings_back"] = forms.BooleanField(
                label=_("It was a mistake: bring back %(numbers)s") % {"numbers": numbers},
                help_text=_("It is then withdrawn from its first day, whatever the day above."),
                required=False,
            )
