"""Which numbers can be a rating in each system, and which constants and distances make sense."""

from decimal import Decimal

from handicap.messages import InputError, Message, say
from handicap.scoring.model import Phrf, System

RANGES = {
    System.TIME_ON_TIME: (Decimal("0.3"), Decimal(3)),
    System.SW: (Decimal(30), Decimal(299)),
    System.PORTSMOUTH: (Decimal(300), Decimal(3000)),
    System.PHRF: (Decimal(-300), Decimal(500)),
    # It takes an ORC's seconds per mile too.
    System.TIME_ON_DISTANCE: (Decimal(-300), Decimal(999)),
}
PER_MILE = frozenset({System.PHRF, System.TIME_ON_DISTANCE})
NAMES = {
    System.TIME_ON_TIME: say("a time factor (TCF, TVF)"),
    System.SW: say("an SW number"),
    System.PORTSMOUTH: say("a Portsmouth number"),
    System.PHRF: say("a PHRF rating"),
    System.TIME_ON_DISTANCE: say("a rating in seconds per mile"),
}
LONGEST_NM = 30_000


def fits(rating: Decimal, system: System) -> bool:
    if system is System.ARRIVAL:
        return True
    lowest, highest = RANGES[system]
    # A boat can rate 0 or 3 seconds per mile, but 0.85 is a time factor.
    is_a_factor = system in PER_MILE and rating % 1 != 0 and fits(rating, System.TIME_ON_TIME)
    return lowest <= rating <= highest and not is_a_factor


def looks_like(rating: Decimal) -> System | None:
    """The likeliest in a Dutch club. A zero is likelier an empty cell."""
    return next((system for system in RANGES if rating and fits(rating, system)), None)


def misfit(rating: Decimal, system: System) -> Message:
    lowest, highest = RANGES[system]
    values = {"rating": rating, "system": NAMES[system], "lowest": lowest, "highest": highest}
    if lowest <= rating <= highest:
        cause = say("%(rating)s does not fit the system, which takes %(system)s.", **values)
    else:
        cause = say(
            "%(rating)s does not fit the system: %(system)s lies between %(lowest)s and %(highest)s.",
            **values,
        )
    other = looks_like(rating)
    return say("%(cause)s It looks like %(other)s.", cause=cause, other=NAMES[other]) if other else cause


def check_fit(rating: Decimal, system: System, field: str = "") -> None:
    if not fits(rating, system):
        message = misfit(rating, system)
        raise InputError(message.template, field=field, **message.values)


def check_phrf(phrf: Phrf) -> None:
    for field, value in (("phrf_a", phrf.a), ("phrf_b", phrf.b)):
        if not 100 <= value <= 2000 or value * 10_000 % 1:
            raise InputError(
                "A and B lie between 100 and 2000, with at most four decimals. A usual pair is 650 and 550.",
                field=field,
            )


def check_distance(distance_nm: Decimal, field: str = "") -> None:
    if not 0 < distance_nm <= LONGEST_NM or distance_nm * 1000 % 1:
        raise InputError(
            "Give the distance in nautical miles: above zero, with at most three decimals.", field=field
        )
