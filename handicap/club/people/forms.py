from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from handicap.club.models import User
from handicap.club.permissions import Role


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
