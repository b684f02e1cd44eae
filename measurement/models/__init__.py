"""What is stored of boats, their ratings and the rule."""

from measurement.models.boats import Boat, Measurement, TypeAnswer
from measurement.models.ratings import Certificate, DeclaredRating, Status
from measurement.models.rules import RuleVersion
from measurement.models.speed import FleetOverview, HullData, SpeedCheck

__all__ = [
    "Boat",
    "Certificate",
    "DeclaredRating",
    "FleetOverview",
    "HullData",
    "Measurement",
    "RuleVersion",
    "SpeedCheck",
    "Status",
    "TypeAnswer",
]
