"""Names of codes, races and conditions in the language of the page."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from handicap.rule.current import Current, Water
from handicap.scoring.codes import Code, find_code
from handicap.scoring.corrected import Corrector
from handicap.scoring.model import OwnCode, System
from handicap.toolkit.wording import day, figure, moment
from races.models import Fleet, FrozenResults, Race
from races.models.races import WIND_BANDS, WIND_DIRECTIONS
from races.models.recorded import laps_text
from races.models.results import Conditions, Origin, Sheet

CODE_MEANINGS = {
    Code.DNC: gettext_lazy("did not come to the starting area"),
    Code.DNS: gettext_lazy("came, but did not start"),
    Code.OCS: gettext_lazy("over the line at the start"),
    Code.UFD: gettext_lazy("disqualified under the U flag"),
    Code.BFD: gettext_lazy("disqualified under the black flag"),
    Code.NSC: gettext_lazy("did not sail the course"),
    Code.DNF: gettext_lazy("did not finish"),
    Code.TLE: gettext_lazy("outside the time limit"),
    Code.RET: gettext_lazy("retired"),
    Code.DSQ: gettext_lazy("disqualified"),
    Code.DNE: gettext_lazy("disqualified, and cannot discard it"),
    Code.ZFP: gettext_lazy("penalty under the Z flag"),
    Code.SCP: gettext_lazy("scoring penalty"),
    Code.DPI: gettext_lazy("discretionary penalty"),
    Code.RDG: gettext_lazy("redress: stated points"),
    Code.RDG_AVERAGE: gettext_lazy("redress: average of her other races"),
    Code.RDG_EARLIER: gettext_lazy("redress: average of her earlier races"),
    Code.OOD: gettext_lazy("on committee duty"),
}
RATING_NAMES = {
    Fleet.System.PORTSMOUTH.value: "PY",
    Fleet.System.SW.value: "SW",
    Fleet.System.PHRF.value: "PHRF",
    Fleet.System.TIME_ON_DISTANCE.value: "PHRF",
}
FIGURE_NAMES = {
    "elapsed": gettext_lazy("Elapsed time"),
    "laps": gettext_lazy("Laps"),
    "rating": gettext_lazy("Rating"),
    "corrected": gettext_lazy("Corrected time"),
    "place": gettext_lazy("Place"),
    "code": gettext_lazy("Code"),
    "points": gettext_lazy("Points"),
    "rank": gettext_lazy("Rank"),
    "net": gettext_lazy("Net"),
}


def race_title(race: Race | Conditions) -> str:
    title = _("Race %(number)s") % {"number": race.number}
    return f"{title}: {race.name}" if race.name else title


def origin_text(origin: Origin) -> str:
    if origin.race_number is None:
        return origin.event_name
    return _("race %(number)s of %(event)s") % {"number": origin.race_number, "event": origin.event_name}


def rating_name(system: str) -> str:
    return _("TCF") if system == Fleet.System.TCF else RATING_NAMES.get(system, _("Rating"))


def code_meaning(code: Code, own: OwnCode | None = None) -> str:
    """An own code without words of its own takes those of the standard code with its letters, if any."""
    if own is None:
        return str(CODE_MEANINGS[code])
    standard = find_code(own.code)
    return own.meaning or (str(CODE_MEANINGS[standard]) if standard else _("a code of the club"))


def current_text(current: Current) -> str:
    speed = figure(abs(current.speed), 0)
    speed = (_("%(speed)s kn") if current.water is Water.TIDAL else _("%(speed)s km/h")) % {"speed": speed}
    return (_("%(speed)s against") if current.speed < 0 else _("%(speed)s with the boats")) % {"speed": speed}


def conditions_text(conditions: Conditions) -> str:
    parts = []
    wind = [str(WIND_DIRECTIONS.get(conditions.wind_direction, ""))]
    wind += [] if conditions.wind_force is None else [f"{conditions.wind_force} Bft"]
    if any(wind):
        parts.append(_("Wind %(wind)s") % {"wind": " ".join(wind).strip()})
    if conditions.wind_band:
        parts.append(_("Wind band: %(band)s") % {"band": str(WIND_BANDS[conditions.wind_band]).lower()})
    if conditions.current:
        values = {"current": current_text(conditions.current), "p": figure(conditions.current_p)}
        parts.append(_("Current %(current)s (p = %(p)s)") % values)
    if conditions.method == Race.Method.ARRIVAL:
        parts.append(_("Scored in order of arrival"))
    if conditions.method == Race.Method.PURSUIT:
        parts.append(_("Pursuit race"))
    return " · ".join(parts)


def course_text(sheet: Sheet) -> str:
    """What set this fleet's race apart."""
    sentences = []
    if sheet.is_restart:
        sentences.append(_("Started anew on %(day)s.") % {"day": day(sheet.conditions.date)})
    if sheet.shortened_at:
        sentences.append(_("Course shortened at %(where)s.") % {"where": sheet.shortened_at})
    elif sheet.shortened_at is not None:
        sentences.append(_("Course shortened."))
    corrector = Corrector.of(sheet.race)
    if corrector.most_laps:
        sentences.append(
            _("Average laps: times are scaled to %(laps)s.") % {"laps": laps_text(corrector.most_laps)}
        )
    if corrector.system is System.SW:
        sentences.append(_("Time × 100 / SW number."))
    if corrector.system is System.PHRF:
        values = {"a": figure(corrector.phrf.a), "b": figure(corrector.phrf.b)}
        sentences.append(_("Time × %(a)s / (%(b)s + rating).") % values)
    if corrector.distance_nm and corrector.scratch_rating is not None:
        values = {"miles": figure(corrector.distance_nm), "lowest": figure(corrector.scratch_rating)}
        sentences.append(_("Distance %(miles)s nautical miles; the lowest rating is %(lowest)s.") % values)
        sentences.append(_("Time − (rating − lowest rating) × distance."))
    return " ".join(sentences)


def status_text(publication: FrozenResults | None) -> str:
    if publication is None:
        return _("Provisional")
    values = {"number": publication.version, "moment": moment(publication.published_at)}
    return _("Final, version %(number)s of %(moment)s") % values
