"""What the server makes of the taps that devices send."""

from datetime import timedelta
from uuid import uuid4

import pytest

from handicap.club.models import AuditEntry, User
from handicap.club.people.operations import change_password
from handicap.messages import InputError
from races.entries.operations import remove_entry
from races.line import passes
from races.models import Finish, Race, Tap
from tests.builders import RACE_DAY, Regatta, at
from tests.built_once import built_once
from tests.forms import submit
from tests.races.devices import Device, seconds, state


@built_once
def regatta(admin):
    return Regatta.of(admin, {"A": "1.004", "B": "0.784"})


@pytest.fixture
def race(regatta):
    return regatta.race()


@pytest.fixture
def one(client, regatta, race, committee):
    return Device(client, regatta, race, committee, "ONE")


@pytest.fixture
def two(client, regatta, race, admin):
    return Device(client, regatta, race, admin, "TWO")


def recorded():
    return {f.entry.boat.sail_number: (f.finished_at, f.code) for f in Finish.results()}


def test_a_second_delivery_changes_nothing_even_after_an_undo(one, regatta):
    tap = {"id": str(uuid4()), "kind": "time", "entry": regatta.entry("A").pk, "time": seconds("15:00:01")}
    one.deliver(tap, tap)
    assert recorded() == {"A": (at("15:00:01"), "")}
    one.do("undo", tap=tap["id"])
    rows = AuditEntry.objects.count()
    one.deliver(tap)
    assert (recorded(), Tap.objects.count(), AuditEntry.objects.count()) == ({}, 1, rows)


def test_a_time_is_named_later_moved_to_another_boat_and_brought_back(one):
    tap = one.tap(None, "15:00:01")
    assert (state(tap), recorded()) == ("unnamed", {})
    one.do("name", "A", tap=tap)
    one.do("name", "B", tap=tap)
    assert recorded() == {"B": (at("15:00:01"), "")}
    one.do("undo", tap=tap)
    one.do("name", "B", tap=tap)
    assert recorded() == {"B": (at("15:00:01"), "")}


@pytest.mark.parametrize(("decision", "kept"), [("accept", "15:00:03"), ("undo", "15:00:01")])
def test_two_devices_that_disagree_wait_for_a_decision(one, two, regatta, race, decision, kept):
    first, second = one.tap("A", "15:00:01"), two.tap("A", "15:00:03")
    assert (state(second), recorded()["A"][0]) == ("disputed", at("15:00:01"))
    with pytest.raises(InputError, match="wait for a boat or a decision"):
        regatta.publish(race)
    one.do(decision, tap=second)
    assert recorded()["A"][0] == at(kept)
    assert sorted([state(first), state(second)]) == ["counted", "undone"]
    assert regatta.publish(race).version == 1


def test_devices_that_agree_need_no_decision_and_one_undo_leaves_the_other(one, two):
    first, second = one.tap("A", "15:00:01"), two.tap("A", "15:00:01")
    one.do("undo", tap=first)
    assert (state(second), recorded()["A"][0]) == ("counted", at("15:00:01"))


def test_undoing_a_wrong_tap_lets_the_other_devices_count(one, two):
    wrong, right = one.tap("A", "14:40:00"), two.tap("A", "15:00:03")
    one.do("undo", tap=wrong)
    assert (state(right), recorded()["A"][0]) == ("counted", at("15:00:03"))


def test_a_tap_never_overwrites_a_typed_time_or_a_dnf(one, regatta, race):
    regatta.finish(race, {"A": "15:00:00", "B": "DNF"})
    late = one.tap("B", "15:20:00")
    assert {state(late), state(one.tap("A", "15:00:09")), state(one.do("coded", "A", code="DNF"))} == {
        "disputed"
    }
    one.do("accept", tap=late)
    assert recorded() == {"A": (at("15:00:00"), ""), "B": (at("15:20:00"), "")}


def test_a_boat_over_the_line_keeps_her_code_and_gets_her_time(one):
    one.do("coded", "A", code="OCS")
    one.tap("A", "15:00:00")
    assert recorded() == {"A": (at("15:00:00"), "OCS")}


def test_scoring_the_rest_closes_the_race_and_undoing_it_reopens(one):
    one.tap("A", "15:00:00")
    rest = one.do("coded", "B", code="DNF")
    assert Race.objects.get().is_closed
    one.do("undo", tap=rest)
    assert not Race.objects.get().is_closed


def test_a_tap_before_the_start_is_kept_until_the_start_is_put_right(one):
    early = one.tap("A", "13:55:00")
    assert (state(early), recorded()) == ("disputed", {})
    one.signal("set", "13:00")
    one.do("accept", tap=early)
    assert recorded()["A"][0] == at("13:55:00")


def test_the_time_of_a_boat_that_was_removed_meanwhile_is_kept(admin, one, regatta):
    gone = regatta.entry("B").pk
    remove_entry(admin, regatta.entry("B"))
    assert state(one.do("time", entry=gone, time=seconds("15:00:00"))) == "unnamed"


