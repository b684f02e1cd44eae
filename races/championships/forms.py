from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import Max, Min
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.text import fleet_key
from handicap.toolkit.fields import NumberField
from handicap.toolkit.wording import day
from races.common.labels import race_title
from races.models import Championship, CountedEvent, Event, Fleet, Race
from races.models.championships import HEAVIEST, LIGHTEST

LEFT_OUT = "-"


class ChampionshipForm(forms.ModelForm[Championship]):
    """Weights, races and fleets are asked for the events that it already has, or that it is begun from."""

    per_race = forms.TypedChoiceField(
        label=_("What counts"),
        coerce=lambda value: value == "True",
        choices={"False": _("Her rank in each event"), "True": _("Every race by itself")},
        widget=forms.RadioSelect,
    )
    MORE = ("points", "minimum_races", "by_helm", "is_public")

    class Meta:
        model = Championship
        fields = ["name", "per_race", "count_best", "points", "minimum_races", "by_helm", "is_public"]
        widgets = {"points": forms.RadioSelect}
        help_texts = {
            "count_best": _("Empty counts them all."),
            "minimum_races": _(
                "A boat with fewer is listed without a rank. Duty and redress count as races."
            ),
            "by_helm": _("By the name in each entry."),
        }

    def __init__(
        self, *args: Any, counted: list[CountedEvent], published_fleets: Sequence[str] = (), **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.counted = {each.event_id: each for each in counted}
        events = Event.objects.annotate(first=Min("races__date"), last=Max("races__date"))
        self.fields["events"] = forms.ModelMultipleChoiceField(
            events.order_by("first", "id"),
            label=_("Events"),
            initial=list(self.counted),
            error_messages={"required": _("Tick the events that count.")},
        )
        races: dict[int, list[Race]] = defaultdict(list)
        for race in Race.objects.filter(event__in=self.counted):
            races[race.event_id].append(race)
        for each in counted:
            self._add_event_fields(each, races[each.event_id])
        self._add_fleet_fields(published_fleets)

    def _add_event_fields(self, counted: CountedEvent, races: list[Race]) -> None:
        self.fields[f"weight_{counted.event_id}"] = NumberField(
            label=_("Weight"),
            help_text=_("2 makes the points count double."),
            required=False,
            initial=counted.weight,
            min_value=LIGHTEST,
            max_value=HEAVIEST,
            decimal_places=2,
        )
        self.fields[f"always_{counted.event_id}"] = forms.BooleanField(
            label=_("Always counts, and cannot be discarded"), required=False, initial=not counted.discardable
        )
        choices = {race.pk: f"{race_title(race)}, {day(race.date)}" for race in races}
        choices |= {pk: str(_("A race that was removed")) for pk in counted.race_ids if pk not in choices}
        self.fields[f"races_{counted.event_id}"] = forms.TypedMultipleChoiceField(
            label=_("Only these races"),
            help_text=_("Tick none to count them all, also those that are added later."),
            choices=choices,
            coerce=int,
            required=False,
            initial=counted.race_ids,
            widget=forms.CheckboxSelectMultiple,
        )

    def _add_fleet_fields(self, published: Sequence[str]) -> None:
        """A renamed fleet counts under its old name until its event is published again."""
        names = Fleet.objects.filter(event__in=self.counted).values_list("name", flat=True)
        spelt: dict[str, str] = {}
        for name in (*names, *published, *filter(None, self.instance.fleet_names.values())):
            spelt.setdefault(fleet_key(name) or name, name)
        self.fleets = {f"fleet_{key}": name for key, name in spelt.items()} if len(spelt) > 1 else {}
        for field, name in self.fleets.items():
            others = {
                other: _("Counts as %(fleet)s") % {"fleet": other}
                for other in spelt.values()
                if other != name
            }
            meant = self.instance.fleet_for(name)
            self.fields[field] = forms.ChoiceField(
                label=name,
                choices={"": _("Standings of its own"), **others, LEFT_OUT: _("Left out")},
                required=False,
                initial="" if meant == name else spelt.get(fleet_key(meant), LEFT_OUT),
            )

    def seasons(self) -> list[tuple[int, bool, list[tuple[Any, bool]]]]:
        """The latest first: the year, whether it lies open, and its events with their ticks."""
        ticked, this_year = set(map(str, self["events"].value() or ())), timezone.localdate().year
        years: dict[int, list[tuple[Any, bool]]] = defaultdict(list)
        for event in self.fields["events"].queryset:  # type: ignore[attr-defined]
            years[event.last.year if event.last else this_year].append((event, str(event.pk) in ticked))
        present = max((year for year in years if year <= this_year), default=this_year)
        return [
            (year, year >= present or any(is_ticked for _event, is_ticked in own), own)
            for year, own in sorted(years.items(), reverse=True)
        ]

    def event_rows(self) -> list[tuple[CountedEvent, list[forms.BoundField], bool]]:
        """With whether its fold lies open."""
        rows = []
        for pk, each in self.counted.items():
            fields = [self[f"{name}_{pk}"] for name in ("weight", "always", "races")]
            is_unusual = each.race_ids or each.weight != 1 or not each.discardable or not each.pk
            rows.append((each, fields, bool(is_unusual or any(field.errors for field in fields))))
        return rows

    def fleet_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fleets]

    def more_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.MORE]

    def more_is_open(self) -> bool:
        usual = Championship()
        return any(n in self.errors or getattr(self.instance, n) != getattr(usual, n) for n in self.MORE)

    def clean(self) -> None:
        super().clean()
        chosen = {name: self.cleaned_data.get(field) for field, name in self.fleets.items()}
        self.instance.fleet_names = {
            n: "" if meant == LEFT_OUT else meant for n, meant in chosen.items() if meant
        }

    def chosen(self) -> list[CountedEvent]:
        values = self.cleaned_data
        return [
            CountedEvent(
                event=event,
                weight=values.get(f"weight_{event.pk}") or 1,
                discardable=not values.get(f"always_{event.pk}"),
                race_ids=values.get(f"races_{event.pk}", []),
            )
            for event in values["events"]
        ]
