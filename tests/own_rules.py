"""The made-up rule of tests/rules.py in the register."""

from handicap.rule.formulas.file import read_rule
from measurement.certificates.operations import issue_certificate
from measurement.measuring.operations import save_measurement
from measurement.models import Measurement, RuleVersion
from measurement.rules.operations import adopt_rule, save_formula_draft
from tests.builders import FIRST_DAY, LAST_DAY, today
from tests.rules import CLASS_RULE


def own_draft(actor, text=CLASS_RULE, **fields):
    first = today() if "own_rule" in fields else FIRST_DAY
    return save_formula_draft(
        actor, RuleVersion(**{"effective_from": first} | fields), read_rule(text.encode())
    )


def adopt(actor, text=CLASS_RULE, **fields):
    return adopt_rule(actor, own_draft(actor, text, **fields))


def certify_under(actor, version, boat, length_m="9", first=FIRST_DAY, sail_plan="", **sizes):
    """9 m gives 1.000, and 4 m gives 0.800."""
    measurement = Measurement(
        boat=boat,
        own_rule=version.own_rule,
        sail_plan=sail_plan,
        measured_on=FIRST_DAY,
        measured_by="M",
        inputs={"length_m": length_m, "sail_area_m2": "64", **sizes},
    )
    return issue_certificate(actor, save_measurement(actor, measurement), first, LAST_DAY)
