"""The boats of one race as the committee sees them: start, rating, and what is recorded so far."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import inf

from handicap.messages import Message
from handicap.scoring.plausibility import implausible_times
from handicap.scoring.pursuit import start_delays
from handicap.scoring.sail_numbers import SailNumber, candidates
from handicap.text import squeezed
from races.models import Entry, Finish, Fleet, Race, Start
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
        return speed_factor(self.rating, self.start.fleet.system)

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
            and not racing_rating(
                kept if fleet.pk == start.fleet_id else book.for_race(race, entry, finish, fleet),
                fleet,
                race,
                rule,
            )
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
    delay_s: int | None  # None: she has no rating
    at: datetime | None


def pursuit_starts(race: Race) -> list[tuple[Start, list[PursuitStart]]]:
    """A fleet's start time is that of its slowest boat."""
    fleets = []
    for start, runners in by_start([runner for runner in roster(race) if not runner.has_left]):
        factors = {runner.entry.pk: runner.factor for runner in runners if runner.factor}
        delays = start_delays(factors, 60 * (race.pursuit_minutes or 0))
        lines = []
        for runner in sorted(runners, key=lambda runner: delays.get(runner.entry.pk, inf)):
            delay_s, first = delays.get(runner.entry.pk), start.counted_at
            at = first + timedelta(seconds=delay_s) if first and delay_s is not None else None
            lines.append(PursuitStart(runner, delay_s, at))
        fleets.append((start, lines))
    return fleets


def find_runners(runners: list[Runner], typed: str) -> list[Runner]:
    """By sail number, or else by name. More than one is ambiguous."""
    numbers = [SailNumber.of(runner.entry.boat.sail_number) for runner in runners]
    meant = candidates(SailNumber.of(typed), numbers)
    found = [runner for runner, number in zip(runners, numbers, strict=True) if number in meant]
    name = squeezed(typed)
    return found or [runner for runner in runners if name and runner.entry.boat.name_key == name]


def doubts(runners: list[Runner], trial: tuple[Runner, datetime] | None = None) -> dict[int, Message]:
    """Implausible times by entry, judged within each fleet. `trial` is a finish that is not yet saved."""
    fleets: dict[int, dict[int, tuple[int, Fraction]]] = {}
    for runner in runners:
        tried = Finish(finished_at=trial[1]) if trial and trial[0] is runner else runner.finish
        if elapsed_s := tried.sailed_s(runner.start.at):
            sailed = fleets.setdefault(runner.start.fleet_id, {})
            sailed[runner.entry.pk] = elapsed_s, runner.pace
    return {entry: doubt for sailed in fleets.values() for entry, doubt in implausible_times(sailed).items()}