def test_a_general_recall_lifts_ocs_but_not_the_black_flag(one, race):
    one.do("coded", "A", code="OCS")
    one.do("coded", "B", code="BFD")
    one.signal("recalled", "14:00")
    one.signal("set", "14:12", seen=("recalled", "14:00"))
    assert (race.starts.get().counted_at, recorded()) == (at("14:12"), {})
    assert [f.entry.boat.sail_number for f in Finish.objects.all() if f.carried.black_flag] == ["B"]


def test_a_start_that_was_changed_unseen_is_disputed_and_a_signal_can_be_undone(one, two, race):
    postponed = one.signal("postponed", "14:00")
    assert state(two.signal("set", "14:05")) == "disputed"
    assert race.starts.get().counted_at is None
    one.do("undo", tap=postponed)
    assert race.starts.get().counted_at == at("14:00")


def test_a_tapped_time_stays_put_when_the_races_date_is_corrected(one, regatta, staff):
    race = one.race = regatta.race(day=RACE_DAY - timedelta(days=1))
    one.line_pass = passes.make_pass(regatta.actor, race.pk)
    one.tap("A", "15:00:00")
    submit(staff, f"/events/{race.event_id}/races/{race.pk}/", date=RACE_DAY)
    assert regatta.results(race)["A"][0] == 3614


def test_a_bad_action_is_refused_by_itself(one, regatta):
    good = {"id": str(uuid4()), "kind": "time", "entry": regatta.entry("A").pk, "time": seconds("15:00:00")}
    bad = [
        {"kind": "explode"},
        good | {"id": str(uuid4()), "time": 10**30},
        {"id": str(uuid4()), "kind": "undo", "tap": str(uuid4())},
    ]
    assert [bool(refusal) for refusal in one.deliver(*bad, good).json()["refusals"]] == [
        True,
        True,
        True,
        False,
    ]
    assert list(recorded()) == ["A"]
    assert one.deliver(*[good] * 201).status_code == 400


def test_a_pass_is_for_one_race_one_password_one_role_and_a_week(one, committee, regatta, staff, monkeypatch):
    assert one.deliver().status_code == 200
    assert staff.post(f"/races/{one.race.pk}/line/sync/", {}, "application/json").status_code == 403
    assert passes.holder_of(one.line_pass, regatta.race().pk) is None
    with monkeypatch.context() as patch:
        patch.setattr(passes, "LIFETIME", timedelta(seconds=-1))
        assert one.deliver().status_code == 403
    User.objects.filter(pk=committee.pk).update(roles=["measurer"])
    assert one.deliver().status_code == 403
    change_password(committee, "a whole new password")  # which also stores her old role again
    assert one.deliver().status_code == 403


def test_a_device_that_knows_the_boats_gets_only_what_a_tap_can_change(client, regatta, race, admin):
    device = Device(client, regatta, race, admin, "A")
    tap = device.tap("A", "15:00:00")
    state = device.deliver(knows_boats=True).json()["state"]
    result = {"came": False, "time": seconds("15:00:00"), "code": "", "stated": ""}
    result |= {"came_at": None, "z_flag": False, "earlier_z_flags": 0, "black_flag": False, "laps": None}
    assert state["results"] == {str(regatta.entry("A").pk): result}
    assert [(each["id"], each["state"]) for each in state["taps"]] == [(tap, "counted")]
    assert "boats" not in state


@pytest.fixture
def restored(admin, client):
    """A phone whose race has been replaced, as a restore would, by one with the same ids."""
    regatta = Regatta.of(admin, {"A 1": "1.004"})
    return Device(client, regatta, regatta.race(), admin, "ABCD")


def test_a_tap_is_not_counted_in_another_race_with_its_id(restored, admin):
    tap = {
        "id": str(uuid4()),
        "kind": "time",
        "time": seconds("15:00:00"),
        "entry": restored.regatta.entry("A 1").pk,
    }
    mark = restored.deliver().json()["state"]["mark"]
    Race.objects.update(mark="another")
    assert restored.deliver(tap).status_code == 409
    restored.line_pass = passes.make_pass(admin, restored.race.pk)
    assert restored.deliver(tap, race_mark=mark).json() == {"mark": "another"}
    assert not Tap.objects.exists()


def test_a_tap_is_not_counted_for_another_boat_or_fleet_with_its_id(restored):
    seen = {"mark": "another", "sail": "VB 250"}
    tap = Tap.objects.get(pk=restored.tap("A 1", "15:00:00", seen=seen))
    assert (tap.state, tap.entry, tap.sail_number) == ("unnamed", None, "VB 250")
    start = {"state": "set", "time": seconds("14:30"), "seen_state": "set", "seen_time": seconds("14:00")}
    restored.do("signal", fleet=restored.regatta.fleet.pk, seen=seen, **start)
    restored.do("checkin", "A 1", came=True, seen=seen)
    others = (
        {"kind": "coded", "code": "DNF", "entry": restored.regatta.entry("A 1").pk},
        {"kind": "enter", "sail": "X 1", "fleet": restored.regatta.fleet.pk},
    )
    refusals = restored.deliver(*({"id": str(uuid4()), "seen": seen} | each for each in others)).json()[
        "refusals"
    ]
    assert refusals == ["VB 250 is no longer entered.", "That fleet was removed meanwhile."]
    assert (Finish.objects.count(), restored.race.starts.get().at) == (0, at("14:00"))
