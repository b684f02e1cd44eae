from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from measurement.common.working import type_name
from measurement.models import Boat
from races.common.labels import race_title
from races.models import Championship, Event, Prize, Trophy
from races.models.prize_places import MOST_PLACES
from races.prizes.contests import Contest, events_of, fleet_names, kind_of

MOST_SOURCES = 60


class PrizesForm(forms.Form):
    prize_places = forms.IntegerField(
        label=_("Prizes in each fleet"), min_value=0, max_value=MOST_PLACES, help_text=_("0 gives none.")
    )

    def __init__(self, data: Any, contest: Contest) -> None:
        super().__init__(data, initial={"prize_places": contest.prize_places})
        has_own = Q(prizes__isnull=False)
        others = (
            e
            for model in (Championship, Event)
            for e in model.objects.filter(has_own).distinct()[:MOST_SOURCES]
        )
        self.sources = {f"{kind_of(each)}-{each.pk}": each for each in others if each != contest}
        if self.sources:
            self.fields["source"] = forms.ChoiceField(
                label=_("Take over the prizes of"),
                choices={"": "–", **{key: each.name for key, each in self.sources.items()}},
                required=False,
            )


class PrizeForm(forms.ModelForm[Prize]):
    is_trophy = forms.BooleanField(
        label=_("A trophy that is passed on"),
        help_text=_("Under the same name each year, it keeps its list of winners."),
        required=False,
    )

    class Meta:
        model = Prize
        fields = ["name", "is_trophy", "kind", "race_number", "fleet_name", "boat_type", "places"]
        widgets = {"name": forms.TextInput({"list": "trophies"}), "kind": forms.RadioSelect}
        help_texts = {"name": _('Such as "Best schouw", or the name of the trophy.')}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        prize, contest = self.instance, self.instance.contest
        self.initial["is_trophy"] = prize.trophy_id is not None
        boats = Boat.objects.filter(Q(is_active=True) | Q(entries__event__in=events_of(contest)))
        types = sorted(
            {name for names in boats.values_list("type", "own_type").distinct() for name in names} - {""}
        )
        self._offer("boat_type", _("Every type"), {name: type_name(name) for name in types})
        self._offer("fleet_name", _("In each fleet"), {name: name for name in fleet_names(contest)})
        if isinstance(contest, Championship):
            del self.fields["kind"], self.fields["race_number"]
        else:
            self._offer(
                "race_number", _("All races together"), {r.number: race_title(r) for r in contest.races.all()}
            )

    def _offer(self, name: str, usual: Any, choices: dict[Any, str]) -> None:
        """Nothing is asked where there is one choice. What she chose before stays a choice."""
        label, kept = self.fields[name].label, getattr(self.instance, name)
        empty = None if name == "race_number" else ""
        self.fields[name] = forms.TypedChoiceField(
            label=label,
            choices={"": usual} | ({kept: str(kept)} if kept else {}) | choices,
            coerce=str if empty == "" else int,
            empty_value=empty,
            required=False,
        )
        if len(choices) < 2 and not kept:
            del self.fields[name]


class TrophyForm(forms.ModelForm[Trophy]):
    class Meta:
        model = Trophy
        fields = ["name", "earlier_winners"]
        help_texts = {
            "earlier_winners": _(
                "From before Voorgift, one to a line: the year, and then the winner. Everyone can read it."
            )
        }
