"""The measurer's fields, filled with the sizes of a start and with what a sailor has typed over them."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from handicap.rule.formulas.model import Working
from handicap.rule.tcf import Rating
from handicap.toolkit.fields import NumberField
from handicap.toolkit.wording import NOTHING
from measurement.boats.forms import type_choices
from measurement.calculator.start import Sizes
from measurement.common.rating import rated
from measurement.common.working import SAIL_NAMES
from measurement.measuring.forms import SIDE_FIELDS, SizesForm
from measurement.measuring.own_form import cleaned_inputs, input_field
from measurement.models import Boat, Measurement, RuleVersion

OTHER_ARGUMENTS = ("boat", "certificate", "rule", "was", "q", "lang")


class TrialForm(forms.BaseForm):
    """Its measurement is never saved."""

    instance: Measurement

    def fill_in(self, sizes: Sizes, asked: Mapping[str, Any]) -> None:
        """A field that the address leaves out keeps the size of the start."""
        self.use_required_attribute = False
        self.typed: dict[str, str] = {}  # by argument: what differs from the start
        values = {}
        for name, field in self.fields.items():
            argument, size = self.add_prefix(name), sizes.get(name, field.initial or "")
            text = asked.get(argument)
            if text is None or _with_point(text) == _with_point(field.prepare_value(size)):
                values[argument] = size
                if isinstance(field, NumberField) and isinstance(size, Decimal):
                    _take_as_stated(field, size)
            else:
                values[argument] = self.typed[argument] = text
        self.data, self.is_bound = values, True
        self.full_clean()
        # What counts of each field, or else its text. A refusal by the rule would take it from cleaned_data.
        self.counted = {name: self.cleaned_data.get(name, self[name].data) for name in self.fields}

    def rated_under(self, version: RuleVersion) -> Rating | Working:
        return rated(self.instance, version.definition)

    def title_of(self, name: str) -> str:
        return str(self[name].label)

    def text_of(self, name: str) -> str:
        field, size = self.fields[name], self.counted[name]
        if size in (None, ""):
            return NOTHING
        if isinstance(field.widget, forms.widgets.ChoiceWidget):
            options = field.widget.subwidgets(name, size)
            return next((str(option["label"]) for option in options if option["selected"]), str(size))
        return str(field.prepare_value(size))


def _with_point(text: object) -> str:
    return str(text).strip().replace(",", ".")


def _take_as_stated(field: NumberField, size: Decimal) -> None:
    """An import or the API may have given a certificate more decimals than can be typed."""
    field.parse, field.validators = lambda _text: size, []


class Trial1963(TrialForm, SizesForm):
    def __init__(self, version: RuleVersion, sizes: Sizes, asked: Mapping[str, Any]) -> None:
        super().__init__(instance=Measurement(boat=Boat()))
        *groups, _unrated = type_choices(version.rule)
        self.fields["type"] = forms.ChoiceField(label=_("Type"), choices=[("", _("Choose a type")), *groups])
        self.order_fields(["type"])
        usual: Sizes = {"sail_source": "typed", "cabin": "True", "propeller": "none"}
        known_type = version.rule.find_type(str(sizes.get("type", "")))
        self.fill_in(usual | sizes | ({"type": known_type} if known_type else {}), asked)

    def clean(self) -> None:
        super().clean()
        self.instance.boat.type = self.cleaned_data.get("type", "")
        if self.cleaned_data.get("sail_source") == "sails":
            wanted, is_given = "sail_source", self.instance.sails or self.errors.keys() & SIDE_FIELDS
        else:
            wanted, is_given = "sail_area_m2", self.cleaned_data.get("sail_area_m2") is not None
        if not is_given and wanted not in self.errors:
            said = _("Give either the sail area or the sails that add up to it.")
            self.add_error(wanted, forms.ValidationError(said, "required"))

    def title_of(self, name: str) -> str:
        label = super().title_of(name)
        return f"{SAIL_NAMES[SIDE_FIELDS[name]]}, {label.lower()} (m)" if name in SIDE_FIELDS else label


class OwnTrial(TrialForm, forms.Form):
    def __init__(self, version: RuleVersion, sizes: Sizes, asked: Mapping[str, Any]) -> None:
        super().__init__()
        self.instance, self._inputs, sizes = Measurement(), version.formulas.inputs, dict(sizes)
        for each in self._inputs:
            self.fields[each.name] = input_field(each)
            self.fields[each.name].required = not each.default
            if choice := each.find_choice(str(sizes.get(each.name, ""))):
                sizes[each.name] = choice.name
        self.fill_in(sizes, asked)
        for each in self._inputs:
            if each.default and self.counted[each.name] in (None, ""):
                default = each.chosen(each.default).name if each.choices else Decimal(each.default)
                self.counted[each.name] = default

    def add_prefix(self, field_name: str) -> str:
        """A rule may name an input as it likes."""
        return f"size-{field_name}" if field_name in OTHER_ARGUMENTS else field_name

    def clean(self) -> None:
        self.instance.inputs = cleaned_inputs(self, self._inputs)


def trial_form(version: RuleVersion, sizes: Sizes, asked: Mapping[str, Any]) -> TrialForm:
    return (OwnTrial if version.own_rule_id else Trial1963)(version, sizes, asked)
