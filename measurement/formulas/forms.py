"""What the editor asks beside the rows."""

from typing import Any

from django import forms
from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.rule.formulas.faults import LONGEST_DESCRIPTION, MOST_FACTOR_DECIMALS
from handicap.rule.formulas.file import MOST_BYTES, read_unchecked
from handicap.rule.formulas.model import FormulaRule, Text
from handicap.toolkit.fields import DayField, as_validation_error
from measurement.boats.ticks import MOST_SHOWN
from measurement.common.rating import known_sizes
from measurement.models import Boat, Measurement, RuleVersion

TRIED_FIRST = 10


def _description(label: Any) -> forms.CharField:
    return forms.CharField(
        label=label, max_length=LONGEST_DESCRIPTION, required=False, widget=forms.Textarea({"rows": 2})
    )


class HeadForm(forms.Form):
    name = forms.CharField(label=_("Name of the rule"), max_length=60)
    effective_from = DayField(label=_("In force from"))
    boat = forms.TypedChoiceField(label=_("Work it out for"), coerce=int, empty_value=None, required=False)
    version_name = forms.CharField(
        label=_("Name of this version"),
        max_length=60,
        required=False,
        help_text=_("Empty gives its name and year."),
    )
    decimals = forms.IntegerField(label=_("Decimals of the TCF"), min_value=0, max_value=MOST_FACTOR_DECIMALS)
    current = forms.BooleanField(
        label=_("Correct it for current, as under Vreedenburgh’s rule"), required=False
    )
    nl = _description(_("Explanation in Dutch"))
    en = _description(_("Explanation in English"))

    def __init__(self, data: Any, draft: RuleVersion, rule: FormulaRule) -> None:
        self.own_rule_pk, self._of_1963 = draft.own_rule_id, RuleVersion.in_force(timezone.localdate()).rule
        is_named = draft.own_rule and draft.own_rule.adopted_versions
        initial = {**vars(rule), **vars(rule.description), "effective_from": draft.effective_from}
        initial |= {
            "version_name": "" if draft.name == draft.usual_name else draft.name,
            "name": str(draft.own_rule) if is_named else rule.name,
        }
        super().__init__(data, initial=initial)
        self.fields["name"].disabled = bool(is_named)
        measured = Measurement.objects.filter(boat=OuterRef("pk"))
        boats = Boat.objects.filter(Exists(measured), is_active=True)
        boats = boats.order_by(~Exists(measured.filter(own_rule=self.own_rule_pk)), "sail_order", "id")[
            :MOST_SHOWN
        ]
        self.fields["boat"].choices = [("", _("The first sample boat")), *((b.pk, str(b)) for b in boats)]  # type: ignore[attr-defined]
        if data is None:
            needed = set(rule.needed)
            fitting = (b.pk for b in list(boats)[:TRIED_FIRST] if needed <= self._sizes_of(b.pk, rule).keys())
            self.initial["boat"] = next(fitting, None)

    def _given(self, name: str) -> Any:
        self.is_valid()
        return self.cleaned_data.get(name) if self.is_bound else self.initial.get(name)

    def head(self) -> FormulaRule:
        """The rule without its rows, as far as it is typed."""
        decimals = self._given("decimals")
        return FormulaRule(
            self._given("name") or "",
            inputs=(),
            steps=(),
            decimals=FormulaRule.decimals if decimals is None else decimals,
            description=Text(self._given("en") or "", self._given("nl") or ""),
            current=bool(self._given("current")),
        )

    def sizes_for(self, rule: FormulaRule) -> dict[str, str]:
        if boat_pk := self._given("boat"):
            return self._sizes_of(boat_pk, rule)
        return rule.samples[0].inputs if rule.samples else {}

    def _sizes_of(self, boat_pk: int, rule: FormulaRule) -> dict[str, str]:
        return known_sizes(Measurement.objects.filter(boat=boat_pk), self.own_rule_pk, rule, self._of_1963)


class RuleFileForm(forms.Form):
    file = forms.FileField(label=_("A rule’s file (TOML)"))

    def clean_file(self) -> FormulaRule:
        try:
            return read_unchecked(self.cleaned_data["file"].read(MOST_BYTES + 1))
        except InputError as error:
            raise as_validation_error(error) from None
