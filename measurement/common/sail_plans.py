"""The field with which a form asks for a second sail plan."""

from django import forms
from django.utils.translation import gettext as _

from measurement.models import Boat


def explain_sail_plan(field: forms.Field, boat: Boat) -> None:
    said = _(
        "Leave empty for her usual sails. "
        "Name a second plan, such as “with halfwinder”, to rate it beside them."
    )
    if plans := ", ".join(filter(None, boat.sail_plans())):
        said += " " + _("She has: %(plans)s.") % {"plans": plans}
    field.help_text = said
