"""Searching, filtering and sorting the register."""

from datetime import date

from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet, Subquery

from handicap.scoring.sail_numbers import SailNumber
from handicap.text import squeezed
from measurement.models import Boat, Certificate, DeclaredRating, Measurement

ORDERS = {"sail": "sail_order", "name": "name_key", "type": "type", "tcf": "tcf_today"}


def boats_with_ratings(day: date) -> QuerySet[Boat]:
    """Each boat gets the lists `valid_certificates` and `valid_declared`."""
    return Boat.objects.prefetch_related(
        Prefetch("certificates", Certificate.valid_on(day), to_attr="valid_certificates"),
        Prefetch("declared_ratings", DeclaredRating.valid_on(day), to_attr="valid_declared"),
    )


def certificate_of(boat: Boat) -> Certificate | None:
    """For a boat from `boats_with_ratings`."""
    return next(iter(boat.__dict__["valid_certificates"]), None)


def declared_of(boat: Boat) -> list[DeclaredRating]:
    """For a boat from `boats_with_ratings`."""
    return list(boat.__dict__["valid_declared"])


def matching(boats: QuerySet[Boat], text: str, by_owner: bool = False) -> QuerySet[Boat]:
    if not text:
        return boats
    found = Q(register_number=text) | Q(name__icontains=text)
    if key := SailNumber.of(text).key:
        found |= Q(sail_key__contains=key) | Q(name_key__contains=squeezed(text))
    if by_owner:
        found |= Q(owner__icontains=text)
    return boats.filter(found)


def with_standing(boats: QuerySet[Boat], standing: str, day: date) -> QuerySet[Boat]:
    certified = Exists(Certificate.valid_on(day).filter(boat=OuterRef("pk")))
    declared = Exists(DeclaredRating.valid_on(day).filter(boat=OuterRef("pk")))
    conditions = {
        "certified": Q(certified),
        "declared": Q(declared),
        "rated": Q(certified) | Q(declared),
        "unrated": ~Q(certified) & ~Q(declared),
    }
    return boats.filter(conditions.get(standing, Q()), is_active=standing != "inactive")


def in_order(boats: QuerySet[Boat], order: str, day: date) -> QuerySet[Boat]:
    """`order` is a key of ORDERS, with a minus sign for descending."""
    tcf = Subquery(Certificate.valid_on(day).filter(boat=OuterRef("pk")).values("tcf_value")[:1])
    column = F(ORDERS.get(order.removeprefix("-"), "sail_order"))
    direction = column.desc if order.startswith("-") else column.asc
    return boats.alias(tcf_today=tcf).order_by(direction(nulls_last=True), "sail_order", "id")


def renewable_certificates() -> QuerySet[Certificate]:
    """The last certificate of each active boat, unless it was withdrawn. Each gets `is_remeasured`."""
    later = Certificate.objects.filter(boat=OuterRef("boat")).exclude(ended_on__lte=F("valid_from"))
    newest = Measurement.objects.filter(boat=OuterRef("boat")).values("pk")[:1]
    return (
        Certificate.objects.filter(boat__is_active=True, ended_on=None)
        .exclude(Exists(later.filter(valid_from__gt=OuterRef("valid_from"))))
        .annotate(is_remeasured=~Q(measurement=Subquery(newest)))
        .select_related("boat")
        .defer("working")
        .order_by("boat__sail_order", "boat_id")
    )


def uncertified_measurements() -> QuerySet[Measurement]:
    """The last measurement of each active boat, where no certificate rests on it."""
    last = Measurement.objects.filter(boat=OuterRef("boat")).values("pk")[:1]
    waiting = Measurement.objects.filter(pk=Subquery(last), boat__is_active=True, certificates=None)
    return waiting.select_related("boat").order_by("boat__sail_order", "boat_id")
