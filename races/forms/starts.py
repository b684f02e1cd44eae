from datetime import datetime

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.scoring.clock import start_moment
from handicap.sheets.times import parse_clock
from handicap.toolkit.fields import TIME_INPUT, DayField, as_validation_error
from races.models import Start


class ResailForm(forms.Form):
    """A fleet that is given a time sails again."""

    date = DayField(label=_("Date"))

    def __init__(self, data: QueryDict | None, starts: list[Start]) -> None:
        days = [timezone.localdate(), *(start.day for start in starts)]
        super().__init__(data, initial={"date": max(days)})
        self.starts = starts
        for start in starts:
            self.fields[f"start_{start.fleet_id}"] = forms.CharField(
                label=_("New start of %(fleet)s") % {"fleet": start.fleet},
                required=False,
                max_length=40,
                widget=forms.TextInput(TIME_INPUT | {"placeholder": _("hh:mm")}),
            )
            self.fields[f"attempt_{start.fleet_id}"] = forms.IntegerField(
                widget=forms.HiddenInput, required=False, initial=start.attempt
            )

    def clean(self) -> None:
        self.resails: list[tuple[Start, datetime, int | None]] = []
        for start in self.starts if "date" in self.cleaned_data else ():
            if text := self.cleaned_data.get(f"start_{start.fleet_id}"):
                try:
                    at = start_moment(
                        self.cleaned_data["date"], parse_clock(text), timezone.get_current_timezone()
                    )
                    self.resails.append((start, at, self.cleaned_data.get(f"attempt_{start.fleet_id}")))
                except InputError as error:
                    self.add_error(f"start_{start.fleet_id}", as_validation_error(error))
        if not self.resails and not self.errors:
            raise forms.ValidationError(_("Give the new start time of each fleet that sails again."))
