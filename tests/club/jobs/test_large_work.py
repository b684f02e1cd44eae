"""Imports and certificates that are too large to wait for, and lists that are too long to show."""

import re
from datetime import date

import pytest
from django.db import OperationalError

from handicap.club.jobs.running import run_job
from handicap.club.models import Job, Upload
from measurement.certificates.operations import withdraw_certificate
from measurement.models import Boat, Certificate
from races.models import Event
from tests.builders import Regatta, boat, certify, measure
from tests.forms import confirm, preview, submit
from tests.reading import page_text
from tests.sailwave import blw

FLEET = "/boats/import/"
BOATS = b"""sail_number,name,type,length_m,beam_m,sail_area_m2
A 1,Een,boeier,8.5,3.5,55
A 2,Twee,boeier,8.5,3.5,55
"""
END_2025, YEAR_2026 = date(2025, 12, 31), {"valid_from": "2026-01-01", "valid_until": "2026-12-31"}


@pytest.fixture(autouse=True)
def small_is_large(monkeypatch):
    monkeypatch.setattr("handicap.club.imports.importing.LARGE_BYTES", 10)
    monkeypatch.setattr("races.imports.views.LARGE_SERIES_BYTES", 10)
    monkeypatch.setattr("measurement.certificates.fleet_views.MOST_AT_ONCE", 1)
    monkeypatch.setattr("measurement.boats.ticks.MOST_SHOWN", 2)


def worked(client):
    """Does the worker's part for the one job that waits, and opens its page again."""
    job = Job.unfinished().get()
    run_job(job.pk)
    return client.get(job.get_absolute_url(), headers={"Accept": "text/html"}, follow=True)


def test_a_large_file_is_previewed_and_imported_by_tasks_once(staff):
    preview(staff, FLEET, BOATS)
    shown = worked(staff)
    assert "New: 2" in page_text(shown) and "TCF 1.004" in page_text(shown)
    assert staff.get(shown.wsgi_request.get_full_path() + "&page=2").status_code == 200
    for _pressed in range(2):
        assert "Waiting for its turn" in page_text(confirm(staff, shown))
    assert Boat.objects.count() == 0
    assert "Imported. New: 2" in page_text(worked(staff))
    run_job(Job.objects.latest("pk").pk)
    assert (Boat.objects.count(), Upload.objects.count()) == (2, 0)


def test_other_choices_or_another_language_get_a_preview_of_their_own(staff):
    preview(staff, FLEET, BOATS)
    address = worked(staff).wsgi_request.get_full_path()
    staff.get(address + "&column:name=ignore")
    assert "Een Measurement" not in page_text(worked(staff))
    staff.cookies["django_language"] = "nl"
    staff.get(address)
    assert "Een Meting" in page_text(worked(staff))


def test_an_import_that_no_longer_fits_its_preview_fails_with_the_cause(admin, staff):
    preview(staff, FLEET, BOATS)
    confirm(staff, worked(staff))
    boat(admin, "A 1", name="Een")
    failed = worked(staff)
    assert "Something changed since this preview" in page_text(failed)
    assert Boat.objects.count() == 1
    staff.get(failed.context["job"].back_url)
    assert "Changed: 1 New: 1" in page_text(worked(staff))


def test_a_change_between_the_plan_and_the_saving_is_noticed(admin, staff, monkeypatch):
    preview(staff, FLEET, BOATS)
    confirm(staff, worked(staff))
    monkeypatch.setattr("handicap.club.imports.tasks.take_upload", lambda _: boat(admin, "A 1", name="Een"))
    assert "Something changed since this preview" in page_text(worked(staff))


def test_a_large_sailwave_series_comes_in_by_tasks(staff):
    preview(staff, "/events/sailwave/", blw(systems={"1": {"medal": "Yes"}}))
    shown = worked(staff)
    assert "every corrected time, score and rank equals" in page_text(shown)
    assert "medal = Yes" in page_text(shown)
    confirm(staff, shown)
    assert Event.objects.count() == 0
    assert worked(staff).wsgi_request.path == f"/events/{Event.objects.get().pk}/manage/"


def test_certificates_are_issued_by_a_task_for_the_ticked_and_those_not_shown(admin, staff, monkeypatch):
    monkeypatch.setattr("measurement.certificates.fleet.BATCH", 2)
    first, *_ = (measure(admin, boat(admin, f"A {number}")) for number in range(1, 5))
    assert "2 more can be found" in page_text(staff.get("/certificates/issue/"))
    submit(staff, "/certificates/issue/", measurements=first.pk, rest="on", **YEAR_2026)
    assert "3 certificates are issued" in page_text(worked(staff))
    assert dict(Certificate.objects.values_list("number", "sail_number")) == {
        "2026-001": "A 1",
        "2026-002": "A 3",
        "2026-003": "A 4",
    }


def test_a_renewal_that_fails_for_the_last_boat_issues_nothing_and_names_her(admin, staff, monkeypatch):
    monkeypatch.setattr("measurement.certificates.fleet.BATCH", 1)
    *_, last = (certify(admin, boat(admin, f"A {number}"), last=END_2025) for number in range(1, 4))
    submit(staff, "/certificates/renew/", rest="on", **YEAR_2026)
    withdraw_certificate(admin, last, END_2025, "Sold")
    assert "Nothing was issued. A 3" in page_text(worked(staff))
    assert Certificate.objects.count() == 3


def test_the_rest_of_a_renewal_leaves_out_boats_that_are_not_due_or_were_measured_again(admin, staff):
    papers = [certify(admin, boat(admin, f"A {number}"), last=END_2025) for number in range(1, 5)]
    measure(admin, papers[3].boat, day=date(2025, 5, 1))
    certify(admin, boat(admin, "A 5"))
    submit(staff, "/certificates/renew/", rest="on", **YEAR_2026)
    worked(staff)
    renewed = Certificate.objects.filter(number__startswith="2026")
    assert sorted(renewed.values_list("sail_number", flat=True)) == ["A 1", "A 2", "A 3"]


def test_a_boat_beyond_the_first_part_of_a_list_is_found_and_entered(admin, staff):
    regatta = Regatta.of(admin, {})
    *_, wanted = (boat(admin, f"A {number}") for number in range(1, 4))
    page = f"/events/{regatta.event.pk}/enter/"
    assert "A 3" not in page_text(staff.get(page))
    assert re.findall(r'name="boats" value="(\d+)"', staff.get(page + "?q=a3").content.decode()) == [
        str(wanted.pk)
    ]
    submit(staff, page + "?q=a3", boats=wanted.pk)
    assert regatta.event.entries.get().boat == wanted


def test_a_task_is_refused_once_its_starter_has_lost_the_role(admin, measurer, client):
    for number in range(2):
        measure(admin, boat(admin, f"A {number}"))
    client.force_login(measurer)
    submit(client, "/certificates/issue/")
    measurer.roles = ["committee"]
    measurer.save()
    assert "Your role no longer allows this" in page_text(worked(client))
    assert not Certificate.objects.exists()


def test_a_write_that_sqlite_keeps_waiting_too_long_is_told_why(admin, staff, monkeypatch):
    def locked(*arguments):
        raise OperationalError("database is locked")

    monkeypatch.setattr("measurement.boats.views.save_boat", locked)
    page = submit(staff, "/boats/new/", sail_number="A 1", name="Een", type="boeier")
    assert page.status_code == 503 and "Nothing was saved, because a large import" in page_text(page)
