"""What keeps results from being published."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.messages import say
from handicap.scoring.codes import PENALTIES
from handicap.scoring.corrected import Corrector
from handicap.scoring.model import RaceScore
from races.common.concerns import Concern, edit_url, needs_distance, not_finished_by, starts_url
from races.models import Finish, Race, Start, Tap
from races.models.results import FleetEntries, Sheet
from races.publishing.outcome import Outcome


def blockers(outcome: Outcome) -> list[Concern]:
    found = []
    unsettled = list(Tap.unsettled().filter(race__in=outcome.races).select_related("entry"))
    for race in outcome.races:
        starts = _starts_at_stake(race, outcome)
        found += [*_unsettled_taps(race, starts, unsettled), *_missing_starts(race, starts)]
        found += _uncounted_laps(race, starts, outcome)
    scored = set()
    for fleet in outcome.results.fleets:
        for race_pk, (sheet, score) in fleet.races().items():
            scored.add(race_pk)
            found += _unscorable(fleet.fleet, sheet, score, outcome)
    unfinished = {race.pk for race, _fleet in outcome.unfinished}
    partly_left = {start.race_id for start in outcome.left}
    wholly_left = partly_left - {start.race_id for start in outcome.new_starts}
    for race in (race for race in outcome.chosen if race.pk not in scored | wholly_left):
        if race.pk in unfinished & partly_left:
            found += [not_finished_by(fleet, race) for each, fleet in outcome.unfinished if each == race]
        elif race.pk in unfinished:
            message = say("No boat finished race %(number)s, so it is not scored.", number=race.number)
            found.append(Concern(message, starts_url(race), _("Resail it, or count it anyway")))
        elif not any(concern.url == edit_url(race) for concern in found):
            message = say("No fleet has sailed race %(number)s.", number=race.number)
            found.append(Concern(message, reverse("finishes", args=[race.pk]), _("Finishes")))
    return found


def _starts_at_stake(race: Race, outcome: Outcome) -> list[Start]:
    starts = (start for start in outcome.stored.starts[race.pk].values() if start not in outcome.left)
    return [start for start in starts if start.is_final or race in outcome.chosen]


def _unsettled_taps(race: Race, starts: list[Start], unsettled: list[Tap]) -> Iterator[Concern]:
    """A time without a boat can be of any fleet."""
    for tap in (tap for tap in unsettled if tap.race_id == race.pk):
        fleet_pk = tap.entry.fleet_in(race.number) if tap.entry else tap.fleet_id
        if fleet_pk is None or any(start.fleet_id == fleet_pk for start in starts):
            message = say(
                "Race %(number)s has taps that wait for a boat or a decision. "
                "Settle them at the finish line.",
                number=race.number,
            )
            yield Concern(message, reverse("line-open", args=[race.pk]) + "#log", _("Finish line"))
            return


def _missing_starts(race: Race, starts: list[Start]) -> Iterator[Concern]:
    for start in starts:
        if not start.has_results or start.counted_at or start.state == Start.State.ABANDONED:
            continue
        finishes = Finish.results().filter(race=race).select_related("entry")
        own = [f for f in finishes if f.entry.fleet_in(race.number) == start.fleet_id and f.has_finished]
        if any(finish.needs_start or start.state != Start.State.SET for finish in own):
            message = say(
                "%(fleet)s has finishes in race %(number)s, but no start. "
                "Give the start time, or abandon it.",
                fleet=start.fleet.name,
                number=race.number,
            )
            yield Concern(message, edit_url(race), _("Give the start"))


def _uncounted_laps(race: Race, starts: list[Start], outcome: Outcome) -> Iterator[Concern]:
    finishes, entries = outcome.stored.finishes[race.pk], outcome.stored.book.entries
    for start in (start for start in starts if start.counts_laps and start.is_under_way):
        own = [
            finishes[e.pk] for e in entries if e.pk in finishes and e.fleet_in(race.number) == start.fleet_id
        ]
        if any(f.finished_at or f.elapsed_s for f in own) and not any(f.laps for f in own):
            message = say(
                "%(fleet)s sails race %(number)s on average laps, but no boat has laps. "
                "Give them, or untick that.",
                fleet=start.fleet.name,
                number=race.number,
            )
            yield Concern(message, reverse("finishes", args=[race.pk]), _("Finishes"))


def _unscorable(fleet: FleetEntries, sheet: Sheet, score: RaceScore, outcome: Outcome) -> Iterator[Concern]:
    number, race_pk, corrector = sheet.conditions.number, sheet.conditions.race_id, Corrector.of(sheet.race)
    if corrector.lacks_distance and any(finish.elapsed_s for finish in sheet.race.finishes.values()):
        yield needs_distance(fleet.name, number, edit_url(next(r for r in outcome.races if r.pk == race_pk)))
        return
    for entry, result in score.results.items():
        if result.place or result.points is None or result.code not in (None, *PENALTIES):
            continue
        values = {"boat": str(fleet.boats[entry]), "number": number, "fleet": fleet.name}
        if sheet.race.finishes[entry].position:
            message = say(
                "In race %(number)s other boats of %(fleet)s have a time, and %(boat)s only a place.",
                **values,
            )
            yield Concern(message, reverse("finish-edit", args=[race_pk, entry]), _("Give her time"))
        elif corrector.lacks_laps(sheet.race.finishes[entry]):
            message = say(
                "In race %(number)s other boats of %(fleet)s have laps, and %(boat)s has none.", **values
            )
            yield Concern(message, reverse("finish-edit", args=[race_pk, entry]), _("Give her laps"))
        else:
            message = say(
                "%(boat)s finished race %(number)s without a rating for %(fleet)s. "
                "Give her one, or the fleet's highest TCF, or make her a guest.",
                **values,
            )
            yield Concern(message, reverse("entry-edit", args=[entry]), _("Open her entry"))
