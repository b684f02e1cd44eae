from measurement.models.boats import Boat, Measurement
from measurement.models.ratings import Certificate, DeclaredRating, Status
from measurement.models.rules import RuleVersion

__all__ = ["Boat", "Certificate", "DeclaredRating", "Measurement", "RuleVersion", "Status"]
