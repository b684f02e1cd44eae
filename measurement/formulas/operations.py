from collections.abc import Collection

from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from measurement.models import Measurement, RuleVersion
from measurement.rules.changes import Change, taken_over


def sizes_to_take(version: RuleVersion) -> dict[str, tuple[Measurement, Change]]:
    """By boat and sail plan."""
    found = taken_over(version, RuleVersion.in_force(Club.current().today()))
    return {f"{copy.boat_id} {copy.sail_plan}".strip(): (copy, change) for copy, change in found}


@operation(Permission.MEASURE)
def take_sizes(actor: User, version: RuleVersion, keys: Collection[str]) -> int:
    """Gives these boats a measurement under an own rule, from the one that they have under Vreedenburgh's."""
    copies = [copy for key, (copy, change) in sizes_to_take(version).items() if key in keys and change.new]
    audit.save_all(actor, copies)
    return len(copies)
