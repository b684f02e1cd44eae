from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from handicap.exact import round_half_up
from handicap.messages import InputError
from handicap.rule.boat import STANDARD_SHIPS, MeasuredBoat, Propeller
from handicap.rule.current import Current, Water, current_factor, tcf_in_current
from handicap.rule.sails import Sail, SailKind, sail_area
from handicap.rule.tcf import rate, rating_warnings
from handicap.rule.version import RULE_1963, TidalBand, TypeGroup, check_rule


def boat(length, beam, area, boat_type="rond jacht", **fields):
    return MeasuredBoat(boat_type, Decimal(length), Decimal(beam), area and Decimal(area), **fields)


def sail(kind, *sides):
    return Sail(kind, tuple(map(Decimal, sides)))


@pytest.mark.parametrize(
    ("measured", "tcf"),
    [
        (boat("3.50", "1.90", "13"), "0.784"),
        (boat("8.50", "3.50", "55"), "1.004"),
        (boat("15.30", "5.60", "134"), "1.131"),
        (boat("4.70", "2.30", "21", "schouw", cabin=False), "0.891"),
        (boat("11.40", "4.40", "86", "tjalk", propeller=Propeller.THREE_BLADES), "1.039"),
        # 0.1575 + 0.17 - 0.035 + 0.58 is exactly 0.8725, and a half goes up.
        (boat("5.00", "2.00", "21"), "0.873"),
        (boat("5.00", "2.00", "21", "Grundel"), "0.853"),
        (boat("5.00", "2.00", "21", "staverse jol"), "0.903"),
        (boat("5.00", "2.00", "21", "SKUTSJE"), "0.843"),
        (boat("5.00", "2.00", "21", "lemsteraak", propeller=Propeller.TWO_BLADES), "0.866"),
        (boat("5.00", "2.00", "21", propeller=Propeller.FOUR_BLADES), "0.863"),
    ],
)
def test_the_formula_gives_the_worked_values(measured, tcf):
    assert str(rate(measured).tcf) == tcf


def test_a_measured_propeller_is_allowed_for_by_diameter_and_factor():
    # s = 0.02 × 0.40 / 2.00 × 4.5 = 0.018, from 0.8725.
    own = {"propeller_diameter_m": Decimal("0.40"), "propeller_factor": Decimal("4.5")}
    rating = rate(boat("5.00", "2.00", "21", propeller=Propeller.OTHER, **own))
    assert (rating.terms["propeller"], rating.tcf) == (Decimal("-0.018"), Decimal("0.855"))


def test_the_decimals_belong_to_the_version():
    assert str(rate(boat("5.00", "2.00", "21"), replace(RULE_1963, decimals=4)).tcf) == "0.8725"


@given(st.integers(350, 1530), st.integers(30, 50), st.integers(50, 100))
def test_the_shown_terms_add_up_to_the_tcf(length_cm, beam_percent, sail_percent):
    length = Decimal(length_cm) / 100
    rating = rate(
        boat(
            length,
            round_half_up(length * beam_percent / 100, 2),
            round_half_up(length**2 * sail_percent / 100, 2),
        )
    )
    assert round_half_up(sum(rating.terms.values()), 3) == rating.tcf


def test_a_sum_just_under_a_half_is_shown_with_more_decimals():
    # 0.015 × 31.51 / 3.001 = 0.1574975: five decimals would show 0.87250 beside a TCF of 0.872.
    rating = rate(boat("5.00", "3.001", "31.51"))
    assert (str(rating.total), str(rating.tcf)) == ("0.872498", "0.872")


def test_sails_add_up_with_their_weights():
    sails = (
        sail(SailKind.GAFF_MAINSAIL, "4", "3", "12", "13", "5"),  # triangles 3-4-5 and 5-12-13: 6 + 30
        sail(SailKind.FORETRIANGLE, "3", "8"),  # 12
        sail(SailKind.BOWSPRIT_JIB, "10", "6", "8"),  # 24 × 30%
    )
    assert rate(boat("8.50", "3.50", None, sails=sails)).sail_area_m2 == Decimal("55.20")
    from_1988 = replace(RULE_1963, bowsprit_jib_weight=Decimal("0.75"))
    assert rate(boat("8.50", "3.50", None, sails=sails), from_1988).sail_area_m2 == 66


@pytest.mark.parametrize(
    ("sides", "cause"),
    [(("3", "4", "7"), "triangle"), (("300", "400", "500"), "centimetres"), (("3", "4"), "every length")],
)
def test_an_impossible_sail_is_refused(sides, cause):
    with pytest.raises(InputError, match=cause):
        sail_area(sail(SailKind.OTHER, *sides))


