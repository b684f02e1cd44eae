from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from handicap.club.logo import logo_png
from handicap.club.models import ApiToken, Club, User
from handicap.club.permissions import Role
from handicap.messages import InputError
from handicap.toolkit.fields import as_validation_error


def _time_zones() -> list[tuple[str, str]]:
    names = sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc/"))
    return [(name, name.replace("_", " ")) for name in (*names, "UTC")]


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
        fields = ["name", "time_zone", "language"]
        help_texts = {"language": _("For visitors whose browser asks for neither Dutch nor English.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.instance.logo_digest:
            del self.fields["remove_logo"]

    def clean_logo(self) -> bytes | None:
        upload = self.cleaned_data["logo"]
        try:
            return logo_png(upload) if upload else None
        except InputError as error:
            raise as_validation_error(error) from None


class PersonForm(forms.ModelForm[User]):
    roles = forms.MultipleChoiceField(
        label=_("Roles"), choices=Role.choices, widget=forms.CheckboxSelectMultiple
    )

    class Meta:
        model = User
        fields = ["name", "username", "email", "roles", "is_active"]
        help_texts = {"username": _("To log in with. One word, or an email address.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.instance.pk:
            del self.fields["is_active"]


class AdministratorForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name", "username"]
        labels = {"name": _("Your name")}
        help_texts = PersonForm.Meta.help_texts


def _password_field(label: Any, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, max_length=200, widget=widget, **options)


class NewPasswordForm(forms.Form):
    password = _password_field(
        _("New password"),
        "new-password",
        validators=[validate_password],
        help_text=_("At least 10 characters. A few words make a good one."),
    )
    again = _password_field(_("The same password again"), "new-password")

    def __init__(self, user: User | None, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.user = user
        if names := user and list(user.tokens.filter(revoked_at=None).values_list("name", flat=True)):
            self.fields["revoke_tokens"] = forms.BooleanField(
                label=_("Also revoke my API tokens"),
                required=False,
                help_text=_(
                    "Wise if someone else may have had your password. These then stop working: %(names)s."
                )
                % {"names": ", ".join(names)},
            )

    def chosen(self) -> tuple[str, bool]:
        return self.cleaned_data["password"], self.cleaned_data.get("revoke_tokens", False)

    def clean_again(self) -> str:
        again: str = self.cleaned_data["again"]
        if again != self.cleaned_data.get("password", again):
            raise forms.ValidationError(_("The two passwords differ."))
        return again


class ChangePasswordForm(NewPasswordForm):
    present = _password_field(_("Present password"), "current-password")
    field_order = ["present"]

    def clean_present(self) -> None:
        if not (self.user and self.user.check_password(self.cleaned_data["present"])):
            raise forms.ValidationError(_("This is not your present password."))


class LoginForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": _("This user name and password do not go together.")
    }


class TokenForm(forms.ModelForm[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["name"]
