"""Measurements that are impossible, and ones that deserve a second look."""

from decimal import Decimal

from handicap.exact import round_half_up
from handicap.messages import InputError, Message, say
from handicap.rule.boat import MeasuredBoat, Propeller, standard_ship
from handicap.rule.version import Rule

SHORTEST_M, LONGEST_M = 2, 40
MOST_BEAMS_IN_A_LENGTH = 10
# Z / L² runs from 0.57 to 1.06 on the standard ships.
LEAST_SAIL, MOST_SAIL = Decimal("0.05"), Decimal(4)
LARGEST_PROPELLER_FACTOR = 10

# Shares of the standard ship's figure. The paper's scatter plots are lost, so these are our choice.
USUAL_BEAM = Decimal("0.75"), Decimal("1.25")
USUAL_SAIL_PER_BEAM = Decimal("0.60"), Decimal("1.50")
# A skûtsje of 20 by 3.5 m with 190 m² has half the standard beam, and so twice the standard Z/B.
USUAL_NARROW_BEAM = Decimal("0.45"), Decimal("1.25")
USUAL_SAIL_PER_NARROW_BEAM = Decimal("0.60"), Decimal("2.20")


def refuse_impossible(boat: MeasuredBoat, sail_area_m2: Decimal) -> None:
    length, beam = boat.length_m, boat.beam_m
    for field, value in (("length_m", length), ("beam_m", beam), ("sail_area_m2", sail_area_m2)):
        if value <= 0:
            raise InputError("This must be above zero.", field=field)
    for field, value in (("length_m", length), ("beam_m", beam)):
        if value > LONGEST_M:
            raise InputError(
                "%(value)s m is impossible. Was it typed in centimetres, or without its decimal sign? "
                "Give metres.",
                field=field,
                value=value,
            )
    if beam >= length:
        raise InputError(
            "The beam (%(beam)s m) is not less than the length (%(length)s m). Are L and B swapped?",
            field="beam_m",
            beam=beam,
            length=length,
        )
    if length < SHORTEST_M:
        raise InputError("%(value)s m is too short for a yacht.", field="length_m", value=length)
    if length > MOST_BEAMS_IN_A_LENGTH * beam:
        raise InputError(
            "A boat of %(length)s m cannot be only %(beam)s m wide. Check the decimal sign in both.",
            field="beam_m",
            beam=beam,
            length=length,
        )
    if not LEAST_SAIL <= sail_area_m2 / length**2 <= MOST_SAIL:
        raise InputError(
            "%(area)s m² of sail is impossible on a boat of %(length)s m, where about %(usual)s m² is usual. "
            "Check the decimal sign.",
            field="sail_area_m2",
            area=sail_area_m2,
            length=length,
            usual=round_half_up(standard_ship(length).sail_area_m2),
        )
    if boat.propeller is Propeller.OTHER:
        _refuse_impossible_propeller(boat)


def _refuse_impossible_propeller(boat: MeasuredBoat) -> None:
    if not 0 < (boat.propeller_diameter_m or 0) < boat.beam_m / 2:
        raise InputError(
            "Give the propeller's diameter in metres. It must be less than half the beam.",
            field="propeller_diameter_m",
        )
    if not 0 < (boat.propeller_factor or 0) <= LARGEST_PROPELLER_FACTOR:
        raise InputError(
            "Give a propeller factor above 0 and up to %(most)s. A normal three-bladed one has 4.5.",
            field="propeller_factor",
            most=LARGEST_PROPELLER_FACTOR,
        )


def _about_length(length_m: Decimal, rule: Rule) -> list[Message]:
    peak = (
        round_half_up(rule.b / (2 * rule.c), 2) if rule.c > 0 and length_m > rule.b / (2 * rule.c) else None
    )
    if peak is not None and length_m > rule.longest_fitted_m:
        return [
            say(
                "She is longer than the %(longest)s m for which the formula was fitted. "
                "Its length term peaks at %(peak)s m, so her TCF says little against shorter boats.",
                longest=rule.longest_fitted_m,
                peak=peak,
            )
        ]
    found = []
    if not rule.shortest_fitted_m <= length_m <= rule.longest_fitted_m:
        found.append(
            say(
                "The formula was fitted for lengths from %(shortest)s to %(longest)s m. "
                "This boat lies outside that range.",
                shortest=rule.shortest_fitted_m,
                longest=rule.longest_fitted_m,
            )
        )
    if peak is not None:
        found.append(
            say(
                "The length term peaks at %(peak)s m. "
                "Beyond that, a longer boat with the same Z/B rates lower.",
                peak=peak,
            )
        )
    return found


def warnings_for(boat: MeasuredBoat, sail_area_m2: Decimal, rule: Rule) -> tuple[Message, ...]:
    found, usual = _about_length(boat.length_m, rule), standard_ship(boat.length_m)
    is_narrow = rule.group_of(boat.type).narrow
    least, most = USUAL_NARROW_BEAM if is_narrow else USUAL_BEAM
    if not least <= boat.beam_m / usual.beam_m <= most:
        found.append(
            say(
                "The beam of %(beam)s m is far from the %(usual)s m of a standard ship of this length.",
                beam=boat.beam_m,
                usual=round_half_up(usual.beam_m, 2),
            )
        )
    least, most = USUAL_SAIL_PER_NARROW_BEAM if is_narrow else USUAL_SAIL_PER_BEAM
    ratio, usual_ratio = sail_area_m2 / boat.beam_m, usual.sail_area_m2 / usual.beam_m
    if not least * usual_ratio <= ratio <= most * usual_ratio:
        found.append(
            say(
                "Z/B is %(ratio)s, far from the %(usual)s of a standard ship of this length.",
                ratio=round_half_up(ratio, 1),
                usual=round_half_up(usual_ratio, 1),
            )
        )
    return tuple(found)
