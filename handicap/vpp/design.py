"""A boat as the solver needs her, with whatever was not measured filled in."""

import math
from dataclasses import dataclass

from handicap.messages import Message, say
from handicap.rule.boat import Propeller
from handicap.vpp.basics import GRAVITY
from handicap.vpp.hydrostatics import inclined_gm
from handicap.vpp.particulars import POSSIBLE, Hull, Particulars
from handicap.vpp.underbody import (
    FITTED,
    Fitted,
    Known,
    Underbody,
    keel_yacht,
    outside_the_methods,
    traditional,
)

GAFF_EFFICIENCY = 0.9  # section 8 of the paper
# The share of the disc that the blades cover.
BLADE_AREA = {Propeller.NONE: 0, Propeller.TWO_BLADES: 0.3, Propeller.FOUR_BLADES: 0.55}
USUAL_BLADE_AREA = 0.45
BEHIND_THE_HULL = 0.65  # of the boat's speed reaches the propeller


@dataclass(frozen=True)
class Design:
    body: Underbody
    mass: float
    gm: float
    crew_moment: float
    drag_area: float
    main: float  # the areas are effective ones
    jib: float
    spinnaker: float
    rig_height: float
    effort_height: float
    windage_ahead: float
    windage_abeam: float
    estimated: dict[str, float]
    derived: dict[str, float]  # from offsets or an inclining test
    warnings: tuple[Message, ...]


def design_of(boat: Particulars, fitted: Fitted = FITTED) -> Design:
    known, is_keel_yacht = Known(boat), boat.hull is Hull.KEEL_YACHT
    body, empty, crew = keel_yacht(known, fitted) if is_keel_yacht else traditional(known)
    gm = known("gm_m", max(body.usual_gm, 0.1 * body.beam), _inclined_gm(known, empty, body.length))
    area, main_share = _sail_plan(known)
    freeboard = 0.3 + 0.07 * body.length
    boom = known("boom_height_m", freeboard + 0.07 * body.length)
    mast = max(known("mast_height_m", boom + (1.6 if is_keel_yacht else 1.35) * math.sqrt(area)), 2 * boom)
    efficiency = fitted.sail_efficiency if is_keel_yacht else GAFF_EFFICIENCY
    diameter = boat.propeller_diameter_m or 0.11 * boat.beam_m  # section 16 of the paper
    blades = BLADE_AREA.get(boat.propeller, USUAL_BLADE_AREA) * math.pi * diameter**2 / 4
    rigging = 0.012 * mast**2 / 1.2
    return Design(
        body=body,
        mass=empty + crew,
        gm=gm,
        # A racing crew sits on the rail; a traditional one stays inboard.
        crew_moment=crew * GRAVITY * boat.beam_m * (0.38 if is_keel_yacht else 0.25),
        drag_area=blades * BEHIND_THE_HULL**2 + (boat.towed_drag_m2 or 0),
        main=efficiency * area * main_share,
        jib=efficiency * area * (1 - main_share),
        spinnaker=(fitted.spinnaker_efficiency if is_keel_yacht else GAFF_EFFICIENCY)
        * (boat.spinnaker_m2 or 0),
        rig_height=mast,
        effort_height=boom + (0.36 if is_keel_yacht else 0.40) * (mast - boom),
        windage_ahead=rigging + 0.4 * boat.beam_m * freeboard,
        windage_abeam=rigging + 0.7 * body.length * freeboard,
        estimated=known.estimated,
        derived=known.derived,
        warnings=(*known.remarks, *outside_the_methods(body)),
    )


def _inclined_gm(known: Known, displacement_kg: float, length: float) -> float | None:
    boat, (least, most, _power) = known.boat, POSSIBLE["gm_m"]
    if not (boat.inclining_weight_kg and boat.inclining_shift_m and boat.inclining_heel_deg):
        return None
    gm = inclined_gm(
        boat.inclining_weight_kg, boat.inclining_shift_m, boat.inclining_heel_deg, displacement_kg
    )
    if least <= gm / length <= most:
        return gm
    known.remarks.append(say("The inclining test gives an impossible GM, so it is not used."))
    return None


def _sail_plan(known: Known) -> tuple[float, float]:
    """The area to windward, and the mainsail's share of it. Where Z is known, it is that area."""
    boat = known.boat
    main = boat.main_m2 or 0
    if not boat.sail_area_m2:
        area = main + known("headsail_m2", main)
        return area, main / area
    if main and boat.headsail_m2 is not None:
        return boat.sail_area_m2, main / (main + boat.headsail_m2)
    return boat.sail_area_m2, 0.5 if boat.hull is Hull.KEEL_YACHT else 0.6
