"""Points, discards and tie-breaks, each in a sentence."""

from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.club.wording import figure
from handicap.scoring.codes import PENALTIES, Code
from handicap.scoring.model import Basis, Counts, Options, Result, Standing, TieRule
from handicap.scoring.race import code_points, standard_penalty
from handicap.scoring.series import is_averaged
from handicap.scoring.standings import discards_allowed
from races.results.document import FleetResults, Sheet
from races.results.labels import CODE_MEANINGS


def points_text(value: Decimal | None) -> str:
    return figure(value, 0)


def score_text(result: Result, discarded: bool = False) -> str:
    text = f"{points_text(result.points)} {result.code or ''}".strip()
    return f"({text})" if discarded else text


def explain_points(
    entry: str, result: Result, sheet: Sheet, counts: Counts, options: Options, tied: bool
) -> str:
    code = result.code
    sentences = [f"{code}: {CODE_MEANINGS[code]}."] if code else []
    if result.points is None:
        return " ".join([*sentences, _("She raced as a guest, so she takes no place and scores no points.")])
    if code in PENALTIES:
        dnf = code_points(Code.DNF, counts, options)
        stated = sheet.race.finishes[entry].points
        values = {"added": points_text(standard_penalty(dnf, options) if stated is None else stated)}
        sentence = _("%(added)s is added to the points for her place, but never beyond DNF (%(dnf)s).")
        sentences.append(sentence % (values | {"dnf": points_text(dnf)}))
    elif is_averaged(code, options):
        sentences.append(_("She scores her average, taken before discards and rounded to a tenth."))
    elif code and code is not Code.RDG:
        sentences.append(_explain_code(code, counts, options))
    elif code is None and result.place is None:
        sentences.append(_("She has no rating for this race, and scores as DNF until she has one."))
    elif tied:
        sentences.append(_("Boats with the same corrected time share the points of their places."))
    if sheet.race.weight != 1:
        sentences.append(_("This race counts × %(weight)s.") % {"weight": points_text(sheet.race.weight)})
    return " ".join(sentences)


def _explain_code(code: Code, counts: Counts, options: Options) -> str:
    setting = options.points_for(code)
    sentence = {
        Basis.ENTRIES: _("She scores the number of entries (%(count)s) + %(plus)s."),
        Basis.STARTING_AREA: _("She scores the number of boats that came (%(count)s) + %(plus)s."),
        Basis.STARTERS: _("She scores the number of starters (%(count)s) + %(plus)s."),
        Basis.FINISHERS: _("She scores the number of finishers (%(count)s) + %(plus)s."),
        Basis.FIXED: _("The club has set this at %(plus)s."),
    }[setting.basis]
    return sentence % {"count": counts.of(setting.basis), "plus": points_text(setting.plus)}


def explain_series(results: FleetResults) -> list[str]:
    sailed, options = len(results.sheets), results.fleet.options
    counts, absent = results.score.races[0].counts, len(results.score.absent)
    values = {
        "sailed": sailed,
        "discards": discards_allowed(sailed, options),
        "entries": counts.entries,
        "dnc": points_text(code_points(Code.DNC, counts, options)),
    }
    sentences = [
        _("Races sailed: %(sailed)s. Discards: %(discards)s. Entries: %(entries)s. DNC scores %(dnc)s.")
        % values
    ]
    if absent and options.count_absent_entries:
        sentence = ngettext(
            "%(count)s entry has not sailed yet, but counts towards that score.",
            "%(count)s entries have not sailed yet, but count towards that score.",
            absent,
        )
        sentences.append(sentence % {"count": absent})
    elif absent:
        sentence = ngettext(
            "%(count)s entry has not sailed yet and is left out of the count.",
            "%(count)s entries have not sailed yet and are left out of the count.",
            absent,
        )
        sentences.append(sentence % {"count": absent})
    for sheet in results.sheets:
        race = {"number": sheet.conditions.number, "weight": points_text(sheet.race.weight)}
        if sheet.race.weight != 1:
            sentences.append(_("Race %(number)s counts × %(weight)s.") % race)
        if not sheet.race.discardable:
            sentences.append(_("Race %(number)s cannot be discarded.") % race)
    return sentences


def explain_discards(standing: Standing, results: FleetResults) -> str:
    if not standing.discarded:
        return ""
    own = [race.results[standing.entry] for race in results.score.races]
    listed = ", ".join(
        _("%(points)s in race %(number)s")
        % {"points": points_text(own[index].points), "number": results.sheets[index].conditions.number}
        for index in standing.discarded
    )
    sentence = ngettext(
        "Her worst score is discarded: %(scores)s. Total %(total)s, net %(net)s.",
        "Her worst scores are discarded: %(scores)s. Total %(total)s, net %(net)s.",
        len(standing.discarded),
    ) % {"scores": listed, "total": points_text(standing.total), "net": points_text(standing.net)}
    best_discarded = min(own[index].points or 0 for index in standing.discarded)
    counted = [result.points or 0 for index, result in enumerate(own) if index not in standing.discarded]
    if max(counted) > best_discarded:
        return f"{sentence} {_('A worse score stands because it may not be discarded.')}"
    return sentence


def explain_tie(standing: Standing, results: FleetResults) -> str:
    tie = standing.tie_break
    if tie is None:
        return ""
    values = {
        "ahead": results.fleet.boats[tie.other],
        "behind": results.fleet.boats[standing.entry],
        "net": points_text(standing.net),
        "better": points_text(tie.other_points),
        "worse": points_text(tie.own_points),
        "count": tie.index,
    }
    if tie.rule is TieRule.UNBROKEN:
        sentence = _("%(ahead)s and %(behind)s scored the same in every race, so they share the rank.")
    elif tie.rule is TieRule.LAST_RACE:
        values["number"] = results.sheets[tie.index].conditions.number
        sentence = _(
            "%(ahead)s is ahead of %(behind)s on the same %(net)s points and the same counted scores: "
            "in race %(number)s, the last in which they differ, "
            "she scored %(better)s against %(worse)s (A8.2)."
        )
    elif tie.index == 0:
        sentence = _(
            "%(ahead)s is ahead of %(behind)s on the same %(net)s points: "
            "her best counted score is %(better)s against %(worse)s (A8.1)."
        )
    else:
        sentence = ngettext(
            "%(ahead)s is ahead of %(behind)s on the same %(net)s points: "
            "their best counted score is equal, and her next is %(better)s against %(worse)s (A8.1).",
            "%(ahead)s is ahead of %(behind)s on the same %(net)s points: "
            "their best %(count)s counted scores are equal, "
            "and her next is %(better)s against %(worse)s (A8.1).",
            tie.index,
        )
    return sentence % values
