from decimal import Decimal

import pytest

from tests.builders import boat, certify
from tests.measurement.calculator.boats import certify_by_sails


@pytest.fixture
def typed(admin):
    """A certificate for L 8.50, B 3.50 and Z 55: 0.235714 + 0.289 − 0.10115 + 0.58 = 1.003564."""
    return certify(admin, boat(admin, "A 1", name="Zwaluw"))


@pytest.fixture
def by_sails(admin):
    return certify_by_sails(admin, boat(admin, "A 2"), Decimal("9.5"))
