from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from handicap.messages import InputError
from handicap.scoring.clock import elapsed_seconds, finish_moment, written_finish
from handicap.scoring.sail_numbers import SailNumber, candidates
from handicap.sheets.numbers import parse_number
from handicap.sheets.times import parse_clock, parse_date, parse_elapsed
from tests.builders import AMSTERDAM, at


def sailed(start, finish, day=date(2025, 6, 14)):
    started = at(start, day)
    return timedelta(seconds=elapsed_seconds(started, finish_moment(started, parse_clock(finish), AMSTERDAM)))


@pytest.mark.parametrize(
    "written",
    [
        "192005",
        "19.20.05",
        "19:20:05",
        "19 20 05",
        "19,20,05",
        "19-20-05",
        "19u20m05s",
        " 19:20:05 ",
        "7:20:05 PM",
        "19:20:05.000",
        "14-06-2025 19:20:05",
        "2025-06-14T19:20:05",
    ],
)
def test_the_usual_spellings_are_one_time(written):
    assert parse_clock(written).time == time(19, 20, 5)


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("19.57.66", "up to 59"),
        ("196100", "up to 59"),
        ("25:00:00", "too high"),
        ("soon", "not a time"),
        ("19:20:05.5", "not a time"),
    ],
)
def test_a_slip_in_a_time_is_caught(written, cause):
    with pytest.raises(InputError, match=cause):
        parse_clock(written)


@pytest.mark.parametrize(
    ("written", "seconds"),
    [("1:05:30", 3930), ("1.05.30", 3930), ("010530", 3930), ("26:00:00", 93600), ("1d 2:00:00", 93600)],
)
def test_elapsed_times(written, seconds):
    assert parse_elapsed(written) == seconds


@pytest.mark.parametrize("written", ["1:05", "3930"])
def test_an_elapsed_time_in_two_parts_is_ambiguous(written):
    with pytest.raises(InputError, match="hours and minutes, or minutes and seconds"):
        parse_elapsed(written)


def test_dates_have_the_day_or_the_year_first():
    assert {
        parse_date(text)
        for text in ("1-2-2026", "01/02/26", "2026-02-01", "1.2.2026", "1 februari 2026", "01-Feb-26")
    } == {date(2026, 2, 1)}
    with pytest.raises(InputError, match="day first"):
        parse_date("05/31/2026")


def test_a_race_runs_over_midnight():
    assert sailed("22:00", "00:30:00") == timedelta(hours=2.5)


@pytest.mark.parametrize("finish", ["13:59:00", "14:00:00", "3:10:00"])
def test_a_finish_before_the_start_is_a_slip_not_a_day_of_racing(finish):
    with pytest.raises(InputError, match="not after the start"):
        sailed("14:00", finish)


@pytest.mark.parametrize("finish", ["13:59:00 +2", "16-06-2025 13:59:00"])
def test_a_race_lasts_several_days_where_the_sheet_says_so(finish):
    assert sailed("14:00", finish) == timedelta(hours=47, minutes=59)


def test_a_clock_change_neither_adds_nor_takes_an_hour():
    assert sailed("22:00", "06:00:00", date(2025, 3, 29)) == timedelta(hours=7)
    assert sailed("22:00", "06:00:00", date(2025, 10, 25)) == timedelta(hours=9)
    assert sailed("22:00", "02:30:00+01:00", date(2025, 10, 25)) == timedelta(hours=5.5)
    with pytest.raises(InputError, match="came twice"):
        sailed("22:00", "02:30:00", date(2025, 10, 25))
    with pytest.raises(InputError, match="did not exist"):
        sailed("22:00", "02:30:00", date(2025, 3, 29))


@given(st.integers(0, 3 * 86400), st.integers(1, 3 * 86400))
def test_a_finish_reads_back_as_it_was_written_around_a_clock_change(start_s, elapsed_s):
    start = datetime(2025, 10, 24, tzinfo=UTC) + timedelta(seconds=start_s)
    finish = start + timedelta(seconds=elapsed_s)
    assert finish_moment(start, parse_clock(written_finish(start, finish, AMSTERDAM)), AMSTERDAM) == finish


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("8,50", "8.5"),
        ("8.50", "8.5"),
        (".785", "0.785"),
        ("8.50E+00", "8.5"),
        ("−0,75", "-0.75"),
        ("8,5 m", "8.5"),
    ],
)
def test_numbers_take_a_point_or_a_comma(written, value):
    assert parse_number(written, "m") == Decimal(value)


@pytest.mark.parametrize("written", ["NaN", "inf", "1e9", "1.234,5", "8,5 ft", ""])
def test_what_is_not_a_plain_number_is_refused(written):
    with pytest.raises(InputError, match="not a number"):
        parse_number(written, "m")


@given(st.text() | st.text("0123456789:.,+- dpmtz/", max_size=24))
def test_any_text_is_read_or_refused_with_a_reason(text):
    with suppress(InputError):
        assert isinstance(parse_clock(text).time, time)
    with suppress(InputError):
        assert parse_elapsed(text) > 0
    with suppress(InputError):
        assert parse_number(text).is_finite()
    with suppress(InputError):
        assert parse_date(text).year >= 1900
    assert SailNumber.of(text) == SailNumber.of(f" {text} ")


def test_spellings_of_a_sail_number_are_one_boat_and_a_bare_number_may_be_two():
    assert len({SailNumber.of(text) for text in ("VB 250", "vb250", "VB-250", "250 VB")}) == 1
    fleet = [SailNumber.of(text) for text in ("VB 250", "VA 250", "VB 25")]
    assert candidates(SailNumber.of("va250"), fleet) == [fleet[1]]
    assert candidates(SailNumber.of("250"), fleet) == fleet[:2]
    assert candidates(SailNumber.of("25"), fleet) == [fleet[2]]
    assert candidates(SailNumber.of("VC 250"), fleet) == []
