"""The standings in sentences: what counts, discards and tie-breaks."""

from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.scoring.codes import Code
from handicap.scoring.model import Counts, Result, Standing, TieRule
from handicap.scoring.race import code_points
from handicap.scoring.standings import discards_allowed
from handicap.toolkit.wording import figure
from races.common.labels import origin_text
from races.models.results import FleetResults, Sheet


def points_text(value: Decimal | None) -> str:
    return figure(value, 0)


def score_text(result: Result, discarded: bool = False) -> str:
    text = f"{points_text(result.points)} {result.shown_code or ''}".strip()
    return f"({text})" if discarded else text


def column_text(sheet: Sheet) -> str:
    """What a sentence calls a column of the standings."""
    return (
        origin_text(sheet.origin)
        if sheet.origin
        else _("race %(number)s") % {"number": sheet.conditions.number}
    )


def column_heading(sheet: Sheet) -> str:
    is_an_event = sheet.origin and sheet.origin.race_id is None
    return (_("E%(number)s") if is_an_event else _("R%(number)s")) % {"number": sheet.conditions.number}


def score_in(points: Decimal | None, sheet: Sheet) -> str:
    return _("%(points)s in %(race)s") % {"points": points_text(points), "race": column_text(sheet)}


def explain_series(results: FleetResults) -> list[str]:
    sailed, options = len(results.sheets), results.fleet.options
    counts, absent = _present_counts(results), len(results.score.absent)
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
    if any(race.counts.entries != counts.entries for race in results.score.races):
        sentences.append(_("Final races keep their published scores, which count the entries of that time."))
    numbers = [sheet.conditions.number for sheet in results.sheets]
    if numbers != sorted(numbers):
        sentences.append(_("Races are listed, and ties are broken, in the order in which they were sailed."))
    if options.average_without_dnc:
        sentences.append(_("DNC scores are left out of the average."))
    if absent and options.count_absent_entries:
        sentence = ngettext(
            "%(count)s entry has sailed none of these races, but counts towards that score.",
            "%(count)s entries have sailed none of these races, but count towards that score.",
            absent,
        )
        sentences.append(sentence % {"count": absent})
    elif absent:
        sentence = ngettext(
            "%(count)s entry has sailed none of these races and is left out of the count.",
            "%(count)s entries have sailed none of these races and are left out of the count.",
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


def _present_counts(results: FleetResults) -> Counts:
    """The last race may be a final one, which counts the entries of its own time."""
    score = results.score
    entries = len(score.standings) - (0 if results.fleet.options.count_absent_entries else len(score.absent))
    latest_first = [race.counts for race in reversed(score.races)]
    return next((counts for counts in latest_first if counts.entries == entries), latest_first[0])


def explain_discards(standing: Standing, results: FleetResults) -> str:
    if not standing.discarded:
        return ""
    own = [race.results[standing.entry] for race in results.score.races]
    listed = ", ".join(score_in(own[index].points, results.sheets[index]) for index in standing.discarded)
    sentence = ngettext(
        "Her worst score is discarded: %(scores)s. Total %(total)s, net %(net)s.",
        "Her worst scores are discarded: %(scores)s. Total %(total)s, net %(net)s.",
        len(standing.discarded),
    ) % {"scores": listed, "total": points_text(standing.total), "net": points_text(standing.net)}
    sign = -1 if results.rules and results.rules.points.highest_wins else 1
    badness = [sign * (result.points or 0) for result in own]
    counted = [each for index, each in enumerate(badness) if index not in standing.discarded]
    if max(counted) > min(badness[index] for index in standing.discarded):
        return f"{sentence} {_('A worse score stands because it may not be discarded.')}"
    return sentence


def explain_tie(standing: Standing, results: FleetResults) -> str:
    tie = standing.tie_break
    if tie is None:
        return ""
    values = {
        "ahead": results.name_of(tie.other),
        "behind": results.name_of(standing.entry),
        "net": points_text(standing.net),
        "better": points_text(tie.other_points),
        "worse": points_text(tie.own_points),
        "count": tie.index,
    }
    if tie.rule is TieRule.UNBROKEN:
        sentence = _("%(ahead)s and %(behind)s scored the same in every race, so they share the rank.")
    elif tie.rule is TieRule.LAST_RACE:
        values["race"] = column_text(results.sheets[tie.index])
        sentence = _(
            "%(ahead)s is ahead of %(behind)s on the same %(net)s points and the same counted scores: "
            "in %(race)s, the last in which they differ, "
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
