import gc
import os
from pathlib import Path

import pytest
from django.core.signals import request_started
from django.db import connection
from django.utils import timezone, translation
from hypothesis import settings

from handicap.club.models import Club, User
from handicap.club.people.operations import change_password, save_person
from handicap.club.setup.operations import set_up_club
from tests.builders import AMSTERDAM, PASSWORD
from tests.mailing import outbox, smtp  # noqa: F401

ALL_TESTS = os.environ.get("VOORGIFT_ALL_TESTS") == "1"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers(config):
    """One more than there are cores, because browser tests wait much. A single file does without."""
    cores = yield
    return 0 if any(Path(word.partition("::")[0]).is_file() for word in config.args) else cores + 1


def pytest_collection_finish():
    # What is loaded by now stays, so the collector need not go through it again and again.
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_runtest_setup(item):
    if not ALL_TESTS and any(map(item.get_closest_marker, ("install", "kills"))):
        pytest.skip("installs or kills something; set VOORGIFT_ALL_TESTS=1")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if ALL_TESTS and report.skipped and not item.get_closest_marker("shared"):
        report.outcome, report.longrepr = "failed", f"May not be skipped here: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def unsteady_row_order():
    """PostgreSQL can change the order of unordered rows at any time. Here SQLite does so at each post."""

    def turn(environ=None, **_others):
        is_post = environ and environ["REQUEST_METHOD"] == "POST"
        if is_post and connection.vendor == "sqlite" and connection.connection:
            pragma, run = "PRAGMA reverse_unordered_selects", connection.connection.execute
            run(f"{pragma}={not run(pragma).fetchone()[0]}")

    request_started.connect(turn)
    yield
    request_started.disconnect(turn)


@pytest.fixture
def admin(db):
    person = User(username="admin", name="The administrator")
    with timezone.override(AMSTERDAM), translation.override("en"):
        yield set_up_club(Club(name="Test club", language="en"), person, PASSWORD)


def _person(admin, role):
    person = save_person(admin, User(username=role, name=f"The {role}", roles=[role]))
    change_password(person, PASSWORD)
    return person


@pytest.fixture
def measurer(admin):
    return _person(admin, "measurer")


@pytest.fixture
def committee(admin):
    return _person(admin, "committee")


@pytest.fixture
def staff(client, admin):
    """A client of its own, logged in as the administrator."""
    logged_in = type(client)()
    logged_in.force_login(admin)
    return logged_in
