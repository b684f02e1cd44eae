"""What goes into the scoring of one fleet, and what comes out.

Published results store these classes as JSON: a new field needs a default, and none may be renamed.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct

from handicap.scoring.codes import TOOK_PART, Code


class System(StrEnum):
    TIME_ON_TIME = "tcf"
    PORTSMOUTH = "py"
    ARRIVAL = "arrival"
    SW = "sw"
    PHRF = "phrf"  # time-on-time
    TIME_ON_DISTANCE = "tod"


@dataclass(frozen=True, slots=True)
class Phrf:
    """The club's constants in A / (B + rating)."""

    a: Decimal = Decimal(650)
    b: Decimal = Decimal(550)


USUAL_PHRF = Phrf()


class Basis(StrEnum):
    """The number that a code's points are counted from."""

    ENTRIES = "entries"
    STARTING_AREA = "starting-area"
    STARTERS = "starters"
    FINISHERS = "finishers"
    FIXED = "fixed"


@dataclass(frozen=True, slots=True)
class CodePoints:
    basis: Basis
    plus: Decimal = Decimal(1)


@dataclass(frozen=True, slots=True)
class OwnCode:
    """A club's own code. It works as a standard one, but for what is set here."""

    code: str
    meaning: str = ""
    scores_as: Code = Code.RDG_AVERAGE
    points: CodePoints | None = None
    came_to_start: bool | None = None  # None: as `scores_as` implies
    discardable: bool = True
    average_without_dnc: bool = False
    average_without_discards: bool = False


@dataclass(frozen=True, slots=True)
class Options:
    discards_from: tuple[int, ...] = ()  # (4, 8): one discard from 4 races sailed, two from 8
    non_finishers: Basis = Basis.ENTRIES
    code_points: dict[Code, CodePoints] = field(default_factory=dict)
    win_points: Decimal = Decimal(1)
    count_absent_entries: bool = True
    penalty_percent: Decimal = Decimal(20)
    penalty_decimals: int = 1  # 0 before 2025
    time_decimals: int = 0
    average_without_dnc: bool = False
    # An event from Sailwave keeps a digest of the repr, to tell what a later save changes.
    own_codes: tuple[OwnCode, ...] = field(default=(), repr=False)

    def points_for(self, code: Code) -> CodePoints:
        return self.code_points.get(code) or CodePoints(
            Basis.ENTRIES if code is Code.DNC else self.non_finishers
        )


@dataclass(frozen=True, slots=True)
class Penalty:
    """In points, in per cent of the DNF score, or in time. With none of these, the usual percentage."""

    code: Code = Code.SCP
    points: Decimal | None = None
    percent: Decimal | None = None
    seconds: int | None = None


@dataclass(frozen=True, slots=True)
class Ruling:
    """What was decided about a boat in a race, beyond her code."""

    penalties: tuple[Penalty, ...] = ()
    time_adjustment_s: int = 0  # added to her elapsed time; negative for redress
    came_to_start: bool | None = None  # None: as her code implies
    average_of: tuple[int, ...] = ()  # numbers of the races, where they are chosen
    average_without_dnc: bool = False

    @property
    def added_s(self) -> int:
        return self.time_adjustment_s + sum(penalty.seconds or 0 for penalty in self.penalties)


@dataclass(frozen=True, slots=True)
class Carried:
    """What she brings from earlier attempts at this race."""

    z_flags: int = 0
    black_flag: bool = False
    sailed_regardless: bool = False  # in an attempt after her black flag


NO_RULING, NOTHING_CARRIED = Ruling(), Carried()


