"""A championship's results, in the shape of an event's: a column for each event or race that counts."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from msgspec import structs

from handicap.exact import trimmed
from handicap.scoring.championship import Placing, Rules, Stage, score_championship, stage_points
from handicap.scoring.model import Options, Race
from handicap.scoring.order import in_sailed_order
from handicap.text import fleet_key, squeezed
from races.championships.placings import Sailed
from races.models import Championship
from races.models.results import (
    Conditions,
    EnteredBoat,
    EventResults,
    FleetEntries,
    FleetResults,
    Origin,
    Sheet,
)

Competitor = int | str  # a boat's id, or a helm's name


@dataclass(frozen=True)
class Part:
    """What a fleet of the championship has of one event or race. Several event fleets can feed it."""

    fleet_name: str
    origin: Origin
    sailed: tuple[Sailed, ...]

    @property
    def column_id(self) -> int:
        return self.origin.race_id or self.origin.event_id


def competitor(boat: EnteredBoat, rules: Rules) -> Competitor:
    """Without a helm she stands under her boat."""
    return (rules.by_helm and squeezed(boat.helm)) or boat.boat_id


def parts_of(championship: Championship, every: Iterable[Sailed]) -> list[Part]:
    """Fleets match by name, whatever its capitals, accents and spaces."""
    groups: dict[tuple[str, int, int | None], list[Sailed]] = defaultdict(list)
    names: dict[str, str] = {}
    for sailed in sorted(every, key=lambda each: each.origin.basis[0]):
        if name := championship.fleet_for(sailed.fleet.name):
            key = fleet_key(name) or name
            names.setdefault(key, name)
            groups[key, sailed.origin.event_id, sailed.origin.race_id].append(sailed)
    return [
        Part(
            names[key],
            replace(own[0].origin, basis=tuple(b for s in own for b in s.origin.basis)),
            tuple(own),
        )
        for (key, _event, _race), own in groups.items()
    ]


def championship_results(name: str, parts: list[Part], rules: Rules) -> EventResults:
    numbers = _column_numbers(parts)
    fleets: dict[str, list[Part]] = defaultdict(list)
    for part in _as_sailed(parts):
        fleets[part.fleet_name].append(part)
    scored = (_fleet_results(fleet_name, own, numbers, rules) for fleet_name, own in fleets.items())
    return EventResults(name, tuple(sorted(scored, key=lambda results: results.fleet.fleet_id)))


def _as_sailed(parts: list[Part]) -> list[Part]:
    """An event goes by its last race."""
    by_number = sorted(parts, key=lambda part: (part.origin.event_id, part.origin.race_number or 0))
    return in_sailed_order(by_number, lambda part: part.sailed[0].when)


def _column_numbers(parts: list[Part]) -> dict[int, int]:
    """The races of a single event keep their numbers."""
    origins = {part.column_id: part.origin for part in _as_sailed(parts)}
    is_one_event = len({origin.event_id for origin in origins.values()}) == 1
    return {
        column_id: (is_one_event and origin.race_number) or number
        for number, (column_id, origin) in enumerate(origins.items(), 1)
    }


def _fleet_results(name: str, parts: list[Part], numbers: dict[int, int], rules: Rules) -> FleetResults:
    """A row is known by her first entry, which names no person, and shows her as she last raced."""
    entries: dict[Competitor, set[str]] = defaultdict(set)
    shown: dict[Competitor, EnteredBoat] = {}
    placings: list[dict[Competitor, Placing]] = []
    for part in parts:
        own: dict[Competitor, Placing] = {}
        placings.append(own)
        for entry, boat, placing in (each for sailed in part.sailed for each in sailed.boats()):
            entries[who := competitor(boat, rules)].add(entry)
            if placing.races or who not in shown:
                shown[who] = boat
            if who not in own or _standard(placing, rules) < _standard(own[who], rules):
                names_boat = rules.by_helm and placing.races and not placing.boat
                own[who] = structs.replace(placing, boat=str(boat)) if names_boat else placing
    keys = {who: min(hers, key=int) for who, hers in entries.items()}
    sheets = tuple(
        _sheet(part, numbers[part.column_id], {keys[who]: placing for who, placing in own.items()})
        for part, own in zip(parts, placings, strict=True)
    )
    boats = {keys[who]: boat for who, boat in shown.items()}
    fleet = FleetEntries(min(part.origin.basis[0][0] for part in parts), name, "", boats, Options())
    score = score_championship(list(boats), [sheet.stage for sheet in sheets if sheet.stage], rules)
    return FleetResults(fleet, sheets, score, rules)


def _standard(placing: Placing, rules: Rules) -> tuple[bool, Decimal]:
    """Lower is better. Of two results in one event or race, the better counts."""
    points = stage_points(placing, rules.points, placing.entries)
    return not placing.races, -points if rules.points.highest_wins else points


def _sheet(part: Part, number: int, placings: dict[str, Placing]) -> Sheet:
    first = part.sailed[0]
    stage = Stage(placings, part.origin.event_id, trimmed(first.weight), first.discardable)
    conditions = Conditions(part.column_id, number, "", first.when[0], "")
    race = Race(str(number), {}, weight=stage.weight, discardable=stage.discardable)
    return Sheet(conditions, race, {}, started_at=first.when[1], origin=part.origin, stage=stage)
