"""Putting a penalty, redress or correction on top of a boat's result, and taking it off again."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

import msgspec

from handicap.scoring.codes import DID_NOT_COME, REDRESS, Code
from handicap.scoring.model import Penalty, Ruling
from races.models import Start
from races.models.hearings import Measure
from races.models.recorded import Recorded

Action = Measure.Action
Part = TypeVar("Part", Recorded, Ruling)

PENALISING = (Action.ADD_POINTS, Action.ADD_PERCENT, Action.ADD_TIME)
IN_TIME = (Action.ADD_TIME, Action.TAKE_OFF_TIME)


def terms(measure: Measure) -> tuple[object, ...]:
    """Equal for two that say the same."""
    return measure.boat_id, measure.action, measure.code, measure.amount, measure.finished_at


def applied(measure: Measure, result: Recorded) -> Recorded:
    ruling = result.ruling
    if measure.action == Action.CODE:
        coded = replace(result.with_code(measure.code), points=measure.amount)
        if measure.code in REDRESS and result.code in DID_NOT_COME and not has_finished(result):
            # A6.2: redress for a boat that stayed ashore must not change the scores that count who came.
            return replace(coded, ruling=replace(coded.ruling, came_to_start=bool(ruling.came_to_start)))
        return coded
    if measure.action == Action.REINSTATE:
        return result.without_code(result.code)
    if measure.finished_at:
        return result.with_time(measure.finished_at)
    if measure.action == Action.TAKE_OFF_TIME:
        adjustment_s = ruling.time_adjustment_s - int(measure.amount or 0)
        return replace(result, ruling=replace(ruling, time_adjustment_s=adjustment_s))
    return replace(result, ruling=replace(ruling, penalties=(*ruling.penalties, _penalty(measure))))


def has_finished(result: Recorded) -> bool:
    return bool(result.finished_at or result.elapsed_s or result.position)


def _penalty(measure: Measure) -> Penalty:
    if measure.action == Action.ADD_PERCENT:
        return Penalty(Code.SCP, percent=measure.amount)
    if measure.action == Action.ADD_TIME:
        return Penalty(Code.DPI, seconds=int(measure.amount or 0))
    return Penalty(Code.DPI, points=measure.amount)


def _before(measure: Measure) -> Recorded:
    return msgspec.convert(measure.before, Recorded)


def holds(measure: Measure, result: Recorded) -> bool:
    if measure.action in (Action.CODE, Action.REINSTATE):
        return (result.code, result.points) == (measure.code, measure.amount)
    if measure.action == Action.FINISH:
        return (result.finished_at, result.elapsed_s) == (measure.finished_at, None)
    if measure.action == Action.TAKE_OFF_TIME:
        return result.ruling.time_adjustment_s == applied(measure, _before(measure)).ruling.time_adjustment_s
    return _penalty(measure) in result.ruling.penalties


def _undone(measure: Measure, result: Recorded) -> Recorded:
    """What has been changed by other means since then stays."""
    before = _before(measure)
    after = applied(measure, before)
    penalties = list(result.ruling.penalties)
    # A code moves a penalty that stood in its place to the front of the list.
    added = [_penalty(measure)] if measure.action in PENALISING else after.ruling.penalties[:1]
    if len(after.ruling.penalties) > len(before.ruling.penalties) and added[0] in penalties:
        penalties.remove(added[0])
    ruling = replace(_put_back(result.ruling, before.ruling, after.ruling), penalties=tuple(penalties))
    undone = replace(_put_back(result, before, after), ruling=ruling)
    return undone if undone.finished_at or undone.elapsed_s else replace(undone, laps=None)


def _put_back(now: Part, before: Part, after: Part) -> Part:
    names = (field.name for field in fields(now) if getattr(now, field.name) == getattr(after, field.name))
    earlier: dict[str, Any] = {name: getattr(before, name) for name in names}
    return replace(now, **earlier)


def unwound(result: Recorded, start: Start, measures: Sequence[Measure]) -> tuple[Recorded, list[Measure]]:
    """Her result without any decision, and those of her measures in this race that lie on top of that.

    The others have lapsed: through a resail (36), or because her result was changed by hand.
    """
    stacked: list[Measure] = []
    for measure in reversed(measures):
        if measure.attempt == start.attempt and holds(measure, result):
            result = _undone(measure, result)
            stacked.insert(0, measure)
    return result, stacked
