from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.club.mail.server import in_ascii


class AddressForm(forms.Form):
    email = forms.EmailField(
        label=_("Your email address"), max_length=254, widget=forms.EmailInput({"autocomplete": "email"})
    )

    def clean_email(self) -> str:
        address: str = self.cleaned_data["email"]
        if not in_ascii(address):
            raise forms.ValidationError(_("Mail cannot be sent to this address."))
        return address
