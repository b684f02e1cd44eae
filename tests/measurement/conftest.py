from datetime import date
from decimal import Decimal

from tests.builders import boat, certify, declare
from tests.built_once import built_once


@built_once
def fleet(admin):
    certify(admin, boat(admin, "VB 250", name="Skûtsje Ien", type="botter", owner="Hidden Owner"), "1.079")
    certify(admin, boat(admin, "VB 9", name="Zwaluw"), "0.784")
    certify(admin, boat(admin, "VA 250", name="Aal"), last=date(2025, 12, 31))
    declare(admin, boat(admin, "NED 1", name="Keel", type="keel yacht"), "0.95", light=Decimal("0.9"))
    boat(admin, "X 1", name="Gone", is_active=False)
