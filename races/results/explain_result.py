"""A boat's points in one race, in sentences."""

from decimal import Decimal

from django.utils.translation import gettext as _

from handicap.scoring.codes import KEEP_PLACE, PENALTIES, Code
from handicap.scoring.corrected import Corrector
from handicap.scoring.model import (
    NO_RULING,
    Basis,
    CodePoints,
    Counts,
    Finish,
    Options,
    OwnCode,
    Penalty,
    RaceScore,
)
from handicap.scoring.penalties import added_points, penalties_of
from handicap.scoring.race import ABSENT, code_points
from handicap.scoring.series import averaged_points, scored_as, takes_average
from handicap.toolkit.wording import duration
from races.common.labels import code_meaning
from races.models.results import Absence, FleetResults, Sheet
from races.results.explain import points_text
from races.results.sums import explain_lacking


def explain_points(entry: str, sheet: Sheet, score: RaceScore, results: FleetResults, tied: bool) -> str:
    result, options = score.results[entry], results.fleet.options
    finish, decisions = (
        sheet.race.finishes.get(entry, ABSENT),
        explain_decisions(entry, sheet, score, results),
    )
    code, own = scored_as(finish, result)
    is_average = takes_average(finish, result, options)
    timing = sheet.timings.get(entry)
    absence = timing.absence if timing else None
    sentences = [
        f"{result.shown_code}: {code_meaning(code, own)}."
        if code and absence is not Absence.OTHER_FLEET
        else ""
    ]
    if result.points is None:
        sentences.append(_("She raced as a guest, so she takes no place and scores no points."))
        return " ".join(filter(None, [*sentences, decisions]))
    if is_average:
        sentences.append(_explain_average(entry, sheet, results))
    sentences.append(decisions)
    if code in PENALTIES and not decisions:
        sentences.append(_explain_penalties(sheet.race.finishes[entry], score.counts, options))
    elif code and code not in KEEP_PLACE and not is_average:
        sentences.append(_explain_code((own and own.points) or options.points_for(code), score.counts))
    elif code is None and result.place is None:
        sentences.append(explain_lacking(finish, Corrector.of(sheet.race)))
    elif tied and code is None:
        sentences.append(_("Boats with the same corrected time share the points of their places."))
    sentences += _explain_own_code(own, is_average) if own else []
    if sheet.race.weight != 1:
        sentences.append(_("This race counts × %(weight)s.") % {"weight": points_text(sheet.race.weight)})
    return " ".join(filter(None, sentences))


def explain_decisions(entry: str, sheet: Sheet, score: RaceScore, results: FleetResults) -> str:
    """What her time and her code alone do not show."""
    finish, timing = sheet.race.finishes.get(entry, ABSENT), sheet.timings.get(entry)
    if timing and timing.absence:
        is_withdrawn = timing.absence is Absence.WITHDRAWN
        return _("She has withdrawn from the event.") if is_withdrawn else _("She was in another fleet then.")
    if not (finish.ruling or finish.carried):
        return ""
    result, options, ruling = score.results[entry], results.fleet.options, finish.ruling or NO_RULING
    sentences = []
    if finish.is_black_flagged and result.code is Code.DNE:
        sentences.append(_("She was black-flagged in an earlier start and sailed all the same (30.4)."))
    elif finish.is_black_flagged and result.code is Code.BFD:
        sentences.append(_("She was black-flagged in an earlier start (30.4)."))
    if ruling.added_s and result.corrected_s is not None:
        added = _("%(time)s is added to her elapsed time.")
        taken_off = _("%(time)s is taken off her elapsed time.")
        sentences.append(
            (added if ruling.added_s > 0 else taken_off) % {"time": duration(abs(ruling.added_s))}
        )
    if takes_average(finish, result, options):
        sentences += _explain_choice_of_races(finish)
    if result.code in KEEP_PLACE and result.points is not None:
        if finish.carried and finish.carried.z_flags:
            sentences.append(_("A Z flag of an earlier start still counts (30.2)."))
        sentences.append(_explain_penalties(finish, score.counts, options))
    if ruling.came_to_start is not None:
        came = _("She came to the starting area.")
        sentences.append(came if ruling.came_to_start else _("She did not come to the starting area."))
    return " ".join(filter(None, sentences))


def scores_to_average(entry: str, sheet: Sheet, results: FleetResults) -> dict[int, Decimal]:
    """By race number."""
    numbers = [each.conditions.number for each in results.sheets]
    series, index = results.fleet.series(results.sheets), numbers.index(sheet.conditions.number)
    points = averaged_points(entry, index, series, results.score.races)
    return {numbers[other]: score for other, score in points.items()}


def _explain_average(entry: str, sheet: Sheet, results: FleetResults) -> str:
    listed = ", ".join(
        _("%(points)s in race %(number)s") % {"points": points_text(points), "number": number}
        for number, points in scores_to_average(entry, sheet, results).items()
    )
    if not listed:
        return _("There is no race to average yet, so she scores her own place, or else as DNF.")
    return _("She scores her average, rounded to a tenth, of %(scores)s.") % {"scores": listed}


def _explain_own_code(own: OwnCode, is_average: bool) -> list[str]:
    return [
        _("DNC scores are left out of the average.") if is_average and own.average_without_dnc else "",
        _("Her discards are left out of the average.") if is_average and own.average_without_discards else "",
        "" if own.discardable else _("This score cannot be discarded."),
    ]


def _explain_choice_of_races(finish: Finish) -> list[str]:
    ruling, sentences = finish.ruling or NO_RULING, []
    if ruling.average_of:
        races = ", ".join(_("R%(number)s") % {"number": number} for number in ruling.average_of)
        sentences.append(_("Chosen for her average: %(races)s.") % {"races": races})
    if ruling.average_without_dnc:
        sentences.append(_("DNC scores are left out of the average."))
    return sentences


def _explain_penalties(finish: Finish, counts: Counts, options: Options) -> str:
    dnf = code_points(Code.DNF, counts, options)
    in_points = [penalty for penalty in penalties_of(finish) if penalty.seconds is None]
    if not in_points:
        return ""

    def written(penalty: Penalty) -> str:
        added = points_text(added_points(penalty, dnf, options))
        if penalty.points is not None:
            return added if len(in_points) == 1 else f"{added} ({penalty.code})"
        percent = points_text(options.penalty_percent if penalty.percent is None else penalty.percent)
        return f"{added} ({penalty.code}, {percent}% × {points_text(dnf)})"

    values = {"added": " + ".join(map(written, in_points)), "dnf": points_text(dnf)}
    return _("%(added)s is added to her points, but never beyond DNF (%(dnf)s).") % values


def _explain_code(setting: CodePoints, counts: Counts) -> str:
    sentence = {
        Basis.ENTRIES: _("She scores the number of entries (%(count)s) + %(plus)s."),
        Basis.STARTING_AREA: _("She scores the number of boats that came (%(count)s) + %(plus)s."),
        Basis.STARTERS: _("She scores the number of starters (%(count)s) + %(plus)s."),
        Basis.FINISHERS: _("She scores the number of finishers (%(count)s) + %(plus)s."),
        Basis.FIXED: _("The club has set this at %(plus)s."),
    }[setting.basis]
    return sentence % {"count": counts.of(setting.basis), "plus": points_text(setting.plus)}
