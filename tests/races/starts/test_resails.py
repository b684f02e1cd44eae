"""Restarts and resails (rules 30 and 36). The boats have one TCF, so they are placed as they finish."""

from datetime import timedelta

import pytest

from handicap.scoring.model import Options
from races.entries.operations import save_entry
from races.finishes.operations import check_in, close_race
from races.models import Finish, Race, Start, Tap, VoidAttempt
from races.starts.operations import resail, set_start
from tests.builders import RACE_DAY, Regatta, at
from tests.built_once import built_once
from tests.forms import submit
from tests.races.devices import Device, seconds, state
from tests.reading import page_text, public_race, public_standings

NEXT_DAY = RACE_DAY + timedelta(days=1)
IN_ORDER = {"A": "15:00:00", "B": "15:01:00", "C": "15:02:00", "D": "15:03:00"}


@built_once
def regatta(admin):
    return Regatta.of(admin, dict.fromkeys("ABCD", "1.004"), Options(discards_from=(2,)))


@pytest.fixture
def race(regatta):
    return regatta.race()


@pytest.fixture
def phone(client, regatta, race, committee):
    return Device(client, regatta, race, committee, "ONE")


def resailed(regatta, race, clock="14:00", day=NEXT_DAY):
    resail(regatta.actor, race.starts.first(), at(clock, day))
    race.refresh_from_db()
    return race


def abandon(regatta, race):
    start = race.starts.first()
    set_start(regatta.actor, start, start.at, Start.State.ABANDONED)


def test_a_race_that_is_abandoned_and_set_for_the_next_day_begins_clean(regatta, race, staff, client):
    regatta.finish(race, IN_ORDER)
    page, start = f"/events/{race.event_id}/races/{race.pk}/", regatta.fleet.pk
    submit(staff, page, **{f"state_{start}": "abandoned"})
    submit(staff, page, date=NEXT_DAY.isoformat(), **{f"state_{start}": "set", f"start_{start}": "11:00"})
    assert race.starts.get().counted_at == at("11:00", NEXT_DAY)
    assert public_race(client, race) == {}
    assert "nothing new to publish" in page_text(staff.get(f"/events/{race.event_id}/publish/"))
    assert "A Boat A 15:00:00" in page_text(staff.get(f"/races/{race.pk}/starts/"))


def test_only_the_resail_scores(regatta, race, staff, client):
    regatta.finish(race, {"A": "15:00:00", "B": "UFD", "C": "15:02:00 OCS", "D": "RET"})
    submit(staff, f"/races/{race.pk}/starts/", date="15-06-2025", **{f"start_{regatta.fleet.pk}": "1100"})
    race.refresh_from_db()
    regatta.finish(race, {"D": "12:00:00", "C": "12:01:00", "B": "12:02:00"})
    regatta.publish(race)
    assert public_race(client, race) == {"D": "1", "C": "2", "B": "3", "A": "5 DNC"}
    assert "12:00:00 − 11:00:00 = 1:00:00" in page_text(client.get(race.get_absolute_url()))


def test_a_resail_that_is_posted_twice_or_is_not_later_is_refused(regatta, race, staff):
    path, field = f"/races/{race.pk}/starts/", f"start_{regatta.fleet.pk}"
    regatta.finish(race, IN_ORDER)
    too_early = submit(staff, path, date=RACE_DAY.isoformat(), **{field: "13:00"})
    assert "later than the start that it replaces" in page_text(too_early)
    second_tab = staff.get(path)
    submit(staff, path, date=NEXT_DAY.isoformat(), **{field: "11:00"})
    assert "has just been given a new start" in page_text(submit(staff, second_tab, **{field: "12:00"}))
    assert VoidAttempt.objects.count() == 1


