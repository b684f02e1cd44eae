"""Sending in a case, giving it a hearing, and the time limits."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from handicap.club.mail.outbox import mail_is_on
from handicap.messages import InputError
from handicap.scoring.clock import start_moment
from handicap.sheets.times import parse_clock
from handicap.toolkit.fields import TIME_INPUT, DayField, as_validation_error
from races.hearings.limits import stated_at
from races.hearings.words import name_in
from races.models import Event, Start
from races.models.hearings import Case

COMMITTEE = 0  # in place of a boat's id
WISHES = {
    Case.Kind.INQUIRY.value: _("Scoring inquiry: my time, code or score is wrong or missing"),
    Case.Kind.PROTEST.value: _("Protest: another boat broke a rule"),
    Case.Kind.REDRESS.value: _("Redress: my score got worse through no fault of my own"),
}


def written_time(at: datetime) -> str:
    """With its offset in the hour that comes twice."""
    local = timezone.localtime(at)
    if local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset():
        return local.isoformat(timespec="seconds")[11:]
    return f"{local:%H:%M:%S}".removesuffix(":00")


def time_field(label: Any, **options: Any) -> forms.CharField:
    widget = forms.TextInput(TIME_INPUT | {"placeholder": _("hh:mm")})
    return forms.CharField(label=label, max_length=40, widget=widget, **options)


def boat_choice(label: Any, **options: Any) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(label=label, coerce=int, empty_value=None, **options)


class MomentForm(forms.Form):
    """For forms with a `day` and a `time`."""

    at: datetime | None = None

    def show_moment(self, at: datetime | None) -> None:
        self.initial.update(day=timezone.localdate(at), time=written_time(at) if at else "")
        self.together = [("day", "time")]

    def clean(self) -> None:
        day, text = self.cleaned_data.get("day"), self.cleaned_data.get("time")
        try:
            if day and text:
                self.at = start_moment(day, parse_clock(text), timezone.get_current_timezone())
        except InputError as error:
            self.add_error("time", as_validation_error(error))


class PartiesForm(forms.Form):
    kind = forms.ChoiceField(label=_("What is it?"), choices=Case.Kind.choices, widget=forms.RadioSelect)
    boat = boat_choice(_("Lodged by"))
    against = boat_choice(_("Protested boat"), required=False, help_text=_("Only for a protest."))
    statement = forms.CharField(
        label=_("What happened?"), max_length=3000, required=False, widget=forms.Textarea({"rows": 6})
    )
    name = forms.CharField(label=_("Name"), max_length=80, required=False)
    email = forms.EmailField(label=_("Email address (optional)"), max_length=254, required=False)
    phone = forms.CharField(
        label=_("Phone number (optional)"), max_length=30, required=False, widget=forms.TelInput
    )

    def __init__(self, data: QueryDict | None, case: Case) -> None:
        super().__init__(data, initial={"kind": case.kind, "boat": case.boat_id, "against": case.against_id})
        self.case, entries = case, case.event.entries.select_related("boat")
        self.boats = {entry.boat_id: name_in(case.race, entry) for entry in entries}
        self.boats = {boat.pk: str(boat) for boat in (case.boat, case.against) if boat} | self.boats
        for name in ("boat", "against"):
            self.fields[name].choices = [("", "–"), *self.boats.items()]  # type: ignore[attr-defined]

    def filled_in(self) -> Case:
        case, chosen = self.case, self.cleaned_data
        case.kind, case.boat_id = chosen["kind"], chosen["boat"] or None
        case.is_by_committee = chosen["boat"] == COMMITTEE
        case.against_id = chosen["against"] if case.kind == Case.Kind.PROTEST else None
        if case.pk is None:
            case.language = get_language()
            for name in Case.PRIVATE:
                setattr(case, name, chosen[name])
        return case


class AskForm(PartiesForm):
    kind = forms.ChoiceField(label=_("What is it?"), choices=WISHES, widget=forms.RadioSelect)
    boat = boat_choice(_("Your boat"))
    name = forms.CharField(
        label=_("Your name"), max_length=80, widget=forms.TextInput({"autocomplete": "name"})
    )

    def __init__(self, data: QueryDict | None, case: Case) -> None:
        super().__init__(data, case)
        self.fields["statement"].required = True
        self.fields["statement"].help_text = _("Say where and when. Only the committee gets to read this.")
        if mail_is_on():
            self.fields["email"].help_text = _("You get a mail about the hearing and the decision.")


class CaseForm(MomentForm, PartiesForm):
    """For the committee. It cannot change what a sailor wrote, or when this site received it."""

    day = DayField(label=_("Day of receipt"))
    time = time_field(_("Time of receipt"))

    field_order = ["kind", "boat", "against", "day", "time"]

    def __init__(self, data: QueryDict | None, case: Case) -> None:
        super().__init__(data, case)
        self.fields["boat"].choices += [(COMMITTEE, _("The committee"))]  # type: ignore[attr-defined]
        self.initial["boat"] = COMMITTEE if case.is_by_committee else case.boat_id
        self.show_moment(case.received_at)
        if case.pk:
            for name in (*Case.PRIVATE, *(() if case.is_on_paper else ("day", "time"))):
                del self.fields[name]

    def filled_in(self) -> Case:
        self.case.received_at = self.at or self.case.received_at
        return super().filled_in()


class HearingForm(MomentForm):
    day = DayField(label=_("Date"))
    time = time_field(_("Time of the hearing"), required=False)
    place = forms.CharField(label=_("Where"), max_length=80, required=False)

    def __init__(self, data: QueryDict | None, case: Case) -> None:
        super().__init__(data, initial={"place": case.place})
        self.show_moment(case.hearing_at)
        if case.hearing_at:
            self.fields["time"].help_text = _("Leave it empty to put the hearing off.")


class MinutesForm(forms.ModelForm[Event]):
    class Meta:
        model = Event
        fields = ["protest_minutes"]
        help_texts = {
            "protest_minutes": _("120 by the racing rules, unless the sailing instructions differ.")
        }


class LimitsForm(forms.Form):
    def __init__(self, data: QueryDict | None, starts: Sequence[Start]) -> None:
        super().__init__(data)
        self.starts = {f"limit_{start.fleet_id}": start for start in starts}
        self.limits: dict[Start, datetime | None] = {}
        for name, start in self.starts.items():
            self.fields[name] = time_field(start.fleet.name, required=False, initial=self._written(start))

    @staticmethod
    def _written(start: Start) -> str:
        if (at := stated_at(start)) is None:
            return ""
        day = timezone.localdate(at)
        return written_time(at) if day == start.day else f"{day:%d-%m-%Y} {written_time(at)}"

    def clean(self) -> None:
        for name, text in list(self.cleaned_data.items()):
            start = self.starts[name]
            try:
                at = (
                    start_moment(start.day, parse_clock(text), timezone.get_current_timezone())
                    if text
                    else None
                )
                if at and start.at and at <= start.at:
                    raise InputError('This is not after the start. Add "+1" for the next day, or a date.')
                self.limits[start] = at
            except InputError as error:
                self.add_error(name, as_validation_error(error))
