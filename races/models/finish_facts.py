"""What follows from a finish's fields, for the model and for the light copies that scoring reads."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

import msgspec

from handicap.exact import trimmed
from handicap.scoring.clock import elapsed_seconds
from handicap.scoring.codes import PENALTIES, Code, find_code
from handicap.scoring.model import NO_RULING, NOTHING_CARRIED, Carried, Finish, OwnCode, Ruling
from handicap.scoring.own_codes import find_own_code
from races.models.results import KeptRating


class FinishFacts:
    __slots__ = ()

    finished_at: Any
    elapsed_s: Any
    position: Any
    laps: Any
    code: Any
    points: Any
    came: Any

    @property
    def has_result(self) -> bool:
        """A Z flag alone is none: she is still racing."""
        return self.has_finished or (bool(self.code) and self.code not in PENALTIES)

    @property
    def is_accounted_for(self) -> bool:
        return self.has_result or self.carried.black_flag

    @property
    def closing_code(self) -> Code:
        """What she scores if the race is closed without her."""
        stated = self.ruling.came_to_start
        return Code.DNF if (self.came or self.code if stated is None else stated) else Code.DNC

    @property
    def has_finished(self) -> bool:
        return bool(self.finished_at or self.elapsed_s or self.position)

    @property
    def needs_start(self) -> bool:
        return self.finished_at is not None and self.elapsed_s is None

    def sailed_s(self, started_at: datetime | None) -> int | None:
        if self.elapsed_s is None and started_at and self.finished_at:
            return elapsed_seconds(started_at, self.finished_at)
        stated: int | None = self.elapsed_s
        return stated

    @property
    def scoring_code(self) -> Code | None:
        """Without its definition, a club's own code is known only to set her time aside, as DSQ does."""
        return (find_code(self.code) or Code.DSQ) if self.code else None

    def to_score(
        self,
        elapsed_s: int | None,
        rating: Decimal | None = None,
        own_codes: Sequence[OwnCode] = (),
        counts_laps: bool = False,
    ) -> Finish:
        own = find_own_code(self.code, own_codes) if self.code else None
        ruling, carried, code = self.ruling, self.carried, own.scores_as if own else self.scoring_code
        if carried.black_flag and not self.has_result and not code:
            code = Code.BFD
        return Finish(
            elapsed_s,
            rating,
            code,
            None if self.points is None else trimmed(self.points),
            self.position,
            None if ruling is NO_RULING else ruling,
            None if carried is NOTHING_CARRIED else carried,
            self.laps if counts_laps else None,
            own,
        )

    def as_happened(self, own_codes: Sequence[OwnCode] = ()) -> Finish:
        """For where it matters only whether she finished, not when."""
        return self.to_score(1 if self.finished_at or self.elapsed_s else None, None, own_codes)

    @property
    def kept_ratings(self) -> dict[str, KeptRating]:
        raise NotImplementedError

    @property
    def ruling(self) -> Ruling:
        raise NotImplementedError

    @property
    def carried(self) -> Carried:
        raise NotImplementedError


class StoredFinish(msgspec.Struct, FinishFacts):
    """For reading a whole series: it loads several times as fast as the model."""

    race_id: int
    entry_id: int
    came: bool
    checked_in_at: datetime | None
    finished_at: datetime | None
    elapsed_s: int | None
    position: int | None
    laps: int | None
    code: str
    points: Decimal | None
    note: str
    ratings_json: str
    ruling_json: str
    carried_json: str

    @property
    def ruling(self) -> Ruling:
        return NO_RULING if self.ruling_json == "{}" else msgspec.json.decode(self.ruling_json, type=Ruling)

    @property
    def carried(self) -> Carried:
        text = self.carried_json
        return NOTHING_CARRIED if text == "{}" else msgspec.json.decode(text, type=Carried)

    @property
    def kept_ratings(self) -> dict[str, KeptRating]:
        return decoded_ratings(self.ratings_json)


@lru_cache(maxsize=1024)  # a boat keeps the same ratings in most of her races
def decoded_ratings(ratings_json: str) -> dict[str, KeptRating]:
    return msgspec.json.decode(ratings_json, type=dict[str, KeptRating])
