"""Laps and distances that deserve a second look before results are published."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.messages import say
from handicap.scoring.plausibility import is_sailable
from races.common.concerns import Concern, edit_url
from races.finishes.laps import lap_times, laps_sailed
from races.models import Race
from races.publishing.outcome import Outcome
from races.ratings.roster import Runner, by_start


def doubtful_laps(race: Race, runners: list[Runner]) -> Iterator[Concern]:
    lapped = [runner for runner in runners if runner.start.counts_laps and runner.finish.laps]
    seen = lap_times(race) if lapped else {}
    for start, own in by_start(lapped):
        if all(runner.finish.laps == 1 for runner in own):
            message = say(
                "Every boat of %(fleet)s has one lap in race %(number)s. Were the laps counted?",
                fleet=start.fleet.name,
                number=race.number,
            )
            yield Concern(message, reverse("finishes", args=[race.pk]), _("Finishes"))
    for runner in (runner for runner in lapped if runner.entry.pk in seen and runner.finish.finished_at):
        counted = laps_sailed(seen[runner.entry.pk], runner.start.at, runner.finish.finished_at)
        if counted != runner.finish.laps:
            message = say(
                "%(boat)s, race %(number)s: her number of laps is %(laps)s, "
                "but the finish line counted %(counted)s.",
                boat=str(runner.entry.boat),
                number=race.number,
                laps=runner.finish.laps,
                counted=counted,
            )
            yield Concern(
                message, reverse("finish-edit", args=[race.pk, runner.entry.pk]), _("Open her result")
            )


def doubtful_distances(race: Race, outcome: Outcome) -> Iterator[Concern]:
    for results in (results for results in outcome.results.fleets if race.pk in results.races()):
        sheet, score = results.races()[race.pk]
        miles, times = (
            sheet.race.distance_nm,
            [each.elapsed_s for each in sheet.race.finishes.values() if each.elapsed_s],
        )
        if not (miles and times):
            continue
        values = {"fleet": results.fleet.name, "number": race.number, "miles": miles}
        is_below_zero = any(r.corrected_s is not None and r.corrected_s <= 0 for r in score.results.values())
        if is_below_zero or not is_sailable(miles, min(times)):
            message = say(
                "In race %(number)s the times of %(fleet)s do not fit %(miles)s nautical miles.", **values
            )
        elif sheet.shortened_at is not None:
            message = say(
                "Race %(number)s was shortened for %(fleet)s. Is %(miles)s nautical miles what they sailed?",
                **values,
            )
        else:
            continue
        yield Concern(message, edit_url(race), _("Give the distance"))
