from datetime import timedelta

import pytest

from races.models import EntryRequest, Event
from tests.builders import Regatta, boat, certify, today
from tests.forms import submit


@pytest.fixture
def regatta(admin):
    """Open for entry, with one boat in it and one race next week."""
    regatta = Regatta.of(admin, {"A 1": "1.004"})
    regatta.race(day=today() + timedelta(weeks=1))
    Event.objects.update(takes_entries=True)
    regatta.event.refresh_from_db()
    return regatta


@pytest.fixture
def zwaluw(admin):
    registered = boat(admin, "VB 12", name="Zwaluw")
    certify(admin, registered, "0.921")
    return registered


@pytest.fixture
def ask(client, regatta):
    """Sends the form for a boat of the register, or for one that is described."""

    def send(yacht=None, **typed):
        page = f"/events/{regatta.event.pk}/join/?boat={yacht.pk if yacht else 'new'}"
        send.page = submit(client, page, **{"helm": "The helm", "email": "helm@example.org"} | typed)
        return EntryRequest.objects.order_by("pk").last()

    return send


@pytest.fixture
def answer(staff, regatta):
    """Ticks these requests as they were last read, and presses a button."""

    def press(button, *requests):
        ticks = [f"{asked.pk}-{asked.revision}" for asked in requests]
        page = submit(staff, f"/events/{regatta.event.pk}/requests/", requests=ticks, do=button)
        for asked in requests:
            asked.refresh_from_db()
        return page

    return press
