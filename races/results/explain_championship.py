"""A championship in sentences: its rules, and the sum behind each score."""

from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.scoring.championship import MISSED, Placing, Rules, averaged, races_sailed, stage_points
from handicap.scoring.model import Standing
from handicap.scoring.place_points import PointSystem
from races.common.labels import code_meaning
from races.models.results import FleetResults, Sheet
from races.results.explain import column_heading, column_text, points_text


def explain_rules(results: FleetResults) -> list[str]:
    rules = results.rules
    assert rules
    stages = results.stages
    discards = min(rules.discards(len(stages)), sum(stage.discardable for stage in stages))
    sailed = {"sailed": len(stages), "counted": len(stages) - discards}
    sentences = [
        _("Races sailed: %(sailed)s. Counted: %(counted)s.") % sailed
        if rules.per_race
        else _("Events sailed: %(sailed)s. Counted: %(counted)s.") % sailed,
        _system_text(rules),
        _missed_text(results, rules),
    ]
    numbers = [sheet.conditions.number for sheet in results.sheets]
    if numbers != sorted(numbers):
        sentences.append(
            _("They are listed, and ties are broken, in the order in which this fleet sailed them.")
        )
    if rules.by_helm:
        sentences.append(_("Helms are ranked, whichever boat they sailed."))
    if rules.minimum_races:
        least = ngettext(
            "It takes %(count)s race to be ranked.",
            "It takes %(count)s races to be ranked.",
            rules.minimum_races,
        )
        sentences.append(least % {"count": rules.minimum_races})
    for sheet in results.sheets:
        column = column_heading(sheet) if rules.per_race else column_text(sheet)
        values = {"column": column, "weight": points_text(sheet.race.weight)}
        if sheet.race.weight != 1:
            sentences.append(_("%(column)s counts × %(weight)s.") % values)
        if not sheet.race.discardable:
            sentences.append(_("%(column)s cannot be discarded.") % values)
    return sentences


def _system_text(rules: Rules) -> str:
    if rules.points is PointSystem.LOW:
        return (
            _("Each race scores as in its event.") if rules.per_race else _("A boat scores her rank in each.")
        )
    return {
        PointSystem.BONUS: _(
            "Bonus points: 0, 3, 5.7, 8, 10 and 11.7, and from seventh place on the place + 6."
        ),
        PointSystem.PERCENTAGE: _("Points: 100 × (entries − place + 1) / entries. The highest total wins."),
        PointSystem.AUSTRIAN: _("Points: 101 + 1000 × log(entries / place). The highest total wins."),
    }[rules.points]


def _missed_text(results: FleetResults, rules: Rules) -> str:
    if rules.points.highest_wins:
        return _("Without a place she scores 0.")
    if rules.per_race and len({stage.event_id for stage in results.stages}) == 1:
        return _("DNC scores as in the event.")
    boats = len(results.fleet.boats)
    values = {"boats": boats, "points": points_text(stage_points(MISSED, rules.points, boats))}
    return _("Missing one scores %(points)s: a place behind all %(boats)s in these standings.") % values


def explain_columns(results: FleetResults) -> list[str]:
    """What each column stands for, with an event's consecutive races taken together."""
    runs: list[list[Sheet]] = []
    for sheet in results.sheets:
        if runs and _follows(sheet, runs[-1][-1]):
            runs[-1].append(sheet)
        else:
            runs.append([sheet])
    return [_run_text(run[0], run[-1]) for run in runs]


def _follows(sheet: Sheet, before: Sheet) -> bool:
    own, other = sheet.origin, before.origin
    assert own and other
    return own.event_id == other.event_id and own.race_number == (other.race_number or 0) + 1


def _run_text(first: Sheet, last: Sheet) -> str:
    assert first.origin and last.origin
    if first is last:
        return f"{column_heading(first)}: {column_text(first)}"
    values = {
        "first": first.origin.race_number,
        "last": last.origin.race_number,
        "event": first.origin.event_name,
    }
    races = _("races %(first)s to %(last)s of %(event)s") % values
    return f"{column_heading(first)}–{column_heading(last)}: {races}"


def explain_unranked(standing: Standing, results: FleetResults) -> str:
    if standing.qualifies or results.rules is None:
        return ""
    values = {"sailed": races_sailed(standing.entry, results.stages), "least": results.rules.minimum_races}
    return _("Not ranked: %(sailed)s of the %(least)s races that it takes.") % values


def explain_stage(entry: str, index: int, results: FleetResults) -> str:
    rules, stage = results.rules, results.stages[index]
    assert rules
    placing, points = stage.placings.get(entry, MISSED), results.score.races[index].results[entry].points
    assert points is not None
    plain, boats = points / stage.weight, len(results.fleet.boats)
    sentences = [placing.boat and f"{placing.boat}.", _what_happened(placing, rules)]
    if placing.average and (others := averaged(entry, stage, results.stages, rules, boats)):
        columns = ", ".join(column_heading(results.sheets[other]) for other in others)
        sentences.append(
            _("She scores her average of %(columns)s, rounded to a tenth.") % {"columns": columns}
        )
    elif placing.points is None or (rules.points.highest_wins and not (placing.place or placing.awarded)):
        sentences.append(_missed_text(results, rules))
    else:
        sentences += _conversion(placing, placing.points, rules, plain)
    if stage.weight != 1:
        values = {
            "plain": points_text(plain),
            "weight": points_text(stage.weight),
            "points": points_text(points),
        }
        sentences.append(_("With its weight: %(plain)s × %(weight)s = %(points)s.") % values)
    return " ".join(filter(None, sentences))


def _what_happened(placing: Placing, rules: Rules) -> str:
    if placing.code and not rules.per_race:
        return _("She did not take part, or only as a guest.")
    if placing.code:
        own = placing.own_code
        return f"{own.code if own else placing.code}: {code_meaning(placing.code, own)}."
    if placing.place is None:
        return ""
    return _("Place %(place)s of %(entries)s entries.") % {"place": placing.place, "entries": placing.entries}


def _conversion(placing: Placing, scored: Decimal, rules: Rules, points: Decimal) -> list[str]:
    """From her place or her event's score to the championship's points."""
    is_by_place = placing.place is not None and not placing.awarded
    place = Decimal(placing.place or 0) if is_by_place else max(scored, Decimal(1))
    values = {"place": points_text(place), "entries": placing.entries, "points": points_text(points)}
    if rules.points is PointSystem.LOW:
        return [] if scored == placing.place else [_("Her event scores that %(points)s.") % values]
    if is_by_place and placing.tied > 1:
        return [
            _("%(count)s tied boats share their places' points: %(points)s each.")
            % (values | {"count": placing.tied})
        ]
    sums = {
        PointSystem.BONUS: _("In bonus points that is %(points)s."),
        PointSystem.PERCENTAGE: "100 × (%(entries)s − %(place)s + 1) / %(entries)s → %(points)s.",
        PointSystem.AUSTRIAN: "101 + 1000 × log(%(entries)s / %(place)s) → %(points)s.",
    }
    counts_as = "" if is_by_place else _("In her event it counts as place %(place)s.") % values
    return [counts_as, sums[rules.points] % values]
