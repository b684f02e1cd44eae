"""The measurement form of a club's own rule, which has a field for each input."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from handicap.rule.formulas.model import Input
from handicap.sheets.rule_inputs import parse_input
from handicap.toolkit.fields import NumberField, house_field
from handicap.toolkit.wording import figure, own_words
from measurement.common.sail_plans import explain_sail_plan
from measurement.measuring.forms import NOT_IN_THE_SUM
from measurement.measuring.operations import inputs_to_measure
from measurement.models import Measurement

MOST_DECIMALS = 6


class OwnMeasurementForm(forms.ModelForm[Measurement]):
    has_sizes = True

    class Meta:
        model = Measurement
        fields = NOT_IN_THE_SUM
        formfield_callback = house_field
        help_texts = {"notes": gettext_lazy("Never public.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        own_rule, today = self.instance.own_rule, timezone.localdate()
        assert own_rule is not None
        explain_sail_plan(self.fields["sail_plan"], self.instance.boat)
        self.inputs, in_force = inputs_to_measure(own_rule, today), own_rule.formulas_on(today).inputs
        for each in self.inputs:
            field = self.fields[each.name] = input_field(each, self.instance.inputs.get(each.name, ""))
            field.required = each in in_force and not each.default
            field.help_text = "" if each in in_force else _("For the coming version of the rule.")

    def sizes(self) -> list[forms.BoundField]:
        return [self[each.name] for each in self.inputs]

    def clean(self) -> None:
        super().clean()
        self.instance.inputs = cleaned_inputs(self, self.inputs)


def input_field(wanted: Input, size: str = "") -> forms.Field:
    return (_choice_field if wanted.choices else _number_field)(wanted, size)


def cleaned_inputs(form: forms.BaseForm, inputs: Iterable[Input]) -> dict[str, str]:
    """As `work_out` takes them."""
    given = {each.name: form.cleaned_data.get(each.name) for each in inputs}
    return {
        name: size if isinstance(size, str) else f"{size:f}"
        for name, size in given.items()
        if size not in (None, "")
    }


def shown_decimals(wanted: Input) -> int:
    return 2 if wanted.unit == "m" else 0


def _choice_field(wanted: Input, size: str) -> forms.Field:
    chosen = wanted.find_choice(size or wanted.default)
    choices = [(choice.name, own_words(choice.title)) for choice in wanted.choices]
    return forms.ChoiceField(
        label=own_words(wanted.title), choices=[("", _("Choose")), *choices], initial=chosen and chosen.name
    )


def _number_field(wanted: Input, size: str) -> forms.Field:
    label = own_words(wanted.title) + (f" ({wanted.unit})" if wanted.unit else "")
    field = NumberField(
        label=label,
        signed=wanted.min is not None and wanted.min < 0,
        decimal_places=MOST_DECIMALS,
        shown_decimals=shown_decimals(wanted),
        initial=Decimal(size) if size else None,
    )
    field.parse = lambda text: Decimal(parse_input(text, wanted))
    field.widget.attrs["placeholder"] = figure(Decimal(wanted.default)) if wanted.default else ""
    return field
