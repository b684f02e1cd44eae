from collections import Counter

from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.sails import SailKind
from handicap.rule.tcf import rate
from measurement.models import (
    Certificate,
    Measurement,
    RuleVersion,
)


@operation(Permission.MEASURE)
def save_measurement(actor: User, measurement: Measurement) -> Measurement:
    if measurement.pk:
        _refuse_if_certified(measurement)
    kinds = Counter(sail.kind for sail in measurement.measured_sails)
    if any(count > (2 if kind is SailKind.OTHER else 1) for kind, count in kinds.items()):
        raise InputError("A measurement has one sail of each kind, and at most two others.", field="sails")
    today = Club.current().today()
    if measurement.measured_on > today:
        raise InputError("This date is in the future.", field="measured_on")
    rate(measurement.as_measured(), RuleVersion.in_force(today).rule)
    return audit.save(actor, measurement)


@operation(Permission.MEASURE)
def remove_measurement(actor: User, measurement: Measurement) -> None:
    _refuse_if_certified(measurement)
    audit.remove(actor, measurement)


def _refuse_if_certified(measurement: Measurement) -> None:
    if Certificate.objects.filter(measurement=measurement).exists():
        raise InputError("A certificate rests on this measurement, so it cannot change. Add a new one.")