@pytest.mark.parametrize(
    ("measured", "field", "cause"),
    [
        (boat("850", "350", "55"), "length_m", "centimetres"),
        (boat("8.50", "350", "55"), "beam_m", "centimetres"),
        (boat("3.50", "8.50", "55"), "beam_m", "swapped"),
        (boat("8.50", "0.35", "55"), "beam_m", "decimal sign"),
        (boat("8.50", "3.50", "550"), "sail_area_m2", "about 55 m²"),
        (boat("8.50", "0", "55"), "beam_m", "above zero"),
        (boat("8.50", "3.50", "0"), "sail_area_m2", "above zero"),
        (boat("8.50", "3.50", None), "sail_area_m2", "either"),
        (boat("8.50", "3.50", "55", "catamaran"), "type", "It knows: rond jacht"),
        (boat("8.50", "3.50", "55", propeller=Propeller.OTHER), "propeller_diameter_m", "diameter"),
    ],
)
def test_the_impossible_is_refused_with_the_likely_slip(measured, field, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        rate(measured)
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("measured", "causes"),
    [
        *((boat(ship.length_m, ship.beam_m, ship.sail_area_m2), []) for ship in STANDARD_SHIPS[:5]),
        (boat("3.20", "1.80", "11"), ["fitted"]),
        (boat("15.30", "5.60", "134"), ["peaks at 12.14"]),
        (boat("16", "5.80", "140"), ["longer than the 15.3 m"]),
        (boat("19.50", "3.69", "168", "skûtsje"), ["longer than the 15.3 m"]),
        (boat("20.50", "3.50", "190", "skûtsje"), ["longer than the 15.3 m"]),
        (boat("19.50", "2.69", "168", "skûtsje"), ["longer than", "beam of 2.69", "Z/B is 62.5"]),
        (boat("11.40", "2.90", "57"), ["beam of 2.90"]),
        (boat("11.40", "2.90", "57", "tjalk"), []),
        (boat("8.50", "3.50", "25"), ["Z/B is 7.1, far from the 15.7"]),
    ],
)
def test_the_unusual_is_rated_with_a_warning(measured, causes):
    warnings = rating_warnings(rate(measured))
    assert all(cause in str(warning) for cause, warning in zip(causes, warnings, strict=True))


@pytest.mark.parametrize(
    ("knots", "p"),
    [
        ("-1", "0.85"),
        ("-0.51", "0.85"),
        ("-0.5", "1"),
        ("0.5", "1"),
        ("0.51", "1.15"),
        ("1", "1.15"),
        ("1.5", "1.25"),
        ("2", "1.35"),
    ],
)
def test_a_tidal_boundary_takes_the_weaker_correction(knots, p):
    assert current_factor(Current(Water.TIDAL, Decimal(knots))) == Decimal(p)


@pytest.mark.parametrize(
    ("water", "speed", "tcf"),
    # On the river p = 1.324, and 1 − 0.2 / 1.324 = 0.84894.
    [(Water.TIDAL, "1.25", "0.840"), (Water.TIDAL, "-0.75", "0.765"), (Water.RIVER, "3", "0.849")],
)
def test_current_corrects_the_rounded_tcf(water, speed, tcf):
    assert str(tcf_in_current(Decimal("0.800"), Current(water, Decimal(speed)))) == tcf


@pytest.mark.parametrize(
    ("water", "speed", "cause"),
    # TCF 0.800 stands for 7.2 km/h.
    [
        (Water.TIDAL, "2.1", "river formula"),
        (Water.TIDAL, "-1.1", "river formula"),
        (Water.RIVER, "-7.2", "stem"),
        (Water.RIVER, "-10", "stem"),
    ],
)
def test_too_much_current_is_refused(water, speed, cause):
    with pytest.raises(InputError, match=cause):
        tcf_in_current(Decimal("0.800"), Current(water, Decimal(speed)))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (
            {"groups": (*RULE_1963.groups, TypeGroup("zeeschouw", "", Decimal(0), ("Bol",)))},
            "more than one group",
        ),
        ({"groups": ()}, "at least one"),
        (
            {"tidal_bands": (*RULE_1963.tidal_bands, TidalBand(Decimal(3), Decimal(4), Decimal(2)))},
            "must begin",
        ),
    ],
)
def test_a_version_with_two_answers_or_none_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        check_rule(replace(RULE_1963, **changes))
