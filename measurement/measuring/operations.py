from collections import Counter
from datetime import date

from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.formulas.model import Input
from handicap.rule.formulas.working import check_names, read_input
from handicap.rule.sails import SailKind
from measurement.common.rating import rated
from measurement.models import (
    Certificate,
    Measurement,
    OwnRule,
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
    measurement.sail_plan = measurement.boat.plan_named(measurement.sail_plan)
    _check_inputs(measurement)
    rated(measurement, RuleVersion.in_force(today, measurement.own_rule_id).definition)
    return audit.save(actor, measurement)


@operation(Permission.MEASURE)
def remove_measurement(actor: User, measurement: Measurement) -> None:
    _refuse_if_certified(measurement)
    audit.remove(actor, measurement)


def _refuse_if_certified(measurement: Measurement) -> None:
    if Certificate.objects.filter(measurement=measurement).exists():
        raise InputError("A certificate rests on this measurement, so it cannot change. Add a new one.")


def inputs_to_measure(own_rule: OwnRule, day: date) -> list[Input]:
    """Those of the version in force, and those that a coming version adds."""
    coming = [version.formulas for version in own_rule.adopted_versions if version.effective_from > day]
    inputs: dict[str, Input] = {}
    for rule in (own_rule.formulas_on(day), *coming):
        inputs |= {each.name: each for each in rule.inputs if each.name not in inputs}
    return list(inputs.values())


def _check_inputs(measurement: Measurement) -> None:
    own_rule = measurement.own_rule
    if own_rule and not own_rule.adopted_versions:
        raise InputError("This rule is not adopted yet.", field="own_rule")
    if own_rule and any(
        (measurement.length_m, measurement.beam_m, measurement.sail_area_m2, measurement.sails)
    ):
        raise InputError("Under this rule, every size goes among its inputs.", field="inputs")
    wanted = (
        {each.name: each for each in inputs_to_measure(own_rule, Club.current().today())} if own_rule else {}
    )
    check_names(measurement.inputs, wanted.values(), field="inputs")
    measurement.inputs = {
        name: read_input(wanted[name], size)[0] for name, size in measurement.inputs.items() if size
    }
