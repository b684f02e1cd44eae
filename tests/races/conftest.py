import pytest

from races.events.operations import save_fleet
from races.models import Fleet
from tests.builders import Regatta
from tests.built_once import built_once


@built_once
def regatta(admin):
    return Regatta.of(admin, {"A": "1.004", "B": "0.784"})


@pytest.fixture
def two_classes(admin, regatta):
    regatta.enter({"C": "1.079"}, save_fleet(admin, Fleet(event=regatta.event, name="Large")))
    save_fleet(admin, Fleet(event=regatta.event, name="Overall", kind="overall"))
    return regatta.sail({"A": "15:00:00", "B": "15:15:00", "C": "15:05:00"}, starts={"Large": "14:10"})
