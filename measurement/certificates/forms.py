from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.toolkit.fields import DayField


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


class WithdrawForm(forms.Form):
    from_day = DayField(label=_("No longer valid from"))
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("Never public."))
