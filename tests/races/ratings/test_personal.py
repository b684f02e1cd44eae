from datetime import timedelta
from decimal import Decimal

import pytest

from races.events.operations import save_fleet
from races.models import Fleet
from races.publishing.outcome import outcome_of
from tests.builders import RACE_DAY, Regatta
from tests.reading import page_text


def ratings(regatta):
    scored = regatta.scored()
    return [
        {scored.fleet.boats[key].sail_number: finish.rating for key, finish in sheet.race.finishes.items()}
        for sheet in scored.sheets
    ]


@pytest.fixture
def personal(admin):
    regatta = Regatta.of(admin, {"A": "1.004", "B": "1.004"})
    fleet = regatta.fleet
    fleet.system = Fleet.System.PERSONAL
    save_fleet(admin, fleet)
    return regatta


def test_a_personal_handicap_follows_earlier_races_only(personal, client, staff):
    first = personal.sail({"A": "15:00:00", "B": "15:04:00"})
    second = personal.sail({"A": "15:00:00", "B": "15:04:00"})
    one, two = ratings(personal)
    assert one == {"A": Decimal("1.004"), "B": Decimal("1.004")}
    assert two["B"] < Decimal("1.004") < two["A"] < two["B"] * Decimal(64) / 60
    personal.finish(second, {"B": "14:50:00"})
    personal.sail({"A": "15:00:00", "B": "15:30:00"})
    assert ratings(personal)[:2] == [one, two]
    assert f"{two['A']}, personal, from her earlier races in this series (1)" in page_text(
        client.get(second.get_absolute_url())
    )

    personal.publish(first, second)
    personal.finish(first, {"B": "15:00:00"})
    assert ratings(personal)[1] == one
    assert 2 in {change.race_number for change in outcome_of(personal.event).corrections}


def test_a_postponed_race_counts_from_its_new_day(personal, staff):
    late = personal.race(day=RACE_DAY + timedelta(weeks=5))
    personal.sail({"A": "15:00:00", "B": "15:04:00"})
    coming = page_text(staff.get(f"/events/{personal.event.pk}/manage/"))
    personal.finish(late, {"A": "15:00:00", "B": "15:00:00"})
    earlier, postponed = ratings(personal)
    assert earlier["A"] == Decimal("1.004") < postponed["A"]
    assert f"A Boat A {postponed['A']}" in coming
