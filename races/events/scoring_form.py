import re
from dataclasses import asdict
from decimal import Decimal

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from handicap.scoring.codes import NO_PLACE, Code
from handicap.scoring.model import Basis, CodePoints, Options
from handicap.toolkit.fields import NumberField, Sectioned
from races.common.labels import CODE_MEANINGS
from races.events.own_code_fields import OwnCodeFields

BASES = {
    Basis.ENTRIES.value: _("Entries"),
    Basis.STARTING_AREA.value: _("Boats that came"),
    Basis.STARTERS.value: _("Starters"),
    Basis.FINISHERS.value: _("Finishers"),
    Basis.FIXED.value: _("Nothing: fixed points"),
}


class ScoringForm(Sectioned, forms.Form):
    discards_from = forms.CharField(
        label=_("A discard from this many races sailed"),
        required=False,
        max_length=200,
        help_text=_('"4, 8" gives one discard from four races and two from eight. Empty gives none.'),
    )
    non_finishers = forms.TypedChoiceField(
        label=_("A boat that came but has no place scores"),
        coerce=Basis,
        widget=forms.RadioSelect,
        choices={
            Basis.ENTRIES.value: _("Entries + 1 (A5.2)"),
            Basis.STARTING_AREA.value: _("Boats that came + 1 (A5.3)"),
            Basis.STARTERS.value: _("Starters + 1"),
            Basis.FINISHERS.value: _("Finishers + 1"),
        },
    )
    count_absent_entries = forms.BooleanField(
        label=_("Count entries that never sailed"),
        required=False,
        help_text=_("Each one raises every DNC score by a point."),
    )
    average_without_dnc = forms.BooleanField(
        label=_("Leave DNC scores out of averages"), required=False, help_text=_("For redress and for duty.")
    )
    win_points = NumberField(
        label=_("Points for a win"),
        min_value=0,
        max_value=1,
        decimal_places=2,
        help_text=_("1, 0.9 or 0.75."),
    )
    penalty_percent = NumberField(
        label=_("SCP and ZFP, in per cent of the DNF score"), min_value=0, max_value=100, decimal_places=1
    )
    penalty_decimals = forms.TypedChoiceField(
        label=_("Round that penalty to"),
        coerce=int,
        choices={1: _("a tenth (rules from 2025)"), 0: _("a whole number (rules before 2025)")},
    )
    time_decimals = forms.TypedChoiceField(
        label=_("Round corrected times to"),
        coerce=int,
        choices={
            0: _("a second"),
            1: _("a tenth of a second"),
            2: _("a hundredth of a second"),
            3: _("a thousandth of a second"),
        },
    )
    sections = (
        (
            _("The series"),
            ("discards_from", "non_finishers", "count_absent_entries", "average_without_dnc", "win_points"),
        ),
        (_("Penalties and rounding"), ("penalty_percent", "penalty_decimals", "time_decimals")),
    )

    def __init__(self, data: QueryDict | None, options: Options) -> None:
        discards = ", ".join(map(str, options.discards_from))
        super().__init__(data, initial=asdict(options) | {"discards_from": discards})
        for code in NO_PLACE:
            own = options.code_points.get(code)
            self.fields[f"{code}_basis"] = forms.ChoiceField(
                label=_("Count from"), required=False, choices={"": _("As usual"), **BASES}
            )
            self.fields[f"{code}_plus"] = NumberField(
                label=_("Plus"), required=False, min_value=0, max_value=9999, decimal_places=2
            )
            if own:
                self.initial.update({f"{code}_basis": own.basis, f"{code}_plus": own.plus})
        self.club_codes = OwnCodeFields(self, options.own_codes)
        self.together = [*((f"{code}_basis", f"{code}_plus") for code in NO_PLACE), *self.club_codes.names()]
        self.has_own_points = bool(options.code_points)

    def code_rows(self) -> list[tuple[Code, object, forms.BoundField, forms.BoundField]]:
        return [(code, CODE_MEANINGS[code], self[f"{code}_basis"], self[f"{code}_plus"]) for code in NO_PLACE]

    def clean_discards_from(self) -> tuple[int, ...]:
        parts = re.findall(r"[^\s,;]+", self.cleaned_data["discards_from"])
        if not all(re.fullmatch(r"[0-9]{1,3}", part) and int(part) > 1 for part in parts):
            raise forms.ValidationError(
                _("Give the numbers of races from which a discard applies, each 2 or more, such as 4, 8.")
            )
        return tuple(sorted(map(int, parts)))

    def clean(self) -> None:
        self.own_codes = self.club_codes.cleaned()
        for code in NO_PLACE:
            basis, plus = self.cleaned_data.get(f"{code}_basis"), self.cleaned_data.get(f"{code}_plus")
            if basis == Basis.FIXED and plus is None and f"{code}_plus" not in self.errors:
                self.add_error(f"{code}_plus", _("Give the fixed points."))
            if not basis and plus is not None:
                self.add_error(f"{code}_basis", _("Choose what to add this to."))

    def options(self) -> Options:
        chosen = self.cleaned_data
        own = {}
        for code in NO_PLACE:
            if basis := chosen[f"{code}_basis"]:
                plus = chosen[f"{code}_plus"]
                own[code] = CodePoints(Basis(basis), Decimal(1) if plus is None else plus)
        return Options(
            code_points=own, own_codes=self.own_codes, **{name: chosen[name] for name in self.declared_fields}
        )
