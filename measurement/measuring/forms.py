from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import msgspec
from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.rule.boat import Propeller
from handicap.rule.sails import SIDES, Sail, SailKind, sail_area
from handicap.toolkit.fields import NumberField, as_validation_error, house_field
from measurement.common.sail_plans import explain_sail_plan
from measurement.common.working import SAIL_NAMES
from measurement.measuring.diagrams import DIAGRAMS, Diagram
from measurement.models import Measurement

SAIL_SLOTS = {
    "main": SailKind.GAFF_MAINSAIL,
    "fore": SailKind.FORETRIANGLE,
    "jib": SailKind.BOWSPRIT_JIB,
    "extra1": SailKind.OTHER,
    "extra2": SailKind.OTHER,
}
SIDE_NAMES = {
    "luff": _("Luff"),
    "foot": _("Foot"),
    "leech": _("Leech"),
    "head": _("Along the gaff"),
    "diagonal": _("Throat to clew"),
    "base": _("Base"),
    "height": _("Height"),
}
SIDE_FIELDS = {f"{slot}_{side}": kind for slot, kind in SAIL_SLOTS.items() for side in SIDES[kind]}
NOT_IN_THE_SUM = ("measured_on", "measured_by", "sail_plan", "notes")


class SizesForm(forms.ModelForm[Measurement]):
    """All that goes into Vreedenburgh's sum, except her type."""

    sail_source = forms.ChoiceField(
        label=_("Sail area"),
        choices={"typed": _("Type Z"), "sails": _("Add it up from the sails")},
        widget=forms.RadioSelect,
    )
    cabin = forms.TypedChoiceField(
        label=_("Cabin"),
        choices={"True": _("With a cabin"), "False": _("Open boat")},
        coerce=lambda choice: choice == "True",
        widget=forms.RadioSelect,
    )

    class Meta:
        model = Measurement
        fields = [
            *("length_m", "beam_m", "sail_area_m2", "cabin"),
            *("propeller", "propeller_diameter_m", "propeller_factor"),
        ]
        formfield_callback = house_field
        help_texts = {
            "length_m": _("On the waterline, over the stems."),
            "beam_m": _("Over the wales, at the mast."),
            "propeller_factor": _("4.5 for a normal three-bladed one."),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for slot, kind in SAIL_SLOTS.items():
            for side in SIDES[kind]:
                self.fields[f"{slot}_{side}"] = NumberField(
                    label=SIDE_NAMES[side], required=False, decimal_places=3, shown_decimals=2
                )
        for name in ("length_m", "beam_m"):
            self.fields[name].__dict__["shown_decimals"] = 2

    def sail_groups(self) -> list[tuple[Any, list[forms.BoundField], Diagram]]:
        return [
            (SAIL_NAMES[kind], [self[name] for name in _side_fields(slot)], DIAGRAMS[kind])
            for slot, kind in SAIL_SLOTS.items()
        ]

    @property
    def has_sizes(self) -> bool:
        return self.instance.sail_area_m2 is not None or bool(self.instance.sails)

    def clean(self) -> None:
        super().clean()
        from_sails = self.cleaned_data.get("sail_source") == "sails"
        sails = [sail for slot in SAIL_SLOTS if from_sails and (sail := self._sail(slot))]
        self.instance.sails = msgspec.to_builtins(sails)
        if from_sails:
            self._ignore("sail_area_m2")
        else:
            self._ignore(*SIDE_FIELDS)
        if self.cleaned_data.get("propeller") != Propeller.OTHER:
            self._ignore("propeller_diameter_m", "propeller_factor")

    def add_error(self, field: str | None, error: Any) -> None:
        # The rule's refusal of a Z that was added up belongs beside the sails: the field for Z is hidden.
        hidden = field == "sail_area_m2" and bool(self.instance.sails) and isinstance(error, str)
        super().add_error("sail_source" if hidden else field, error)

    def _ignore(self, *names: str) -> None:
        """What was typed in a part that is folded away neither counts nor blocks."""
        for name in names:
            self.errors.pop(name, None)
            self.cleaned_data[name] = None

    def _sail(self, slot: str) -> Sail | None:
        names = _side_fields(slot)
        sides = tuple(side for name in names if (side := self.cleaned_data.get(name)) is not None)
        if not sides or any(name in self.errors for name in names):
            return None
        sail = Sail(SAIL_SLOTS[slot], sides)
        try:
            sail_area(sail)
        except InputError as error:
            missing = [name for name in names if not self.cleaned_data[name]]
            likely = missing[0] if missing else max(names, key=self.cleaned_data.__getitem__)
            self.add_error(likely, as_validation_error(error))
            return None
        return sail


class MeasurementForm(SizesForm):
    class Meta(SizesForm.Meta):
        fields = [*SizesForm.Meta.fields, *NOT_IN_THE_SUM]
        help_texts = SizesForm.Meta.help_texts | {"notes": _("Never public.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        explain_sail_plan(self.fields["sail_plan"], self.instance.boat)
        self.initial.update(sail_values(self.instance.measured_sails))
        self.together = [
            *(("sail_source", name) for name in ("sail_area_m2", *SIDE_FIELDS)),
            ("propeller", "propeller_diameter_m", "propeller_factor"),
        ]


def sail_values(sails: Iterable[Sail]) -> dict[str, Decimal | str]:
    """By field."""
    left = list(sails)
    values: dict[str, Decimal | str] = {"sail_source": "sails" if left else "typed"}
    for slot, kind in SAIL_SLOTS.items():
        if sail := next((sail for sail in left if sail.kind is kind), None):
            left.remove(sail)
            values.update(zip(_side_fields(slot), sail.sides_m, strict=True))
    return values


def _side_fields(slot: str) -> list[str]:
    return [f"{slot}_{side}" for side in SIDES[SAIL_SLOTS[slot]]]
