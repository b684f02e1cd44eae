"""Two writes that overlap end as if one came after the other. Most of this matters on PostgreSQL."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta

import pytest
from django.db import connections
from django.test import Client

from handicap.club.models import User
from handicap.club.people.operations import change_password, save_person
from handicap.club.saving import audit
from handicap.club.tokens.operations import make_token
from measurement.models import Boat, DeclaredRating, HullData
from races.models import Event
from tests.builders import PASSWORD, Regatta, boat, measure, today
from tests.forms import confirm, preview, submit
from tests.reading import page_text

OVERLAP_S = 0.5


@pytest.fixture
def together(transactional_db, admin, monkeypatch):
    """Each write has made its checks before either stores anything, if the database lets them both in."""

    def run(*writes):
        met, entry = threading.Barrier(len(writes)), audit._entry
        waited = set()

        def meet_first(*arguments):
            if threading.get_ident() not in waited:
                waited.add(threading.get_ident())
                with suppress(threading.BrokenBarrierError):
                    met.wait(OVERLAP_S)
            return entry(*arguments)

        def in_a_thread(write):
            try:
                return write()
            finally:
                connections.close_all()

        monkeypatch.setattr(audit, "_entry", meet_first)
        with ThreadPoolExecutor() as pool:
            return list(pool.map(in_a_thread, writes))

    return run


@pytest.fixture
def desks(together, admin):
    both = Client(), Client()
    for desk in both:
        desk.force_login(admin)
    return both


def imported_together(together, desks, page, content, **chosen):
    shown = [(desk, preview(desk, page, content, **chosen)) for desk in desks]
    return [page_text(done) for done in together(*(lambda pair=pair: confirm(*pair) for pair in shown))]


def test_two_imports_of_one_list_give_each_boat_once(together, desks):
    rows = "".join(f"N {n};Boat {n};boeier\n" for n in range(300))
    said = imported_together(together, desks, "/boats/import/", f"sail_number;name;type\n{rows}".encode())
    assert Boat.objects.count() == 300
    assert sorted("Something changed since this preview" in text for text in said) == [False, True]


def test_two_imports_of_declared_ratings_give_each_once(together, desks, admin):
    boat(admin, "A 1")
    content = (
        f"sail_number;rating;issuer;valid_from;valid_until\nA 1;0.95;W;{today()};{today() + timedelta(9)}"
    )
    imported_together(together, desks, "/boats/import/declared/", content.encode())
    assert DeclaredRating.objects.count() == 1


@pytest.mark.parametrize(
    ("page", "typed", "kind", "count"),
    [
        ("/boats/new/", {"sail_number": "B 2", "name": "Twin", "type": "boeier"}, Boat, 2),
        ("/club/people/new/", {"name": "New", "username": "new", "roles": "measurer"}, User, 2),
        ("/boats/{}/hull/", {"draught_m": "0.6"}, HullData, 1),
    ],
)
def test_what_may_exist_once_is_not_made_at_two_desks(
    together, desks, admin, monkeypatch, page, typed, kind, count
):
    monkeypatch.setattr("handicap.club.jobs.queue._dispatch", lambda pk: None)
    page = page.format(measure(admin, boat(admin, "A 1")).boat_id)
    together(*(lambda desk=desk: submit(desk, page, **typed) for desk in desks))
    assert kind.objects.count() == count


def test_two_programs_that_change_different_fields_keep_both(together, admin):
    event, headers = Regatta.of(admin, {}).event, {"Authorization": f"Bearer {make_token(admin, 'test')}"}

    def change(**fields):
        return lambda: Client().patch(
            f"/api/v1/events/{event.pk}/", fields, "application/json", headers=headers
        )

    together(change(venue="Sneek"), change(is_public=False))
    assert Event.objects.values_list("venue", "is_public").get() == ("Sneek", False)


def test_a_new_password_does_not_undo_the_loss_of_a_role(admin, committee):
    as_her_request_loaded_her = User.objects.get(pk=committee.pk)
    committee.roles = ["measurer"]
    save_person(admin, committee)
    change_password(as_her_request_loaded_her, PASSWORD + " more")
    assert User.objects.get(pk=committee.pk).roles == ["measurer"]
