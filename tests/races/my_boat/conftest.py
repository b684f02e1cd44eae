import pytest
from django.utils import timezone

from tests.builders import RACE_DAY, Regatta, at


@pytest.fixture
def regatta(admin):
    return Regatta.of(admin, {"A": "1.004", "B": "1.004", "C": "1.004"})


@pytest.fixture
def now(monkeypatch):
    """Sets the clock. Until then it is noon on RACE_DAY, Saturday 14 June 2025."""

    def set_clock(clock, day=RACE_DAY):
        monkeypatch.setattr(timezone, "now", lambda: at(clock, day))

    set_clock("12:00")
    return set_clock
