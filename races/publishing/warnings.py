"""What deserves a second look before results are published."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.messages import say
from handicap.scoring.codes import AVERAGED, REDRESS
from handicap.scoring.race import came_to_the_start
from handicap.scoring.rounding import rounded_ties
from races.common.concerns import Concern, edit_url, not_finished_by
from races.models import Fleet, Race, Start, VoidAttempt
from races.models.races import WIND_BANDS, band_for
from races.publishing.course_warnings import doubtful_distances, doubtful_laps
from races.publishing.outcome import Outcome
from races.ratings.book import RatingBook
from races.ratings.replaced import rating_warnings
from races.ratings.roster import doubts, roster
from races.ratings.versions import mixed_versions_in
from races.results.explain import points_text
from races.results.explain_result import scores_to_average


def warnings(outcome: Outcome, book: RatingBook) -> list[Concern]:
    found = []
    scored = {sheet.conditions.race_id for fleet in outcome.results.fleets for sheet in fleet.sheets}
    for race, fleet in outcome.unfinished:
        if race in outcome.chosen and race.pk in scored:
            found.append(not_finished_by(fleet, race))
    for race in outcome.races:
        found += rating_warnings(race, book, outcome.stored.finishes[race.pk])
    for race in outcome.chosen:
        found += [
            *_open_cases(race),
            *_doubtful_results(race, book),
            *_doubtful_conditions(race, outcome),
            *doubtful_distances(race, outcome),
        ]
        found += mixed_versions_in(race, book, outcome.stored.finishes[race.pk])
    return [*found, *doubtful_redress(outcome), *_ties_through_rounding(outcome, book.fleets)]


def _open_cases(race: Race) -> Iterator[Concern]:
    if race.cases.filter(outcome="").exists():
        message = say(
            "Race %(number)s has an inquiry, protest or request for redress that awaits a decision.",
            number=race.number,
        )
        yield Concern(message, reverse("event-cases", args=[race.event_id]), _("See what has come in"))


def _doubtful_results(race: Race, book: RatingBook) -> Iterator[Concern]:
    runners = [runner for runner in roster(race, book) if runner.start.is_under_way]
    doubted, own_codes = doubts(runners), race.event.options.own_codes
    yield from doubtful_laps(race, runners)
    for runner in runners:
        entry, finish = runner.entry, runner.finish
        url, boat = reverse("finish-edit", args=[race.pk, entry.pk]), str(entry.boat)
        if entry.pk in doubted:
            message = say(
                "%(boat)s, race %(number)s: %(doubt)s", boat=boat, number=race.number, doubt=doubted[entry.pk]
            )
            yield Concern(message, url, _("Open her result"))
        if (
            entry.has_left(race.number)
            and finish.has_result
            and came_to_the_start(finish.as_happened(own_codes))
        ):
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
        yield Concern(message, edit_url(race), _("Start, wind and current"))
    was_resailed = VoidAttempt.objects.filter(start__race=race, state=Start.State.ABANDONED).exists()
    if was_resailed and (race.current or (has_bands and race.wind_band)):
        message = say(
            "Race %(number)s was resailed. Check that its current and wind band are those of the resail. "
            "They hold for every fleet.",
            number=race.number,
        )
        yield Concern(message, edit_url(race), _("Start, wind and current"))


def doubtful_redress(outcome: Outcome) -> Iterator[Concern]:
    """Redress that gives her nothing, or costs her points."""
    numbers = outcome.numbers_at_stake
    for results in outcome.results.fleets:
        for race_pk, (sheet, score) in results.races().items():
            for entry, result in score.results.items() if sheet.conditions.number in numbers else ():
                if result.code not in REDRESS or result.points is None:
                    continue
                points = result.points / sheet.race.weight
                values = {"boat": str(results.fleet.boats[entry]), "number": sheet.conditions.number}
                if result.code in AVERAGED and not scores_to_average(entry, sheet, results):
                    message = say(
                        "%(boat)s gets an average in race %(number)s, but there is no race to average yet.",
                        **values,
                    )
                elif result.place and points > result.place:
                    message = say(
                        "Redress gives %(boat)s %(points)s points in race %(number)s, "
                        "which is worse than her own place (%(place)s).",
                        points=points_text(points),
                        place=result.place,
                        **values,
                    )
                else:
                    continue
                yield Concern(message, reverse("finish-edit", args=[race_pk, entry]), _("Open her result"))


def _ties_through_rounding(outcome: Outcome, fleets: list[Fleet]) -> Iterator[Concern]:
    numbers = outcome.numbers_at_stake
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
