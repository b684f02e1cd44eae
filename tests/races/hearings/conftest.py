import pytest
from django.utils import timezone

from tests.builders import Regatta, at
from tests.built_once import built_once
from tests.races.hearings.cases import IN_ORDER


@built_once
def regatta(admin):
    """The boats have one TCF, so they are placed as they finish, and a code scores 5."""
    regatta = Regatta.of(admin, dict.fromkeys("ABCD", "1.004"))
    regatta.sail(IN_ORDER)
    return regatta


@pytest.fixture
def race(regatta):
    return regatta.event.races.get(number=1)


@pytest.fixture
def set_clock(monkeypatch):
    """To a time on the day of the race, unless another day is given."""
    return lambda *moment: monkeypatch.setattr(timezone, "now", lambda: at(*moment))