def test_z_flags_add_up_over_attempts(regatta, race, client):
    regatta.finish(race, {"A": "ZFP", "B": "ZFP"})
    regatta.finish(resailed(regatta, race, "14:20", RACE_DAY), {"A": "ZFP"})
    regatta.finish(resailed(regatta, race), IN_ORDER)
    # 20% of DNF (5) is 1: A has 1 + 1 + 1, and B 2 + 1.
    assert public_race(client, race) == {"A": "3 ZFP", "B": "3 ZFP", "C": "3", "D": "4"}


def test_a_black_flag_stays_and_sailing_on_cannot_be_discarded(regatta, race, client):
    regatta.finish(race, {"A": "BFD", "B": "BFD"})
    regatta.finish(resailed(regatta, race), {"A": "15:00:00", "C": "15:02:00", "D": "15:03:00"})
    regatta.sail(IN_ORDER)
    assert public_standings(client, regatta.event)["Open"] == [
        "C: 1, (3) = 1",
        "B: (5 BFD), 2 = 2",
        "D: 2, (4) = 2",
        "A: 5 DNE, (1) = 5",
    ]


@pytest.mark.parametrize(("day", "code"), [(RACE_DAY, "5 DNF"), (NEXT_DAY, "5 DNC")])
def test_a_check_in_holds_for_the_day(admin, regatta, race, client, day, code):
    check_in(admin, race, regatta.entry("B"), at=at("13:30"))
    regatta.finish(resailed(regatta, race, "14:30", day), {"A": "15:30:00"})
    close_race(admin, race)
    assert public_race(client, race)["B"] == code


def test_one_fleet_resails_and_the_other_keeps_its_result(regatta, client):
    regatta.add_fleet("Small", {"S": "0.784"})
    race = regatta.finish(regatta.race(), IN_ORDER | {"S": "15:10:00"})
    resailed(regatta, race)
    assert race.date == RACE_DAY
    assert public_standings(client, regatta.event) == {"Small": ["S: 1 = 1"]}


def test_a_resailed_race_counts_as_the_last_one_in_a_tie(admin, client):
    regatta = Regatta.of(admin, dict.fromkeys("AB", "1.004"))
    first = regatta.race()
    regatta.finish(regatta.race(start="16:00"), {"A": "17:00:00", "B": "17:01:00"})
    regatta.finish(resailed(regatta, first), {"B": "15:00:00", "A": "15:01:00"})
    assert public_standings(client, regatta.event)["Open"] == ["B: 2, 1 = 3", "A: 1, 2 = 3"]


def test_the_earlier_attempt_can_be_counted_after_all(regatta, race, staff, client):
    regatta.finish(race, IN_ORDER)
    regatta.finish(resailed(regatta, race), {"D": "15:30:00"})
    submit(staff, f"/attempts/{VoidAttempt.objects.get().pk}/reinstate/")
    assert public_race(client, race) == {"A": "1", "B": "2", "C": "3", "D": "4"}
    assert Race.objects.get().date == RACE_DAY
    assert "D Boat D 15:30:00" in page_text(staff.get(f"/races/{race.pk}/starts/"))


def test_an_abandonment_that_is_taken_back_loses_nothing(admin, regatta, race, client):
    abandon(regatta, regatta.finish(race, IN_ORDER))
    assert public_race(client, race) == {}
    set_start(admin, race.starts.get(), at("14:00"))
    assert public_race(client, race) == {"A": "1", "B": "2", "C": "3", "D": "4"}


def test_a_final_race_that_is_resailed_stays_public_until_that_is_published(regatta, race, client):
    regatta.publish(regatta.finish(race, IN_ORDER))
    regatta.finish(resailed(regatta, race), IN_ORDER | {"A": "15:09:00"})
    assert public_race(client, race)["A"] == "1"
    regatta.publish(race, reason="Resailed on the protest committee's word")
    assert public_race(client, race) == {"B": "1", "C": "2", "D": "3", "A": "4"}


