from datetime import datetime, time
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.scoring.clock import start_moment, written_finish
from handicap.sheets.times import parse_clock
from handicap.toolkit.fields import (
    TIME_INPUT,
    DayField,
    NumberField,
    Sectioned,
    as_validation_error,
    house_field,
)
from races.models import Fleet, Race, Start
from races.starts.operations import Course, StartChange

RESAIL_HELP = _(
    'A later time or date is a new start, which begins clean. "As planned" at the same time takes this back.'
)


class RaceForm(Sectioned, forms.ModelForm[Race]):
    current_speed = NumberField(
        label=_("Speed of the current"),
        required=False,
        signed=True,
        max_digits=5,
        decimal_places=2,
        help_text=_(
            "On balance over the course. With a minus sign if against the boats. Corrects TCFs only."
        ),
    )
    MORE = (
        "name",
        "method",
        "pursuit_minutes",
        "time_limit_minutes",
        "window_minutes",
        "weight",
        "discardable",
        "counts_unfinished",
    )

    class Meta:
        model = Race
        fields = [
            *("number", "date", "wind_force", "wind_direction", "wind_band", "water", "current_speed"),
            *("name", "method", "pursuit_minutes", "time_limit_minutes", "window_minutes"),
            *("weight", "discardable", "counts_unfinished"),
        ]
        formfield_callback = house_field
        help_texts = {
            "number": _("Numbers run on through the series."),
            "wind_band": _("Chooses between the factors of a rating that has one per wind band."),
            "pursuit_minutes": _("Only for a pursuit race."),
            "time_limit_minutes": _("From the start. Later boats score TLE."),
            "window_minutes": _("After the first boat. With a window, the time limit binds only that boat."),
            "weight": _("2 makes the points count double."),
        }

    def __init__(self, *args: Any, suggested_starts: dict[int, datetime], **options: Any) -> None:
        super().__init__(*args, **options)
        race = self.instance
        self.all_fleets = list(race.event.fleets.all())
        self.fleets = [fleet for fleet in self.all_fleets if fleet.has_start]
        starts = {start.fleet_id: start for start in race.starts.all()} if race.pk else {}
        per_fleet = [
            self._add_start_fields(fleet, starts.get(fleet.pk) or Start(at=suggested_starts.get(fleet.pk)))
            for fleet in self.fleets
        ]
        for fleet in self.fleets:
            self._add_course_fields(fleet, starts.get(fleet.pk))
        start_fields = [name for names in per_fleet for name in names]
        self.together = [("water", "current_speed"), *(("date", *names) for names in per_fleet)]
        if not any(fleet.has_bands for fleet in self.all_fleets):
            del self.fields["wind_band"]
        self.sections = (
            (_("When"), ("date", "number", *start_fields)),
            (_("Distance"), [f"distance_{fleet.pk}" for fleet in self.fleets]),
            (_("Wind and current"), ("wind_force", "wind_direction", "wind_band", "water", "current_speed")),
        )

    def _add_start_fields(self, fleet: Fleet, start: Start) -> list[str]:
        self.fields[f"start_{fleet.pk}"] = forms.CharField(
            label=_("Start of %(fleet)s") % {"fleet": fleet},
            required=False,
            max_length=40,
            initial=start.at and self._written(start, start.at),
            widget=forms.TextInput(TIME_INPUT | {"placeholder": _("hh:mm")}),
        )
        if start.pk:
            self.fields[f"state_{fleet.pk}"] = forms.ChoiceField(
                label=_("Status of %(fleet)s") % {"fleet": fleet},
                choices=Start.State.choices,
                initial=start.state,
                help_text=RESAIL_HELP if start.is_called_off else "",
            )
        return [f"start_{fleet.pk}", f"state_{fleet.pk}"]

    def _add_course_fields(self, fleet: Fleet, start: Start | None) -> None:
        """A new race is on average laps if the one before it was."""
        like = start or fleet.starts.order_by("race__number").last()
        self.fields[f"laps_{fleet.pk}"] = forms.BooleanField(
            label=_("%(fleet)s sails on average laps") % {"fleet": fleet},
            required=False,
            initial=bool(like and like.counts_laps),
            help_text=_("Boats sail different numbers of laps. The finish line gets a lap button."),
        )
        if (start and start.distance_nm) or self._is_on_distance(fleet):
            self.fields[f"distance_{fleet.pk}"] = NumberField(
                label=_("Nautical miles for %(fleet)s") % {"fleet": fleet},
                required=False,
                max_digits=8,
                decimal_places=3,
                initial=start and start.distance_nm,
                help_text=_("As sailed, also if the course was shortened."),
            )

    def _is_on_distance(self, fleet: Fleet) -> bool:
        """Or it may feed a ranking that is."""
        return any(
            other.system == Fleet.System.TIME_ON_DISTANCE and (other == fleet or not other.has_start)
            for other in self.all_fleets
        )

    def _written(self, start: Start, at: datetime) -> str:
        """With its day, if that is not the race's. But a start that was called off follows a new date."""
        zone, day = timezone.get_current_timezone(), self.instance.date
        follows_date = not start.pk or (start.is_called_off and start.day < day)
        return written_finish(at if follows_date else datetime.combine(day, time(12), zone), at, zone)

    def more_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in (*self.MORE, *(f"laps_{fleet.pk}" for fleet in self.fleets))]

    def more_is_open(self) -> bool:
        usual = Race()
        return any(self[f"laps_{fleet.pk}"].value() for fleet in self.fleets) or any(
            name in self.errors or getattr(self.instance, name) != getattr(usual, name) for name in self.MORE
        )

    def clean(self) -> None:
        super().clean()
        self.starts: dict[int, StartChange] = {}
        self.courses: dict[int, Course] = {}
        for fleet in self.fleets:
            course = self.courses[fleet.pk] = Course(counts_laps=self.cleaned_data[f"laps_{fleet.pk}"])
            if f"distance_{fleet.pk}" in self.cleaned_data:
                course["distance_nm"] = self.cleaned_data[f"distance_{fleet.pk}"]
        for fleet in self.fleets if "date" in self.cleaned_data else ():
            time_name, state_name = f"start_{fleet.pk}", f"state_{fleet.pk}"
            if self.instance.pk and not {time_name, state_name} & set(self.changed_data):
                continue
            state = Start.State(self.cleaned_data.get(state_name, Start.State.SET))
            # A new time ends a postponement, a recall or an abandonment.
            if state_name not in self.changed_data and self.cleaned_data.get(time_name):
                state = Start.State.SET
            try:
                self.starts[fleet.pk] = self._moment(self.cleaned_data.get(time_name, "")), state
            except InputError as error:
                self.add_error(time_name, as_validation_error(error))

    def _moment(self, text: str) -> datetime | None:
        zone = timezone.get_current_timezone()
        return start_moment(self.cleaned_data["date"], parse_clock(text), zone) if text else None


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
