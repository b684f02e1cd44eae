"""What follows from a finish's fields, for the model and for the light copies that scoring reads."""

from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

import msgspec

from handicap.scoring.clock import elapsed_seconds
from handicap.scoring.codes import Code, find_code
from races.results.document import KeptRating


class FinishFacts:
    __slots__ = ()

    finished_at: Any
    elapsed_s: Any
    position: Any
    code: Any

    @property
    def has_result(self) -> bool:
        return self.has_finished or bool(self.code)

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
        return find_code(self.code) if self.code else None

    @property
    def kept_ratings(self) -> dict[str, KeptRating]:
        raise NotImplementedError


class StoredFinish(msgspec.Struct, FinishFacts):
    """For reading a whole series: it loads several times as fast as the model."""

    race_id: int
    entry_id: int
    came: bool
    finished_at: datetime | None
    elapsed_s: int | None
    position: int | None
    code: str
    points: Decimal | None
    note: str
    ratings_json: str

    @property
    def kept_ratings(self) -> dict[str, KeptRating]:
        return _decoded(self.ratings_json)


@lru_cache(maxsize=1024)  # a boat keeps the same ratings in most of her races
def _decoded(ratings_json: str) -> dict[str, KeptRating]:
    return msgspec.json.decode(ratings_json, type=dict[str, KeptRating])
