"""A personal handicap: before each race, the rating that she has sailed to in the fleet's earlier ones."""

from collections import defaultdict
from collections.abc import Callable

from handicap.exact import round_half_up
from handicap.fairness.heats import Heat, Run
from handicap.fairness.sailed import Form
from races.fairness.runs import current_p, telling_time
from races.models import Entry, Finish, Fleet, Race, Start
from races.results.document import KeptRating, Source

DECIMALS = 3

FirstRating = Callable[[Race, Entry, Finish, Fleet], KeptRating | None]


def personal_ratings(fleet: Fleet, first_rating: FirstRating) -> dict[int, dict[int, KeptRating]]:
    """By race and entry, for the boats that have finished an earlier race."""
    members = {e.pk: e for e in fleet.event.entries.prefetch_related("also_in") if fleet.includes(e)}
    starts = {(s.race_id, s.fleet_id): s for s in Start.objects.filter(race__event=fleet.event_id)}
    finishes: dict[int, list[Finish]] = defaultdict(list)
    for finish in Finish.objects.filter(race__event=fleet.event_id).order_by("entry_id"):
        finishes[finish.race_id] += [finish] if finish.entry_id in members else []
    form, ratings = Form(), {}
    # By date, because a postponed race keeps its number.
    for race in fleet.event.races.select_related("rule_version").order_by("date", "number"):
        ratings[race.pk] = {
            pk: KeptRating(round_half_up(sailed.suggested, DECIMALS), Source.PERSONAL, str(sailed.races))
            for pk in members
            if (sailed := form.of(str(pk))) and sailed.races
        }
        runs = []
        for finish in finishes[race.pk] if race.method != Race.Method.PURSUIT else ():
            entry = members[finish.entry_id]
            elapsed_s = telling_time(finish, starts[race.pk, entry.fleet_id])
            if elapsed_s and (first := first_rating(race, entry, finish, fleet)):
                runs.append(Run(str(entry.pk), elapsed_s, float(first.value)))
        form.learn(Heat(tuple(runs), current_p(race)))
    return ratings
