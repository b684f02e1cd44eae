"""Which measures the results hold at this moment, so that no page announces one that they lack."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache

from handicap.scoring.model import NO_RULING
from races.hearings.limits import start_of
from races.hearings.measures import holds, unwound
from races.models import Entry, Event, Finish, Publication, Start
from races.models.hearings import Measure
from races.models.recorded import Recorded


def measures_in_force(
    event: Event, measures: Sequence[Measure], entries: Mapping[int, Entry], starts: Collection[Start]
) -> set[Measure]:
    """`entries` is by boat. In a final race a measure must be both stored and published."""
    by_result = defaultdict(list)
    for measure in (each for each in measures if each.boat_id in entries):
        by_result[measure.case.race_id, entries[measure.boat_id].pk].append(measure)
    finishes = Finish.objects.filter(
        race__in={race_pk for race_pk, _entry_pk in by_result},
        entry__in={entry_pk for _race_pk, entry_pk in by_result},
    )
    found, latest = set(), cache(event.publications.first)
    for finish in finishes:
        if hers := by_result.get((finish.race_id, finish.entry_id)):
            boat_pk = hers[0].boat_id
            start = start_of(hers[0].case.race, entries[boat_pk], starts)
            held = _held(Recorded.of(finish), start, hers)
            if start.is_final and (publication := latest()):
                published = _as_published(publication, start, boat_pk)
                held &= {each for result in published for each in _held(result, start, hers)}
            found |= held
    return found


def _held(result: Recorded, start: Start, measures: Sequence[Measure]) -> set[Measure]:
    """Those that no later one has replaced, in a race that counts. Time that is taken off adds up."""
    stacked = unwound(result, start, measures)[1] if start.is_under_way else []
    return {each for each in stacked if each.action == Measure.Action.TAKE_OFF_TIME or holds(each, result)}


def _as_published(publication: Publication, start: Start, boat_pk: int) -> Iterator[Recorded]:
    """There are two if two entries have been joined since."""
    for results in (each for each in publication.results.fleets if each.fleet.fleet_id == start.fleet_id):
        keys = [key for key, boat in results.fleet.boats.items() if boat.boat_id == boat_pk]
        for sheet in (each for each in results.sheets if each.conditions.race_id == start.race_id):
            for key in keys & sheet.race.finishes.keys() & sheet.timings.keys():
                finish = sheet.race.finishes[key]
                code = finish.own_code.code if finish.own_code else finish.code or ""
                ruling = finish.ruling or NO_RULING
                yield Recorded(sheet.timings[key].finished_at, code, finish.points, ruling=ruling)
