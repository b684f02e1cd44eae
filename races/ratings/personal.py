"""A personal handicap: before each race, the rating that she has sailed to in the fleet's earlier ones."""

from collections.abc import Callable, Sequence
from datetime import date

from handicap.exact import round_half_up
from handicap.fairness.heats import Heat, Run
from handicap.fairness.sailed import Form, Standpoint, as_rating
from races.models import Entry, Fleet, Race, Start
from races.models.finish_facts import FinishFacts, StoredFinish
from races.models.order import races_as_sailed
from races.models.results import KeptRating, Source
from races.ratings.runs import current_p, telling_time

DECIMALS = 3

FirstRating = Callable[[Race, Entry, FinishFacts, Fleet], KeptRating | None]


class PersonalRatings:
    def __init__(
        self,
        fleet: Fleet,
        entries: Sequence[Entry],
        finishes: dict[int, dict[int, StoredFinish]],
        first_rating: FirstRating,
        until: date = date.max,
    ) -> None:
        members = {entry.pk: entry for entry in entries if fleet.includes(entry)}
        starts = {(s.race_id, s.fleet_id): s for s in Start.objects.filter(race__event=fleet.event_id)}
        form = Form()
        self._before: dict[int, dict[str, Standpoint]] = {}
        own = [start for start in starts.values() if start.fleet_id == fleet.pk or not fleet.has_start]
        for race in races_as_sailed(fleet.event, fleet.event.races.select_related("rule_version"), own):
            if race.date > until:
                continue
            self._before[race.pk], runs = form.standpoints(), []
            for pk, finish in finishes[race.pk].items() if race.method != Race.Method.PURSUIT else ():
                entry = members.get(pk)
                if entry is None or not fleet.scores(entry, race.number):
                    continue
                elapsed_s = telling_time(finish, starts[race.pk, entry.fleet_in(race.number)])
                if elapsed_s and (first := first_rating(race, entry, finish, fleet)):
                    runs.append(Run(str(pk), elapsed_s, float(first.value)))
            form.learn(Heat(tuple(runs), current_p(race)))
        self._after = form.standpoints()

    def before(self, race: Race, entry: Entry) -> KeptRating | None:
        """None until she has finished an earlier race."""
        return _rating_among(self._before.get(race.pk, {}), entry)

    def after(self, entry: Entry) -> KeptRating | None:
        """What she would sail one more race on."""
        return _rating_among(self._after, entry)


def _rating_among(standpoints: dict[str, Standpoint], entry: Entry) -> KeptRating | None:
    log_rating, races = standpoints.get(str(entry.pk), (0, 0))
    if not races:
        return None
    return KeptRating(round_half_up(as_rating(log_rating), DECIMALS), Source.PERSONAL, str(races))
