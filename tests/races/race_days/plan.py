"""The notice of race. Times are seconds since 1970, as devices send them."""

from datetime import datetime

from tests.builders import AMSTERDAM, at

MINUTE, HOUR, DAY = 60, 3600, 86400

FLEETS = ("Open", "Classic")
INVOKES_A53 = "Classic"
RACES = (1, 2, 3)
STARTS = [(race, fleet) for race in RACES for fleet in FLEETS]
# The time limit and the finishing window, in minutes. Finishes fall on, inside and outside both.
LIMITS = {1: (65, 15), 2: (None, None), 3: (75, None)}
SAILING_MINUTES = (50, 55, 60, 65, 75, 95)

# Two boats of each fleet share a TCF, so that they can tie.
TCFS = {
    **{"VA1": "1.004", "VA2": "1.004", "VA3": "0.846"},
    **{"VB4": "0.784", "VB5": "0.921", "VB6": "0.921", "VG7": "1.079"},
    **{"VL8": "1.079", "VL9": "0.784"},
}
ENTERED = {"Open": ("VA1", "VA2", "VA3", "VG7"), "Classic": ("VB4", "VB5", "VB6")}
GUESTS = ("VG7",)
LATE = ("VL8", "VL9")


def planned_start(race, fleet):
    """Close enough for a resail to change the order of the races."""
    return int(at("09:00").timestamp()) + (race - 1) * 100 * MINUTE + FLEETS.index(fleet) * 10 * MINUTE


def moment(seconds):
    return seconds and datetime.fromtimestamp(seconds, AMSTERDAM)


def day_of(seconds):
    return moment(seconds).date()
