"""How a finish sheet is to be scored, where it cannot say so itself."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from decimal import Decimal
from zoneinfo import ZoneInfo

from handicap.rule.current import Current
from handicap.scoring.model import USUAL_PHRF, Options, Phrf, System
from handicap.sheets.fleet import RatedBoat

DEFAULT_ZONE = "Europe/Amsterdam"


@dataclass(frozen=True)
class SheetSettings:
    system: System = System.TIME_ON_TIME
    options: Options = field(default_factory=Options)
    boats: Sequence[RatedBoat] = ()
    current: Current | None = None
    zone: tzinfo = field(default_factory=lambda: ZoneInfo(DEFAULT_ZONE))
    needs_ratings: bool = True
    phrf: Phrf = USUAL_PHRF
    distance_nm: Decimal | None = None  # for races that the sheet gives none
