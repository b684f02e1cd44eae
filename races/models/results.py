"""An event's results with everything that produced them.

Publications store these classes as JSON: a new field needs a default, and none may be renamed.
Boats are keyed by the id of their entry.
"""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from handicap.rule.current import Current
from handicap.scoring.championship import Rules, Stage
from handicap.scoring.model import Options, Race, RaceScore, Series, SeriesScore

CORRECTED_FOR_CURRENT = ("tcf", "personal")  # of Fleet.System


class Source(StrEnum):
    CERTIFICATE = "certificate"
    DECLARED = "declared"
    HIGHEST = "highest"  # of her fleet, for want of a certificate
    GIVEN = "given"  # for this event or race, by the committee or in a file
    PERSONAL = "personal"  # the reference is the number of earlier races that it rests on
    CARRIED = "carried"  # a personal handicap from an earlier series, which the reference names


@dataclass(frozen=True, slots=True)
class KeptRating:
    value: Decimal
    source: Source
    reference: str = ""  # a certificate's number, or the issuer
    bands: dict[str, Decimal] = field(default_factory=dict)
    sail_plan: str = ""

    def in_band(self, band: str) -> Decimal:
        return self.bands.get(band, self.value)


@dataclass(frozen=True, slots=True)
class EnteredBoat:
    boat_id: int
    sail_number: str
    name: str
    helm: str = ""
    is_guest: bool = False
    club: str = ""

    def __str__(self) -> str:
        return f"{self.sail_number} {self.name}"

    @property
    def sailed_by(self) -> str:
        return ", ".join(filter(None, (self.helm, self.club)))


class Absence(StrEnum):
    """Why she is DNC without anyone saying so."""

    WITHDRAWN = "withdrawn"
    OTHER_FLEET = "other-fleet"


@dataclass(frozen=True, slots=True)
class Timing:
    started_at: datetime | None
    finished_at: datetime | None
    rating: KeptRating | None
    note: str = ""
    absence: Absence | None = None
    raced_as: tuple[str, str] | None = None  # her sail number and name, if the standings have later ones


@dataclass(frozen=True, slots=True)
class Conditions:
    race_id: int
    number: int
    name: str
    date: date
    method: str
    wind_force: int | None = None
    wind_direction: str = ""
    wind_band: str = ""
    current: Current | None = None
    current_p: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a championship's stage comes from."""

    event_id: int
    event_name: str
    race_id: int | None  # None: the whole event
    race_number: int | None
    basis: tuple[tuple[int, int], ...]  # the ids of the fleets and races that it rests on
    version: int | None = field(compare=False)  # of the event's results; None while they are provisional


@dataclass(frozen=True, slots=True)
class Sheet:
    """One fleet's race, ready to be scored, or its stage of a championship."""

    conditions: Conditions
    race: Race
    timings: dict[str, Timing]
    is_closed: bool = True
    checked_in: tuple[str, ...] = ()  # of the boats without a result
    is_restart: bool = False
    shortened_at: str | None = None  # None: the whole course
    started_at: datetime | None = field(default=None, compare=False)  # version 0.1 did not store it
    origin: Origin | None = None
    stage: Stage | None = field(default=None, compare=False)  # what matters of it shows in the scores

    @property
    def first_start(self) -> datetime | None:
        starts = (timing.started_at for timing in self.timings.values() if timing.started_at)
        return self.started_at or min(starts, default=None)


@dataclass(frozen=True, slots=True)
class FleetEntries:
    fleet_id: int
    name: str
    system: str
    boats: dict[str, EnteredBoat]
    options: Options

    def series(self, sheets: tuple[Sheet, ...]) -> Series:
        guests = frozenset(key for key, boat in self.boats.items() if boat.is_guest)
        return Series(tuple(self.boats), tuple(sheet.race for sheet in sheets), self.options, guests)


@dataclass(frozen=True, slots=True)
class FleetResults:
    fleet: FleetEntries
    sheets: tuple[Sheet, ...]  # in the order in which they were sailed
    score: SeriesScore
    rules: Rules | None = None  # of a championship

    @property
    def stages(self) -> list[Stage]:
        return [sheet.stage for sheet in self.sheets if sheet.stage]

    @property
    def by_helm(self) -> bool:
        return self.rules is not None and self.rules.by_helm

    def billing(self, entry: str) -> tuple[str, str]:
        """Whom a row is about, and what stands under that."""
        boat = self.fleet.boats[entry]
        if self.by_helm and boat.helm:
            return boat.helm, " · ".join(filter(None, (self.boats_of(entry), boat.club)))
        return boat.name, " · ".join(filter(None, (boat.sail_number, boat.sailed_by)))

    def boats_of(self, entry: str) -> str:
        """All that a helm has sailed."""
        sailed = (stage.placings[entry].boat for stage in self.stages if entry in stage.placings)
        return ", ".join(dict.fromkeys(filter(None, sailed))) or str(self.fleet.boats[entry])

    def name_of(self, entry: str) -> str:
        boat = self.fleet.boats[entry]
        return boat.helm if self.by_helm and boat.helm else str(boat)

    def races(self) -> dict[int, tuple[Sheet, RaceScore]]:
        pairs = zip(self.sheets, self.score.races, strict=True)
        return {sheet.conditions.race_id: (sheet, score) for sheet, score in pairs}


@dataclass(frozen=True, slots=True)
class EventResults:
    name: str
    fleets: tuple[FleetResults, ...]


@dataclass(frozen=True, slots=True)
class Difference:
    """A figure that a correction changed. Without a race number, it is one of the standings."""

    fleet: str
    race_number: int | None
    boat: str
    figure: str
    before: str
    after: str
    origin: Origin | None = None
