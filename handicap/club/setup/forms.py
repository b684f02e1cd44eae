from functools import partial
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.club.models import Club, User
from handicap.club.people.forms import PersonForm
from handicap.club.setup.logo import logo_png
from handicap.messages import InputError
from handicap.sheets.units import parse_size
from handicap.toolkit.fields import NumberField, as_validation_error
from handicap.vpp.conditions import SHALLOWEST_WATER_M


def _time_zones() -> list[tuple[str, str]]:
    names = sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc/"))
    return [(name, name.replace("_", " ")) for name in (*names, "UTC")]


LIKE_DEEP_WATER_M = 50


class DepthField(NumberField):
    parse = staticmethod(partial(parse_size, wanted="m"))

    def validate(self, value: Any) -> None:
        if value is not None and not SHALLOWEST_WATER_M <= value <= LIKE_DEEP_WATER_M:
            limits = {"least": SHALLOWEST_WATER_M, "most": LIKE_DEEP_WATER_M}
            raise forms.ValidationError(
                _("Give metres, from %(least)s to %(most)s. Leave it empty for deeper water.") % limits
            )


class ClubForm(forms.ModelForm[Club]):
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=_time_zones)
    logo = forms.FileField(
        label=_("Logo"),
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/webp,image/gif"}),
        help_text=_("Shown on the pages and the certificates. PNG or JPEG, at most 5 MB."),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta:
        model = Club
        fields = ["name", "time_zone", "language", "shows_owners", "water_depth_m"]
        field_classes = {"water_depth_m": DepthField}
        help_texts = {
            "language": _("For visitors whose browser asks for neither Dutch nor English."),
            "shows_owners": _(
                "On certificates, also those that are issued already, and as the helm of a new entry."
            ),
            "water_depth_m": _(
                "Only the speed check uses it. Most lakes are 2 to 4 m deep. Empty: deep water."
            ),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.instance.logo_digest:
            del self.fields["remove_logo"]
        if not self.instance.is_set_up:
            del self.fields["shows_owners"], self.fields["water_depth_m"]

    def clean_logo(self) -> bytes | None:
        upload = self.cleaned_data["logo"]
        try:
            return logo_png(upload) if upload else None
        except InputError as error:
            raise as_validation_error(error) from None


class AdministratorForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name", "username"]
        labels = {"name": _("Your name")}
        help_texts = PersonForm.Meta.help_texts
