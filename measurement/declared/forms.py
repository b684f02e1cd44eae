from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.toolkit.fields import Sectioned, house_field
from measurement.common.sail_plans import explain_sail_plan
from measurement.models import DeclaredRating


class DeclaredRatingForm(Sectioned, forms.ModelForm[DeclaredRating]):
    sections = (
        (_("The rating"), ("issuer", "reference", "kind", "value", "valid_from", "valid_until", "sail_plan")),
        (_("Per wind band, if the issuer gives them"), DeclaredRating.BANDS),
    )
    together = (("kind", "value", *DeclaredRating.BANDS),)

    class Meta:
        model = DeclaredRating
        fields = [
            "issuer",
            "reference",
            "kind",
            "value",
            *DeclaredRating.BANDS,
            "valid_from",
            "valid_until",
            "sail_plan",
        ]
        formfield_callback = house_field
        help_texts = {"issuer": _("For example the Watersportverbond.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        explain_sail_plan(self.fields["sail_plan"], self.instance.boat)
        for name in ("value", *DeclaredRating.BANDS):
            self.fields[name].widget.attrs["inputmode"] = "text"  # a phone's keypad has no minus for PHRF
