from typing import Any

import msgspec
from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.messages import InputError
from handicap.rule.version import KEEL_YACHT
from handicap.sheets.hulls import parse_offsets, written_offsets
from handicap.sheets.units import parse_kilograms
from handicap.toolkit.fields import NumberField, Sectioned, as_validation_error, house_field
from handicap.vpp.particulars import OPTIONAL, UNRATED_ONLY, Offsets
from measurement.models import HullData

LEEBOARD = ("leeboard_depth_m", "leeboard_width_m")


class OffsetsField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return written_offsets(msgspec.convert(value, Offsets)) if isinstance(value, dict) else value

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return msgspec.json.decode(msgspec.json.encode(parse_offsets(text))) if text.strip() else None
        except InputError as error:
            raise as_validation_error(error) from None


class WeightField(NumberField):
    parse = staticmethod(parse_kilograms)


class HullForm(Sectioned, forms.ModelForm[HullData]):
    offsets = OffsetsField(
        label=_("Table of offsets"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "spellcheck": "false"}),
        help_text=_(
            "Paste from a spreadsheet, in metres. The first row holds heights above the bottom, up to the "
            "waterline. Each next row holds a station’s distance along the hull, then its half-breadths."
        ),
    )
    sections = (
        (
            _("Hull"),
            (
                "loa_m",
                *UNRATED_ONLY,
                "draught_m",
                "displacement_kg",
                "waterline_beam_m",
                "wetted_area_m2",
                *LEEBOARD,
            ),
        ),
        (_("Rig"), ("main_m2", "headsail_m2", "spinnaker_m2", "mast_height_m", "boom_height_m")),
        (
            _("Stability"),
            ("crew_kg", "gm_m", "inclining_weight_kg", "inclining_shift_m", "inclining_heel_deg"),
        ),
        (_("Lines and extra drag"), ("offsets", "towed_drag_m2")),
    )

    class Meta:
        model = HullData
        fields = [*UNRATED_ONLY, *OPTIONAL, "offsets"]

        @staticmethod
        def formfield_callback(field: Any, **options: Any) -> forms.Field | None:
            is_weight = field.name.endswith("_kg")
            return field.formfield(form_class=WeightField) if is_weight else house_field(field, **options)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        is_keel_yacht = self.instance.boat.type == KEEL_YACHT
        for name in LEEBOARD if is_keel_yacht else (*UNRATED_ONLY, "loa_m"):
            del self.fields[name]
        if not is_keel_yacht:  # her type may have changed
            self.instance.length_m = self.instance.beam_m = None
