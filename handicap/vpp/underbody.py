"""Hull and foils below the waterline, with whatever was not measured filled in."""

import math
from dataclasses import dataclass

from handicap.messages import Message, say
from handicap.vpp import delft, foils, paper
from handicap.vpp.basics import FRESH_WATER, SEA_WATER
from handicap.vpp.hydrostatics import Hydrostatics, hydrostatics
from handicap.vpp.particulars import Hull, Particulars


@dataclass(frozen=True)
class Fitted:
    """Fitted to ORC certificates by `tools/fit_vpp.py`, and used for keel yachts only."""

    waterline_share: float = 0.79  # of the length overall
    waterline_power: float = 0.32  # how it grows with S / √(∇ LOA)
    gravity_depth: float = 0.17  # of the centre of gravity below the waterline, as a share of the draught
    wave_factor: float = 1.31  # on the bare hull's residuary resistance, for her keel, her trim and the sea
    sail_efficiency: float = 1.15
    spinnaker_efficiency: float = 1.22


FITTED = Fitted()
TRADITIONAL_PRISMATIC = 0.62
SHALLOWEST_KEEL = 0.11  # of the length overall
USUAL_SPREAD = 3.4  # S / √(∇ LOA) of a keel yacht

Polynomial = tuple[float, float, float]  # factors of 1, φ and φ²


@dataclass(frozen=True)
class Underbody:
    length: float
    beam: float  # at the waterline
    draught: float  # of the bare hull
    volume: float
    density: float
    hull_wetted: float  # Vreedenburgh's includes the foils
    foil_wetted: float
    foil_chord: float
    midship_area: float | None  # None: a keel yacht, for the Delft series
    wave_factor: float
    lifting_area: Polynomial
    span_area: Polynomial
    side_force_depth: float
    metacentric_radius: float
    usual_gm: float
    heel_limit: float


class Known:
    """Takes a measurement where there is one, and remembers every estimate that was used instead."""

    def __init__(self, boat: Particulars) -> None:
        self.boat = boat
        self.lines: Hydrostatics | None = hydrostatics(boat.offsets) if boat.offsets else None
        self.estimated: dict[str, float] = {}
        self.derived: dict[str, float] = {}
        self.remarks: list[Message] = []

    def __call__(self, name: str, estimate: float, derived: float | None = None) -> float:
        measured: float | None = getattr(self.boat, name)
        if measured is not None:
            return measured
        if derived is not None:
            return self.derived.setdefault(name, derived)
        return self.estimated.setdefault(name, estimate)


def traditional(known: Known) -> tuple[Underbody, float, float]:
    """Returns her weight and her crew's too."""
    boat, lines = known.boat, known.lines
    length, beam = boat.length_m or 0, boat.beam_m
    fullness = paper.midship_area(beam, 1, boat.hull is Hull.TJALK)
    per_metre_of_draught = FRESH_WATER * TRADITIONAL_PRISMATIC * length * fullness
    by_weight = boat.displacement_kg and boat.displacement_kg / per_metre_of_draught
    draught = by_weight or paper.standard_draught(length)
    if boat.hull is Hull.LONG_KEEL:
        # Her draught is measured to the foot of the keel; the hull's own is less.
        span = known("draught_m", max(0.16 * length, 1.3 * draught))
        draught = lines.draught if lines else min(draught, 0.8 * span)
    else:
        draught = known("draught_m", draught, lines.draught if lines else None)
    empty = known(
        "displacement_kg", per_metre_of_draught * draught, lines.volume * FRESH_WATER if lines else None
    )
    volume = empty / FRESH_WATER
    waterline_beam = known("waterline_beam_m", 0.93 * beam, lines.waterline_beam if lines else None)
    radius = lines.metacentric_radius if lines else 0.055 * length * waterline_beam**3 / volume
    buoyancy = lines.buoyancy_above_keel if lines else 0.58 * draught
    rudder_chord = 0.1 * length
    if boat.hull is Hull.LONG_KEEL:
        span, chord, mirrored = max(span, draught), 0.8 * length, 2
    else:
        span = known("leeboard_depth_m", max(0.3 + 0.15 * length, 1.3 * draught))
        chord, mirrored = known("leeboard_width_m", 0.2 + 0.09 * length), 1
    foil_wetted = 2 * (rudder_chord * draught + (span - draught if mirrored == 2 else span) * chord)
    # The hull itself is a wing as deep as her draught, and takes a share of the side force.
    lift = foils.lifting_area(span, chord, mirrored) + foils.lifting_area(draught, rudder_chord, 1)
    spans = foils.span_area(span, mirrored)
    if mirrored == 1:
        lift, spans = lift + foils.lifting_area(draught, length, 2), spans + foils.span_area(draught, 2)
    body = Underbody(
        length=length,
        beam=waterline_beam,
        draught=draught,
        volume=volume,
        density=FRESH_WATER,
        hull_wetted=known(
            "wetted_area_m2",
            paper.wetted_area(length, beam),
            lines.wetted_area + foil_wetted if lines else None,
        ),
        foil_wetted=0,
        foil_chord=chord,
        midship_area=lines.midship_area if lines else volume / (TRADITIONAL_PRISMATIC * length),
        wave_factor=1,
        lifting_area=(lift, 0, -lift),
        span_area=(spans, 0, -spans),  # cos² φ
        side_force_depth=0.45 * span,
        metacentric_radius=radius,
        usual_gm=buoyancy + radius - draught - 0.1 * beam,
        heel_limit=math.radians(20),
    )
    return body, empty, known("crew_kg", 80 * (1 + length / 3))


