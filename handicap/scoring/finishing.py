"""Who finished in time. This goes by what happened on the water, not by what was decided afterwards."""

from collections.abc import Iterable

from handicap.scoring.codes import DID_NOT_SAIL_THE_COURSE
from handicap.scoring.model import Finish, Race


def sailed_the_course(finish: Finish) -> bool:
    """35: also if she retires or is disqualified after finishing."""
    crossed_the_line = bool(finish.elapsed_s or finish.position)
    return crossed_the_line and finish.code not in DID_NOT_SAIL_THE_COURSE and not finish.is_black_flagged


def deadline_s(race: Race, finishes: Iterable[Finish]) -> int | None:
    """35: the last elapsed time that counts. With a window, the time limit binds only the first boat."""
    if race.finishing_window_s is None:
        return race.time_limit_s
    first_s = min((f.elapsed_s for f in finishes if f.elapsed_s and sailed_the_course(f)), default=None)
    if first_s is None or _is_after(first_s, race.time_limit_s):
        return race.time_limit_s
    return first_s + race.finishing_window_s


def late_boats(race: Race, finishes: dict[str, Finish], racing: Iterable[Finish]) -> set[str]:
    """35. Only the boats that are `racing` can open the window."""
    if race.time_limit_s is None and race.finishing_window_s is None:
        return set()
    last_s = deadline_s(race, racing)
    return {
        boat for boat, f in finishes.items() if _is_after(f.elapsed_s, race.deadlines_s.get(boat, last_s))
    }


def anybody_finished(race: Race, finishes: Iterable[Finish]) -> bool:
    """35, 90.3(a): a race in which no boat finishes within the time limit is abandoned."""
    return any(sailed_the_course(f) and not _is_after(f.elapsed_s, race.time_limit_s) for f in finishes)


def _is_after(elapsed_s: int | None, last_s: int | None) -> bool:
    return elapsed_s is not None and last_s is not None and elapsed_s > last_s
