"""A boat's result in a race, as a value that can be compared, changed and then recorded."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, tzinfo
from decimal import Decimal

from django.utils.translation import ngettext

from handicap.messages import InputError
from handicap.scoring.checks import check_added_time, check_finish, check_laps, check_ruling
from handicap.scoring.clock import check_after_start, elapsed_seconds
from handicap.scoring.codes import AVERAGED, PENALTIES, RULE_OUT_A_FINISH, Code, find_code
from handicap.scoring.model import NO_RULING, OwnCode, Penalty, Ruling
from handicap.scoring.own_codes import find_own_code
from handicap.toolkit.wording import clock, duration, figure, signed
from races.models.finish_facts import FinishFacts


@dataclass(frozen=True)
class Recorded:
    """Under the names of Finish's fields. With nothing in it, she has no result."""

    finished_at: datetime | None = None
    code: str = ""
    points: Decimal | None = None
    elapsed_s: int | None = None
    position: int | None = None
    ruling: Ruling = field(default=NO_RULING, repr=False)  # stored receipts of the API rest on the repr
    laps: int | None = field(default=None, repr=False)

    @classmethod
    def of(cls, finish: FinishFacts) -> "Recorded":
        return cls(
            finish.finished_at,
            finish.code,
            finish.points,
            finish.elapsed_s,
            finish.position,
            finish.ruling,
            finish.laps,
        )

    def with_time(self, finished_at: datetime) -> "Recorded":
        """What was decided stays, unless a finish shows it to be wrong."""
        kept = self.without_code(self.code) if self.code in RULE_OUT_A_FINISH else self
        ruling = replace(kept.ruling, came_to_start=kept.ruling.came_to_start or None)
        return replace(kept, finished_at=finished_at, elapsed_s=None, position=None, ruling=ruling)

    def with_code(self, code: str) -> "Recorded":
        """A penalty never pushes a code aside, nor a code a penalty."""
        if self.has_code(code):
            return self
        if self.code and code in PENALTIES:
            return self._with_penalties(*self.ruling.penalties, Penalty(Code(code)))
        kept = self
        if self.code in PENALTIES:
            kept = self._with_penalties(Penalty(Code(self.code), self.points), *self.ruling.penalties)
        elif code not in AVERAGED:
            kept = self.without_code(self.code)
        return replace(kept, code=code, points=None)

    def without_code(self, code: str) -> "Recorded":
        if code == self.code:
            ruling = replace(self.ruling, average_of=(), average_without_dnc=False)
            return replace(self, code="", points=None, ruling=ruling)
        penalties = list(self.ruling.penalties)
        if self.has_code(code):
            penalties.remove(next(penalty for penalty in penalties if penalty.code == code))
        return self._with_penalties(*penalties)

    def taking_back(self, code: str, finished_at: datetime | None) -> "Recorded":
        """Without that code and that time. A Z flag that stood beside the code takes its place."""
        left = self.without_code(code) if code else self
        if finished_at and left.finished_at == finished_at:
            left = replace(left, finished_at=None, laps=left.laps if left.elapsed_s else None)
        if self.code and not left.code and left.ruling.penalties[:1] == (Penalty(Code.ZFP),):
            return left.without_code(Code.ZFP).with_code(Code.ZFP)
        return left

    def has_code(self, code: str) -> bool:
        return code == self.code or any(penalty.code == code for penalty in self.ruling.penalties)

    def _with_penalties(self, *penalties: Penalty) -> "Recorded":
        return replace(self, ruling=replace(self.ruling, penalties=penalties))

    def check(self, started_at: datetime | None, zone: tzinfo, own_codes: Sequence[OwnCode] = ()) -> None:
        own = find_own_code(self.code, own_codes)
        code, has_time = (
            own.scores_as if own else find_code(self.code),
            bool(self.finished_at or self.elapsed_s),
        )
        if self.code and not code:
            raise InputError('This event has no code "%(code)s".', field="code", code=self.code)
        check_laps(self.laps)
        if self.laps and not has_time:
            raise InputError("Laps go with a finish time or an elapsed time.", field="laps")
        has_finished, sailed_s = has_time or bool(self.position), self.elapsed_s
        # 30.2: a Z flag is known at the start.
        check_finish(code, has_finished or code is Code.ZFP, self.points)
        check_ruling(self.ruling, code, has_finished)
        if has_time and self.position:
            raise InputError("Give a time or a place, not both.", field="position")
        if started_at and self.finished_at and not self.elapsed_s:
            check_after_start(started_at, self.finished_at, zone)
            sailed_s = elapsed_seconds(started_at, self.finished_at)
        # A code can have taken the place of her time since the seconds were given.
        check_added_time(self.ruling.added_s, sailed_s, has_time or (bool(code) and not self.position))

    def __str__(self) -> str:
        words = (
            clock(self.finished_at) or duration(self.elapsed_s),
            self.position,
            self.laps and f"({laps_text(self.laps)})",
            self.code,
            figure(self.points, 0),
            self.ruling_text,
        )
        return " ".join(str(word) for word in words if word) or "–"

    @property
    def ruling_text(self) -> str:
        added_s = self.ruling.time_adjustment_s
        parts = [*map(_penalty_text, self.ruling.penalties), f"{signed(added_s)} s" if added_s else ""]
        return " ".join(filter(None, parts))


def laps_text(laps: int) -> str:
    return ngettext("%(count)s lap", "%(count)s laps", laps) % {"count": laps}


def _penalty_text(penalty: Penalty) -> str:
    amounts = (penalty.points, ""), (penalty.percent, "%"), (penalty.seconds, " s")
    amount = "".join(f" {figure(value, 0)}{unit}" for value, unit in amounts if value is not None)
    return f"+{penalty.code}{amount}"
