"""All that a device needs to work a race without a signal."""

from datetime import datetime
from statistics import median
from typing import Any

from django.db.models import F
from django.urls import reverse
from django.utils import timezone

from handicap.scoring.sail_numbers import SailNumber
from races.models import Finish, Race
from races.models.finish_facts import StoredFinish
from races.operations.finishes import Recorded
from races.roster import Runner, roster

USUAL_RACE_S = 3600
NO_RESULT = {"came": False, "time": None, "code": "", "stated": ""}


def line_state(race: Race) -> dict[str, Any]:
    runners, changing = roster(race), brief_state(race)
    # Until boats finish, an hour on corrected time is as good a guess as any.
    sailed = [r.elapsed_s * float(r.pace) for r in runners if r.elapsed_s and r.elapsed_s > 0]
    usual_s = median(sailed) if sailed else USUAL_RACE_S
    results = changing.pop("results")
    return changing | {
        "event": race.event.name,
        "number": race.number,
        "zone": timezone.get_current_timezone_name(),
        "sheet": reverse("finishes", args=[race.pk]),
        "boats": [_boat(runner, usual_s) | results.get(runner.entry.pk, NO_RESULT) for runner in runners],
    }


def brief_state(race: Race) -> dict[str, Any]:
    """What a tap can change. Without the boats and their ratings, it is answered much sooner."""
    starts = race.starts.values_list("fleet", "fleet__name", "at", "state")
    taps = race.taps.values(
        *(
            "id",
            "entry",
            "fleet",
            "time",
            "code",
            "start_state",
            "seen_time",
            "seen_state",
            "state",
            "device",
        ),
        by=F("tapped_by"),
    )
    return {
        "starts": [
            {"fleet": pk, "name": name, "time": _seconds(at), "state": state}
            for pk, name, at, state in starts
        ],
        "results": {pk: _result(each) for pk, each in Finish.by_race_and_entry(race=race)[race.pk].items()},
        "taps": [
            {**tap, "time": _seconds(tap["time"]), "seen_time": _seconds(tap["seen_time"])} for tap in taps
        ],
    }


def _boat(runner: Runner, usual_s: float) -> dict[str, Any]:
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
    }


def _result(finish: StoredFinish) -> dict[str, Any]:
    is_stated = finish.has_finished and not finish.finished_at
    return {
        "came": finish.came,
        "time": _seconds(finish.finished_at),
        "code": finish.code,
        "stated": str(Recorded.of(finish)) if is_stated else "",
    }


def _seconds(moment: datetime | None) -> int | None:
    return int(moment.timestamp()) if moment else None