def test_a_race_that_nobody_finishes_counts_only_if_the_committee_says_so(regatta, race, staff, client):
    regatta.finish(race, {"A": "DNF", "B": "DNF", "C": "RET", "D": "DNC"})
    assert public_standings(client, regatta.event) == {}
    review = staff.get(f"/events/{race.event_id}/publish/?race={race.pk}")
    assert "No boat finished race 1, so it is not scored" in page_text(review)
    staff.post(f"/races/{race.pk}/starts/change/", {"do": "count"})
    regatta.publish(race)
    assert public_race(client, race) == {"A": "5 DNF", "B": "5 DNF", "C": "5 RET", "D": "5 DNC"}


def test_the_clubhouse_screen_passes_over_a_race_that_nobody_finished(regatta, race, client):
    regatta.finish(race, IN_ORDER)
    regatta.sail(dict.fromkeys("ABCD", "DNF"))
    assert "1:00:14" in page_text(client.get(f"/events/{race.event_id}/screen/"))  # 3600 × 1.004


def test_a_shortened_course_is_shown_and_belongs_to_its_attempt(regatta, race, phone, client):
    phone.do("shorten", fleet=regatta.fleet.pk, attempt=1, shortened=True, where="mark <3>")
    regatta.finish(race, IN_ORDER)
    assert "Course shortened at mark <3>." in page_text(client.get(race.get_absolute_url()))
    regatta.finish(resailed(regatta, race), IN_ORDER)
    assert "shortened" not in page_text(client.get(race.get_absolute_url()))


def test_taps_that_arrive_after_the_resail_go_on_record_with_their_own_attempt(regatta, race, phone, client):
    resailed(regatta, race)
    late = phone.tap("A", "15:00:00", attempt=1)
    phone.do("coded", "B", code="OCS", attempt=1, made_at=seconds("14:00:05"))
    phone.do("coded", "C", code="ZFP", attempt=1, made_at=seconds("13:59:30"))
    regatta.finish(race, {"B": "15:00:00", "C": "15:01:00", "D": "15:02:00", "A": "DNC"})
    assert public_race(client, race) == {"B": "1", "C": "3 ZFP", "D": "3", "A": "5 DNC"}
    assert Tap.objects.get(pk=late).void_in == VoidAttempt.objects.get()
    assert not Tap.unsettled().exists()


def test_a_phone_that_missed_the_resail_is_asked_which_race_it_timed(regatta, race, phone):
    resailed(regatta, race, "14:30", RACE_DAY)
    tap = phone.tap("A", "15:30:00", attempt=1)
    assert (state(tap), Finish.results().count()) == ("disputed", 0)
    phone.do("accept", tap=tap)
    assert regatta.results(race)["A"] == (3614, 1, 1)  # 3600 × 1.004 = 3614.4


def test_a_restart_that_is_entered_afterwards_keeps_the_finishes_and_lifts_ocs(regatta, race, phone):
    phone.do("coded", "A", code="OCS", attempt=1)
    phone.signal("recalled", "14:00")
    phone.tap("A", "15:10:00", attempt=1)
    phone.signal("set", "14:10", seen=("recalled", "14:00"))
    assert regatta.results(race)["A"] == (3614, 1, 1)


def test_what_was_tapped_after_a_restart_that_is_entered_later_belongs_to_it(regatta, race, phone, client):
    phone.do("coded", "A", code="BFD", attempt=1, made_at=seconds("14:10:02"))
    phone.tap("B", "15:10:00", attempt=1)
    retired = phone.do("coded", "B", code="RET", attempt=1)
    phone.signal("recalled", "14:00")
    phone.signal("set", "14:10", seen=("recalled", "14:00"))
    phone.tap("A", "15:09:00", attempt=2)
    phone.do("undo", tap=retired)
    assert public_race(client, race) == {"B": "1", "A": "5 BFD"}


