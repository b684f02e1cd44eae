"""Which of an event's races the rows of a finish sheet mean, and what the user can say about that."""

from contextlib import suppress
from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.club.imports.plans import assign
from handicap.messages import InputError, say
from handicap.sheets.finish_rows import FinishRow
from handicap.sheets.layout.days import days_with_a_year
from handicap.sheets.problems import Problem
from handicap.sheets.table import Table
from handicap.sheets.times import parse_clock, parse_date
from handicap.toolkit.fields import DayField, as_validation_error
from races.common.labels import race_title
from races.models import Event, Race


def finish_options(event: Event, chosen: QueryDict) -> forms.Form:
    form = forms.Form(chosen)
    races: list[Any] = [
        ("", _("The one on this date, or a new one")),
        *((race.pk, race_title(race)) for race in event.races.all()),
    ]
    form.fields["race"] = forms.TypedChoiceField(
        label=_("Race, where the file names none"), choices=races, coerce=int, required=False
    )
    form.fields["date"] = DayField(
        label=_("Date, where the file has none"), required=False, help_text=_("Empty for today.")
    )
    form.fields["start"] = forms.CharField(
        label=_("Start time, where the file has none"),
        required=False,
        max_length=30,
        validators=[_check_start],
    )
    return form


def _check_start(text: str) -> None:
    try:
        parse_clock(text)
    except InputError as error:
        raise as_validation_error(error) from None


class RaceFinder:
    def __init__(self, event: Event, table: Table, options: dict[str, Any]) -> None:
        self.event, self.table, self.races = event, table, list(event.races.all())
        self.is_named = bool({"race", "date"} & table.names)
        self.chosen_pk, self.chosen_day = options["race"], options["date"]
        self.usual_day = self.chosen_day or timezone.localdate()
        years = [table.title, *(str(race.date.year) for race in self.races)]
        self.days = days_with_a_year({row.text("race") for row in table.rows}, " ".join(years))

    def find(self, key: str, rows: list[FinishRow]) -> Race:
        """A race that the event does not have yet is not saved."""
        on: date | None = next((row.day for row in rows if row.day), None)
        number, name = None, ""
        if not self.is_named:
            found = [race for race in self.races if race.pk == self.chosen_pk] or self._on(self.usual_day)
        elif key.isascii() and key.isdigit():
            number = int(key[:9])
            found = [race for race in self.races if race.number == number]
        else:
            name = rows[0].race
            found = [race for race in self.races if race.name.casefold() == key]
            with suppress(InputError):
                on, name = (None if found else self.days.get(name)) or parse_date(key), ""
                found = self._on(on)
        if len(found) > 1:
            raise InputError("More than one race fits. Give the race's number.", field="race")
        race = found[0] if found else self._new(number, name, on or self.usual_day)
        if not (found or on or self.chosen_day):
            message = say("Race %(number)s has no date in the file, and gets today's.", number=race.number)
            self.table.warn(message, rows[0].source)
        self._compare_with_title(race)
        return race

    def _compare_with_title(self, race: Race) -> None:
        ours = {"race": str(race.number), "date": str(race.date)}
        if not self.is_named and any(ours[name] != text for name, text in self.table.race_and_day.items()):
            message = say(
                "The title names another race or day. These results go into race %(number)s, of %(day)s.",
                number=race.number,
                day=race.date,
            )
            self.table.warnings.append(Problem(message))

    def _on(self, day: date) -> list[Race]:
        return [race for race in self.races if race.date == day]

    def _new(self, number: int | None, name: str, day: date) -> Race:
        race = Race(event=self.event, date=day)
        number = max((other.number for other in self.races), default=0) + 1 if number is None else number
        assign(race, {"number": number, "name": name}, {"number": "race", "name": "race"})
        self.races.append(race)
        return race
