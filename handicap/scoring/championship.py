"""A championship: standings over stages, each of which is a whole event or one race.

Published championships store these classes as JSON: a new field needs a default, and none may be renamed.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct, structs

from handicap.exact import round_half_up
from handicap.scoring.codes import Code
from handicap.scoring.model import Counts, OwnCode, RaceScore, Result, SeriesScore
from handicap.scoring.place_points import PointSystem, points_for_place
from handicap.scoring.series import AVERAGE_DECIMALS, weighted
from handicap.scoring.standings import Ranking, ranked


@dataclass(frozen=True, slots=True)
class Rules:
    points: PointSystem = PointSystem.LOW
    count_best: int | None = None  # None: all
    minimum_races: int = 0
    by_helm: bool = False
    per_race: bool = False  # otherwise a stage is a whole event

    def discards(self, stages: int) -> int:
        return max(stages - (self.count_best or stages), 0)


class Average(StrEnum):
    WITH_DNC = "with-dnc"
    WITHOUT_DNC = "without-dnc"
    AS_DECIDED = "as-decided"  # it keeps its points, and goes into no other average


class Placing(Struct, frozen=True, gc=False, omit_defaults=True):
    """How she did in one stage, as her event has it."""

    points: Decimal | None = None  # her rank, or her low-point score before weights. None: she missed it.
    entries: int = 0
    place: int | None = None
    code: Code | None = None
    races: int = 0  # that she took part in
    tied: int = 1  # the boats on her place
    awarded: bool = False  # her points stand for a place, through redress, duty or a penalty
    average: Average | None = None  # of her other races
    own_code: OwnCode | None = None
    boat: str = ""  # in standings by helm


MISSED = Placing(code=Code.DNC)


@dataclass(frozen=True, slots=True)
class Stage:
    placings: dict[str, Placing]
    event_id: int = 0
    weight: Decimal = Decimal(1)
    discardable: bool = True


def score_championship(entries: Sequence[str], stages: Sequence[Stage], rules: Rules) -> SeriesScore:
    """`stages` are in the order in which they were sailed."""
    plain = [_score_stage(stage, entries, rules.points) for stage in stages]
    for index, stage in enumerate(stages):
        for entry in (entry for entry, placing in stage.placings.items() if placing.average):
            if others := averaged(entry, stage, stages, rules, len(entries)).values():
                average = round_half_up(sum(others), AVERAGE_DECIMALS, over=len(others))
                plain[index].results[entry] = structs.replace(plain[index].results[entry], points=average)
    scores = tuple(weighted(score, stage.weight) for score, stage in zip(plain, stages, strict=True))
    sailed = {entry: races_sailed(entry, stages) for entry in entries}
    ranking = Ranking(
        discardable=[index for index, stage in enumerate(stages) if stage.discardable],
        discards=rules.discards(len(stages)),
        highest_wins=rules.points.highest_wins,
        unqualified={entry for entry in entries if sailed[entry] < rules.minimum_races},
    )
    return SeriesScore(scores, ranked(entries, scores, ranking), tuple(e for e in entries if not sailed[e]))


def races_sailed(entry: str, stages: Sequence[Stage]) -> int:
    return sum(stage.placings.get(entry, MISSED).races for stage in stages)


def averaged(
    entry: str, stage: Stage, stages: Sequence[Stage], rules: Rules, boats: int
) -> dict[int, Decimal]:
    """A9(a): by index, her points in that event's other races here. Autumn must not change spring."""
    own, placings = stage.placings[entry], [other.placings.get(entry, MISSED) for other in stages]
    if own.average is Average.AS_DECIDED:
        return {}
    points = {
        index: stage_points(placing, rules.points, boats)
        for index, placing in enumerate(placings)
        if stages[index].event_id == stage.event_id
        and placing.average is None
        and (own.average is Average.WITH_DNC or placing.code is not Code.DNC)
    }
    if own.own_code and own.own_code.average_without_discards:
        may_go = [i for i in points if stages[i].discardable and placings[i].code is not Code.DNE]
        may_go.sort(key=lambda i: points[i] * stages[i].weight, reverse=not rules.points.highest_wins)
        for index in may_go[: min(rules.discards(len(stages)), len(points) - 1)]:
            del points[index]
    return points


def stage_points(placing: Placing, system: PointSystem, boats: int) -> Decimal:
    """Before her average and the weight. `boats` are those of her fleet in the whole championship."""
    if system.highest_wins and placing.place is None and not placing.awarded:
        return Decimal(0)
    if placing.points is None:
        return points_for_place(system, Decimal(boats + 1), boats)
    if system is PointSystem.LOW or placing.awarded or placing.place is None:
        return points_for_place(system, placing.points, placing.entries)
    return points_for_place(system, Decimal(placing.place), placing.entries, placing.tied)


def _score_stage(stage: Stage, entries: Sequence[str], system: PointSystem) -> RaceScore:
    boats = len(entries)
    results = dict.fromkeys(entries, Result(None, None, stage_points(MISSED, system, boats), MISSED.code))
    for entry, placing in stage.placings.items():
        points, own = stage_points(placing, system, boats), placing.own_code
        results[entry] = Result(None, placing.place, points, placing.code, own.code if own else "")
    came = sum(placing.races > 0 for placing in stage.placings.values())
    return RaceScore(results, Counts(boats, came, came, came))
