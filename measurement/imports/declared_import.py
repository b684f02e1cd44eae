"""Declared ratings from a file. A row replaces the rating of the same issuer and first day."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from handicap.club.imports.plans import Plan, Step, assign, verdict_of
from handicap.club.models import User
from handicap.messages import InputError
from handicap.scoring.model import System
from handicap.scoring.systems import looks_like
from handicap.sheets.finish_courses import system_in_heading
from handicap.sheets.fleet import parse_sail_number
from handicap.sheets.numbers import parse_number
from handicap.sheets.table import Row, Table
from handicap.sheets.times import parse_date
from handicap.text import squeezed
from handicap.toolkit.fields import DayField
from handicap.toolkit.wording import day, figure
from measurement.boats.matching import BoatIndex
from measurement.common.periods import season_end
from measurement.declared.operations import check_declared, declare_ratings
from measurement.models import Boat, DeclaredRating

KINDS = {
    **{kind.value: kind for kind in DeclaredRating.Kind},
    **dict.fromkeys(("factor", "tcf", "tvf"), DeclaredRating.Kind.FACTOR),
}


class DeclaredOptions(forms.Form):
    """For files that lack these columns."""

    issuer = forms.CharField(label=_("Issuer, where the file has none"), max_length=100, required=False)
    kind = forms.ChoiceField(
        label=_("Kind of rating, where the file does not say"),
        choices=[("", _("As the number shows")), *DeclaredRating.Kind.choices],
        required=False,
    )
    valid_from = DayField(
        label=_("Valid from, where the file has no date"),
        initial=lambda: timezone.localdate().replace(month=1, day=1),
    )
    valid_until = DayField(
        label=_("Valid until, where the file has no date"), initial=lambda: season_end(timezone.localdate())
    )


def plan_declared(actor: User, table: Table, defaults: dict[str, Any]) -> Plan:
    table.require("sail_number", "rating")
    index = BoatIndex(Boat.objects.all())
    known = {_identity(rating): rating for rating in DeclaredRating.objects.reverse()}
    first_rows: dict[tuple[object, ...], Row] = {}
    steps, to_save = [], []
    for row in table.each_row():
        with table.reading(row):
            wanted = _rating(row, index, defaults)
            if (first := first_rows.setdefault(_identity(wanted), row)) is not row:
                raise InputError("Row %(row)s is the same boat.", field="sail_number", row=first.place)
            rating = known.get(_identity(wanted), wanted)
            details = assign(
                rating,
                {
                    name: getattr(wanted, name)
                    for name in ("value", "reference", "valid_until", *wanted.BANDS)
                },
            )
            if rating is wanted:
                period = f"{day(rating.valid_from)} – {day(rating.valid_until)}"
                stated = (
                    rating.system_name,
                    figure(rating.shown_value),
                    rating.issuer,
                    period,
                    rating.sail_plan,
                )
                details = [" · ".join(filter(None, stated))]
            to_save += [rating] if details else []
            steps.append(Step.of(row, str(wanted.boat), verdict_of(rating is wanted, details), details))
    return Plan(steps, lambda: declare_ratings(actor, to_save))


def _identity(rating: DeclaredRating) -> tuple[object, ...]:
    return rating.boat_id, str(rating.kind), rating.issuer.casefold(), rating.valid_from, rating.sail_plan


def _kind(row: Row, value: Decimal, chosen: str) -> str:
    """A word that names no kind, such as IRC, leaves it to the number. The preview shows what that gave."""
    if kind := KINDS.get(squeezed(row.text("kind"))):
        return kind.value
    if named := system_in_heading(row) or chosen:
        return str(named)
    system = looks_like(value)
    if system in (System.SW, System.PHRF):
        raise InputError(
            "Is %(rating)s an SW number or a PHRF rating? Choose the kind above.",
            field="rating",
            rating=value,
        )
    return (
        DeclaredRating.Kind.PORTSMOUTH if system is System.PORTSMOUTH else DeclaredRating.Kind.FACTOR
    ).value


def _rating(row: Row, index: BoatIndex, defaults: dict[str, Any]) -> DeclaredRating:
    sail_number = row.required("sail_number", parse_sail_number)
    boat = index.find(sail_number, row.text("name"))
    if boat is None:
        raise InputError(
            "%(boat)s is not in the register. Register or import her first.",
            field="sail_number",
            boat=f"{sail_number} {row.text('name')}".strip(),
        )
    value = row.required("rating", parse_number)
    rating = DeclaredRating(boat=boat, kind=_kind(row, value, defaults.get("kind", "")))
    values = {band: row.optional(band, parse_number) for band in rating.BANDS}
    dates = {name: row.optional(name, parse_date) or defaults[name] for name in ("valid_from", "valid_until")}
    texts = {"issuer": row.text("issuer") or defaults["issuer"], "reference": row.text("reference")}
    texts["sail_plan"] = boat.plan_named(row.text("sail_plan"))
    assign(rating, values | dates | texts | {"value": value}, {"value": "rating"})
    if not rating.issuer:
        raise InputError("Name the issuer, in a column or in the field above.", field="issuer")
    try:
        check_declared(rating)
    except InputError as error:
        error.field = "rating" if error.field == "value" else error.field
        raise
    return rating
