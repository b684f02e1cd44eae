"""All that a device needs to work a race without a signal."""

from datetime import datetime
from fractions import Fraction
from statistics import median
from typing import Any

from django.urls import reverse
from django.utils import timezone

from handicap.scoring.sail_numbers import SailNumber
from races.models import Race
from races.operations.finishes import Recorded
from races.roster import Runner, roster

USUAL_RACE_S = 3600


def line_state(race: Race) -> dict[str, Any]:
    runners = roster(race)
    # Until boats finish, an hour on corrected time is as good a guess as any.
    sailed = [r.elapsed_s * r.pace for r in runners if r.elapsed_s and r.elapsed_s > 0]
    usual_s = median(sailed) if sailed else Fraction(USUAL_RACE_S)
    return {
        "event": race.event.name,
        "number": race.number,
        "zone": timezone.get_current_timezone_name(),
        "sheet": reverse("finishes", args=[race.pk]),
        "starts": [
            {
                "fleet": start.fleet_id,
                "name": start.fleet.name,
                "time": _seconds(start.at),
                "state": start.state,
            }
            for start in race.starts.select_related("fleet")
        ],
        "boats": [_boat(runner, usual_s) for runner in runners],
        "taps": [
            {
                "id": str(tap.pk),
                "entry": tap.entry_id,
                "fleet": tap.fleet_id,
                "time": _seconds(tap.time),
                "code": tap.code,
                "start_state": tap.start_state,
                "seen_time": _seconds(tap.seen_time),
                "seen_state": tap.seen_state,
                "state": tap.state,
                "device": tap.device,
                "by": tap.tapped_by,
            }
            for tap in race.taps.all()
        ],
    }


def _boat(runner: Runner, usual_s: Fraction) -> dict[str, Any]:
    boat = runner.entry.boat
    number = SailNumber.of(boat.sail_number)
    return {
        "id": runner.entry.pk,
        "fleet": runner.entry.fleet_id,
        "sail": boat.sail_number,
        "name": boat.name,
        "spellings": [number.key.lower(), (number.digits + number.letters).lower(), boat.name_key],
        "expected_s": round(usual_s / runner.pace),
        "unrated": bool(runner.lacks_rating_in),
        "came": runner.finish.came,
        "time": _seconds(runner.finish.finished_at),
        "code": runner.finish.code,
        "stated": str(Recorded.of(runner.finish))
        if runner.finish.has_finished and not runner.finish.finished_at
        else "",
    }


def _seconds(moment: datetime | None) -> int | None:
    return int(moment.timestamp()) if moment else None
