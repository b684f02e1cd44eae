import pytest

from races.models import Fleet
from tests.builders import Regatta, at
from tests.forms import submit
from tests.reading import page_text


@pytest.fixture
def regatta(admin):
    return Regatta.of(admin, {"A": "1.004", "B": "0.784", "C": None})


def test_a_suggested_split_moves_the_boats_and_keeps_the_start_times(admin, staff):
    regatta = Regatta.of(admin, {f"S {n}": "0.846" for n in range(4)} | {f"L {n}": "1.079" for n in range(4)})
    race = regatta.race()
    submit(staff, f"/events/{regatta.event.pk}/split/")
    fleets = {
        fleet.name: {entry.boat.sail_number[0] for entry in fleet.entries.all()}
        for fleet in Fleet.objects.all()
    }
    assert fleets == {"Round yacht 4.70–4.70 m": {"S"}, "Round yacht 11.40–11.40 m": {"L"}}
    assert [start.at for start in race.starts.all()] == [at("14:00")] * 2
    regatta.finish(race, {"S 1": "15:00:00"})
    assert "has results already" in page_text(submit(staff, f"/events/{regatta.event.pk}/split/"))
