"""What keeps results from being published, and what deserves a second look. Each says where to mend it."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.wording import figure
from handicap.messages import Message, say
from handicap.scoring.codes import PENALTIES
from handicap.scoring.model import RaceScore
from handicap.scoring.race import came_to_the_start
from handicap.scoring.rounding import rounded_ties
from races.models import Finish, Fleet, Race, Start, Tap, VoidAttempt
from races.models.races import WIND_BANDS, band_for
from races.ratings import RatingBook
from races.results.document import FleetEntries, Sheet
from races.review.outcome import Outcome
from races.review.replaced import replaced_ratings
from races.roster import doubts, roster


@dataclass(frozen=True)
class Concern:
    message: Message
    url: str
    action: str


def blockers(outcome: Outcome) -> list[Concern]:
    found = []
    for race in outcome.races:
        starts = _starts_at_stake(race, outcome)
        found += [*_unsettled_taps(race, starts), *_missing_starts(race, starts)]
    scored = set()
    for fleet in outcome.results.fleets:
        for race_pk, (sheet, score) in fleet.races().items():
            scored.add(race_pk)
            found += _unscorable(fleet.fleet, sheet, score)
    unfinished = {race.pk for race, _fleet in outcome.unfinished}
    for race in (race for race in outcome.chosen if race.pk not in scored):
        if race.pk in unfinished:
            message = say("No boat finished race %(number)s, so it is not scored.", number=race.number)
            found.append(Concern(message, _starts_url(race), _("Resail it, or count it anyway")))
        elif not any(concern.url == _edit_url(race) for concern in found):
            message = say("No fleet has sailed race %(number)s.", number=race.number)
            found.append(Concern(message, reverse("finishes", args=[race.pk]), _("Finishes")))
    return found


def _starts_at_stake(race: Race, outcome: Outcome) -> QuerySet[Start]:
    starts = race.starts.all() if race in outcome.chosen else race.starts.filter(is_final=True)
    return starts.exclude(pk__in=[start.pk for start in outcome.left]).select_related("fleet")


def _unsettled_taps(race: Race, starts: QuerySet[Start]) -> Iterator[Concern]:
    """A time without a boat can be of any fleet."""
    for tap in Tap.unsettled().filter(race=race).select_related("entry"):
        fleet_pk = tap.entry.fleet_in(race.number) if tap.entry else tap.fleet_id
        if fleet_pk is None or any(start.fleet_id == fleet_pk for start in starts):
            message = say(
                "Race %(number)s has taps that wait for a boat or a decision. "
                "Settle them at the finish line.",
                number=race.number,
            )
            yield Concern(message, reverse("line-open", args=[race.pk]) + "#log", _("Finish line"))
            return


def _missing_starts(race: Race, starts: QuerySet[Start]) -> Iterator[Concern]:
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
            yield Concern(message, _edit_url(race), _("Give the start"))


def _unscorable(fleet: FleetEntries, sheet: Sheet, score: RaceScore) -> Iterator[Concern]:
    number, race_pk = sheet.conditions.number, sheet.conditions.race_id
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
        else:
            message = say(
                "%(boat)s finished race %(number)s without a rating for %(fleet)s. "
                "Give her one, or the fleet's highest TCF, or make her a guest.",
                **values,
            )
            yield Concern(message, reverse("entry-edit", args=[entry]), _("Open her entry"))


def warnings(outcome: Outcome, book: RatingBook) -> list[Concern]:
    found = []
    scored = {sheet.conditions.race_id for fleet in outcome.results.fleets for sheet in fleet.sheets}
    for race, fleet in outcome.unfinished:
        if race in outcome.chosen and race.pk in scored:
            message = say(
                "No boat of %(fleet)s finished race %(number)s, so it is not scored for them.",
                fleet=fleet.name,
                number=race.number,
            )
            found.append(Concern(message, _starts_url(race), _("Resail it, or count it anyway")))
    for race in outcome.races:
        found += rating_warnings(race, book)
    for race in outcome.chosen:
        found += [*_doubtful_results(race, book), *_doubtful_conditions(race, outcome)]
    return [*found, *_ties_through_rounding(outcome, book.fleets)]


def rating_warnings(race: Race, book: RatingBook) -> Iterator[Concern]:
    changes = [
        f"{boat} ({figure(kept.value)} → {figure(now.value) if now else '–'})"
        for boat, kept, now in replaced_ratings(race, book)
    ]
    if changes:
        message = say(
            "A certificate or rating for the day of race %(number)s has been replaced: %(boats)s. "
            "The race still uses the old one.",
            number=race.number,
            boats=", ".join(changes),
        )
        yield Concern(message, reverse("race-ratings", args=[race.pk]), _("Look up the ratings again"))


def _doubtful_results(race: Race, book: RatingBook) -> Iterator[Concern]:
    runners = [runner for runner in roster(race, book) if runner.start.is_under_way]
    doubted = doubts(runners)
    for runner in runners:
        entry, finish = runner.entry, runner.finish
        url, boat = reverse("finish-edit", args=[race.pk, entry.pk]), str(entry.boat)
        if entry.pk in doubted:
            message = say(
                "%(boat)s, race %(number)s: %(doubt)s", boat=boat, number=race.number, doubt=doubted[entry.pk]
            )
            yield Concern(message, url, _("Open her result"))
        if entry.has_left(race.number) and finish.has_result and came_to_the_start(finish.as_happened()):
            message = say(
                "%(boat)s has withdrawn, but has a result in race %(number)s. That result counts.",
                boat=boat,
                number=race.number,
            )
            yield Concern(message, url, _("Open her result"))


def _doubtful_conditions(race: Race, outcome: Outcome) -> Iterator[Concern]:
    sheets = [fleet.races()[race.pk][0] for fleet in outcome.results.fleets if race.pk in fleet.races()]
    has_bands = any(t.rating and t.rating.bands for sheet in sheets for t in sheet.timings.values())
    suggested = None if race.wind_force is None else band_for(race.wind_force)
    if (has_bands or race.wind_band) and suggested not in (None, race.wind_band):
        message = say(
            'Race %(number)s had %(force)s Bft, which suggests the wind band "%(suggested)s". '
            'It is scored on "%(chosen)s".',
            number=race.number,
            force=race.wind_force,
            suggested=WIND_BANDS[suggested or ""],
            chosen=WIND_BANDS[race.wind_band],
        )
        yield Concern(message, _edit_url(race), _("Start, wind and current"))
    was_resailed = VoidAttempt.objects.filter(start__race=race, state=Start.State.ABANDONED).exists()
    if was_resailed and (race.current or (has_bands and race.wind_band)):
        message = say(
            "Race %(number)s was resailed. Check that its current and wind band are those of the resail. "
            "They hold for every fleet.",
            number=race.number,
        )
        yield Concern(message, _edit_url(race), _("Start, wind and current"))


def _ties_through_rounding(outcome: Outcome, fleets: list[Fleet]) -> Iterator[Concern]:
    numbers = {race.number for race in outcome.chosen} | {each.race_number for each in outcome.corrections}
    for fleet, results in zip(fleets, outcome.results.fleets, strict=True):
        if fleet.scoring:
            url = reverse("fleet-scoring", args=[fleet.event_id, fleet.pk])
        else:
            url = reverse("event-scoring", args=[fleet.event_id])
        for sheet, score in results.races().values():
            number = sheet.conditions.number
            for tie in rounded_ties(sheet.race, score, results.fleet.options) if number in numbers else ():
                message = say(
                    "%(boats)s tie in race %(number)s of %(fleet)s only because corrected times are rounded.",
                    boats=" / ".join(str(results.fleet.boats[boat]) for boat in tie.boats),
                    number=number,
                    fleet=fleet.name,
                )
                yield Concern(message, f"{url}?time_decimals={tie.decimals}", _("Round more finely"))


def _edit_url(race: Race) -> str:
    return reverse("race-edit", args=[race.event_id, race.pk])


def _starts_url(race: Race) -> str:
    return reverse("race-starts", args=[race.pk])
