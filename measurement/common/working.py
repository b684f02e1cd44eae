"""A rating's working in words, the same on pages and in PDFs."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from handicap.rule.boat import Propeller
from handicap.rule.current import corrected_for
from handicap.rule.formulas.model import BANDS, FormulaRule, Input, Working
from handicap.rule.sails import SailKind
from handicap.rule.tcf import Rating
from handicap.rule.version import KEEL_YACHT, OTHER_TYPE, Rule, TidalBand
from handicap.toolkit.wording import figure, own_words, signed
from measurement.models import Boat, Certificate, DeclaredRating
from measurement.models.boats import PROPELLERS

FORMULA = "TCF = a·Z/B + b·L − c·L² + d + t + k − s"
UNRATED_NAMES = {KEEL_YACHT: gettext_lazy("keel yacht"), OTHER_TYPE: gettext_lazy("other type")}
BAND_NAMES = {
    "light": gettext_lazy("Light wind"),
    "medium": gettext_lazy("Medium wind"),
    "strong": gettext_lazy("Strong wind"),
}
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


def sail_lines(rating: Rating) -> list[Line]:
    return [
        Line(
            str(SAIL_NAMES[counted.sail.kind]),
            " · ".join(figure(side, 2) for side in counted.sail.sides_m)
            + f" m: {figure(counted.area_m2)} m² × {figure(counted.weight * 100, 0)}%",
            f"{figure(counted.counted_m2)} m²",
        )
        for counted in rating.sails
    ]


def measurement_lines(rating: Rating) -> list[Line]:
    boat = rating.boat
    return [
        Line(_("Length"), _("waterline, over the stems"), f"{figure(boat.length_m, 2)} m", "L"),
        Line(_("Beam"), _("over the wales, at the mast"), f"{figure(boat.beam_m, 2)} m", "B"),
        Line(_("Sail area"), "", f"{figure(rating.sail_area_m2, 2)} m²", "Z"),
        *sail_lines(rating),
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


def band_values(rating: DeclaredRating | Certificate | Working) -> str:
    """A band without a value of its own races on the all-round one."""
    usual = rating.shown_value if isinstance(rating, DeclaredRating) else rating.tcf
    return " / ".join(figure(rating.bands.get(band, usual)) for band in BANDS) if rating.bands else ""


def size_text(wanted: Input, size: str) -> str:
    """Of a size that `read_input` has accepted."""
    if not wanted.choices:
        return f"{figure(Decimal(size))} {wanted.unit}".strip()
    choice = wanted.chosen(size)
    return f"{own_words(choice.title)} ({figure(choice.value)})"


def input_lines(working: Working, rule: FormulaRule) -> list[Line]:
    """Without the sails and such that she does not have: see `left_at_zero`."""
    return [
        Line(
            own_words(each.title), each.name if each.label else "", size_text(each, working.inputs[each.name])
        )
        for each in rule.inputs
        if not _is_left_at_zero(each, working)
    ]


def left_at_zero(working: Working, rule: FormulaRule) -> str:
    names = ", ".join(each.name for each in rule.inputs if _is_left_at_zero(each, working))
    return _("Counted as 0: %(names)s.") % {"names": names} if names else ""


def _is_left_at_zero(wanted: Input, working: Working) -> bool:
    return not wanted.choices and wanted.default == working.inputs[wanted.name] == "0"


def step_lines(working: Working, rule: FormulaRule) -> list[Line]:
    steps = [
        Line(
            own_words(step.title),
            f"{step.name} = {step.formula}" if step.label else step.formula,
            figure(working.steps[step.name]),
        )
        for step in rule.steps
    ]
    bands = [Line(str(BAND_NAMES[b.name]), b.formula, figure(working.bands[b.name])) for b in rule.bands]
    return [*steps, *bands]


def change_note(certificate: Certificate) -> str:
    """Public, so it does not name a new owner."""
    if not (changed := certificate.changed_particulars):
        return ""
    labels = ", ".join(str(field.verbose_name) for field in Boat._meta.fields if field.name in changed)
    said = _("Changed since this certificate was issued: %(fields)s.") % {"fields": labels}
    is_renamed = not {"sail_number", "name"}.isdisjoint(changed)
    return f"{said} {_('She is now %(boat)s.') % {'boat': certificate.boat}}" if is_renamed else said
