"""A run of races in one form."""

from datetime import UTC, date, datetime

import pytest

from handicap.club.models import AuditEntry
from races.models import Race, Start
from tests.builders import RACE_DAY, at
from tests.forms import submit, values_on
from tests.reading import page_text


def previewed(staff, regatta, start="19:00", **typed):
    typed = {"first_date": "2027-03-17", "days": "3", f"start_{regatta.fleet.pk}": start} | typed
    return submit(staff, f"/events/{regatta.event.pk}/races/run/", preview="", **typed)


def planned():
    return [(race.number, str(race.date)) for race in Race.objects.all()]


def test_weekly_races_keep_their_clock_time_when_summer_time_begins(regatta, staff):
    shown = previewed(staff, regatta, time_limit_minutes="120")
    assert "3 races" in page_text(shown) and "Wednesday 31 March 2027 Race 3 · 19:00" in page_text(shown)
    assert planned() == []
    assert "3 races are added." in page_text(submit(staff, shown))
    # The clock goes forward on 28 March.
    assert [start.at for start in Start.objects.order_by("at")] == [
        datetime(2027, 3, day, hour, tzinfo=UTC) for day, hour in ((17, 18), (24, 18), (31, 17))
    ]
    assert {race.time_limit_minutes for race in Race.objects.all()} == {120}


def test_numbers_go_on_past_an_unticked_week(regatta, staff):
    regatta.race(number=4)
    shown = submit(staff, previewed(staff, regatta), keep=["2027-03-17-1", "2027-03-31-1"], preview="")
    assert "24 March 2027 No race" in page_text(shown)
    mistyped = submit(staff, shown, days="", preview="")
    submit(staff, submit(staff, mistyped, days="4", preview=""))
    assert planned()[1:] == [(5, "2027-03-17"), (6, "2027-03-31"), (7, "2027-04-07")]


def test_several_races_a_day_repeat_the_start_sequence(regatta, staff):
    large = regatta.add_fleet("Large", {})
    regatta.add_fleet("Overall", {}, kind="overall")
    typed = {"days": "2", "days_apart": "1", "races_a_day": "2", "minutes_apart": "150"}
    submit(staff, previewed(staff, regatta, "10.00", **typed, **{f"start_{large.pk}": "1005"}))
    assert [start.at for start in Start.objects.order_by("race__number", "fleet")] == [
        at(clock, date(2027, 3, day)) for day in (17, 18) for clock in ("10:00", "10:05", "12:30", "12:35")
    ]


def test_the_form_offers_the_weekday_and_times_of_the_last_race(regatta, staff):
    regatta.race("19:05", date(2127, 4, 2))
    offered = values_on(staff.get(f"/events/{regatta.event.pk}/races/run/"))
    assert (offered["first_date"], offered[f"start_{regatta.fleet.pk}"]) == (["2127-04-09"], ["19:05"])
    assert len(offered["keep"]) == 12


@pytest.mark.parametrize("start", ["19:00", ""])
def test_a_second_press_or_a_second_tab_doubles_nothing(regatta, staff, start):
    shown, other_tab = previewed(staff, regatta, start), previewed(staff, regatta, start)
    submit(staff, shown)
    assert "nothing was done twice" in page_text(submit(staff, shown))
    refused = page_text(submit(staff, other_tab))
    assert "no race to add" in refused and refused.count("Planned already") == 3
    assert len(planned()) == 3


def test_a_holiday_of_an_earlier_run_stays_unticked_until_it_is_ticked(regatta, staff):
    for day in (17, 31):
        regatta.race("19:00", date(2027, 3, day))
    shown = previewed(staff, regatta, days="4")
    assert values_on(shown)["keep"] == ["2027-04-07-1"]
    submit(staff, submit(staff, shown, keep=["2027-03-24-1"], preview=""))
    assert planned()[2:] == [(3, "2027-03-24")]


def test_only_what_was_shown_is_saved(regatta, staff):
    changed = submit(staff, previewed(staff, regatta), days="2")
    assert "the list has changed" in page_text(changed) and planned() == []
    regatta.race("10:00", date(2027, 3, 24))
    renumbered = submit(staff, changed)
    assert "Race 3 · 19:00 This day has a race already" in page_text(renumbered) and len(planned()) == 1
    submit(staff, renumbered)
    assert planned() == [(1, "2027-03-24"), (2, "2027-03-17"), (3, "2027-03-24")]


@pytest.mark.parametrize(
    ("typed", "field", "said"),
    [
        ({"days": "31", "races_a_day": "2"}, "days", "That makes 62 races. Add at most 60"),
        ({"days": "0"}, "days", "greater than or equal to 1"),
        ({"races_a_day": "2"}, "minutes_apart", "give the time between them"),
        ({"races_a_day": "3", "minutes_apart": "150"}, "minutes_apart", "after midnight"),
        ({"start": "25:00"}, "start", "the hour is too high"),
        ({"start": "19:00 +1"}, "start", "only the time of day"),
        ({"start": "02:30", "first_date": "2027-03-21"}, "start", "The clock changes on 28 March 2027"),
        ({"first_date": "2199-12-30"}, "first_date", "Check the year"),
    ],
)
def test_bad_input_stands_beside_its_field_and_saves_nothing(regatta, staff, typed, field, said):
    errors = submit(staff, previewed(staff, regatta, **typed)).context["form"].errors
    assert said in errors[field.replace("start", f"start_{regatta.fleet.pk}")][0]
    assert planned() == []


def test_numbers_stop_at_999(regatta, staff):
    regatta.race(number=997)
    assert "go up to 999" in page_text(submit(staff, previewed(staff, regatta)))
    assert len(planned()) == 1


def test_a_run_is_removed_in_one_go_and_a_sailed_race_stays(regatta, staff):
    regatta.sail({"A": "15:00:00"})
    submit(staff, previewed(staff, regatta))
    page = staff.get(f"/events/{regatta.event.pk}/races/remove/")
    pks = [race.pk for race in page.context["races"]]
    assert "Tick at least one race" in page_text(submit(staff, page))
    assert "3 races are removed." in page_text(submit(staff, page, races=pks))
    assert planned() == [(1, str(RACE_DAY))]
    assert AuditEntry.objects.filter(model="races.race", verb="removed").count() == 3


def test_nothing_is_removed_if_a_ticked_race_was_sailed_meanwhile(regatta, staff):
    first, second = regatta.race(), regatta.race()
    page = staff.get(f"/events/{regatta.event.pk}/races/remove/")
    regatta.finish(second, {"A": "15:00:00"})
    assert "has results by now" in page_text(submit(staff, page, races=[first.pk, second.pk]))
    assert len(planned()) == 2
