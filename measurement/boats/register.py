"""Searching, filtering and sorting the register."""

from datetime import date
from typing import TypeVar

from django.db.models import BigIntegerField, Exists, F, OuterRef, Prefetch, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from handicap.scoring.sail_numbers import SailNumber
from handicap.text import squeezed
from measurement.models import Boat, Certificate, DeclaredRating, FormerName, Measurement, RuleVersion

InALine = TypeVar("InALine", Certificate, Measurement)

ORDERS = {"sail": "sail_order", "name": "name_key", "type": "type", "tcf": "tcf_today"}


def main_certificates_first(day: date, own_rule_pk: int | None = None) -> QuerySet[Certificate]:
    """The valid ones. Her main one has Vreedenburgh's rule if she has that, and her usual sails."""
    valid = Certificate.valid_on(day).order_by(
        F("own_rule").asc(nulls_first=True), "sail_plan", "-valid_from", "-id"
    )
    return valid.filter(own_rule=own_rule_pk) if own_rule_pk else valid


def boats_with_ratings(day: date, own_rule_pk: int | None = None) -> QuerySet[Boat]:
    """Each boat gets the lists `valid_certificates`, of one own rule or of all, and `valid_declared`."""
    certificates = main_certificates_first(day, own_rule_pk).select_related("own_rule")
    return Boat.objects.prefetch_related(
        Prefetch("certificates", certificates, to_attr="valid_certificates"),
        Prefetch("declared_ratings", DeclaredRating.valid_on(day), to_attr="valid_declared"),
    )


def certificates_of(boat: Boat) -> list[Certificate]:
    """For a boat from `boats_with_ratings`."""
    return list(boat.__dict__["valid_certificates"])


def certificate_of(boat: Boat) -> Certificate | None:
    return next(iter(certificates_of(boat)), None)


def declared_of(boat: Boat) -> list[DeclaredRating]:
    """For a boat from `boats_with_ratings`."""
    return list(boat.__dict__["valid_declared"])


def matching(boats: QuerySet[Boat], text: str, by_owner: bool = False) -> QuerySet[Boat]:
    if not text:
        return boats
    named = Q(name__icontains=text)
    if key := SailNumber.of(text).key:
        named |= Q(sail_key__contains=key) | Q(name_key__contains=squeezed(text))
    found = named | Q(register_number=text) | Q(pk__in=FormerName.objects.filter(named).values("boat"))
    if by_owner:
        found |= Q(owner__icontains=text)
    return boats.filter(found)


def with_standing(
    boats: QuerySet[Boat], standing: str, day: date, own_rule_pk: int | None = None
) -> QuerySet[Boat]:
    certified = Exists(main_certificates_first(day, own_rule_pk).filter(boat=OuterRef("pk")))
    declared = Exists(DeclaredRating.valid_on(day).filter(boat=OuterRef("pk")))
    conditions = {
        "certified": Q(certified),
        "declared": Q(declared),
        "rated": Q(certified) | Q(declared),
        "unrated": ~Q(certified) & ~Q(declared),
    }
    return boats.filter(conditions.get(standing, Q()), is_active=standing != "inactive")


def in_order(boats: QuerySet[Boat], order: str, day: date, own_rule_pk: int | None = None) -> QuerySet[Boat]:
    """`order` is a key of ORDERS, with a minus sign for descending."""
    tcf = Subquery(
        main_certificates_first(day, own_rule_pk).filter(boat=OuterRef("pk")).values("tcf_value")[:1]
    )
    column = F(ORDERS.get(order.removeprefix("-"), "sail_order"))
    direction = column.desc if order.startswith("-") else column.asc
    return boats.alias(tcf_today=tcf).order_by(direction(nulls_last=True), "sail_order", "id")


def _in_its_line(records: QuerySet[InALine]) -> QuerySet[InALine]:
    """Those of the outer record's boat, rule and sail plan. In SQL, one null does not equal another."""
    own, outer = (
        Coalesce(rule, 0, output_field=BigIntegerField()) for rule in (F("own_rule"), OuterRef("own_rule"))
    )
    return records.alias(rule_key=own).filter(
        boat=OuterRef("boat"), sail_plan=OuterRef("sail_plan"), rule_key=outer
    )


def _newest_measurement() -> Subquery:
    return Subquery(_in_its_line(Measurement.objects.all()).values("pk")[:1])


def renewable_certificates() -> QuerySet[Certificate]:
    """The last of each line of an active boat, unless it was withdrawn. Each gets `is_remeasured`."""
    last = _in_its_line(Certificate.objects.exclude(ended_on__lte=F("valid_from"))).values("pk")[:1]
    return (
        Certificate.objects.filter(boat__is_active=True, ended_on=None, pk=Subquery(last))
        .annotate(is_remeasured=~Q(measurement=_newest_measurement()))
        .select_related("boat", "own_rule")
        .defer("working")
        .order_by("boat__sail_order", "boat_id", "id")
    )


def last_measurements() -> QuerySet[Measurement]:
    """Of each line of an active boat."""
    last = Measurement.objects.filter(pk=_newest_measurement(), boat__is_active=True)
    return last.select_related("boat", "own_rule").order_by("boat__sail_order", "boat_id", "id")


def uncertified_measurements() -> QuerySet[Measurement]:
    return last_measurements().filter(certificates=None)


def on_earlier_versions(version: RuleVersion, day: date) -> QuerySet[Certificate]:
    """Of active boats: those that would be under this version if they were issued on that day or later."""
    versions = list(RuleVersion.adopted().filter(own_rule=version.own_rule_id).defer("parameters"))
    position, day = versions.index(version), max(day, version.effective_from)
    found = Certificate.valid_on_or_after(day).filter(
        rule_version__in=versions[position + 1 :], boat__is_active=True
    )
    if position:
        next_from = versions[position - 1].effective_from
        found = found.filter(valid_from__lt=next_from) if day < next_from else found.none()
    return found.select_related("boat", "own_rule").order_by("boat__sail_order", "boat_id", "id")


def versions_to_reach(day: date) -> list[tuple[RuleVersion, int]]:
    """Those that have yet to reach certificates, with how many."""
    counted = (
        (each, on_earlier_versions(each, day).count()) for each in RuleVersion.adopted().defer("parameters")
    )
    return [(version, count) for version, count in counted if count]
