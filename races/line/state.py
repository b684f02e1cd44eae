"""All that a device needs to work a race without a signal."""

from collections.abc import Mapping
from datetime import datetime
from statistics import median
from typing import Any

from django.db.models import F, Max
from django.urls import reverse
from django.utils import timezone

from handicap.scoring.codes import Code
from handicap.scoring.own_codes import duty_codes
from handicap.scoring.sail_numbers import SailNumber
from races.models import Finish, Race, Receipt, Start
from races.models.finish_facts import StoredFinish
from races.models.recorded import Recorded
from races.ratings.roster import Runner, roster

USUAL_RACE_S = 3600
NO_RESULT: dict[str, Any] = {"came": False, "came_at": None, "time": None, "code": "", "stated": ""}
NO_RESULT |= {"z_flag": False, "earlier_z_flags": 0, "black_flag": False, "laps": None}


def line_state(race: Race) -> dict[str, Any]:
    runners, changing = roster(race), brief_state(race)
    # Until boats finish, an hour on corrected time is as good a guess as any.
    sailed = [r.elapsed_s * float(r.pace) for r in runners if r.elapsed_s and r.elapsed_s > 0]
    usual_s = median(sailed) if sailed else USUAL_RACE_S
    results = changing.pop("results")
    own_codes = race.event.options.own_codes
    return changing | {
        "codes": [own.code for own in own_codes],
        "duties": duty_codes(own_codes),
        "mark": race.mark,
        "event": race.event.name,
        "number": race.number,
        "zone": timezone.get_current_timezone_name(),
        "sheet": reverse("finishes", args=[race.pk]),
        # By the id of the action that entered her, which is how a device's unsent actions name her.
        "late": {
            str(key): pk
            for key, pk in Receipt.objects.filter(race=race).exclude(entry=None).values_list("id", "entry")
        },
        "boats": [_boat(runner, usual_s) | results.get(runner.entry.pk, NO_RESULT) for runner in runners],
    }


def brief_state(race: Race) -> dict[str, Any]:
    """What a tap can change. Without the boats and their ratings, it is answered much sooner."""
    starts = race.starts.select_related("fleet").annotate(last_void=Max("void_attempts__attempt", default=0))
    columns = (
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
    )
    taps = race.taps.values(*columns, "attempt", "void_in", by=F("tapped_by"), sail=F("sail_number"))
    laps: Any = race.laps.filter(is_undone=False).values("id", "entry", "time", "device")
    return {
        "starts": [_start(start, start.last_void) for start in starts.order_by("fleet_id")],
        "results": {pk: _result(each) for pk, each in Finish.by_race_and_entry(race=race)[race.pk].items()},
        "taps": list(map(_tap, taps)),
        "laps": [lap | {"time": _seconds(lap["time"])} for lap in laps],
    }


def _start(start: Start, last_void: int) -> dict[str, Any]:
    return {
        "fleet": start.fleet_id,
        "mark": start.fleet.mark,
        "name": start.fleet.name,
        "time": _seconds(start.at),
        "state": start.state,
        "attempt": start.attempt,
        "next_attempt": max(start.attempt, last_void) + 1,
        "shortened": start.shortened_at if start.is_shortened else None,
        "final": start.is_final,
        "counts_laps": start.counts_laps,
    }


def _tap(tap: Mapping[str, Any]) -> dict[str, Any]:
    """A page of version 0.1 passes over a state that it does not know."""
    times = {name: _seconds(tap[name]) for name in ("time", "seen_time")}
    return {**tap, **times, "state": "void" if tap["void_in"] else tap["state"]}


def _boat(runner: Runner, usual_s: float) -> dict[str, Any]:
    boat = runner.entry.boat
    number = SailNumber.of(boat.sail_number)
    return {
        "id": runner.entry.pk,
        "mark": runner.entry.mark,
        "fleet": runner.start.fleet_id,
        "sail": boat.sail_number,
        "name": boat.name,
        "spellings": [number.key.lower(), (number.digits + number.letters).lower(), boat.name_key],
        "expected_s": round(usual_s / runner.pace),
        "unrated": bool(runner.lacks_rating_in),
        "withdrawn": runner.has_left,
    }


def _result(finish: StoredFinish) -> dict[str, Any]:
    result = Recorded.of(finish)
    is_stated = finish.has_finished and not finish.finished_at
    return {
        "came": finish.came,
        "came_at": _seconds(finish.checked_in_at),
        "time": _seconds(finish.finished_at),
        "code": finish.code,
        "laps": finish.laps,
        "stated": str(result) if is_stated else "",
        "z_flag": result.has_code(Code.ZFP),
        "earlier_z_flags": finish.carried.z_flags,
        "black_flag": finish.carried.black_flag,
    }


def _seconds(moment: datetime | None) -> int | None:
    return int(moment.timestamp()) if moment else None
