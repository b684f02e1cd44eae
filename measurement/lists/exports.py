"""The rating list and the register as sheets that can be imported again."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from handicap.exact import trimmed
from handicap.rule.boat import MeasuredBoat, Propeller
from handicap.rule.formulas.model import FormulaRule, Working
from handicap.rule.tcf import Rating
from handicap.rule.version import KEEL_YACHT
from handicap.sheets.writing import Cell, Sheet
from handicap.toolkit.downloads import sheet_of
from handicap.vpp.particulars import OPTIONAL
from measurement.boats.register import last_measurements
from measurement.models import Boat, Certificate, DeclaredRating, HullData, OwnRule, RuleVersion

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
STATED_COLUMNS = ("rating", "certificate", "valid_until")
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


def _valid(day: date, own_rule: OwnRule | None) -> QuerySet[Certificate]:
    certificates = Certificate.valid_on(day).filter(boat__is_active=True, own_rule=own_rule)
    return certificates.select_related("boat").order_by("boat__sail_order", "boat_id", "sail_plan")


def _with_plans(name: str, columns: Sequence[str], rows: Iterable[tuple[Sequence[Cell], str]]) -> Sheet:
    """Each row comes with its sail plan, which gets a column only if any has a name."""
    planned = list(rows)
    if any(plan for _cells, plan in planned):
        return sheet_of(name, [*columns, "sail_plan"], [[*cells, plan] for cells, plan in planned])
    return sheet_of(name, columns, [cells for cells, _plan in planned])


def _stated(certificate: Certificate) -> list[Cell]:
    return [certificate.tcf, certificate.number, certificate.last_day]


def certified_sheet(day: date) -> Sheet:
    rows = (
        (
            [c.boat.sail_number, c.boat.name, r.boat.type, *_sizes(r.boat, r.sail_area_m2), *_stated(c)],
            c.sail_plan,
        )
        for c in _valid(day, None).iterator(500)
        if isinstance(r := c.rating, Rating)
    )
    columns = ("sail_number", "name", "type", *SIZE_COLUMNS, *STATED_COLUMNS)
    return _with_plans(_("Rating list"), columns, rows)


def _inputs(sizes: Mapping[str, str], rule: FormulaRule) -> list[Cell]:
    written = ((each, sizes.get(each.name)) for each in rule.inputs)
    return [size if each.choices or size is None else Decimal(size) for each, size in written]


def own_rule_sheet(day: date, own_rule: OwnRule) -> Sheet:
    rule = own_rule.formulas_on(day)
    bands = [band.name for band in rule.bands]
    rows = (
        (
            [
                c.boat.sail_number,
                c.boat.name,
                *_inputs(r.inputs, rule),
                *_stated(c),
                *map(r.bands.get, bands),
            ],
            c.sail_plan,
        )
        for c in _valid(day, own_rule).iterator(500)
        if isinstance(r := c.rating, Working)
    )
    columns = ("sail_number", "name", *(each.name for each in rule.inputs), *STATED_COLUMNS, *bands)
    return _with_plans(own_rule.name, columns, rows)


def own_measurements_sheet(day: date, own_rule: OwnRule) -> Sheet:
    rule = own_rule.formulas_on(day)
    rows = (
        (
            [m.boat.sail_number, m.boat.name, *_inputs(m.inputs, rule), m.measured_on, m.measured_by],
            m.sail_plan,
        )
        for m in last_measurements().filter(own_rule=own_rule)
    )
    columns = ("sail_number", "name", *(each.name for each in rule.inputs), "measured_on", "measured_by")
    return _with_plans(own_rule.name, columns, rows)


def declared_sheet(day: date) -> Sheet:
    ratings = DeclaredRating.valid_on(day).filter(boat__is_active=True).select_related("boat")
    # The number alone does not tell these two apart.
    kind = (
        ("kind",)
        if ratings.filter(kind__in=(DeclaredRating.Kind.SW, DeclaredRating.Kind.PHRF)).exists()
        else ()
    )
    rows = (
        (
            [
                *(r.boat.sail_number, r.boat.name, r.issuer, r.reference, r.shown_value),
                *(*map(r.bands.get, r.BANDS), r.valid_from, r.valid_until),
                *[r.system_name or "factor"][: len(kind)],
            ],
            r.sail_plan,
        )
        for r in ratings.order_by("boat__sail_order", "id")
    )
    return _with_plans(_("Declared ratings"), (*DECLARED_FILE_COLUMNS, *kind), rows)


def register_sheet(day: date) -> Sheet:
    """Every boat with her owner's contact details and her last measurement. Not for the public."""
    rule, rows = RuleVersion.in_force(day).rule, []
    hull_columns = [name for name in OPTIONAL if HullData.objects.exclude(**{name: None}).exists()]
    own_type = ["own_type"] if Boat.objects.exclude(own_type="").exists() else []
    for boat in Boat.objects.select_related("hull").prefetch_related("measurements").iterator(500):
        given = boat.hull.sizes() if hasattr(boat, "hull") else {}
        hull = {name: trimmed(size, 0) for name, size in given.items() if isinstance(size, Decimal)}
        measured: list[Cell] = [*map(hull.get, SIZE_COLUMNS), None, None]
        if last := boat.measurement_of_1963() if boat.type != KEEL_YACHT else None:
            measured = [
                *_sizes(last.as_measured(), last.total_sail_area(rule)),
                last.measured_on,
                last.measured_by,
            ]
        described = (getattr(boat, name) for name in (*BOAT_COLUMNS, *OWNER_COLUMNS))
        cells = [*described, *measured, *map(hull.get, hull_columns), *[boat.own_type][: len(own_type)]]
        rows.append((cells, last.sail_plan if last else ""))
    columns = (
        *BOAT_COLUMNS,
        *OWNER_COLUMNS,
        *SIZE_COLUMNS,
        "measured_on",
        "measured_by",
        *hull_columns,
        *own_type,
    )
    return _with_plans(_("Boats"), columns, rows)
