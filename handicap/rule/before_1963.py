"""The allowance that the formula replaced, as section 14 of the paper writes it."""

from decimal import Decimal

from handicap.exact import round_half_up

PER_METRE, CONSTANT = Decimal("0.0139"), Decimal("0.78")


def old_tcf(length_m: Decimal, sail_area_m2: Decimal) -> Decimal:
    return round_half_up(PER_METRE * (length_m + sail_area_m2.sqrt()) + CONSTANT, 3)
