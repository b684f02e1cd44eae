"""TCF = a Z/B + b L − c L² + d + t + k − s (section 18)."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from handicap.exact import Exact, exact_sum, round_half_up
from handicap.messages import InputError, Message
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.limits import refuse_impossible, warnings_for
from handicap.rule.sails import CountedSail, count_sail
from handicap.rule.version import RULE_1963, Rule

MOST_SHOWN_DECIMALS = 12


@dataclass(frozen=True)
class Rating:
    """A TCF with its working. `terms` are signed, and rounded for show only."""

    boat: MeasuredBoat
    sails: tuple[CountedSail, ...]
    sail_area_m2: Decimal
    terms: dict[str, Decimal]
    tcf: Decimal

    @property
    def total(self) -> Decimal:
        return sum(self.terms.values(), Decimal(0))


def rate(boat: MeasuredBoat, rule: Rule = RULE_1963) -> Rating:
    sails = tuple(count_sail(sail, rule) for sail in boat.sails)
    if (boat.sail_area_m2 is None) == (not sails):
        raise InputError("Give either the sail area or the sails that add up to it.", field="sail_area_m2")
    sail_area = boat.sail_area_m2 or sum((sail.counted_m2 for sail in sails), Decimal(0))
    refuse_impossible(boat, sail_area)
    terms: dict[str, Exact] = {
        "sail": Fraction(rule.a * sail_area) / Fraction(boat.beam_m),
        "length": rule.b * boat.length_m,
        "length_squared": -Fraction(rule.c) * Fraction(boat.length_m) ** 2,
        "constant": rule.d,
        "type": rule.group_of(boat.type).correction,
        "cabin": 0 if boat.cabin else rule.open_boat,
        "propeller": -_propeller_allowance(boat, rule),
    }
    tcf = round_half_up(exact_sum(terms.values()), rule.decimals)
    if tcf <= 0:
        raise InputError("The formula gives no TCF above zero for this length.", field="length_m")
    return Rating(boat, sails, sail_area, _shown(terms, tcf, rule.decimals), tcf)


def rating_warnings(rating: Rating, rule: Rule = RULE_1963) -> tuple[Message, ...]:
    return warnings_for(rating.boat, rating.sail_area_m2, rule)


def _propeller_allowance(boat: MeasuredBoat, rule: Rule) -> Exact:
    """Section 16."""
    match boat.propeller:
        case Propeller.NONE:
            return 0
        case Propeller.TWO_BLADES:
            return rule.two_blades
        case Propeller.THREE_BLADES | Propeller.FOUR_BLADES:
            return rule.three_or_four_blades
    assert boat.propeller_diameter_m and boat.propeller_factor
    drag = rule.propeller_constant * boat.propeller_diameter_m * boat.propeller_factor
    return Fraction(drag) / Fraction(boat.beam_m)


def _shown(terms: dict[str, Exact], tcf: Decimal, decimals: int) -> dict[str, Decimal]:
    """The terms with enough decimals that whoever adds them up arrives at the same TCF."""
    for places in range(decimals + 2, MOST_SHOWN_DECIMALS + 1):
        shown = {name: round_half_up(term, places) for name, term in terms.items()}
        if round_half_up(sum(shown.values()), decimals) == tcf:
            break
    return shown
