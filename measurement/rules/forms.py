"""The form for a draft of the rule: the constants, a row per type and a row per tidal band."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from handicap.rule.version import (
    BOUNDS,
    LONGEST_TYPE_NAME,
    MOST_BANDS,
    MOST_GROUPS,
    Rule,
    TidalBand,
    TypeGroup,
)
from handicap.toolkit.fields import NumberField, Sectioned, comma_separated, house_field
from measurement.models import RuleVersion


def _constant(name: str, label: Any, shown_decimals: int = 3) -> NumberField:
    lowest, highest = BOUNDS[name]
    return NumberField(
        label=label,
        min_value=lowest,
        max_value=highest,
        decimal_places=6,
        shown_decimals=shown_decimals,
        signed=lowest < 0,
    )


class RuleForm(Sectioned, forms.ModelForm[RuleVersion]):
    a = _constant("a", _("a, for Z/B"))
    b = _constant("b", _("b, for L"))
    c = _constant("c", _("c, for L²"))
    d = _constant("d", _("d, the constant"))
    decimals = forms.IntegerField(label=_("Decimals of the TCF"), min_value=2, max_value=6)
    open_boat = _constant("open_boat", _("k, for an open boat"))
    two_blades = _constant("two_blades", _("s, for two blades"))
    three_or_four_blades = _constant("three_or_four_blades", _("s, for three or four blades"))
    propeller_constant = _constant("propeller_constant", _("Constant for a measured propeller"), 2)
    mainsail_weight = _constant("mainsail_weight", _("Mainsail"), 2)
    foretriangle_weight = _constant("foretriangle_weight", _("Foretriangle"), 2)
    bowsprit_jib_weight = _constant("bowsprit_jib_weight", _("Jib on the bowsprit"), 2)
    other_sail_weight = _constant("other_sail_weight", _("Other sail"), 2)
    river_per_kmh = _constant("river_per_kmh", _("Change in p per km/h on a river"))
    standard_speed_ms = _constant("standard_speed_ms", _("Speed at TCF 1 (m/s)"), 1)
    shortest_fitted_m = _constant("shortest_fitted_m", _("Shortest length without a warning (m)"), 1)
    longest_fitted_m = _constant("longest_fitted_m", _("Longest length without a warning (m)"), 1)

    sections = (
        (_("This version"), ("name", "effective_from", "notes")),
        (_("The formula"), ("a", "b", "c", "d", "decimals")),
        (_("Cabin and propeller"), ("open_boat", "two_blades", "three_or_four_blades", "propeller_constant")),
        (
            _("How much of each sail counts (1 is all of it)"),
            ("mainsail_weight", "foretriangle_weight", "bowsprit_jib_weight", "other_sail_weight"),
        ),
        (
            _("Current and limits"),
            ("river_per_kmh", "standard_speed_ms", "shortest_fitted_m", "longest_fitted_m"),
        ),
    )

    class Meta:
        model = RuleVersion
        fields = ["name", "effective_from", "notes"]
        formfield_callback = house_field

    def __init__(self, data: QueryDict | None, instance: RuleVersion, rule: Rule) -> None:
        super().__init__(data, instance=instance, initial=asdict(rule))
        groups = [asdict(group) | {"members": ", ".join(group.members)} for group in rule.groups]
        bands, is_bound = [asdict(band) for band in rule.tidal_bands], data is not None
        # Posted rows stand by themselves: the draft may have had other rows when they were opened.
        self.groups = GroupRows(data, initial=None if is_bound else groups, prefix="groups")
        self.bands = BandRows(data, initial=None if is_bound else bands, prefix="bands")
        self.row_sets = self.groups, self.bands

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.groups.is_valid(), self.bands.is_valid()])

    def rule(self) -> Rule:
        bands = (TidalBand(**row) for row in _kept(self.bands))
        return Rule(
            groups=tuple(TypeGroup(**row) for row in _kept(self.groups)),
            tidal_bands=tuple(sorted(bands, key=lambda band: band.from_kn)),
            **{name: self.cleaned_data[name] for name in self.declared_fields},
        )


class GroupForm(forms.Form):
    name = forms.CharField(label=_("Name in Dutch"), max_length=LONGEST_TYPE_NAME)
    english_name = forms.CharField(label=_("Name in English"), max_length=LONGEST_TYPE_NAME, required=False)
    correction = _constant("correction", _("Correction t"))
    members = forms.CharField(label=_("Also includes (with commas)"), max_length=400, required=False)
    narrow = forms.BooleanField(label=_("Narrow by nature"), required=False)

    def clean_members(self) -> tuple[str, ...]:
        members = tuple(comma_separated(self.cleaned_data["members"]))
        if any(len(member) > LONGEST_TYPE_NAME for member in members):
            raise forms.ValidationError(_("Put a comma between the types."))
        return members


class BandForm(forms.Form):
    from_kn = _constant("from_kn", _("From (knots)"), 1)
    to_kn = _constant("to_kn", _("To (knots)"), 1)
    p = _constant("p", "p", 0)


GroupRows = forms.formset_factory(GroupForm, extra=2, can_delete=True, max_num=MOST_GROUPS, validate_max=True)
BandRows = forms.formset_factory(BandForm, extra=1, can_delete=True, max_num=MOST_BANDS, validate_max=True)


def _kept(rows: "forms.BaseFormSet[Any]") -> list[dict[str, Any]]:
    filled = [dict(form.cleaned_data) for form in rows if form.cleaned_data]
    return [row for row in filled if not row.pop("DELETE")]


class AdoptionForm(forms.Form):
    def __init__(self, data: QueryDict | None, digest: str, has_doubts: bool) -> None:
        super().__init__(data)
        self._digest = digest
        if has_doubts:
            self.fields["meant"] = forms.BooleanField(
                label=_("I have read the warnings, and this is meant"),
                error_messages={"required": _("Tick this to adopt it all the same.")},
            )

    def clean(self) -> None:
        if self.data.get("seen", self._digest) != self._digest:
            raise forms.ValidationError(_("The draft changed while this page was open. Look at it again."))
