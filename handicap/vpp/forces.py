"""The forces on many boats in many conditions at once. A *point* is one boat in one wind on one course.

Courses are through the water, so leeway follows from the side force without turning the wind.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from handicap.vpp import delft, paper, sails
from handicap.vpp.basics import AIR, GRAVITY, Array, Indexes
from handicap.vpp.design import Design

FROUDE_STEPS, FASTEST_FROUDE = 240, 1.2
SEA_ROUGHNESS_M, WIND_HEIGHT_M = 0.005, 10
# Power runs from 1 to 0. Down to a half it flattens the sails; below that it reefs them.
FLATTEST, DEEPEST_REEF = 0.55, 0.3
CREW_OUT_BY = np.radians(5)
FORM_STABILITY_LOSS = 0.55


@dataclass(frozen=True)
class Points:
    """Every array has an element per point, except `upright`, which has a row of Froude numbers per boat."""

    upright: Array  # resistance / speed², flattened
    upright_row: Indexes
    head_row: Indexes
    wind_ahead: Array  # at the height of the sails
    wind_across: Array
    hull_speed: Array  # √(g L)
    water: Array  # density / 2
    heel_drag: Array
    span_0: Array
    span_1: Array
    span_2: Array
    main: Array
    head: Array
    rig_span: Array
    windage_ahead: Array
    windage_abeam: Array
    effort_height: Array
    side_force_depth: Array
    stiffness: Array
    softening: Array
    crew_moment: Array

    def some(self, index: Indexes) -> "Points":
        return replace(self, **{f.name: getattr(self, f.name)[index] for f in fields(self)[1:]})


@dataclass(frozen=True)
class Forces:
    drive: Array
    resistance: Array
    side_force: Array
    heeling: Array
    righting: Array


def upright_resistance(designs: Sequence[Design], froude: Array) -> Array:
    """In newtons: a row per boat, a column per Froude number."""
    rows = np.empty((len(designs), len(froude)))
    for is_keel_yacht in (False, True):
        chosen = [
            i for i, design in enumerate(designs) if (design.body.midship_area is None) == is_keel_yacht
        ]
        if not chosen:
            continue

        def column(name: str, chosen: list[int] = chosen) -> Array:
            return np.array([getattr(designs[i].body, name) for i in chosen], float)[:, None]

        length, density = column("length"), column("density")
        speed = froude * np.sqrt(GRAVITY * length)
        if is_keel_yacht:
            skin = delft.friction(speed, 0.7 * length) * column("hull_wetted")
            skin += delft.friction(speed, column("foil_chord")) * column("foil_wetted")
            sizes = (column(name)[:, 0] for name in ("length", "beam", "draught", "volume"))
            waves = delft.residuary_per_weight(froude, *sizes) * density * GRAVITY * column("volume")
            bare = density / 2 * speed**2 * skin + column("wave_factor") * waves
        else:
            bare = GRAVITY * paper.resistance_kgf(
                speed, length, column("hull_wetted"), column("midship_area")
            )
        rows[chosen] = bare + density / 2 * speed**2 * np.array([[designs[i].drag_area] for i in chosen])
    return rows


def points_of(
    designs: Sequence[Design], boat: Indexes, wind: Array, angle: Array, with_spinnaker: Indexes
) -> Points:
    def each(values: list[float]) -> Array:
        return np.array(values, float)[boat]

    bodies = [design.body for design in designs]
    froude = np.maximum(np.linspace(0, FASTEST_FROUDE, FROUDE_STEPS + 1), 0.05)
    hull_speed = np.sqrt(GRAVITY * np.array([body.length for body in bodies]))
    height = each([design.effort_height for design in designs])
    wind = wind * np.log(height / SEA_ROUGHNESS_M) / np.log(WIND_HEIGHT_M / SEA_ROUGHNESS_M)
    return Points(
        upright=(upright_resistance(designs, froude) / (froude * hull_speed[:, None]) ** 2).ravel(),
        upright_row=boat * (FROUDE_STEPS + 1),
        head_row=with_spinnaker * (sails.STEPS + 1),
        wind_ahead=wind * np.cos(angle),
        wind_across=wind * np.sin(angle),
        hull_speed=hull_speed[boat],
        water=each([body.density / 2 for body in bodies]),
        heel_drag=each([2e-3 * min(b.beam / b.draught, 5.35) * b.hull_wetted for b in bodies]),  # equation 17
        span_0=each([body.span_area[0] for body in bodies]),
        span_1=each([body.span_area[1] for body in bodies]),
        span_2=each([body.span_area[2] for body in bodies]),
        main=each([design.main for design in designs]),
        head=np.where(with_spinnaker, each([d.spinnaker for d in designs]), each([d.jib for d in designs])),
        rig_span=each([np.pi * (1.1 * design.rig_height) ** 2 for design in designs]),
        windage_ahead=each([design.windage_ahead for design in designs]),
        windage_abeam=each([design.windage_abeam for design in designs]),
        effort_height=height,
        side_force_depth=each([body.side_force_depth for body in bodies]),
        stiffness=each([design.mass * GRAVITY * design.gm for design in designs]),
        softening=each([min(FORM_STABILITY_LOSS * d.body.metacentric_radius / d.gm, 0.9) for d in designs]),
        crew_moment=each([design.crew_moment for design in designs]),
    )


def flat_and_reef(power: Array) -> tuple[Array, Array]:
    flat = FLATTEST + (1 - FLATTEST) * np.maximum(2 * power - 1, 0)
    return flat, DEEPEST_REEF + (1 - DEEPEST_REEF) * np.minimum(2 * power, 1)


def _looked_up(table: Array, index: Indexes, share: Array) -> Array:
    below = table[index]
    return below + share * (table[index + 1] - below)


def forces(points: Points, speed: Array, heel: Array, power: Array) -> Forces:
    flat, reef = flat_and_reef(power)
    cos_heel, sin_heel = np.cos(heel), np.sin(heel)
    # The apparent wind in the plane of the heeled deck.
    ahead, across = points.wind_ahead + speed, points.wind_across * cos_heel
    apparent_squared = ahead * ahead + across * across + 1e-12
    apparent = np.sqrt(apparent_squared)
    cos_wind, sin_wind = ahead / apparent, across / apparent
    step: Array = np.minimum(np.arctan2(np.abs(across), ahead) * (sails.STEPS / np.pi), sails.STEPS - 1e-9)
    row = step.astype(np.intp)
    share, head_row = step - np.floor(step), row + points.head_row
    lift = flat * (
        points.main * _looked_up(sails.MAIN_LIFT, row, share)
        + points.head * _looked_up(sails.HEAD_LIFT, head_row, share)
    )
    drag = points.main * _looked_up(sails.MAIN_DRAG, row, share) + points.head * _looked_up(
        sails.HEAD_DRAG, head_row, share
    )
    drag += lift * lift * (sails.LIFT_DEPENDENT_DRAG / (points.main + points.head) + 1 / points.rig_span)
    windage = points.windage_ahead + (points.windage_abeam - points.windage_ahead) * sin_wind * sin_wind
    pressure, canvas = AIR / 2 * apparent_squared, reef * reef
    lift, drag, windage = pressure * canvas * lift, pressure * canvas * drag, pressure * windage
    on_the_sails = lift * cos_wind + drag * sin_wind
    side_force = on_the_sails + windage * sin_wind

    step = np.minimum(speed / points.hull_speed * (FROUDE_STEPS / FASTEST_FROUDE), FROUDE_STEPS - 1e-9)
    row = step.astype(np.intp)
    speed_squared, lean = speed * speed, np.abs(heel)
    water_pressure = points.water * speed_squared
    span_area = np.maximum(points.span_0 + lean * (points.span_1 + lean * points.span_2), 0.1 * points.span_0)
    resistance = speed_squared * _looked_up(points.upright, row + points.upright_row, step - row)
    resistance += water_pressure * points.heel_drag * heel * heel + side_force * side_force / (
        water_pressure * span_area
    )

    # Hull and rigging catch the wind at about half the height of the sails.
    heeling = (
        points.effort_height * (on_the_sails * reef + 0.5 * windage * sin_wind)
        + side_force * points.side_force_depth
    )
    righting = points.stiffness * sin_heel * (1 - points.softening * np.minimum(sin_heel * sin_heel, 0.35))
    righting += points.crew_moment * cos_heel * np.tanh(heel / CREW_OUT_BY)
    return Forces(lift * sin_wind - (drag + windage) * cos_wind, resistance, side_force, heeling, righting)
