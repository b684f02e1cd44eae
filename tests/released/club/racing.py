"""Races that do not go to plan, every rating system, and a race that is under way."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from uuid import uuid4

from django.utils import timezone

from handicap.scoring.codes import Code
from handicap.scoring.model import Basis, CodePoints, Options, OwnCode, Penalty, Ruling
from measurement.boats.operations import save_boat
from races.entries.operations import enter_boats, save_entry
from races.events.operations import create_event, save_fleet
from races.finishes.operations import finish_of, record_finish
from races.line import actions
from races.line.operations import carry_out
from races.models import Event, Fleet
from races.models.recorded import Recorded
from races.starts.operations import count_unfinished, resail, set_course, set_start, shorten_course
from tests.builders import Regatta, at, boat, declare, today
from tests.own_rules import certify_under

OWN_CODES = (
    OwnCode("DUTY", "Walploeg", came_to_start=False, average_without_dnc=True, average_without_discards=True),
    OwnCode("MOTOR", "Motor gebruikt", Code.DSQ, CodePoints(Basis.FINISHERS, Decimal(2)), discardable=False),
)


def days_ago(days):
    return today() - timedelta(days=days)


def _regatta(admin, name, fleet, options=None, own_rule=None, **fields):
    return Regatta(admin, create_event(admin, Event(name=name, **fields), [fleet], options, own_rule))


def _at_the_line(regatta, race, kind, sail_number=None, **fields):
    """Times are moments, and the action is made at its own time. Returns its id."""
    if sail_number:
        fields["entry"] = regatta.entry(sail_number).pk
    if "time" in fields:
        fields["time"] = fields["made_at"] = int(fields["time"].timestamp())
    carry_out(regatta.actor, race, action := kind(id=uuid4(), **fields), "BOOT")
    return action.id


def _amend(regatta, race, sail_number, **changes):
    entry = regatta.entry(sail_number)
    record_finish(regatta.actor, race, entry, replace(Recorded.of(finish_of(race, entry)), **changes))


def add_eventful_series(admin):
    options = Options(discards_from=(4,), own_codes=OWN_CODES)
    regatta = _regatta(admin, "Waaiweek", "Wit", options, prize_places=2, races_by_number=True)
    regatta.enter({"W 1": "1.004", "W 2": "0.921", "W 3": "0.846"}, club="WV Verzonnen")
    regatta.enter({"W 4": "1.079", "W 5": "0.784"}, owner="Verzonnen schipper")
    blue = regatta.add_fleet("Blauw", {"B 1": "1.004", "B 2": "0.921"})
    regatta.publish(_resailed(regatta), _with_rulings(regatta))

    renamed = regatta.entry("W 3").boat
    renamed.sail_number, renamed.name = "W 33", "Omgedoopt"
    save_boat(admin, renamed)
    moved, left = regatta.entry("W 4"), regatta.entry("B 2")
    moved.fleet, left.withdrawn_from = blue, 3
    save_entry(admin, moved, from_race=3)
    save_entry(admin, left)

    becalmed = regatta.finish(regatta.race(day=days_ago(6)), {"W 1": "DNF", "W 2": "RET", "B 1": "DNF"})
    regatta.publish(_on_laps(regatta), count_unfinished(admin, becalmed), reason="Een schip is omgedoopt")
    return regatta


def _resailed(regatta):
    """A Z flag and a black flag carry over through two void attempts."""
    admin, day = regatta.actor, days_ago(8)
    race = regatta.race("11:00", day)
    start = race.starts.first()
    set_course(admin, start, {"distance_nm": Decimal("6.5"), "counts_laps": True})
    shorten_course(admin, start, True, "ton 3")
    regatta.finish(race, {"W 1": "ZFP", "W 2": "BFD"})
    _at_the_line(regatta, race, actions.Time, "W 3", time=at("11:50:00", day), attempt=1)
    resail(admin, start, at("12:30", day))
    regatta.finish(race, {"W 2": "13:20:00"})
    start = resail(admin, start, at("14:00", day))
    set_course(admin, start, {"counts_laps": False})
    times = {"W 1": "15:00:00", "W 3": "15:09:30", "W 4": "14:58:10", "W 5": "15:21:00"}
    return regatta.finish(race, times | {"B 1": "12:01:00", "B 2": "12:04:40"})


def _with_rulings(regatta):
    times = {"W 1": "15:02:00", "W 2": "15:05:10", "W 3": "15:11:00", "W 4": "14:57:30"}
    limits = {"time_limit_minutes": 120, "window_minutes": 30}
    race = regatta.sail(times | {"W 5": "DUTY", "B 1": "15:03:00 MOTOR"}, day=days_ago(7), **limits)
    shorten_course(regatta.actor, race.starts.last(), True, "de haven")
    penalties = Penalty(Code.SCP, percent=Decimal(30)), Penalty(Code.DPI, Decimal("1.5"))
    _amend(regatta, race, "W 1", ruling=Ruling(penalties))
    _amend(regatta, race, "W 2", ruling=Ruling((Penalty(Code.DPI, seconds=120),)))
    _amend(regatta, race, "W 3", ruling=Ruling(time_adjustment_s=-90))
    average = Ruling(came_to_start=False, average_of=(1,), average_without_dnc=True)
    _amend(regatta, race, "B 2", code=Code.RDG_AVERAGE, ruling=average)
    return race


def _on_laps(regatta):
    day = days_ago(5)
    race = regatta.race(day=day)
    set_course(regatta.actor, race.starts.first(), {"counts_laps": True})
    crossings = {
        "W 1": "14:20 14:41 15:02",
        "W 2": "14:22 14:45 15:07",
        "W 33": "14:31 15:04",
        "W 5": "15:06",
    }
    for sail_number, clocks in crossings.items():
        *laps, finish = (at(clock, day) for clock in clocks.split())
        for lap in laps:
            _at_the_line(regatta, race, actions.Lap, sail_number, time=lap)
        _at_the_line(regatta, race, actions.Time, sail_number, time=finish, attempt=1)
    mistake = _at_the_line(regatta, race, actions.Lap, "W 5", time=at("14:30", day))
    _at_the_line(regatta, race, actions.Undo, tap=mistake)
    return regatta.finish(race, {"W 4": "14:59:00", "B 1": "15:01:30"})


def add_other_systems(admin, version):
    """Three boats, ranked under an own rule and in every other way."""
    regatta = _regatta(admin, "Rekenregatta", "Klassenregel", own_rule=version.own_rule)
    for number, (length_m, sw, phrf) in enumerate((("9", 104, 150), ("6", 112, 186), ("4", 121, 231)), 1):
        yacht = boat(admin, f"E {number}", owner=f"Verzonnen schipper {number}")
        certify_under(admin, version, yacht, length_m)
        declare(admin, yacht, sw, kind="sw", light=Decimal(sw + 2))
        declare(admin, yacht, phrf, kind="phrf")
        if plan := "Met kluiver" if number == 1 else "":
            certify_under(admin, version, yacht, length_m, sail_plan=plan, kluiver_m2="12")
            declare(admin, yacht, sw - 3, kind="sw", sail_plan=plan)
            declare(admin, yacht, phrf - 9, kind="phrf", sail_plan=plan)
        enter_boats(admin, regatta.fleet, [yacht], {yacht.pk: plan})
    for name, fields in {
        "SW": {"system": "sw"},
        "PHRF": {"system": "phrf", "phrf_a": Decimal(600), "phrf_b": Decimal(480)},
        "Tijd op afstand": {"system": "tod"},
        "Persoonlijk": {"system": "personal", "own_rule": version.own_rule},
    }.items():
        save_fleet(admin, Fleet(event=regatta.event, name=name, kind=Fleet.Kind.OVERALL, **fields))
    for ago, band, clocks in (
        (12, "light", "15:00:00 15:08:20 15:14:05"),
        (11, "strong", "14:52:00 14:56:45 15:09:10"),
    ):
        times = dict(zip(("E 1", "E 2", "E 3"), clocks.split(), strict=True))
        race = regatta.sail(times, day=days_ago(ago), wind_band=band, window_minutes=45)
        set_course(admin, race.starts.get(), {"distance_nm": Decimal("5.25")})
        regatta.publish(race)
    race = regatta.sail({"E 1": "15:00:00", "E 2": "15:07:00", "E 3": "14:50:00"}, day=days_ago(10))
    set_course(admin, race.starts.get(), {"distance_nm": Decimal(6), "counts_laps": True})
    for sail_number, laps in (("E 1", 3), ("E 2", 3), ("E 3", 2)):
        _amend(regatta, race, sail_number, laps=laps)
    regatta.publish(race)
    return regatta


def add_race_under_way(admin):
    """The one in which the phone is left. It has a dispute to decide, a late entry and an unknown sail."""
    regatta = _regatta(admin, "Rondjes om het eiland", "Rondjes", Options(own_codes=OWN_CODES))
    regatta.enter({f"R {number}": "1.004" for number in range(1, 5)})
    long = regatta.add_fleet("Lange baan", {f"R {number}": "0.921" for number in range(5, 8)})
    regatta.add_fleet("Korte baan", {"R 8": "0.784"})
    started = timezone.localtime().replace(second=0, microsecond=0) - timedelta(hours=1)
    race = regatta.race(day=started.date())
    for start in race.starts.all():
        set_start(admin, start, started)
    set_course(admin, race.starts.first(), {"counts_laps": True})
    _at_the_line(regatta, race, actions.Lap, "R 3", time=started + timedelta(minutes=30))
    for minutes in (55, 56):
        _at_the_line(regatta, race, actions.Time, "R 5", time=started + timedelta(minutes=minutes), attempt=1)
    _at_the_line(regatta, race, actions.Enter, fleet=long.pk, sail="R 98", name="Laatkomer")
    unknown = _at_the_line(regatta, race, actions.Time, time=started + timedelta(minutes=50), sail="481")
    _at_the_line(regatta, race, actions.Undo, tap=unknown)
    return race
