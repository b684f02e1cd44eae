"""The allowance that the formula replaced (section 14)."""

from decimal import Decimal

from handicap.rule.formulas.file import shipped_rule
from handicap.rule.formulas.working import work_out


def old_tcf(length_m: Decimal, sail_area_m2: Decimal) -> Decimal:
    sizes = {"length_m": f"{length_m:f}", "sail_area_m2": f"{sail_area_m2:f}"}
    return work_out(shipped_rule("before-1963"), sizes).tcf