@dataclass(frozen=True, slots=True)
class Finish:
    """Her elapsed time or place is what happened. The rest was decided, and is applied on top."""

    elapsed_s: int | None = None
    rating: Decimal | None = None
    code: Code | None = None
    points: Decimal | None = None  # awarded by RDG, or added by a penalty
    position: int | None = None  # where the committee wrote down places and no times
    ruling: Ruling | None = None
    carried: Carried | None = None
    laps: int | None = None  # in a race on average laps
    own_code: OwnCode | None = None  # then `code` is the one that it scores as

    @property
    def adjusted_s(self) -> int | None:
        return self.elapsed_s and self.elapsed_s + (self.ruling or NO_RULING).added_s

    @property
    def is_black_flagged(self) -> bool:
        return self.carried is not None and self.carried.black_flag

    @property
    def sailed_despite_black_flag(self) -> bool:
        if self.carried is None or not self.carried.black_flag:
            return False
        return self.carried.sailed_regardless or bool(
            self.elapsed_s or self.position or self.code in TOOK_PART
        )


@dataclass(frozen=True, slots=True)
class Race:
    """A race that was sailed. An entry without a finish is DNC."""

    name: str
    finishes: dict[str, Finish]
    system: System = System.TIME_ON_TIME
    weight: Decimal = Decimal(1)
    discardable: bool = True
    time_limit_s: int | None = None
    finishing_window_s: int | None = None  # after the first boat
    # Where boats of several starts are ranked together, each has the window of her own start.
    deadlines_s: dict[str, int | None] = field(default_factory=dict)
    phrf: Phrf = USUAL_PHRF
    distance_nm: Decimal | None = None  # for time-on-distance
    distance_laps: int | None = (
        None  # the laps that make that distance, where a boat outside may have sailed them
    )
    scratch_rating: Decimal | None = None  # the fleet's lowest, where a boat without a finish may have it


@dataclass(frozen=True, slots=True)
class Series:
    entries: tuple[str, ...]
    races: tuple[Race, ...]  # in the order in which they were sailed
    options: Options = field(default_factory=Options)
    guests: frozenset[str] = frozenset()


# There is one for every boat in every race, and a frozen dataclass takes ten times as long to make.
class Result(Struct, frozen=True, gc=False, omit_defaults=True):
    """A guest has a corrected time but no place or points. Points include the race's weight."""

    corrected_s: Decimal | None
    place: int | None
    points: Decimal | None
    code: Code | None
    own_code: str = ""  # then `code` is the one that it scores as, or DNE if it cannot be discarded

    @property
    def shown_code(self) -> str | None:
        return self.own_code or self.code


@dataclass(frozen=True, slots=True)
class Counts:
    entries: int
    starting_area: int
    starters: int
    finishers: int

    def of(self, basis: Basis) -> int:
        return {
            Basis.ENTRIES: self.entries,
            Basis.STARTING_AREA: self.starting_area,
            Basis.STARTERS: self.starters,
            Basis.FINISHERS: self.finishers,
            Basis.FIXED: 0,
        }[basis]


@dataclass(frozen=True, slots=True)
class RaceScore:
    results: dict[str, Result]
    counts: Counts


class TieRule(StrEnum):
    BEST_SCORES = "A8.1"
    LAST_RACE = "A8.2"
    UNBROKEN = "unbroken"


@dataclass(frozen=True, slots=True)
class TieBreak:
    """Why a boat ranks behind, or level with, the one listed above her on the same net score."""

    rule: TieRule
    other: str
    index: int = 0  # of the deciding score, best first (A8.1), or of the deciding race (A8.2)
    own_points: Decimal | None = None
    other_points: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Standing:
    entry: str
    rank: int
    total: Decimal
    net: Decimal
    discarded: tuple[int, ...]  # indexes of races
    tie_break: TieBreak | None = None
    qualifies: bool = True  # in a championship that asks for a least number of races

    @property
    def shown_rank(self) -> int | None:
        return self.rank if self.qualifies else None


@dataclass(frozen=True, slots=True)
class SeriesScore:
    races: tuple[RaceScore, ...]
    standings: tuple[Standing, ...]
    absent: tuple[str, ...]  # entries that came to no race
