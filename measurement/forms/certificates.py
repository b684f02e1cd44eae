from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.toolkit.fields import DayField

# From October the season is over, and a certificate is wanted for the next.
SEASON_ENDS_MONTH = 10


def season_end(day: date) -> date:
    return date(day.year + (day.month >= SEASON_ENDS_MONTH), 12, 31)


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
