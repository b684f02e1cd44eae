from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from handicap.scoring.systems import PER_MILE
from handicap.toolkit.fields import NumberField
from measurement.boats.register import boats_with_ratings
from measurement.models import Boat
from races.entries.operations import FIRST_RACE
from races.models import Entry, Event, Finish, Fleet
from races.ratings.arithmetic import ARITHMETIC, written_rating


def _fleet_choice(event: Event) -> "forms.ModelChoiceField[Fleet]":
    fleets = event.fleets.filter(kind=Fleet.Kind.STARTING)
    return forms.ModelChoiceField(fleets, label=_("Fleet"), empty_label=None)


def plan_choices(plans: Iterable[str]) -> list[tuple[str, str]]:
    """None for a boat that has only her usual sails."""
    own = sorted(set(plans))
    return [(plan, plan or str(_("Her usual sails"))) for plan in own] if any(own) else []


class EnterBoatsForm(forms.Form):
    def __init__(self, event: Event, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.day = event.next_race_day()
        self.candidates = boats_with_ratings(self.day).filter(is_active=True).exclude(entries__event=event)
        self.fields["fleet"] = _fleet_choice(event)
        self.fields["boats"] = forms.ModelMultipleChoiceField(
            Boat.objects.all(), error_messages={"required": _("Tick at least one boat.")}
        )


class EntryForm(forms.ModelForm[Entry]):
    retime = forms.BooleanField(
        label=_("Time her finishes from the new fleet's starts"), required=False, widget=forms.HiddenInput
    )
    together = (("fleet", "from_race"),)

    class Meta:
        model = Entry
        fields = [
            "fleet",
            "retime",
            "sail_plan",
            "also_in",
            "withdrawn_from",
            "helm",
            "club",
            "is_guest",
            "takes_highest_tcf",
        ]
        help_texts = {"helm": _("Shown in the results.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["fleet"] = _fleet_choice(self.instance.event)
        self._add_race_choices()
        self.fields["sail_plan"] = forms.ChoiceField(
            label=_("Sail plan"),
            choices=(plans := plan_choices([*self.instance.boat.sail_plans(), self.instance.sail_plan])),
            required=False,
            help_text=_("For every race of this event."),
        )
        if not plans:
            del self.fields["sail_plan"]
        self.rating_fields: dict[str, Fleet] = {}
        fleets = self.instance.event.fleets.all()
        if not self.instance.takes_highest_tcf and not any(
            f.certificate_key in f.rating_keys for f in fleets
        ):
            del self.fields["takes_highest_tcf"]
        extra = fleets.filter(Q(kind=Fleet.Kind.EXTRA) | Q(pk__in=self.instance.also_in.all()))
        self.fields["also_in"] = forms.ModelMultipleChoiceField(
            extra, label=_("Also scored in"), required=False, widget=forms.CheckboxSelectMultiple
        )
        if not extra:
            del self.fields["also_in"]
        for fleet in fleets:
            given = self.instance.ratings.get(fleet.own_rating_key)
            if given or (fleet.includes(self.instance) and fleet.rating_keys):
                self.fields[fleet.own_rating_key] = NumberField(
                    label=_("Her rating in %(fleet)s") % {"fleet": fleet},
                    help_text=_("For this event only. Empty takes the one in the register."),
                    required=False,
                    signed=ARITHMETIC[fleet.system] in PER_MILE,
                    decimal_places=4,
                    initial=given and Decimal(given),
                )
                self.rating_fields[fleet.own_rating_key] = fleet

    def _add_race_choices(self) -> None:
        """Nothing is asked about races where there are none, or about a move where there is one fleet."""
        entry, event = self.instance, self.instance.event
        numbers = list(event.races.values_list("number", flat=True))
        if not numbers and not entry.withdrawn_from:
            del self.fields["withdrawn_from"]
            return
        sailed = Finish.sailed().filter(entry=entry).values_list("race__number", flat=True)
        last = max(sailed, default=0)
        offered = sorted({*numbers, max(numbers, default=0) + 1, entry.withdrawn_from or 0} - {0, 1000})
        choices = [(number, _("From race %(number)s") % {"number": number}) for number in offered]
        self.fields["withdrawn_from"] = forms.TypedChoiceField(
            label=_("Withdrawn from the event"),
            choices=[("", _("No, she is racing")), *choices],
            coerce=int,
            empty_value=None,
            required=False,
            help_text=_("From then on she scores DNC, and no race waits for her."),
        )
        if (last or entry.earlier_fleets) and event.fleets.filter(kind=Fleet.Kind.STARTING).count() > 1:
            self.fields["from_race"] = forms.TypedChoiceField(
                label=_("A change of fleet holds"),
                choices=[(FIRST_RACE, _("For the whole event")), *choices[1:]],
                coerce=int,
                empty_value=None,
                required=False,
                initial=next((number for number in offered if number > last), None),
                help_text=_("Her earlier races stay in the fleet that she sailed them in."),
            )
            self.order_fields(["fleet", "from_race"])

    @property
    def from_race(self) -> int | None:
        is_meant = {"fleet", "from_race"} & set(self.changed_data)
        return self.cleaned_data.get("from_race") if is_meant else None

    def clean(self) -> None:
        super().clean()
        given = {key: (self.cleaned_data.get(key), fleet) for key, fleet in self.rating_fields.items()}
        self.instance.ratings = {
            key: written_rating(value, fleet) for key, (value, fleet) in given.items() if value is not None
        }

    def add_error(self, field: str | None, error: Any) -> None:
        if field == "retime":
            self.fields["retime"].widget = forms.CheckboxInput()
        super().add_error(field, error)
