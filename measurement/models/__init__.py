"""What is stored of boats, their ratings and the rule."""

from measurement.models.boats import Boat, FormerName, Measurement, TypeAnswer
from measurement.models.ratings import Certificate, DeclaredRating, Status
from measurement.models.rules import OwnRule, RuleVersion
from measurement.models.speed import FleetOverview, HullData, SpeedCheck

__all__ = [
    "Boat",
    "Certificate",
    "DeclaredRating",
    "FleetOverview",
    "FormerName",
    "HullData",
    "Measurement",
    "OwnRule",
    "RuleVersion",
    "SpeedCheck",
    "Status",
    "TypeAnswer",
]
