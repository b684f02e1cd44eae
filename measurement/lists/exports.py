"""The rating list and the register as sheets that can be imported again."""

from datetime import date

from django.utils import translation
from django.utils.translation import gettext as _

from handicap.exact import trimmed
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.version import KEEL_YACHT
from handicap.sheets.writing import Cell, Sheet
from handicap.toolkit.downloads import sheet_of
from handicap.vpp.particulars import OPTIONAL
from measurement.models import Boat, Certificate, DeclaredRating, HullData, RuleVersion

SIZE_COLUMNS = (
    "length_m",
    "beam_m",
    "sail_area_m2",
    "cabin",
    "propeller",
    "propeller_diameter_m",
    "propeller_factor",
)
BOAT_COLUMNS = ("sail_number", "name", "type", "build_year", "register_number")
OWNER_COLUMNS = ("owner", "owner_email", "owner_phone")
DECLARED_FILE_COLUMNS = (
    "sail_number",
    "name",
    "issuer",
    "reference",
    "rating",
    "light",
    "medium",
    "strong",
    "valid_from",
    "valid_until",
)
DUTCH_PROPELLERS = {Propeller.NONE: "geen", Propeller.OTHER: "anders"}


def _sizes(sizes: MeasuredBoat, sail_area_m2: Cell) -> list[Cell]:
    propeller = sizes.propeller.value
    if translation.get_language() == "nl":
        propeller = DUTCH_PROPELLERS.get(sizes.propeller) or propeller.replace("blade", "blads")
    cabin = _("yes") if sizes.cabin else _("no")
    return [
        trimmed(sizes.length_m, 2),
        trimmed(sizes.beam_m, 2),
        sail_area_m2,
        cabin,
        propeller,
        sizes.propeller_diameter_m,
        sizes.propeller_factor,
    ]


def certified_sheet(day: date) -> Sheet:
    certificates = Certificate.valid_on(day).filter(boat__is_active=True).select_related("boat")
    rows = [
        [
            c.boat.sail_number,
            c.boat.name,
            c.rating.boat.type,
            *_sizes(c.rating.boat, c.rating.sail_area_m2),
            c.tcf,
            c.number,
            c.last_day,
        ]
        for c in certificates.order_by("boat__sail_order", "boat_id").iterator(500)
    ]
    columns = ("sail_number", "name", "type", *SIZE_COLUMNS, "rating", "certificate", "valid_until")
    return sheet_of(_("Rating list"), columns, rows)


def declared_sheet(day: date) -> Sheet:
    ratings = DeclaredRating.valid_on(day).filter(boat__is_active=True).select_related("boat")
    rows = [
        [
            r.boat.sail_number,
            r.boat.name,
            r.issuer,
            r.reference,
            r.shown_value,
            *map(r.bands.get, r.BANDS),
            r.valid_from,
            r.valid_until,
        ]
        for r in ratings.order_by("boat__sail_order", "id")
    ]
    return sheet_of(_("Declared ratings"), DECLARED_FILE_COLUMNS, rows)


def register_sheet(day: date) -> Sheet:
    """Every boat with her owner's contact details and her last measurement. Not for the public."""
    rule, rows = RuleVersion.in_force(day).rule, []
    hull_columns = [name for name in OPTIONAL if HullData.objects.exclude(**{name: None}).exists()]
    own_type = ["own_type"] if Boat.objects.exclude(own_type="").exists() else []
    for boat in Boat.objects.select_related("hull").prefetch_related("measurements").iterator(500):
        given = boat.hull.sizes() if hasattr(boat, "hull") else {}
        hull = {name: trimmed(size, 0) for name, size in given.items() if name != "offsets"}
        measured: list[Cell] = [*map(hull.get, SIZE_COLUMNS), None, None]
        for last in boat.measurements.all()[:1] if boat.type != KEEL_YACHT else ():
            measured = [
                *_sizes(last.as_measured(), last.total_sail_area(rule)),
                last.measured_on,
                last.measured_by,
            ]
        described = (getattr(boat, name) for name in (*BOAT_COLUMNS, *OWNER_COLUMNS))
        rows.append([*described, *measured, *map(hull.get, hull_columns), *[boat.own_type][: len(own_type)]])
    columns = (
        *BOAT_COLUMNS,
        *OWNER_COLUMNS,
        *SIZE_COLUMNS,
        "measured_on",
        "measured_by",
        *hull_columns,
        *own_type,
    )
    return sheet_of(_("Boats"), columns, rows)
