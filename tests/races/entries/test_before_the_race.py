"""A race that is planned before any boat is entered, and a code that is given before its day."""

from datetime import timedelta

from races.events.next_step import next_steps
from races.hearings.limits import limits_on_board
from races.prizes.contests import races_to_come
from tests.builders import Regatta, today
from tests.reading import page_text

BOATS = {"A": "1.004", "B": "0.784"}


def test_a_race_that_was_planned_first_waits_for_the_boats_that_enter(admin, client):
    regatta = Regatta.of(admin, {})
    race = regatta.race("00:00", today())
    regatta.race(day=today() + timedelta(weeks=1))
    regatta.enter(BOATS)
    hers = page_text(client.get(f"/races/{race.pk}/to-beat/{regatta.entry('A').pk}/"))
    assert "The times appear here as soon as" in hers
    assert [limit.start.race for limit in limits_on_board(regatta.event)] == [race]
    assert races_to_come(regatta.event) == 2


def test_the_first_boat_of_a_fleet_does_not_reopen_a_race_that_others_have_sailed(admin):
    regatta = Regatta.of(admin, BOATS)
    small = regatta.add_fleet("Small", {})
    race = regatta.sail({"A": "15:00:00", "B": "15:15:00"})
    regatta.enter({"C": "0.784"}, small)
    race.refresh_from_db()
    assert race.is_closed and races_to_come(regatta.event) == 0


def test_a_code_beforehand_does_not_begin_a_race(admin, client):
    regatta = Regatta.of(admin, BOATS)
    sailed = regatta.sail({"A": "15:00:00", "B": "15:15:00"})
    regatta.publish(sailed)
    regatta.finish(regatta.race("10:00", today() + timedelta(weeks=1)), {"A": "DNC"})
    text = page_text(client.get(regatta.event.get_absolute_url()))
    assert "Race 2 10:00" in text and "Finishing" not in text and "every boat has a result" not in text
    (step,) = next_steps([regatta.event])
    assert (step.heading, step.action) == ("Next race", "Open the finish line")
    assert [limit.start.race for limit in limits_on_board(regatta.event)] == [sailed]
