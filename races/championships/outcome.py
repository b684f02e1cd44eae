"""What is new since a championship was last published, what was corrected, and what a visitor gets."""

from dataclasses import dataclass, field, replace

from races.championships.build import Part, championship_results, parts_of
from races.championships.placings import Sailed
from races.championships.season import Season
from races.models.results import Difference, EventResults, FleetResults, Sheet
from races.publishing.differences import race_differences, standings_differences
from races.publishing.versions import Review
from races.results.shown import Shown

Basis = set[tuple[int, int]]  # the ids of an event's fleet and race


@dataclass(frozen=True)
class Outcome(Review):
    """Of publishing it now, from the final results of its events."""

    results: EventResults
    new_races: Basis
    has_changes: bool = False  # in what was final, if only in a name
    corrections: list[Difference] = field(default_factory=list)

    @property
    def has_new_results(self) -> bool:
        return bool(self.new_races)


def outcome_of(season: Season) -> Outcome:
    """More boats and races are no correction, though they raise what a missed event scores."""
    championship = season.championship
    parts = parts_of(championship, season.final)
    results = championship_results(championship.name, parts, championship.rules)
    if season.latest is None:
        return Outcome(results, _basis(results))
    published = season.latest.results
    if results == published:
        return Outcome(results, set())
    known, then = _basis(published), _as_published(published)
    earlier = [
        part if known.issuperset(part.origin.basis) else _before_it_grew(part, then, season)
        for part in parts
        if not known.isdisjoint(part.origin.basis)
    ]
    same_again = championship_results(championship.name, earlier, championship.rules)
    corrections = [*race_differences(published, same_again), *standings_differences(published, same_again)]
    return Outcome(results, _basis(results) - known, same_again != published, corrections)


def _basis(results: EventResults) -> Basis:
    return {each for fleet in results.fleets for s in fleet.sheets if s.origin for each in s.origin.basis}


def _as_published(results: EventResults) -> list[Part]:
    return [_part_of(fleet, sheet) for fleet in results.fleets for sheet in fleet.sheets]


def _part_of(results: FleetResults, sheet: Sheet) -> Part:
    origin, stage = sheet.origin, sheet.stage
    assert origin and stage
    when = sheet.conditions.date, sheet.started_at
    sailed = Sailed(results.fleet, origin, when, stage.placings, stage.weight, stage.discardable)
    return Part(results.fleet.name, origin, (sailed,))


def _before_it_grew(part: Part, published: list[Part], season: Season) -> Part:
    """An event that has sailed more races is compared as it was published, unless it was also corrected."""
    place = part.fleet_name, part.origin.event_id, part.origin.race_id
    was = next((p for p in published if (p.fleet_name, p.origin.event_id, p.origin.race_id) == place), None)
    if was is None or season.corrections.get(part.origin.event_id, 0) > (was.origin.version or 0):
        return part
    now = part.sailed[0]
    return replace(was, sailed=(replace(was.sailed[0], weight=now.weight, discardable=now.discardable),))


def shown_championship(season: Season, outcome: Outcome, as_committee: bool) -> Shown | None:
    """New results join at once, as provisional. While a correction waits, the published version stands."""
    championship, latest, results = season.championship, season.latest, outcome.results
    if season.waiting and not outcome.corrections:
        parts = parts_of(championship, season.provisional(as_committee))
        results = championship_results(championship.name, parts, championship.rules)
    if latest and (outcome.corrections or _basis(latest.results) >= _basis(results)):
        return Shown.as_published(latest)
    return Shown(results, None) if results.fleets else None
