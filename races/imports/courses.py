"""What a finish sheet says of each start's distance and laps, and the times that it makes doubtful."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.translation import gettext as _

from handicap.club.imports.plans import Step, verdict_of
from handicap.scoring import model as scoring
from handicap.scoring.corrected import Corrector
from handicap.sheets.doubts import note_times, timed_boat
from handicap.sheets.finish_courses import stated_distance
from handicap.sheets.finish_rows import FinishRow
from handicap.sheets.table import Table
from handicap.toolkit.wording import figure
from races.common.labels import race_title
from races.imports.race_plan import RacePlan
from races.models import Finish, Fleet, Race
from races.ratings.arithmetic import ARITHMETIC
from races.ratings.book import RatingBook
from races.ratings.roster import lowest_rating

Sailed = list[tuple[FinishRow, scoring.Finish]]


def plan_distance(table: Table, plan: RacePlan, fleet: Fleet, rows: list[FinishRow]) -> list[Step]:
    """`rows` are those of the boats that start with this fleet, in whichever fleet they are listed."""
    start, distance_nm = plan.starts.get(fleet.pk), stated_distance(table, rows)
    before = start.distance_nm if start else None
    if distance_nm is None or distance_nm == before:
        return []
    plan.distances[fleet.pk] = distance_nm
    label = f"{race_title(plan.race)}, {_('Nautical miles for %(fleet)s') % {'fleet': fleet}}"
    details = [" → ".join(figure(each, 0) for each in (before, distance_nm) if each)]
    return [Step(None, label, verdict_of(before is None, details), details)]


def note_doubtful_times(
    table: Table, plan: RacePlan, fleet: Fleet, sailed: Sailed, book: RatingBook, stored: Mapping[int, Finish]
) -> None:
    is_rated = plan.race.method == Race.Method.HANDICAP
    system = ARITHMETIC[fleet.system] if is_rated else scoring.System.ARRIVAL
    race = scoring.Race(
        "", {str(n): finish for n, (_row, finish) in enumerate(sailed)}, system, phrf=fleet.phrf
    )
    if system is scoring.System.TIME_ON_DISTANCE:
        start = plan.starts.get(fleet.pk)
        distance_nm = plan.distances.get(fleet.pk, start.distance_nm if start else None)
        race = replace(
            race, distance_nm=distance_nm, scratch_rating=lowest_rating(plan.race, fleet, book, stored)
        )
    corrector = Corrector.of(race)
    note_times(table, [timed_boat(row, finish, corrector) for row, finish in sailed])
