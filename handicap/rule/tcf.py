"""TCF = a Z/B + b L − c L² + d + t + k − s (section 18)."""

from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import reduce

from handicap.exact import UNROUNDED, round_half_up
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
    def bands(self) -> dict[str, Decimal]:
        """The formula gives one TCF for every wind."""
        return {}

    def in_band(self, band: str) -> Decimal:
        return self.tcf

    @property
    def total(self) -> Decimal:
        return sum(self.terms.values(), Decimal(0))


def rate(boat: MeasuredBoat, rule: Rule = RULE_1963) -> Rating:
    sails, sail_area = _sails(boat, rule)
    terms = _terms_times_beam(boat, sail_area, rule)
    tcf = _tcf(terms, boat, rule)
    exact = {name: Fraction(term) / Fraction(boat.beam_m) for name, term in terms.items()}
    return Rating(boat, sails, sail_area, _shown(exact, tcf, rule.decimals), tcf)


def tcf_of(boat: MeasuredBoat, rule: Rule = RULE_1963) -> Decimal:
    """Without the working, which takes most of the time."""
    return _tcf(_terms_times_beam(boat, _sails(boat, rule)[1], rule), boat, rule)


def _sails(boat: MeasuredBoat, rule: Rule) -> tuple[tuple[CountedSail, ...], Decimal]:
    sails = tuple(count_sail(sail, rule) for sail in boat.sails) if boat.sails else ()
    if (boat.sail_area_m2 is None) == (not sails):
        raise InputError("Give either the sail area or the sails that add up to it.", field="sail_area_m2")
    sail_area = boat.sail_area_m2 or sum((sail.counted_m2 for sail in sails), Decimal(0))
    refuse_impossible(boat, sail_area)
    return sails, sail_area


def _terms_times_beam(boat: MeasuredBoat, sail_area: Decimal, rule: Rule) -> dict[str, Decimal]:
    """B is the only divisor, so these are exact in decimals."""
    length, beam = boat.length_m, boat.beam_m
    with localcontext(UNROUNDED):
        return {
            "sail": rule.a * sail_area,
            "length": rule.b * length * beam,
            "length_squared": -rule.c * length * length * beam,
            "constant": rule.d * beam,
            "type": rule.group_of(boat.type).correction * beam,
            "cabin": (0 if boat.cabin else rule.open_boat) * beam,
            "propeller": -_propeller_times_beam(boat, rule),
        }


def _tcf(terms: dict[str, Decimal], boat: MeasuredBoat, rule: Rule) -> Decimal:
    tcf = round_half_up(reduce(UNROUNDED.add, terms.values()), rule.decimals, over=boat.beam_m)
    if tcf <= 0:
        raise InputError("The formula gives no TCF above zero for this length.", field="length_m")
    return tcf


def rating_warnings(rating: Rating, rule: Rule = RULE_1963) -> tuple[Message, ...]:
    return warnings_for(rating.boat, rating.sail_area_m2, rule)


def _propeller_times_beam(boat: MeasuredBoat, rule: Rule) -> Decimal:
    """Section 16."""
    match boat.propeller:
        case Propeller.NONE:
            return Decimal(0)
        case Propeller.TWO_BLADES:
            return rule.two_blades * boat.beam_m
        case Propeller.THREE_BLADES | Propeller.FOUR_BLADES:
            return rule.three_or_four_blades * boat.beam_m
    assert boat.propeller_diameter_m and boat.propeller_factor
    return rule.propeller_constant * boat.propeller_diameter_m * boat.propeller_factor


def _shown(terms: dict[str, Fraction], tcf: Decimal, decimals: int) -> dict[str, Decimal]:
    """The terms with enough decimals that whoever adds them up arrives at the same TCF."""
    for places in range(decimals + 2, MOST_SHOWN_DECIMALS + 1):
        shown = {name: round_half_up(term, places) for name, term in terms.items()}
        if round_half_up(sum(shown.values()), decimals) == tcf:
            break
    return shown
