"""Issuing, renewing and withdrawing. No two certificates of a boat, rule and sail plan hold on one day."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import cache
from itertools import count

import msgspec
from django.db.models import Prefetch
from django.db.models.functions import Length

from handicap.club.models import Club, User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from measurement.common.periods import check_period
from measurement.common.rating import rated
from measurement.models import Certificate, Measurement, RuleVersion, Status

STATED_FIELDS = (
    *("measurement_id", "rule_version_id", "rating", "valid_from", "valid_until", "dispensations"),
    *("sail_number", "boat_name", "own_type", "build_year", "register_number", "owner", "issuer"),
)


class Issuer:
    """Makes certificates inside an operation, none that overlap before each `save`."""

    def __init__(self, actor: User) -> None:
        self._actor = actor
        self._club = Club.current()
        self._version_on = cache(RuleVersion.in_force)
        self._numbers_in = cache(_free_numbers)
        self._new: list[Certificate] = []
        self._superseded: list[Certificate] = []

    def measurements(self, pks: Sequence[int]) -> list[Measurement]:
        """As they are stored now."""
        papers = Prefetch("boat__certificates", Certificate.objects.select_related("measurement"))
        found = Measurement.objects.select_related("boat").prefetch_related(papers).in_bulk(pks)
        if len(found) < len(pks):
            raise InputError("A measurement was removed meanwhile, so nothing was issued.")
        return [found[pk] for pk in pks]

    def certificates(self, pks: Sequence[int]) -> list[Certificate]:
        found = Certificate.objects.in_bulk(pks)
        papers = [found[pk] for pk in pks]
        for paper, measurement in zip(
            papers, self.measurements([p.measurement_id for p in papers]), strict=True
        ):
            paper.measurement, paper.boat = measurement, measurement.boat
        return papers

    def issue(
        self, measurement: Measurement, valid_from: date, valid_until: date, dispensations: str = ""
    ) -> Certificate:
        check_period(valid_from, valid_until)
        boat, version = measurement.boat, self._version_on(valid_from, measurement.own_rule_id)
        rating = rated(measurement, version.definition)
        certificate = Certificate(
            boat=boat,
            measurement=measurement,
            own_rule_id=measurement.own_rule_id,
            sail_plan=measurement.sail_plan,
            rule_version=version,
            working=msgspec.to_builtins(rating),
            tcf_value=rating.tcf,
            valid_from=valid_from,
            valid_until=valid_until,
            dispensations=dispensations,
            sail_number=boat.sail_number,
            boat_name=boat.name,
            own_type=boat.own_type,
            build_year=boat.build_year,
            register_number=boat.register_number,
            owner=boat.owner,
            issuer=self._club.name,
            issued_by=self._actor.name,
        )
        outdated = would_supersede(measurement, valid_from, valid_until)
        for old in outdated:
            # The button was pressed twice.
            if not old.ended_on and all(getattr(old, f) == getattr(certificate, f) for f in STATED_FIELDS):
                return old
        certificate.number = next(self._numbers_in(valid_from.year))
        certificate.replaces = ", ".join(old.number for old in outdated)
        for old in outdated:
            old.end_for(certificate, valid_from)
        self._new.append(certificate)
        self._superseded += outdated
        return certificate

    def renew(self, certificate: Certificate, valid_from: date, valid_until: date) -> Certificate:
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
        return self.issue(certificate.measurement, valid_from, valid_until, certificate.dispensations)

    def reissue(self, certificate: Certificate, from_day: date) -> Certificate:
        """For the rest of its period."""
        first = max(from_day, certificate.valid_from)
        if certificate.last_day < first:
            raise InputError("Certificate %(number)s has been replaced meanwhile.", number=certificate.number)
        return self.issue(certificate.measurement, first, certificate.last_day, certificate.dispensations)

    def save(self) -> None:
        audit.save_all(self._actor, self._new)
        audit.save_all(self._actor, self._superseded)
        self._new, self._superseded = [], []


@operation(Permission.MEASURE)
def issue_certificate(
    actor: User, measurement: Measurement, valid_from: date, valid_until: date, dispensations: str = ""
) -> Certificate:
    """Rated under the rule in force on its first day. It supersedes what it overlaps."""
    issuer = Issuer(actor)
    issued = issuer.issue(issuer.measurements([measurement.pk])[0], valid_from, valid_until, dispensations)
    issuer.save()
    _mark_measurement(actor, issued.measurement, is_mistake=False)
    return issued


def would_supersede(measurement: Measurement, valid_from: date, valid_until: date) -> list[Certificate]:
    """Those that overlap the period, and later ones that rest on an older measurement."""
    return [
        old
        for old in measurement.boat.certificates.all()
        if old.line == measurement.line
        and old.last_day >= max(valid_from, old.valid_from)
        and (old.valid_from <= valid_until or measurement.is_after(old.measurement))
    ]


def renewal_start(certificate: Certificate, not_before: date) -> date:
    return max(not_before, certificate.valid_until + timedelta(days=1))


@operation(Permission.MEASURE)
def renew_certificate(
    actor: User, certificate: Certificate, valid_from: date, valid_until: date
) -> Certificate:
    """The same measurement for a new period, which starts no sooner than the old one ends."""
    issuer = Issuer(actor)
    issued = issuer.renew(issuer.certificates([certificate.pk])[0], valid_from, valid_until)
    issuer.save()
    return issued


@operation(Permission.MEASURE)
def withdraw_certificate(actor: User, certificate: Certificate, from_day: date, reason: str) -> Certificate:
    certificate = audit.reread(certificate)
    from_day = max(from_day, certificate.valid_from)
    if not reason.strip():
        raise InputError("Give the reason.", field="reason")
    if from_day > certificate.last_day:
        raise InputError("The certificate is no longer valid on that day anyway.", field="from_day")
    certificate.ended_on, certificate.ended_as = from_day, Status.WITHDRAWN
    certificate.withdrawal_reason = reason
    return audit.save(actor, certificate)


def replaced_by(certificate: Certificate) -> list[Certificate]:
    """Those that can come back, the latest first. One that was also withdrawn cannot."""
    return list(Certificate.objects.filter(superseded_by=certificate, withdrawal_reason=""))


@operation(Permission.MEASURE)
def withdraw_mistake(actor: User, certificate: Certificate, reason: str) -> Certificate:
    """It has never held, and what it replaced holds again, up to any certificate that came later."""
    certificate = audit.reread(certificate)
    if not (earlier := replaced_by(certificate)):
        raise InputError("There is no earlier certificate to bring back.", field="brings_back")
    if certificate.last_day >= certificate.valid_from:
        certificate = withdraw_certificate(actor, certificate, certificate.valid_from, reason)
    for old in earlier:
        old.ended_on, old.ended_as, old.superseded_by = None, "", None
        others = Certificate.valid_on_or_after(old.valid_from).filter(
            boat=old.boat_id, valid_from__lte=old.valid_until
        )
        if later := next(
            (each for each in others.exclude(pk=old.pk).reverse() if each.line == old.line), None
        ):
            old.end_for(later, later.valid_from)
        audit.save(actor, old)
    ever_held = Certificate.valid_on_or_after(date.min).filter(measurement=certificate.measurement_id)
    _mark_measurement(actor, certificate.measurement, is_mistake=not ever_held.exists())
    return certificate


def _mark_measurement(actor: User, measurement: Measurement, is_mistake: bool) -> None:
    if measurement.is_mistake != is_mistake:
        measurement.is_mistake = is_mistake
        audit.save(actor, measurement)


def _free_numbers(year: int) -> Iterator[str]:
    numbers = Certificate.objects.filter(number__startswith=f"{year}-").values_list("number", flat=True)
    last = numbers.order_by(Length("number"), "number").last()
    return (f"{year}-{number:03}" for number in count(int(last.partition("-")[2]) + 1 if last else 1))
