from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.toolkit.fields import Sectioned, house_field
from measurement.models import DeclaredRating


class DeclaredRatingForm(Sectioned, forms.ModelForm[DeclaredRating]):
    sections = (
        (_("The rating"), ("issuer", "reference", "kind", "value", "valid_from", "valid_until")),
        (_("Per wind band, if the issuer gives them"), DeclaredRating.BANDS),
    )
    together = (("kind", "value", *DeclaredRating.BANDS),)

    class Meta:
        model = DeclaredRating
        fields = ["issuer", "reference", "kind", "value", *DeclaredRating.BANDS, "valid_from", "valid_until"]
        formfield_callback = house_field
        help_texts = {"issuer": _("For example the Watersportverbond.")}
