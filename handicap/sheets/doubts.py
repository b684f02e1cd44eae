"""Results that can be scored, but that deserve a second look."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from statistics import median_low
from typing import NamedTuple

from handicap.messages import Message, say
from handicap.scoring.codes import NO_PLACE
from handicap.scoring.corrected import Correction, Corrector, speed_of
from handicap.scoring.durations import written_duration
from handicap.scoring.model import Finish
from handicap.scoring.plausibility import DAY_S, LONGEST_S, implausible_times
from handicap.scoring.sail_numbers import SailNumber
from handicap.sheets.cells import is_zero, place_in
from handicap.sheets.elapsed import readings
from handicap.sheets.finish_rows import FinishRow
from handicap.sheets.table import Table
from handicap.text import fleet_key, squeezed

NIGHT_FROM_S = 21 * 3600  # after such a start, nobody is surprised by a finish past midnight
LEEWAY_S = 2  # other programs round in other ways
FEWEST_RACES_OF_ONE = 3


class Timed(NamedTuple):
    row: FinishRow
    elapsed_s: int
    factor: Fraction  # her speed, over as many laps as the others
    correction: Correction | None = None  # where that is more than the factor

    @property
    def corrected_s(self) -> Fraction:
        correction = self.correction or Correction(self.factor)
        return correction.exact_s(self.elapsed_s + self.row.time_adjustment_s)


def timed_boat(row: FinishRow, finish: Finish, corrector: Corrector) -> Timed:
    """Without a rating, she is taken to be an average boat."""
    speed = speed_of(finish.rating, corrector.system, corrector.phrf) or Fraction(1)
    laps = Fraction(corrector.most_laps, finish.laps) if corrector.most_laps and finish.laps else 1
    return Timed(row, finish.elapsed_s or 0, speed * laps, corrector.correction(finish))


def nobody_finished(race: object) -> Message:
    """A file says which races count, and real scorers do sometimes count such a one."""
    return say(
        "No boat finished race %(race)s. It is counted because the file lists it, "
        "although rule 35 would abandon it.",
        race=race,
    )


def note_lone_boats(table: Table, races: Mapping[str, Sequence[FinishRow]]) -> None:
    firsts = [rows[0] for rows in races.values() if len(rows) == 1]
    if len(races) == len(firsts) and len({row.sail_number for row in firsts}) >= FEWEST_RACES_OF_ONE:
        message = say("Every race has one boat. Was the race number filled down, so that it counts up?")
        table.warn(message, firsts[1].source, "race")


def note_changes_of_fleet(table: Table, rows: Sequence[FinishRow]) -> None:
    """A number that is in two fleets, but never in the same race, may be one boat and a slip."""
    by_boat: dict[SailNumber, dict[str, list[FinishRow]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        by_boat[SailNumber.of(row.sail_number)][fleet_key(row.fleet)].append(row)
    for first, *others in (list(fleets.values()) for fleets in by_boat.values()):
        races = {row.race for row in first}
        for other in (other for other in others if races.isdisjoint(row.race for row in other)):
            message = say(
                'In row %(row)s she is in "%(fleet)s". She is scored in both, as DNC where she has no row.',
                row=first[0].source.place,
                fleet=first[0].fleet,
            )
            table.warn(message, other[0].source, "fleet")


def note_changes_of_number(table: Table, races: Mapping[str, Mapping[str, FinishRow]]) -> None:
    """Two numbers with one name, that never meet in a race, may be one boat and a slip."""
    by_name: dict[str, dict[str, list[FinishRow]]] = defaultdict(lambda: defaultdict(list))
    for rows in races.values():
        for entry, row in rows.items():
            by_name[squeezed(row.name)][entry].append(row)
    for first, *others in (list(boats.values()) for name, boats in by_name.items() if name):
        sailed = {row.race for row in first}
        for other in (other for other in others if sailed.isdisjoint(row.race for row in other)):
            message = say(
                'In row %(row)s this name goes with "%(boat)s". They are scored as two boats.',
                row=first[0].source.place,
                boat=first[0].sail_number,
            )
            table.warn(message, other[0].source, "sail_number")


def note_times(table: Table, race: Sequence[Timed]) -> None:
    """Of one fleet in one race."""
    doubts = implausible_times({each.row.source: (each.elapsed_s, each.factor) for each in race})
    for row, doubt in doubts.items():
        table.warn(doubt, row)
    # A day in the file shows that a long race is meant.
    undated = [
        each for each in race if not (each.row.finish and (each.row.finish.day or each.row.finish.days_later))
    ]
    if undated and (usual_s := median_low(each.elapsed_s for each in undated)) > LONGEST_S:
        message = say("This race took about %(hours)s hours. Is that right?", hours=round(usual_s / 3600))
        table.warn(message, undated[0].row.source, "finish" if undated[0].row.finish else "elapsed")
    for each in undated:
        _note_next_day(table, each)
    for each in race:
        _note_corrected(table, each)
        if each.correction and each.correction.allowance_s and each.corrected_s <= 0:
            table.warn(
                say("Her allowance is more than the time that she sailed. Check the distance."),
                each.row.source,
            )
    _note_order(table, [each for each in race if not each.row.code])


def _note_next_day(table: Table, timed: Timed) -> None:
    if finish := timed.row.finish:
        start_s = finish.time.hour * 3600 + finish.time.minute * 60 + finish.time.second - timed.elapsed_s
        if start_s < 0 and start_s + DAY_S < NIGHT_FROM_S:
            message = say(
                "%(finish)s is read as a finish on the next day, after %(elapsed)s of sailing. "
                "Is it an elapsed time?",
                finish=f"{finish.time:%H:%M:%S}",
                elapsed=written_duration(timed.elapsed_s),
            )
            table.warn(message, timed.row.source, "finish")


def _note_corrected(table: Table, timed: Timed) -> None:
    text = timed.row.source.text("corrected")
    if is_zero(text) or any(abs(Fraction(s) - timed.corrected_s) < LEEWAY_S for s in readings(text).values()):
        return
    message = say(
        "The file has %(theirs)s, but her time and rating give %(ours)s.",
        theirs=text,
        ours=written_duration(round(timed.corrected_s)),
    )
    table.warn(message, timed.row.source, "corrected")


def _note_order(table: Table, race: Sequence[Timed]) -> None:
    """Places beside times may be on corrected time, or across the line."""
    placed = [(place, each) for each in race if (place := place_in(each.row.source.text("place")))]
    ranked = [each for _place, each in sorted(placed, key=lambda pair: (pair[0], pair[1].corrected_s))]
    ahead = next((a for a, b in pairwise(ranked) if a.corrected_s - b.corrected_s > 1), None)
    if ahead and any(a.elapsed_s > b.elapsed_s for a, b in pairwise(ranked)):
        message = say("The places in the file do not follow from the times. The times are scored.")
        table.warn(message, ahead.row.source, "place")


def refuse_lone_places(table: Table, race: Sequence[FinishRow]) -> None:
    is_timed = any((row.elapsed_s or row.finish) and row.code not in NO_PLACE for row in race)
    if is_timed and (placed := next((row for row in race if row.position), None)):
        message = say("Other boats in this race have a time, so a place alone is not enough.")
        table.refuse(placed.source.problem(message, "place"))


def note_places(table: Table, race: Iterable[FinishRow]) -> None:
    """Of one fleet in one race without times. A boat with a code may have held one of the places."""
    rows = list(race)
    boats_on = Counter(row.position for row in rows if row.position)
    before = dict(
        zip(sorted(boats_on), accumulate((boats_on[p] for p in sorted(boats_on)), initial=0), strict=False)
    )
    unplaced, first_stated = sum(not row.position for row in rows), dict[int, Decimal]()
    for row in rows:
        if row.position and (stated := place_in(row.source.text("place"))):
            ours, tied = before[row.position] + 1, boats_on[row.position]
            is_as_tied = first_stated.setdefault(row.position, stated) == stated
            if not (
                is_as_tied and ours <= max(stated, Decimal(1)) <= ours + Decimal(tied - 1) / 2 + unplaced
            ):
                message = say(
                    "The file has %(theirs)s, but among its boats she is number %(ours)s.",
                    theirs=stated,
                    ours=ours,
                )
                table.warn(message, row.source, "place")
