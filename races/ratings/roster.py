"""The boats of one race as the committee sees them: start, rating, and what is recorded so far."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import inf

from handicap.messages import Message, say
from handicap.scoring.plausibility import implausible_times
from handicap.scoring.pursuit import delays_on_distance, start_delays
from handicap.scoring.sail_numbers import SailNumber, candidates
from handicap.text import squeezed
from races.models import Entry, Finish, Fleet, Race, Start
from races.models.finish_facts import FinishFacts
from races.models.results import KeptRating
from races.ratings.arithmetic import racing_rating, speed_factor
from races.ratings.book import RatingBook


@dataclass(frozen=True)
class Runner:
    entry: Entry
    start: Start
    finish: Finish  # unsaved where nothing is recorded yet
    kept: KeptRating | None
    rating: Decimal | None
    lacks_rating_in: tuple[Fleet, ...]
    in_pursuit: bool

    @property
    def factor(self) -> Fraction | None:
        return speed_factor(self.rating, self.start.fleet)

    @property
    def pace(self) -> Fraction:
        """How much sooner than others she should be home. A pursuit race has evened that out."""
        return Fraction(1) if self.in_pursuit else self.factor or Fraction(1)

    @property
    def elapsed_s(self) -> int | None:
        return self.finish.sailed_s(self.start.at)

    @property
    def is_awaited(self) -> bool:
        return self.start.is_under_way and not self.finish.is_accounted_for and not self.has_left

    @property
    def has_left(self) -> bool:
        return self.entry.has_left(self.start.race.number)


def roster(race: Race, book: RatingBook | None = None) -> list[Runner]:
    book = book or RatingBook(race.event)
    rated_fleets = [fleet for fleet in book.fleets if fleet.system != Fleet.System.ARRIVAL]
    starts = {start.fleet_id: start for start in race.starts.select_related("fleet")}
    finishes = {finish.entry_id: finish for finish in race.finishes.all()}
    rule, runners = race.version_for_current.rule, []
    for entry in book.entries:
        finish = finishes.get(entry.pk) or Finish(race=race, entry=entry)
        start = starts[entry.fleet_in(race.number)]
        kept = book.for_race(race, entry, finish, start.fleet)
        lacking = tuple(
            fleet
            for fleet in rated_fleets
            if race.method != Race.Method.ARRIVAL
            and fleet.scores(entry, race.number)
            and racing_rating(
                kept if fleet.pk == start.fleet_id else book.for_race(race, entry, finish, fleet),
                fleet,
                race,
                rule,
            )
            is None
        )
        rating = racing_rating(kept, start.fleet, race, rule)
        runners.append(
            Runner(
                entry,
                start,
                finish,
                kept,
                rating,
                lacking,
                race.method == Race.Method.PURSUIT,
            )
        )
    return runners


def by_start(runners: list[Runner]) -> list[tuple[Start, list[Runner]]]:
    starts = sorted({runner.start for runner in runners}, key=lambda start: start.fleet_id)
    return [(start, [runner for runner in runners if runner.start == start]) for start in starts]


@dataclass(frozen=True)
class PursuitStart:
    runner: Runner
    delay_s: int | None  # None: she has no rating, or the distance is missing
    at: datetime | None


def pursuit_starts(race: Race) -> list[tuple[Start, list[PursuitStart]]]:
    """A fleet's start time is that of its slowest boat."""
    fleets = []
    for start, runners in by_start([runner for runner in roster(race) if not runner.has_left]):
        delays, lines = _delays(start, runners), []
        for runner in sorted(runners, key=lambda runner: delays.get(runner.entry.pk, inf)):
            delay_s, first = delays.get(runner.entry.pk), start.counted_at
            at = first + timedelta(seconds=delay_s) if first and delay_s is not None else None
            lines.append(PursuitStart(runner, delay_s, at))
        fleets.append((start, lines))
    return fleets


def _delays(start: Start, runners: list[Runner]) -> dict[int, int]:
    if start.fleet.system == Fleet.System.TIME_ON_DISTANCE:
        ratings = {runner.entry.pk: runner.rating for runner in runners if runner.rating is not None}
        return delays_on_distance(ratings, start.distance_nm) if start.distance_nm else {}
    factors = {runner.entry.pk: runner.factor for runner in runners if runner.factor}
    return start_delays(factors, 60 * (start.race.pursuit_minutes or 0))


def find_runners(runners: list[Runner], typed: str) -> list[Runner]:
    """By sail number, or else by name. More than one is ambiguous."""
    numbers = [SailNumber.of(runner.entry.boat.sail_number) for runner in runners]
    meant = candidates(SailNumber.of(typed), numbers)
    found = [runner for runner, number in zip(runners, numbers, strict=True) if number in meant]
    name = squeezed(typed)
    return found or [runner for runner in runners if name and runner.entry.boat.name_key == name]


def doubts(runners: list[Runner], trial: tuple[Runner, Finish] | None = None) -> dict[int, Message]:
    """Implausible times by entry, judged within each fleet. `trial` is a finish that is not yet saved."""
    timed: dict[int, list[tuple[Runner, int, int]]] = {}
    for runner in runners:
        tried = trial[1] if trial and trial[0] is runner else runner.finish
        laps = tried.laps if runner.start.counts_laps else 1
        if laps and (elapsed_s := tried.sailed_s(runner.start.at)):
            timed.setdefault(runner.start.fleet_id, []).append((runner, elapsed_s, laps))
    found: dict[int, Message] = {}
    for own in timed.values():
        found |= implausible_times({r.entry.pk: (elapsed_s, r.pace / laps) for r, elapsed_s, laps in own})
        for pk, laps in (
            (r.entry.pk, laps) for r, _s, laps in own if r.start.counts_laps and r.entry.pk in found
        ):
            found[pk] = say("%(doubt)s Check her number of laps too (%(laps)s).", doubt=found[pk], laps=laps)
    return found


def lowest_rating(
    race: Race, fleet: Fleet, book: RatingBook, finishes: Mapping[int, FinishFacts]
) -> Decimal | None:
    """For time-on-distance: of all the fleet's boats, whether they came or not. `finishes` is by entry."""
    members = (entry for entry in book.entries if fleet.scores(entry, race.number))
    held = (book.for_race(race, entry, finishes.get(entry.pk), fleet) for entry in members)
    return min((kept.in_band(race.wind_band) for kept in held if kept), default=None)
