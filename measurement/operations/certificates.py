"""Issuing, renewing and withdrawing. A boat never has two certificates that are valid on one day."""

from collections.abc import Callable, Iterable
from datetime import date, timedelta
from functools import partial

import msgspec
from django.db.models.functions import Length

from handicap.club import audit
from handicap.club.audit import operation
from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.wording import translated
from handicap.messages import InputError
from handicap.rule.tcf import rate
from measurement.models import Boat, Certificate, Measurement, RuleVersion, Status
from measurement.operations.boats import check_period

STATED_FIELDS = (
    *("measurement_id", "rule_version_id", "rating", "valid_from", "valid_until", "dispensations"),
    *("sail_number", "boat_name", "build_year", "register_number", "owner", "issuer"),
)


@operation(Permission.MEASURE)
def issue_certificate(
    actor: User, measurement: Measurement, valid_from: date, valid_until: date, dispensations: str = ""
) -> Certificate:
    """Rated under the rule in force on its first day. It supersedes what it overlaps."""
    check_period(valid_from, valid_until)
    club = audit.locked(Club.current())  # one issuer at a time, so that no number repeats
    measurement = audit.locked(measurement)
    boat, version = measurement.boat, RuleVersion.in_force(valid_from)
    rating = rate(measurement.as_measured(), version.rule)
    certificate = Certificate(
        number=_next_number(valid_from.year),
        boat=boat,
        measurement=measurement,
        rule_version=version,
        working=msgspec.to_builtins(rating),
        tcf_value=rating.tcf,
        valid_from=valid_from,
        valid_until=valid_until,
        dispensations=dispensations,
        sail_number=boat.sail_number,
        boat_name=boat.name,
        build_year=boat.build_year,
        register_number=boat.register_number,
        owner=boat.owner,
        issuer=club.name,
        issued_by=actor.name,
    )
    outdated = would_supersede(measurement, valid_from, valid_until)
    for old in outdated:
        # The button was pressed twice.
        if not old.ended_on and all(getattr(old, f) == getattr(certificate, f) for f in STATED_FIELDS):
            return old
    certificate.replaces = ", ".join(old.number for old in outdated)
    audit.save(actor, certificate)
    for old in outdated:
        old.ended_on, old.ended_as = max(valid_from, old.valid_from), Status.SUPERSEDED
        old.superseded_by = certificate
        audit.save(actor, old)
    return certificate


def would_supersede(measurement: Measurement, valid_from: date, valid_until: date) -> list[Certificate]:
    """Those that overlap the period, and later ones that rest on an older measurement."""
    return [
        old
        for old in measurement.boat.certificates.select_related("measurement")
        if old.last_day >= max(valid_from, old.valid_from)
        and (old.valid_from <= valid_until or measurement.is_after(old.measurement))
    ]


def renewal_start(certificate: Certificate, not_before: date) -> date:
    return max(not_before, certificate.valid_until + timedelta(days=1))


@operation(Permission.MEASURE)
def renew_certificate(
    actor: User, certificate: Certificate, valid_from: date, valid_until: date
) -> Certificate:
    """The same measurement for a new period, which starts no sooner than the old one ends."""
    audit.locked(Club.current())
    certificate = audit.locked(certificate)
    if certificate.ended_on:
        raise InputError(
            "Certificate %(number)s was superseded or withdrawn, so it cannot be renewed.",
            number=certificate.number,
        )
    valid_from = renewal_start(certificate, valid_from)
    if valid_until < valid_from:
        raise InputError(
            "The renewal would start on %(day)s, so it must end after that.",
            field="valid_until",
            day=valid_from,
        )
    if others := would_supersede(certificate.measurement, valid_from, valid_until):
        raise InputError("Certificate %(number)s already covers this period.", number=others[0].number)
    return issue_certificate(
        actor, certificate.measurement, valid_from, valid_until, certificate.dispensations
    )


@operation(Permission.MEASURE)
def renew_fleet(
    actor: User, certificates: Iterable[Certificate], valid_from: date, valid_until: date
) -> list[Certificate]:
    return [
        _for_boat(old.boat, partial(renew_certificate, actor, old, valid_from, valid_until))
        for old in certificates
    ]


@operation(Permission.MEASURE)
def certify_fleet(
    actor: User, measurements: Iterable[Measurement], valid_from: date, valid_until: date
) -> list[Certificate]:
    return [
        _for_boat(m.boat, partial(issue_certificate, actor, m, valid_from, valid_until)) for m in measurements
    ]


def _for_boat(boat: Boat, issue: Callable[[], Certificate]) -> Certificate:
    try:
        return issue()
    except InputError as error:
        raise InputError(
            "Nothing was issued. %(boat)s: %(cause)s", boat=str(boat), cause=translated(error.message)
        ) from None


@operation(Permission.MEASURE)
def withdraw_certificate(actor: User, certificate: Certificate, from_day: date, reason: str) -> Certificate:
    certificate = audit.locked(certificate)
    from_day = max(from_day, certificate.valid_from)
    if not reason.strip():
        raise InputError("Give the reason.", field="reason")
    if from_day > certificate.last_day:
        raise InputError("The certificate is no longer valid on that day anyway.", field="from_day")
    certificate.ended_on, certificate.ended_as = from_day, Status.WITHDRAWN
    certificate.withdrawal_reason = reason
    return audit.save(actor, certificate)


def _next_number(year: int) -> str:
    numbers = Certificate.objects.filter(number__startswith=f"{year}-").values_list("number", flat=True)
    last = numbers.order_by(Length("number"), "number").last()
    return f"{year}-{int(last.partition('-')[2]) + 1 if last else 1:03}"
