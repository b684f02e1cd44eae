from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from handicap.toolkit.fields import Sectioned
from measurement.models import RuleVersion
from races.models import Study
from races.studies.seasons import races_of


class StudyForm(Sectioned, forms.Form):
    season = forms.TypedChoiceField(label=_("Season"), coerce=int, empty_value=None, required=False)
    under = forms.ChoiceField(label=_("What do you want to know?"), required=False, widget=forms.RadioSelect)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.years = [first.year for first in races_of(None).dates("date", "year", "DESC")]
        self.drafts = {str(draft.pk): draft for draft in RuleVersion.objects.filter(adopted_at=None)}
        self.fields["season"].choices = [("", _("All seasons")), *((year, year) for year in self.years)]  # type: ignore[attr-defined]
        self.fields["under"].choices = [  # type: ignore[attr-defined]
            ("", _("Is the rule fair?")),
            *((key, _("What if: %(draft)s") % {"draft": draft}) for key, draft in self.drafts.items()),
            (Study.BEFORE_1963, _("What if: the rule from before 1963")),
            (Study.SPEED_MODEL, _("What if: the speed model’s ratings")),
        ]

    def chosen(self) -> tuple[int | None, str | RuleVersion]:
        under = self.cleaned_data["under"]
        return self.cleaned_data["season"], self.drafts.get(under, under)
