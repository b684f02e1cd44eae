from datetime import date, time, timedelta
from typing import Any

from django import forms
from django.db.models import Min
from django.http import QueryDict
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.sheets.times import parse_clock
from handicap.toolkit.fields import TIME_INPUT, DayField, as_validation_error
from races.models import Event, Fleet, Race
from races.models.races import MINUTES
from races.planning.as_planned import races_as_planned
from races.planning.operations import fleets_to_carry_from
from races.planning.runs import MOST_A_DAY, MOST_RACES, Run
from races.planning.suggestions import LONGEST_NAME, next_edition

USUAL_DAYS = 12
DAYS_APART = {7: _("Every week"), 14: _("Every two weeks"), 1: _("Every day")}


class ClockField(forms.Field):
    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.TextInput(TIME_INPUT | {"placeholder": _("hh:mm")}), **options)

    def to_python(self, value: Any) -> time | None:
        if not (value or "").strip():
            return None
        try:
            clock = parse_clock(value)
        except InputError as error:
            raise as_validation_error(error) from None
        if clock.day or clock.days_later or clock.time.tzinfo:
            raise forms.ValidationError(_("Give only the time of day, such as 19:00."))
        return clock.time


class RunForm(forms.Form):
    first_date = DayField(label=_("First race day"))
    days = forms.IntegerField(label=_("Number of race days"), min_value=1, max_value=MOST_RACES)
    days_apart = forms.TypedChoiceField(label=_("How often"), choices=DAYS_APART.items(), coerce=int)
    races_a_day = forms.IntegerField(label=_("Races a day"), min_value=1, max_value=MOST_A_DAY)
    minutes_apart = forms.IntegerField(
        label=_("Minutes from one race's start to the next"), required=False, min_value=1, max_value=720
    )
    time_limit_minutes = forms.IntegerField(
        label=capfirst(_("time limit (minutes)")), required=False, validators=MINUTES
    )
    window_minutes = forms.IntegerField(
        label=capfirst(_("finishing window (minutes)")), required=False, validators=MINUTES
    )

    def __init__(self, event: Event, data: QueryDict | None) -> None:
        """Unposted, it holds a run that goes on from the last race day, so that there is a preview."""
        self.fleets = list(event.fleets.filter(kind=Fleet.Kind.STARTING))
        super().__init__(_going_on(event) if data is None else data)
        for fleet in self.fleets:
            label = _("Start of %(fleet)s") % {"fleet": fleet}
            self.fields[f"start_{fleet.pk}"] = ClockField(label=label, required=False)
            label = _("%(fleet)s sails on average laps") % {"fleet": fleet}
            self.fields[f"laps_{fleet.pk}"] = forms.BooleanField(label=label, required=False)

    def start_fields(self) -> list[forms.BoundField]:
        return [self[f"start_{fleet.pk}"] for fleet in self.fleets]

    def more_fields(self) -> list[forms.BoundField]:
        laps = (f"laps_{fleet.pk}" for fleet in self.fleets)
        return [self[name] for name in ("time_limit_minutes", "window_minutes", *laps)]

    def more_is_open(self) -> bool:
        return any(field.value() for field in self.more_fields())

    def run(self) -> Run:
        values = dict(self.cleaned_data)
        starts = {fleet.pk: at for fleet in self.fleets if (at := values.pop(f"start_{fleet.pk}"))}
        on_laps = [fleet.pk for fleet in self.fleets if values.pop(f"laps_{fleet.pk}")]
        return Run(**values, starts=starts, on_laps=on_laps)

    def ticked(self) -> set[str]:
        return set(self.data.getlist("keep") if isinstance(self.data, QueryDict) else ())

    def skipped(self) -> set[str]:
        """Those that were listed and are unticked. A day that is new to the list comes in ticked."""
        return set(self.data.get("listed", "").split()) - self.ticked()


def _going_on(event: Event) -> dict[str, object]:
    today, planned = timezone.localdate(), races_as_planned(event)
    usual = {"first_date": today, "days": USUAL_DAYS, "days_apart": 7, "races_a_day": 1}
    if not planned:
        return usual
    last_day = max(each.day for each in planned)
    last = next(each for each in planned if each.day == last_day)
    weeks = max(1, -((last_day - today).days // 7))
    return usual | {
        "first_date": last_day + timedelta(weeks=weeks),
        "time_limit_minutes": last.race.time_limit_minutes,
        "window_minutes": last.race.window_minutes,
        **{f"laps_{start.fleet_id}": start.counts_laps for start in last.race.starts.all()},
        **{f"start_{pk}": f"{at:%H:%M:%S}".removesuffix(":00") for pk, at in last.starts.items()},
    }


class RemoveRacesForm(forms.Form):
    def __init__(self, event: Event, data: QueryDict | None) -> None:
        super().__init__(data)
        self.unsailed = event.races.filter(is_published=False).exclude(starts__has_results=True)
        changed = _("A race that you ticked has results by now, or is gone. Check the list again.")
        self.fields["races"] = forms.ModelMultipleChoiceField[Race](
            self.unsailed,
            error_messages={"required": _("Tick at least one race."), "invalid_choice": changed},
        )


class CopyForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=LONGEST_NAME)
    first_date = DayField(
        label=_("First race day"),
        required=False,
        help_text=_("The other races move with it. Leave it empty for a copy without races."),
    )
    entries = forms.BooleanField(label=_("Enter the same boats"), required=False)
    given_ratings = forms.BooleanField(
        label=_("With the ratings that they were given for this event"),
        help_text=_("Otherwise their ratings come from the register."),
        required=False,
    )
    carry_over = forms.BooleanField(label=_("Carry the personal handicaps over"), required=False)

    def __init__(self, event: Event, data: QueryDict | None) -> None:
        today, days = timezone.localdate(), [each.day for each in races_as_planned(event)]
        name, first_date = next_edition(event.name, min(days, default=today), today)
        super().__init__(data, initial={"name": name, "first_date": first_date if days else None})
        offered = {
            "first_date": bool(days),
            "entries": event.entries.exists(),
            "given_ratings": event.entries.exclude(ratings={}).exists(),
            "carry_over": event.fleets.filter(system=Fleet.System.PERSONAL).exists(),
        }
        self.fields = {name: field for name, field in self.fields.items() if offered.get(name, True)}

    def clean(self) -> None:
        """Back, or a second tab, would make the same copy again."""
        namesakes = Event.objects.filter(name=self.cleaned_data.get("name"))
        first_days = namesakes.annotate(first=Min("races__date")).values_list("first", flat=True)
        if not self.errors and self.cleaned_data.get("first_date") in first_days:
            self.add_error("name", _("This event is in the calendar already. For another, change the name."))

    def first_day(self) -> date | None:
        day: date | None = (self.cleaned_data if self.is_bound else self.initial).get("first_date")
        return day


class EarlierFleetField(forms.ModelChoiceField[Fleet]):
    def label_from_instance(self, obj: Fleet) -> str:
        first = getattr(obj, "first", None)
        year = f" ({first.year})" if first and str(first.year) not in obj.event.name else ""
        return f"{obj.event}{year}, {obj}"


class CarryForm(forms.Form):
    def __init__(self, fleet: Fleet, data: QueryDict | None) -> None:
        super().__init__(data, initial={"earlier": fleet.carries_over_from_id})
        self.fields["earlier"] = EarlierFleetField(
            fleets_to_carry_from(fleet),
            label=_("Earlier series"),
            help_text=_("Its races count up to the first race day of this series."),
            empty_label=_("None: start afresh"),
            required=False,
        )
