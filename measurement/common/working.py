"""A rating's working in words, the same on pages and in PDFs."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from handicap.rule.boat import Propeller
from handicap.rule.current import corrected_for
from handicap.rule.sails import SailKind
from handicap.rule.tcf import Rating
from handicap.rule.version import KEEL_YACHT, OTHER_TYPE, Rule, TidalBand
from handicap.toolkit.wording import figure, signed
from measurement.models import DeclaredRating
from measurement.models.boats import PROPELLERS

FORMULA = "TCF = a·Z/B + b·L − c·L² + d + t + k − s"
UNRATED_NAMES = {KEEL_YACHT: gettext_lazy("keel yacht"), OTHER_TYPE: gettext_lazy("other type")}
SAIL_NAMES = {
    SailKind.GAFF_MAINSAIL: gettext_lazy("Mainsail"),
    SailKind.FORETRIANGLE: gettext_lazy("Foretriangle"),
    SailKind.BOWSPRIT_JIB: gettext_lazy("Jib on the bowsprit"),
    SailKind.OTHER: gettext_lazy("Other sail"),
}


@dataclass(frozen=True)
class Line:
    label: str
    detail: str
    value: str
    symbol: str = ""


def type_name(boat_type: str, rule: Rule | None = None) -> str:
    if boat_type in UNRATED_NAMES:
        return str(UNRATED_NAMES[boat_type])
    if rule and translation.get_language() == "en":
        return next(
            (g.english_name for g in rule.groups if g.name == boat_type and g.english_name), boat_type
        )
    return boat_type


def term_lines(rating: Rating, rule: Rule) -> list[Line]:
    boat = rating.boat
    length, beam, area = figure(boat.length_m, 2), figure(boat.beam_m, 2), figure(rating.sail_area_m2, 2)
    propeller = str(PROPELLERS[boat.propeller]).lower()
    if boat.propeller is Propeller.OTHER:
        diameter, factor = figure(boat.propeller_diameter_m, 2), figure(boat.propeller_factor, 0)
        propeller = f"{figure(rule.propeller_constant)} × {diameter} / {beam} × {factor}"
    wording = {
        "sail": ("a·Z/B", _("Sail"), f"{figure(rule.a)} × {area} / {beam}"),
        "length": ("b·L", _("Length"), f"{figure(rule.b)} × {length}"),
        "length_squared": ("−c·L²", _("Length squared"), f"{figure(rule.c)} × {length}²"),
        "constant": ("d", _("Constant"), ""),
        "type": ("t", _("Type"), type_name(rule.group_of(boat.type).name, rule)),
        "cabin": ("k", _("Cabin"), _("with a cabin") if boat.cabin else _("open boat")),
        "propeller": ("−s", _("Propeller"), propeller),
    }
    return [
        Line(label, detail, signed(rating.terms[name]), symbol)
        for name, (symbol, label, detail) in wording.items()
    ]


def measurement_lines(rating: Rating) -> list[Line]:
    boat = rating.boat
    sails = [
        Line(
            str(SAIL_NAMES[counted.sail.kind]),
            " · ".join(figure(side, 2) for side in counted.sail.sides_m)
            + f" m: {figure(counted.area_m2)} m² × {figure(counted.weight * 100, 0)}%",
            f"{figure(counted.counted_m2)} m²",
        )
        for counted in rating.sails
    ]
    return [
        Line(_("Length"), _("waterline, over the stems"), f"{figure(boat.length_m, 2)} m", "L"),
        Line(_("Beam"), _("over the wales, at the mast"), f"{figure(boat.beam_m, 2)} m", "B"),
        Line(_("Sail area"), "", f"{figure(rating.sail_area_m2, 2)} m²", "Z"),
        *sails,
        Line(_("Cabin"), "", _("yes") if boat.cabin else _("no")),
        Line(_("Propeller"), "", str(PROPELLERS[boat.propeller]).lower()),
    ]


def band_name(band: TidalBand) -> str:
    ends = {"low": figure(abs(band.from_kn), 1), "high": figure(abs(band.to_kn), 1)}
    if band.to_kn <= 0:
        return _("%(high)s to %(low)s against") % ends
    if band.from_kn >= 0:
        return _("%(low)s to %(high)s with") % ends
    return _("%(low)s against to %(high)s with") % ends


def current_lines(tcf: Decimal, rule: Rule) -> list[Line]:
    return [
        Line(band_name(band), figure(band.p), figure(corrected_for(tcf, band.p))) for band in rule.tidal_bands
    ]


def band_values(rating: DeclaredRating) -> str:
    return " / ".join(figure(rating.bands.get(band)) or "–" for band in rating.BANDS) if rating.bands else ""
