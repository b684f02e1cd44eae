"""A speed check in words and table rows, for the page, the PDF and the API alike."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.text import capfirst, get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from handicap.exact import round_half_up
from handicap.toolkit.wording import figure, moment, signed, translated
from handicap.vpp.comparison import Comparison, Finding
from handicap.vpp.conditions import BANDS_KN, MEDIUM, Course, Flag
from handicap.vpp.particulars import OPTIONAL, Hull
from handicap.vpp.speeds import Polar
from measurement.models import HullData, SpeedCheck

COURSES = {
    Course.CIRCULAR: gettext_lazy("Circular"),
    Course.PAPER: gettext_lazy("Vreedenburgh’s mix"),
    Course.WINDWARD_LEEWARD: gettext_lazy("Windward-leeward"),
}
BANDS = {"light": gettext_lazy("Light"), "medium": gettext_lazy("Medium"), "strong": gettext_lazy("Strong")}
BEFORE_WIND = {
    "light": gettext_lazy("light"),
    "medium": gettext_lazy("medium"),
    "strong": gettext_lazy("strong"),
}
NOTHING, NO_BREAK = "–", "\N{NO-BREAK SPACE}"

Rows = list[list[str]]


def number(value: float | None, decimals: int = 2) -> str:
    return NOTHING if value is None else figure(round_half_up(Decimal(value), decimals))


def seconds(value: int | None) -> str:
    return NOTHING if value is None else signed(Decimal(value)) if value else "0"


def verdict(check: SpeedCheck, compared: Sequence[Comparison]) -> str:
    if check.subject.formula_tcf is None:
        return _("A keel yacht has no TCF under the rule, so there is nothing to compare.")

    def winds(finding: Finding) -> str:
        return get_text_list([str(BEFORE_WIND[c.band]) for c in compared if c.finding is finding], _("and"))

    agrees, faster, slower, unknown = map(winds, Finding)
    values = {"agrees": agrees, "faster": faster, "slower": slower, "unknown": unknown}
    if unknown:
        return (
            _("The model cannot sail her around this course in %(unknown)s wind, so it gives no verdict.")
            % values
        )
    if faster and slower:
        return (
            _("The model finds her faster than her TCF in %(faster)s wind, and slower in %(slower)s wind.")
            % values
        )
    if faster:
        return (
            _("The model finds her faster than her TCF in %(faster)s wind, so there the rule favours her.")
            % values
        )
    if slower:
        return (
            _("The model finds her slower than her TCF in %(slower)s wind, so there the rule is hard on her.")
            % values
        )
    return _("Her TCF is plausible in every wind, to within about %(seconds)s seconds an hour.") % {
        "seconds": round(compared[MEDIUM].uncertainty_s or 0, -1)
    }


def band_headings(check: SpeedCheck) -> list[str]:
    """A star where any point that a course can use lies beyond the resistance table."""
    polar, headings = check.prediction.polar, []
    for band, wind in BANDS_KN.items():
        index = polar.winds_kn.index(wind)
        points = zip(polar.angles_deg, polar.flags[index], strict=True)
        is_beyond = any(flags & Flag.BEYOND_TABLE for angle, flags in points if angle >= 45)
        headings.append(f"{BANDS[band]}, {wind}{NO_BREAK}kn{'*' if is_beyond else ''}")
    return headings


def comparison_rows(check: SpeedCheck, compared: Sequence[Comparison]) -> Rows:
    rows = [
        [_("Speed around the course (kn)"), *(number(c.speed_kn) for c in compared)],
        [_("Predicted TCF"), *(figure(c.vpp_tcf) or NOTHING for c in compared)],
    ]
    if check.subject.formula_tcf is None:
        return rows
    return [
        *rows,
        [_("Formula TCF"), *[figure(check.subject.formula_tcf)] * len(compared)],
        [_("In her favour (s per hour)"), *(seconds(c.difference_s) for c in compared)],
        [_("Range: from"), *(seconds(c.low_s) for c in compared)],
        [_("Range: to"), *(seconds(c.high_s) for c in compared)],
    ]


def what_if_rows(check: SpeedCheck, compared: Sequence[Comparison]) -> Rows:
    costs = [
        _("What that costs her in TCF"),
        *(seconds(c.more_sail_costs_s and -c.more_sail_costs_s) for c in compared),
    ]
    return [
        [_("Speed from 10%% more sail") % {}, *(seconds(c.more_sail_gains_s) for c in compared)],
        *([costs] if check.subject.formula_tcf else []),
        [
            _("Speed from 10%% more stability, at no cost in TCF") % {},
            *(seconds(c.more_stability_gains_s) for c in compared),
        ],
    ]


def polar_rows(polar: Polar) -> Rows:
    """The first is the header."""
    rows = [[_("Wind (kn)"), *(f"{wind:g}" for wind in polar.winds_kn)]]
    for i, angle in enumerate(polar.angles_deg):
        points = zip(polar.speed_kn, polar.flags, strict=True)
        rows.append(
            [f"{angle:g}°", *(number(v[i]) + ("*" if flags[i] and v[i] else "") for v, flags in points)]
        )
    for name, best in ((_("Upwind VMG"), polar.upwind), (_("Downwind VMG"), polar.downwind)):
        rows.append([name, *(number(speed) for _angle, speed in best)])
        rows.append([_("at an angle of"), *(f"{angle:g}°" if angle else NOTHING for angle, _speed in best)])
    return rows


def input_rows(check: SpeedCheck) -> Rows:
    """Name, value, and where it comes from."""
    boat, prediction, rows = check.subject.boat, check.prediction, []
    labels = {field.name: str(field.verbose_name) for field in HullData._meta.fields}
    labels["sail_area_m2"] = _("sail area Z (m²)")
    for name in ("length_m", "beam_m", "sail_area_m2", *OPTIONAL):
        sources = (
            (getattr(boat, name), _("measured")),
            (prediction.derived.get(name), _("worked out")),
            (prediction.estimated.get(name), _("estimated")),
        )
        for value, source in [each for each in sources if each[0] is not None][:1]:
            rows.append([capfirst(labels[name]), number(value, 0 if name.endswith("_kg") else 2), source])
    return rows


def cautions(check: SpeedCheck) -> list[str]:
    """How far to trust it."""
    said = [translated(warning) for warning in check.prediction.warnings]
    if check.subject.boat.hull is Hull.KEEL_YACHT:
        said.append(_("For keel yachts the model was tested against ORC certificates."))
    else:
        said += [
            _(
                "For traditional hulls the model was checked only against Vreedenburgh’s paper of "
                "1963, not against a measured polar."
            ),
            _(
                "It does not see the shape that sets a schouw or a grundel apart, so a type "
                "correction shows as a difference."
            ),
            _(
                "The range is what the estimated inputs could change, nine times in ten. The verdict "
                "also allows for the model’s own error."
            ),
            _("Vreedenburgh’s own calculation gives her %(speed)s m/s in a wind of 5 m/s.")
            % {"speed": number(check.prediction.rule_speed_ms)},
        ]
    return [*said, scale_note(check), _("The check advises. It never changes a certificate.")]


def scale_note(check: SpeedCheck) -> str:
    if check.scale.leans_on_standard_ships:
        return _("Few boats are measured, so the scale also rests on Vreedenburgh’s six standard ships.")
    return _("The scale is set so that the middle one of %(count)s boats agrees with her TCF.") % {
        "count": check.scale.boats
    }


def flag_note() -> str:
    return _(
        "* Outside the range of a method: too slow or too fast for its table, or much leeway. "
        "A dash: no equilibrium."
    )


def stamp(check: SpeedCheck) -> str:
    values = {"moment": moment(check.checked_at), "version": check.model_version}
    return _("Checked on %(moment)s, with version %(version)s of the model.") % values
