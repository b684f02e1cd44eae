from django import forms
from django.utils.translation import gettext_lazy as _


class PublishForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason for the correction"),
        max_length=300,
        required=False,
        help_text=_("Everyone can read it."),
    )
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
