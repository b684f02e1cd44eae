"""Certificates and versions of the rule for the calculator's tests."""

from dataclasses import replace

from handicap.rule.version import RULE_1963
from measurement.certificates.operations import issue_certificate
from measurement.models import RuleVersion
from measurement.rules.operations import adopt_rule, save_rule_draft
from tests.builders import FIRST_DAY, LAST_DAY, measure, today
from tests.forms import values_on
from tests.reading import page_text


def certify_by_sails(actor, measured, height_m, **fields):
    """A mainsail of 6 + 30 m², and a foretriangle on a base of 4 m. A height of 9.5 m makes Z 55."""
    sails = [
        {"kind": "mainsail", "sides_m": ["4", "3", "12", "13", "5"]},
        {"kind": "foretriangle", "sides_m": ["4", str(height_m)]},
    ]
    measurement = measure(actor, measured, sail_area_m2=None, sails=sails, **fields)
    return issue_certificate(actor, measurement, FIRST_DAY, LAST_DAY)


def draft(actor, day=None, **constants):
    version = RuleVersion(name="Revised", effective_from=day or today())
    return save_rule_draft(actor, version, replace(RULE_1963, **constants))


def revise(actor, day=None, **constants):
    return adopt_rule(actor, draft(actor, day, **constants))


def opened(client, **arguments):
    return client.get("/calculator/", arguments)


def sent(client, page, **changes):
    """The page after its form is sent without a script."""
    values = values_on(page) | changes
    del values["q"]  # of the search form
    return client.get("/calculator/", values)


def said(client, **arguments):
    return page_text(opened(client, **arguments))
