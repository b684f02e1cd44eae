"""An own rule, what can happen to a boat, and measured hulls."""

from datetime import timedelta
from decimal import Decimal

from measurement.boats.operations import save_boat
from measurement.certificates.operations import withdraw_mistake
from measurement.erasing.operations import erase_owner
from measurement.merging.operations import merge_boats
from measurement.models import HullData
from measurement.speed.operations import save_hull_data
from tests.builders import boat, certify, declare, today
from tests.own_rules import adopt, certify_under, own_draft
from tests.rules import CLASS_RULE

OWN_RULE = CLASS_RULE.replace("decimals = 3", 'decimals = 4\ncurrent = true\ndescription = "Verzonnen"')


def add_own_rule(admin):
    version = adopt(admin, OWN_RULE)
    certify_under(admin, version, boat(admin, "L 1"), "21")  # with the rule's warning
    return version


def add_draft(admin, version):
    return own_draft(admin, OWN_RULE.replace("0.95", "0.96"), own_rule=version.own_rule, name="Proef")


def add_a_boats_life(admin, regatta):
    """After the results of `regatta` are published."""
    double = boat(admin, "W 22", name="Dubbel ingevoerd")
    declare(admin, double, "0.97")
    merge_boats(admin, double, regatta.entry("W 2").boat)

    sold = boat(admin, "V 1", owner="Verzonnen verkoper", own_type="Friese boeier")
    certify(admin, sold)
    erase_owner(admin, sold)
    mismeasured = certify(admin, sold, "0.921", today() - timedelta(days=3))
    withdraw_mistake(admin, mismeasured, "Verkeerd schip gemeten")

    renamed = regatta.entry("W 1").boat
    renamed.name = "Nieuwe Naam"
    save_boat(admin, renamed)


def add_hull_data(admin):
    certify(admin, towed := boat(admin, "H 1"))
    polar = {"angles_deg": [30, 90, 180], "lift": [1.2, 1, 0], "drag": [0.2, 0.5, 1.2]}
    test = {"speeds_ms": [0.51, 0.64, 0.77], "forces_n": [0.31, 0.51, 0.91]}
    sizes = {"model_scale": "10", "towing_depth_m": "6", "towed_length_m": "8", "towed_diameter_m": "0.2"}
    sizes |= {"main_m2": "35", "headsail_m2": "20", "spinnaker_m2": "40"}
    hull = HullData(boat=towed, **{name: Decimal(size) for name, size in sizes.items()})
    hull.towing_test = test | {"speed_unit": "kn", "force_unit": "g"}
    hull.main_polar = hull.headsail_polar = hull.spinnaker_polar = polar
    save_hull_data(admin, hull)
    certify(admin, heavy := boat(admin, "H 2"))
    unusual = {"speeds_ms": [1, 1.765, 2.31, 2.718], "forces_n": [157, 559, 1256, 2452]}
    save_hull_data(admin, HullData(boat=heavy, towing_test=unusual))
