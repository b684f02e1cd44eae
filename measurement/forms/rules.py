"""The form for a draft of the rule: the constants, a row per type and a row per tidal band."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from handicap.club.fields import NumberField, Sectioned, comma_separated, house_field
from handicap.rule.version import Rule, TidalBand, TypeGroup
from measurement.models import RuleVersion

LONGEST_TYPE_NAME = 40


def _constant(label: Any, lowest: int = 0, highest: int = 1, shown_decimals: int = 3) -> NumberField:
    return NumberField(
        label=label,
        min_value=lowest,
        max_value=highest,
        decimal_places=6,
        shown_decimals=shown_decimals,
        signed=lowest < 0,
    )


class RuleForm(Sectioned, forms.ModelForm[RuleVersion]):
    a = _constant(_("a, for Z/B"))
    b = _constant(_("b, for L"))
    c = _constant(_("c, for L²"))
    d = _constant(_("d, the constant"), -2, 2)
    decimals = forms.IntegerField(label=_("Decimals of the TCF"), min_value=2, max_value=6)
    open_boat = _constant(_("k, for an open boat"), -1)
    two_blades = _constant(_("s, for two blades"))
    three_or_four_blades = _constant(_("s, for three or four blades"))
    propeller_constant = _constant(_("Constant for a measured propeller"), shown_decimals=2)
    mainsail_weight = _constant(_("Mainsail"), 0, 2, 2)
    foretriangle_weight = _constant(_("Foretriangle"), 0, 2, 2)
    bowsprit_jib_weight = _constant(_("Jib on the bowsprit"), 0, 2, 2)
    other_sail_weight = _constant(_("Other sail"), 0, 2, 2)
    river_per_kmh = _constant(_("Change in p per km/h on a river"))
    standard_speed_ms = _constant(_("Speed at TCF 1 (m/s)"), 1, 10, 1)
    shortest_fitted_m = _constant(_("Shortest length without a warning (m)"), 0, 40, 1)
    longest_fitted_m = _constant(_("Longest length without a warning (m)"), 0, 40, 1)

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
        self.groups = GroupRows(data, initial=groups, prefix="groups")
        self.bands = BandRows(data, initial=[asdict(band) for band in rule.tidal_bands], prefix="bands")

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
    correction = _constant(_("Correction t"), -1)
    members = forms.CharField(label=_("Also includes (with commas)"), max_length=400, required=False)
    narrow = forms.BooleanField(label=_("Narrow by nature"), required=False)

    def clean_members(self) -> tuple[str, ...]:
        members = tuple(comma_separated(self.cleaned_data["members"]))
        if any(len(member) > LONGEST_TYPE_NAME for member in members):
            raise forms.ValidationError(_("Put a comma between the types."))
        return members


class BandForm(forms.Form):
    from_kn = _constant(_("From (knots)"), -10, 10, 1)
    to_kn = _constant(_("To (knots)"), -10, 10, 1)
    p = _constant("p", 0, 5, 0)


GroupRows = forms.formset_factory(GroupForm, extra=2, can_delete=True, max_num=40, validate_max=True)
BandRows = forms.formset_factory(BandForm, extra=1, can_delete=True, max_num=9, validate_max=True)


def _kept(rows: "forms.BaseFormSet[Any]") -> list[dict[str, Any]]:
    filled = [dict(form.cleaned_data) for form in rows if form.cleaned_data]
    return [row for row in filled if not row.pop("DELETE")]