def test_times_later_than_a_resail_that_is_entered_afterwards_wait_for_a_decision(regatta, race, phone):
    tap = phone.tap("A", "15:30:00", attempt=1)
    resailed(regatta, race, "14:30", RACE_DAY)
    assert (state(tap), Finish.results().count()) == ("disputed", 0)
    phone.do("accept", tap=tap)
    assert regatta.results(race)["A"] == (3614, 1, 1)


def test_a_late_black_flag_and_its_undo_pass_through_every_later_attempt(regatta, race, phone):
    resailed(regatta, race, "14:30", RACE_DAY)
    sailed_again = phone.tap("A", "15:30:00", attempt=2)
    regatta.finish(resailed(regatta, race), {"B": "15:00:00"})

    def code():
        return regatta.scored().score.races[0].results[str(regatta.entry("A").pk)].code

    flagged = phone.do("coded", "A", code="BFD", attempt=1, made_at=seconds("14:00:02"))
    assert code() == "DNE"
    phone.do("undo", tap=sailed_again)
    assert code() == "BFD"
    phone.do("undo", tap=flagged)
    assert code() == "DNC"


def test_a_z_flag_shows_that_she_came_also_after_her_ocs_is_lifted(admin, regatta, race, phone, client):
    over = phone.do("coded", "A", code="OCS")
    phone.do("coded", "A", code="ZFP")
    phone.do("undo", tap=over)
    close_race(admin, regatta.finish(race, {"B": "15:00:00"}))
    assert public_race(client, race)["A"] == "5 DNF"


def test_a_code_that_the_desk_replaced_does_not_come_back_in_the_restart(regatta, race, phone, client):
    phone.do("coded", "A", code="OCS", attempt=1, made_at=seconds("14:10:02"))
    regatta.finish(race, {"A": "15:10:00"})
    phone.signal("recalled", "14:00")
    phone.signal("set", "14:10", seen=("recalled", "14:00"))
    assert public_race(client, race) == {"A": "1"}


def test_yesterdays_late_entry_is_not_checked_in_for_todays_resail(admin, regatta, race, phone, client):
    regatta.finish(resailed(regatta, race), IN_ORDER)
    phone.do("enter", fleet=regatta.fleet.pk, sail="VB 9", made_at=seconds("13:50"))
    assert public_race(client, race)["VB 9"] == "6 DNC"


def test_a_tap_follows_her_into_the_attempts_of_her_new_fleet(admin, regatta, client):
    small = regatta.add_fleet("Small", {"S": "1.004"})
    race = resailed(regatta, regatta.race(), "14:10", RACE_DAY)
    phone = Device(client, regatta, race, admin, "ONE")
    z_flag = phone.do("coded", "A", code="ZFP", attempt=2)
    moved = regatta.entry("A")
    moved.fleet = small
    save_entry(admin, moved)
    resail(admin, race.starts.get(fleet=small), at("14:20"))
    phone.do("undo", tap=z_flag)
    regatta.finish(race, {"A": "15:20:00"})
    assert regatta.results(race, fleet=1)["A"] == (3614, 1, 1)


def test_a_restart_is_undone_while_nothing_is_recorded_in_it(regatta, race, phone):
    phone.tap("A", "15:00:00", attempt=1)
    abandoned = phone.signal("abandoned", "14:00")
    restarted = phone.signal("set", "15:20", seen=("abandoned", "14:00"))
    phone.do("undo", tap=restarted)
    phone.do("undo", tap=abandoned)
    assert regatta.results(race)["A"] == (3614, 1, 1)
    assert not VoidAttempt.objects.exists()


@pytest.mark.parametrize(("confirmed", "start"), [(False, "14:00"), (True, "14:20")])
def test_a_running_start_is_replaced_only_on_purpose(race, phone, confirmed, start):
    phone.signal("set", "14:20", made_at=seconds("14:20"), confirmed=confirmed)
    assert race.starts.get().counted_at == at(start)
