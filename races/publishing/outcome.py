"""What a publication would hold, and what it would change in the results that are final already."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from races.models import Event, Fleet, Race, Start
from races.models.results import Difference, EventResults
from races.publishing.differences import race_differences, standings_differences
from races.publishing.versions import Review
from races.ratings.book import RatingBook
from races.results.build import results_of
from races.results.sheets import StoredRaces, Wanted


@dataclass(frozen=True)
class Outcome(Review):
    results: EventResults
    stored: StoredRaces  # those that are final, and those that were chosen
    chosen: list[Race]
    new_starts: list[Start]  # that become final
    left: list[Start]  # for later
    unfinished: list[tuple[Race, Fleet]]
    has_changes: bool = False  # in what was final, if only in a name
    corrections: list[Difference] = field(default_factory=list)
    moved_averages: list[Difference] = field(default_factory=list)  # by new races, which needs no reason

    @property
    def races(self) -> list[Race]:
        return self.stored.races

    @property
    def has_new_results(self) -> bool:
        return bool(self.new_starts)

    @property
    def numbers_at_stake(self) -> set[int | None]:
        """Of the races that become final or are corrected."""
        return {each.race_number for each in self.corrections} | {race.number for race in self.chosen}


def outcome_of(
    event: Event, races: Collection[Race] = (), leave: Collection[int] = (), book: RatingBook | None = None
) -> Outcome:
    """Of making these races final, except for the starts whose ids are in `leave`."""
    chosen_pks = {race.pk for race in races}
    final = list(Start.objects.filter(race__event=event, is_final=True).values_list("pk", "race"))
    loaded = event.races.filter(pk__in=chosen_pks | {race_pk for _pk, race_pk in final})
    stored = StoredRaces(loaded.select_related("rule_version"), book or RatingBook(event), closing=True)
    open_starts = [s for pk in chosen_pks for s in stored.starts[pk].values() if not s.is_final]
    new = [start for start in open_starts if start.is_under_way and start.pk not in leave]
    final_pks = {pk for pk, _race_pk in final}
    with_new = _only(final_pks | {start.pk for start in new})
    results = results_of(event, stored, with_new)
    chosen = [race for race in stored.races if race.pk in {start.race_id for start in open_starts}]
    left = [start for start in open_starts if start.pk in leave]
    plan = results, stored, chosen, new, left, list(stored.unfinished)

    latest = event.publications.first()
    if latest is None:
        return Outcome(*plan)
    published, final_now = latest.results, results_of(event, stored, _only(final_pks)) if new else results
    changed = race_differences(published, results, published, final_now) if results != published else []
    if final_now == published:
        return Outcome(*plan, moved_averages=changed)
    if not race_differences(published, final_now) and not standings_differences(published, final_now):
        return Outcome(*plan, has_changes=True, moved_averages=changed)
    # The standings change through new races too. Only what the corrections add to that is listed.
    uncorrected = results_of(event, stored, lambda s: with_new(s) and not _only(final_pks)(s), published)
    return Outcome(*plan, True, [*changed, *standings_differences(uncorrected, results)])


def _only(start_pks: Collection[int]) -> Wanted:
    def is_wanted(feeding: Sequence[Start]) -> bool:
        return all(start.pk in start_pks for start in feeding)

    return is_wanted
