"""The paper's six standard ships and a made-up fleet."""

import csv
from dataclasses import asdict
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import msgspec

from handicap.club.models import User
from handicap.rule.boat import STANDARD_SHIPS
from handicap.rule.sails import Sail, SailKind
from handicap.rule.version import KEEL_YACHT
from measurement.boats.operations import save_boat
from measurement.certificates.operations import issue_certificate
from measurement.declared.operations import declare_rating
from measurement.measuring.operations import save_measurement
from measurement.models import Boat, DeclaredRating, HullData, Measurement
from measurement.speed.operations import save_hull_data

SAILS = {
    SailKind.GAFF_MAINSAIL: ("9.10", "6.70", "12.10", "2.45", "11.10"),
    SailKind.FORETRIANGLE: ("4.20", "10.60"),
    SailKind.BOWSPRIT_JIB: ("12.40", "4.10", "10.30"),
}


# Table 1 of the paper.
STANDARD_DRAUGHTS = ("0.30", "0.39", "0.50", "0.64", "0.81", "0.95")
CLUBS = ("ZV De Voorgift", "ZV De Voorgift", "WV Verzonnen")
HULL_COLUMNS = ("draught_m", "displacement_kg", "leeboard_depth_m", "mast_height_m")


def add_boats(measurer: User, today: date) -> list[Boat]:
    """Returns the made-up boats that have a certificate."""
    first = date((today - timedelta(days=90)).year, 1, 1)
    last = date((today + timedelta(days=30)).year, 12, 31)

    def certify(boat: Boat, **sizes: object) -> Boat:
        measurement = Measurement(boat=boat, measured_on=first, measured_by=measurer.name, **sizes)
        issue_certificate(measurer, save_measurement(measurer, measurement), first, last)
        return boat

    for number, ship in enumerate(STANDARD_SHIPS, 1):
        standard = Boat(sail_number=f"S {number}", name=f"Standaardschip {number}", type="rond jacht")
        certify(save_boat(measurer, standard), **asdict(ship))
        save_hull_data(measurer, HullData(boat=standard, draught_m=Decimal(STANDARD_DRAUGHTS[number - 1])))
    boats = []
    rows = Path(__file__).with_name("boats.csv").read_text(encoding="utf-8").splitlines()
    for number, row in enumerate(csv.DictReader(rows), 1):
        boat = Boat(
            sail_number=row["sail_number"],
            name=row["name"],
            type=row["type"],
            build_year=int(row["build_year"]),
            register_number=f"D{number:03}",
            owner=f"Verzonnen eigenaar {number}",
            club=CLUBS[number % len(CLUBS)],
            owner_email=f"eigenaar{number}@example.org",
        )
        sizes = {name: Decimal(row[name]) for name in ("length_m", "beam_m", "sail_area_m2")}
        boats.append(
            certify(
                save_boat(measurer, boat), cabin=row["cabin"] == "yes", propeller=row["propeller"], **sizes
            )
        )
        if weighed := {name: Decimal(row[name]) for name in HULL_COLUMNS if row[name]}:
            save_hull_data(measurer, HullData(boat=boat, **weighed))

    remeasured = next(boat for boat in boats if boat.sail_number == "VB 250")
    sails = [Sail(kind, tuple(map(Decimal, sides))) for kind, sides in SAILS.items()]
    again = Measurement(boat=remeasured, measured_on=today - timedelta(days=20), measured_by=measurer.name)
    again.length_m, again.beam_m, again.propeller = Decimal("9.60"), Decimal("3.85"), "3-blade"
    again.sails = msgspec.to_builtins(sails)
    issue_certificate(measurer, save_measurement(measurer, again), again.measured_on, last)

    keel_yacht = save_boat(measurer, Boat(sail_number="NED 4711", name="Scherpe Neef", type=KEEL_YACHT))
    hull = {"loa_m": "9.9", "beam_m": "3.3", "draught_m": "1.8", "main_m2": "27", "headsail_m2": "25"}
    save_hull_data(measurer, HullData(boat=keel_yacht, **{name: Decimal(v) for name, v in hull.items()}))
    for boat, value in ((keel_yacht, "0.952"), (remeasured, "1.021")):
        rating = DeclaredRating(boat=boat, issuer="Verzonnen bond", value=Decimal(value))
        rating.valid_from, rating.valid_until = first, last
        declare_rating(measurer, rating)
    return boats
