from datetime import timedelta

import pytest

from handicap.club.jobs.chores import do_chores
from handicap.club.models import Club, Reader
from measurement.certificates.operations import issue_certificate, withdraw_certificate
from measurement.models import Boat
from measurement.reminders.operations import remind_owners
from tests.builders import boat, certify, measure, today
from tests.forms import submit
from tests.mailing import SITE, paths_in
from tests.reading import page_text

OWNER = "owner@example.org"


def after(days):
    return today() + timedelta(days=days)


def expiring(admin, days=30, sail_number="A 1", **fields):
    yacht = boat(admin, sail_number, **{"owner_email": OWNER} | fields)
    return certify(admin, yacht, first=after(-300), last=after(days))


def reminded(outbox):
    remind_owners()
    addresses = [mail.to for mail in outbox.all()]
    outbox.clear()
    return addresses


def test_the_hourly_chores_tell_the_owner_once(admin, smtp):
    certificate = expiring(admin)
    do_chores()
    do_chores()
    [message] = smtp.deliver()
    assert (message["To"], message["Subject"]) == (
        OWNER,
        "The certificate of A 1 Boat A 1 is about to expire",
    )
    assert f"up to and including {after(30).day} {after(30):%B %Y}" in message.get_content()
    page, stop = paths_in(message.get_content())
    assert (page, message["List-Unsubscribe"]) == (certificate.get_absolute_url(), f"<{SITE}{stop}>")
    do_chores()
    assert smtp.deliver() == []


def test_it_is_in_the_clubs_language(admin, outbox):
    expiring(admin)
    Club.objects.update(language="nl")
    remind_owners()
    assert outbox.all()[0].subject == "De meetbrief van A 1 Boat A 1 verloopt binnenkort"


@pytest.mark.parametrize(("days", "told"), [(31, []), (30, [OWNER]), (0, [OWNER]), (-1, [])])
def test_it_is_due_from_thirty_days_before_the_last_day(admin, outbox, days, told):
    expiring(admin, days)
    assert reminded(outbox) == told


@pytest.mark.parametrize("first_day", [10, 31, 120])
def test_a_later_certificate_makes_it_needless(admin, outbox, first_day):
    certify(admin, expiring(admin).boat, first=after(first_day), last=after(400))
    assert reminded(outbox) == []


def test_a_later_certificate_that_was_withdrawn_does_not(admin, outbox):
    later = certify(admin, expiring(admin).boat, first=after(31), last=after(400))
    withdraw_certificate(admin, later, today(), "A mistake")
    assert reminded(outbox) == [OWNER]


def test_nor_does_one_for_another_sail_plan(admin, outbox):
    yacht = expiring(admin).boat
    issue_certificate(admin, measure(admin, yacht, sail_plan="Small rig"), after(-10), after(400))
    assert reminded(outbox) == [OWNER]


@pytest.mark.parametrize("from_day", [0, 10])
def test_nobody_is_reminded_of_a_withdrawn_certificate(admin, outbox, from_day):
    withdraw_certificate(admin, expiring(admin), after(from_day), "Rebuilt")
    assert reminded(outbox) == []


@pytest.mark.parametrize("fields", [{"is_active": False}, {"owner_email": ""}])
def test_nor_of_a_boat_that_has_left_or_has_no_address(admin, outbox, fields):
    expiring(admin)
    Boat.objects.update(**fields)
    assert reminded(outbox) == []


def test_the_demos_owners_are_never_mailed(admin, outbox):
    expiring(admin)
    Club.objects.update(is_demo=True)
    assert reminded(outbox) == []


def test_a_reminder_is_not_used_up_while_mail_is_off(admin, request):
    expiring(admin)
    remind_owners()
    assert reminded(request.getfixturevalue("outbox")) == [OWNER]


def test_a_new_owner_is_told_too_and_the_old_address_is_forgotten(admin, outbox):
    expiring(admin)
    assert reminded(outbox) == [OWNER]
    Boat.objects.update(owner_email="buyer@example.org")
    assert reminded(outbox) == ["buyer@example.org"]
    assert [reader.address for reader in Reader.objects.all()] == ["buyer@example.org"]


def test_the_link_stops_them_for_all_his_boats_until_he_changes_his_mind(admin, client, outbox):
    expiring(admin, owner_email=OWNER.title())
    remind_owners()
    stop = paths_in(outbox.all()[0].body)[-1]
    stopped = submit(client, stop)
    assert "These mails are stopped" in page_text(stopped)
    assert "These mails are stopped" in page_text(client.post(stop))  # a double tap
    expiring(admin, sail_number="A 2", owner_email=OWNER.upper())
    assert reminded(outbox) == []
    assert "You get these mails again" in page_text(submit(client, stopped, resume=""))
    assert reminded(outbox) == [OWNER]
