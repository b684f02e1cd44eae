"""What the report and the personal handicap both take from a stored race."""

from handicap.fairness.heats import tells_her_speed
from handicap.rule.current import current_factor
from races.models import Race, Start
from races.models.finish_facts import FinishFacts


def current_p(race: Race) -> float:
    return float(current_factor(race.current, race.version_for_current.rule)) if race.current else 1.0


def telling_time(finish: FinishFacts, start: Start) -> int | None:
    """Her seconds, per lap if laps count. None unless her start stands and they tell her speed."""
    counts = (
        start.state == Start.State.SET
        and tells_her_speed(finish.scoring_code)
        and not finish.carried.black_flag
    )
    elapsed_s = finish.sailed_s(start.at) if counts else None
    if elapsed_s and start.counts_laps:
        return max(round(elapsed_s / finish.laps), 1) if finish.laps else None
    return elapsed_s