def keel_yacht(known: Known, fitted: Fitted) -> tuple[Underbody, float, float]:
    boat, lines = known.boat, known.lines
    loa = boat.loa_m or (boat.length_m or 0) / fitted.waterline_share
    empty = known(
        "displacement_kg", SEA_WATER * (loa / 6.1) ** 3, lines.volume * SEA_WATER / 0.93 if lines else None
    )
    crew = known("crew_kg", 4.8 * loa**2)
    # By equation 1, a hull with much wetted area for her weight is long in the water.
    spread = (
        boat.wetted_area_m2 / math.sqrt(empty / SEA_WATER * loa) / USUAL_SPREAD if boat.wetted_area_m2 else 1
    )
    length = known(
        "length_m", loa * min(max(fitted.waterline_share * spread**fitted.waterline_power, 0.65), 1)
    )
    volume = 0.93 * (empty + crew) / SEA_WATER  # the rest is keel and rudder
    beam = known("waterline_beam_m", 0.82 * boat.beam_m, lines.waterline_beam if lines else None)
    draught = lines.draught if lines else volume / (length * beam * delft.PRISMATIC * delft.MIDSHIP)
    span = max(known("draught_m", 0.18 * loa), 1.2 * draught)
    if span < SHALLOWEST_KEEL * loa:
        span = SHALLOWEST_KEEL * loa
        known.remarks.append(say("She is so shallow that she is taken to lower a centreboard."))
    bare = lines.wetted_area if lines else delft.hull_wetted_area(length, beam, draught, volume)
    chord = 0.15 * length
    foil_wetted = 2.8 * chord * (span - draught)  # both sides of the keel, and a rudder of 40%
    wetted = known("wetted_area_m2", bare + foil_wetted, bare + foil_wetted if lines else None)
    # Gerritsma's equivalent keel runs up to the waterline.
    lift = 1.4 * foils.lifting_area(span, chord, 2)
    lift_shares, span_shares = (
        delft.effective_share(terms, beam / draught) for terms in (delft.SIDE_FORCE, delft.INDUCED)
    )
    metacentre = (
        lines.buoyancy_above_keel + lines.metacentric_radius
        if lines
        else delft.metacentre_above_keel(beam, draught)
    )
    body = Underbody(
        length=length,
        beam=beam,
        draught=draught,
        volume=volume,
        density=SEA_WATER,
        hull_wetted=wetted * bare / (bare + foil_wetted),
        foil_wetted=wetted * foil_wetted / (bare + foil_wetted),
        foil_chord=chord,
        midship_area=None,
        wave_factor=fitted.wave_factor,
        lifting_area=_scaled(lift_shares, lift),
        span_area=_scaled(span_shares, 2 * math.pi * span**2),
        side_force_depth=0.35 * span,
        metacentric_radius=metacentre - 0.664 * draught,
        usual_gm=0.91 * metacentre - draught + fitted.gravity_depth * span,  # keel and rudder take 9%
        heel_limit=math.radians(29),
    )
    return body, empty, crew


def _scaled(shares: Polynomial, by: float) -> Polynomial:
    return shares[0] * by, shares[1] * by, shares[2] * by


def outside_the_methods(body: Underbody) -> list[Message]:
    if body.midship_area is not None:
        within = paper.STANDARD_LENGTHS[0] <= body.length <= paper.STANDARD_LENGTHS[-1]
        return [] if within else [say("Her length lies outside that of Vreedenburgh's standard ships.")]
    ratios = (
        ("L/B", body.length / body.beam, delft.LENGTH_BEAM),
        ("B/T", body.beam / body.draught, delft.BEAM_DRAUGHT),
        ("L/∇^⅓", body.length / body.volume ** (1 / 3), delft.SLENDERNESS),
    )
    return [
        say("Her %(ratio)s lies outside the Delft series.", ratio=name)
        for name, value, (least, most) in ratios
        if not least <= value <= most
    ]
