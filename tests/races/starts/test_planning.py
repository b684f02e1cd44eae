"""Races as stored. The arithmetic is in calculations/scenarios."""

from datetime import timedelta
from decimal import Decimal

import pytest

from handicap.messages import InputError
from races.models import Race, Start
from races.starts.operations import set_start
from tests.builders import RACE_DAY, at, certify
from tests.forms import submit


def test_correcting_a_start_recomputes_every_finish(admin, regatta):
    race = regatta.sail({"A": "15:00:00", "B": "15:15:00"})
    set_start(admin, race.starts.get(), at("14:10"))
    # 3000 × 1.004 = 3012 and 3900 × 0.784 = 3057.6.
    assert regatta.results(race) == {"A": (3012, 1, 1), "B": (3058, 2, 2)}
    with pytest.raises(InputError, match="A Boat A finished at 15:00:00"):
        set_start(admin, race.starts.get(), at("15:05"))


def test_moving_a_race_moves_its_times_and_takes_the_ratings_of_the_new_day(admin, regatta, staff):
    certify(admin, regatta.entry("A").boat, "1.079", RACE_DAY + timedelta(days=1))
    race = regatta.sail({"A": "15:00:00"})
    submit(staff, f"/events/{race.event_id}/races/{race.pk}/", date="2025-11-01")
    assert race.starts.get().at == at("14:00", RACE_DAY.replace(month=11, day=1))
    assert regatta.results(race)["A"][0] == 3884  # 3600 × 1.079 = 3884.4


def test_a_current_that_the_slowest_entry_cannot_stem_is_refused(regatta):
    with pytest.raises(InputError, match=r"TCF 0\.784 sails about 7\.1 km/h"):
        regatta.race(water="river", current_speed=Decimal("-7.5"))
    assert not Race.objects.exists()


def test_saving_the_race_form_does_not_undo_a_start_changed_meanwhile(admin, regatta, staff):
    race = regatta.race()
    form = staff.get(f"/events/{race.event_id}/races/{race.pk}/")
    set_start(admin, race.starts.get(), at("14:07"))
    submit(staff, form, wind_force=4)
    assert (Race.objects.get().wind_force, race.starts.get().at) == (4, at("14:07"))


def test_an_abandoned_start_counts_neither_for_its_class_nor_overall_and_keeps_its_times(
    admin, regatta, two_classes
):
    start = two_classes.starts.get(fleet__name="Large")
    set_start(admin, start, start.at, Start.State.ABANDONED)
    assert [len(regatta.scored(fleet).sheets) for fleet in range(3)] == [1, 0, 0]
    set_start(admin, start, start.at)
    assert regatta.results(two_classes, 1)["C"][0] == 3561
