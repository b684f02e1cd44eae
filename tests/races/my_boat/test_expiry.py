from datetime import date

import pytest

from measurement.certificates.operations import issue_certificate, withdraw_certificate
from measurement.declared.operations import declare_rating
from measurement.models import DeclaredRating
from tests.builders import FIRST_DAY, LAST_DAY, Regatta, certify, declare, measure
from tests.races.my_boat.cards import card

LAST = date(2025, 12, 31)


@pytest.fixture
def regatta(admin):
    return Regatta.of(admin, {"A": None})


@pytest.fixture
def hers(regatta):
    return regatta.entry("A").boat


@pytest.mark.parametrize(
    ("day", "words"),
    [
        (date(2025, 10, 31), None),
        (date(2025, 11, 1), "is valid only until"),  # 60 days before
        (LAST, "is valid only until"),
        (date(2026, 1, 30), "was valid until"),
        (date(2026, 1, 31), None),
    ],
)
def test_she_is_told_for_two_months_before_and_one_after(admin, hers, client, now, day, words):
    number = certify(admin, hers, last=LAST).number
    now("12:00", day)
    said = card(client).partition("coming race.")[2].strip()
    assert said == (
        f"Certificate {number} {words} 31 December 2025. Ask the measurer for a new one." if words else ""
    )


def test_a_later_certificate_takes_over_unless_she_races_before_it_or_it_is_withdrawn(
    admin, regatta, hers, client, now
):
    certify(admin, hers, last=LAST)
    later = issue_certificate(admin, measure(admin, hers), date(2026, 4, 1), LAST_DAY)
    now("12:00", date(2025, 12, 1))
    regatta.race(day=date(2026, 4, 1))
    assert "Certificate" not in card(client)
    regatta.race(day=date(2026, 3, 31))
    assert "only until 31 December 2025" in card(client)
    now("12:00", date(2026, 1, 1))
    regatta.event.entries.update(withdrawn_from=1)
    assert "Certificate" not in card(client)
    withdraw_certificate(admin, later, later.valid_from, "Sold")
    assert "was valid until 31 December 2025" in card(client)


def test_a_declared_rating_expires_too_and_only_one_of_its_kind_takes_over(admin, hers, client, now):
    ending = DeclaredRating(boat=hers, issuer="The class", value=1, valid_from=FIRST_DAY, valid_until=LAST)
    declare_rating(admin, ending)
    certify(admin, hers)
    declare(admin, hers, "1100", kind="py")
    now("12:00", date(2025, 12, 1))
    assert "Her rating from The class is valid only until 31 December 2025." in card(client)
    declare(admin, hers, "0.95")
    assert "valid" not in card(client)
