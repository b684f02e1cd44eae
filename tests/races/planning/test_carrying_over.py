"""A personal handicap that goes on from an earlier series.

In spring A sails 3600 s and B 3840 s, both on 1.004. Each is ln(3840 / 3600) / 2 = 0.03227 from the middle.
The doubt in a rating is 0.03² + 0.015² = 0.001125, and the noise of this race is 0.002215, so each moves
0.03227 × 0.001125 / 0.003340 = 0.01087: A to 1.004 × e^0.01087 = 1.015, and B to 0.993.
"""

from datetime import date
from decimal import Decimal

import pytest

from handicap.messages import InputError
from races.entries.operations import save_entry
from races.models import Event, Finish, Fleet
from races.planning.operations import carry_handicaps_over, copy_event
from races.publishing.outcome import outcome_of
from races.ratings.book import RatingBook
from races.rescoring.touched import touched
from tests.builders import RACE_DAY, Regatta
from tests.forms import submit
from tests.reading import page_text

AUTUMN, WINTER = date(2025, 9, 6), date(2025, 11, 1)
CARRIED, AS_USUAL = {"A": "1.015", "B": "0.993", "C": "0.784"}, {"A": "1.004", "B": "1.004", "C": "0.784"}
TIMES = {"A": "15:00:00", "B": "15:01:00", "C": "15:20:00"}
# 3600 × 1.015 = 3654, 3660 × 0.993 = 3634.38 and 4800 × 0.784 = 3763.2.
RESULTS = {"A": (3654, 2, 2), "B": (3634, 1, 1), "C": (3763, 3, 3)}


@pytest.fixture
def spring(admin):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "1.004", "C": "0.784"})
    Fleet.objects.update(system="personal")
    regatta.sail({"A": "15:00:00", "B": "15:04:00", "C": "DNC"})
    return regatta


def following(earlier, day=AUTUMN, carry_over=True):
    return Regatta(
        earlier.actor, copy_event(earlier.actor, earlier.event, str(day), day, True, carry_over).event
    )


def coming(regatta):
    book = RatingBook(regatta.event)
    return {entry.boat.sail_number: str(book.coming(entry, regatta.fleet).value) for entry in book.entries}


def sail(regatta):
    return regatta.finish(regatta.event.races.first(), TIMES)


def test_she_starts_on_her_handicap_after_the_earlier_series(spring, client):
    autumn = following(spring)
    assert coming(autumn) == CARRIED and coming(following(spring, carry_over=False)) == AS_USUAL
    race = sail(autumn)
    assert autumn.results(race) == RESULTS
    assert "1.015, personal, carried over from Test series" in page_text(client.get(race.get_absolute_url()))
    assert touched(Finish.objects.all()) == []
    autumn.publish(race)
    assert not outcome_of(autumn.event).has_changes


def test_a_rating_on_her_entry_goes_first(admin, spring):
    autumn = following(spring)
    entry = autumn.entry("A")
    entry.ratings = {autumn.fleet.own_rating_key: "1.100"}
    save_entry(admin, entry)
    assert coming(autumn) == CARRIED | {"A": "1.100"}


def test_it_passes_through_a_series_in_which_she_never_finished(spring):
    assert coming(following(following(spring), WINTER)) == CARRIED


def test_races_after_the_first_day_of_the_new_series_do_not_count(spring):
    autumn = following(spring)
    spring.sail({"A": "15:30:00", "B": "15:00:00"}, day=WINTER)
    assert coming(autumn) == CARRIED


def test_the_name_of_a_hidden_series_stays_hidden(spring, client):
    autumn = following(spring)
    Event.objects.filter(pk=spring.event.pk).update(is_public=False)
    page = page_text(client.get(sail(autumn).get_absolute_url()))
    assert "carried over from …" in page and "Test series" not in page


def test_a_correction_of_the_earlier_series_is_pointed_out_and_can_be_rescored(spring, staff):
    autumn = following(spring)
    race = sail(autumn)
    spring.finish(spring.event.races.get(), {"B": "15:00:00"})
    assert autumn.results(race) == RESULTS
    assert "corrected since it was used in race 1" in page_text(
        staff.get(f"/events/{autumn.event.pk}/manage/")
    )
    assert [each.now.value for each in touched(Finish.objects.all())] == [Decimal("1.004")] * 2
    submit(staff, f"/events/rescore/?event={autumn.event.pk}", reason="Protest")
    assert autumn.results(race)["A"] == (3614, 1, 1)  # 3600 × 1.004 = 3614.4


def test_a_handicap_that_turns_up_later_does_not_change_a_race_while_it_is_published(spring):
    autumn = following(spring)
    race = sail(autumn)
    spring.finish(spring.event.races.get(), {"C": "15:50:00"})
    autumn.publish(race)
    assert autumn.results(race) == RESULTS


def test_choosing_it_after_a_race_shows_the_change_first_and_can_be_undone(spring, staff):
    autumn = following(spring, carry_over=False)
    race, path = sail(autumn), f"/fleets/{autumn.fleet.pk}/carry-over/"
    asked = submit(staff, path, earlier=spring.fleet.pk)
    assert "A Boat A carried over 1.004 1.015" in page_text(asked) and "scored again" in page_text(asked)
    assert autumn.results(race)["A"][0] == 3614
    assert "Handicaps carry over from Test series" in page_text(submit(staff, asked))
    assert autumn.results(race) == RESULTS
    submit(staff, submit(staff, path, earlier=""))
    assert autumn.results(race)["A"][0] == 3614


def test_no_circle_no_later_series_and_no_other_system(admin, spring):
    same_day, later = following(spring, RACE_DAY), following(spring, carry_over=False)
    for earlier, said in (
        (following(same_day, RACE_DAY).fleet, "takes its own handicaps from this one"),
        (spring.fleet, "takes its own handicaps from this one"),
        (later.fleet, "began earlier"),
        (Regatta.of(admin, {}).fleet, "Both fleets"),
    ):
        with pytest.raises(InputError, match=said):
            carry_handicaps_over(admin, spring.fleet, earlier)


def test_what_is_carried_from_is_not_removed_and_not_changed_in_silence(spring, staff):
    autumn = following(spring)
    winter = following(autumn, WINTER)
    for path in (f"/events/{autumn.event.pk}/remove/", f"/fleets/{autumn.fleet.pk}/remove/"):
        assert "Open in 2025-11-01 takes its personal handicaps from here" in page_text(submit(staff, path))
    Fleet.objects.filter(event=autumn.event).update(system="tcf")
    assert "Nothing carries over into Open" in page_text(staff.get(f"/events/{winter.event.pk}/manage/"))
    assert coming(winter) == AS_USUAL
