"""Certificates for many boats at once: all of them, or none."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from django.utils.translation import ngettext

from handicap.club.jobs.progress import Progress, unwatched
from handicap.club.jobs.running import Commit, Outcome
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.toolkit.wording import translated
from measurement.certificates.operations import Issuer

BATCH = 250


@operation(Permission.MEASURE)
def certify_fleet(
    actor: User, measurement_pks: Sequence[int], first: date, last: date, progress: Progress = unwatched
) -> int:
    """One measurement per boat, rule and sail plan."""
    issuer = Issuer(actor)
    return _for_all(
        issuer, measurement_pks, issuer.measurements, lambda m: issuer.issue(m, first, last), progress
    )


@operation(Permission.MEASURE)
def renew_fleet(
    actor: User, certificate_pks: Sequence[int], first: date, last: date, progress: Progress = unwatched
) -> int:
    """One certificate per boat, rule and sail plan."""
    issuer = Issuer(actor)
    return _for_all(
        issuer, certificate_pks, issuer.certificates, lambda c: issuer.renew(c, first, last), progress
    )


@operation(Permission.MEASURE)
def reissue_fleet(
    actor: User, certificate_pks: Sequence[int], first: date, progress: Progress = unwatched
) -> int:
    """Under the version that is in force from that day, each for the rest of its period."""
    issuer = Issuer(actor)
    return _for_all(
        issuer, certificate_pks, issuer.certificates, lambda c: issuer.reissue(c, first), progress
    )


def _for_all(
    issuer: Issuer,
    pks: Sequence[int],
    load: Callable[[Sequence[int]], list[Any]],
    issue: Callable[[Any], object],
    progress: Progress,
) -> int:
    for done in range(0, len(pks), BATCH):
        progress(done, len(pks))
        for record in load(pks[done : done + BATCH]):
            try:
                issue(record)
            except InputError as error:
                cause = translated(error.message)
                raise InputError(
                    "Nothing was issued. %(boat)s: %(cause)s", boat=str(record.boat), cause=cause
                ) from None
        issuer.save()
    return len(pks)


def certify_task(actor: User, progress: Progress, pks: list[int], first: str, last: str) -> Commit:
    period = date.fromisoformat(first), date.fromisoformat(last)
    return lambda: _issued(certify_fleet(actor, pks, *period, progress))


def renew_task(actor: User, progress: Progress, pks: list[int], first: str, last: str) -> Commit:
    def commit() -> Outcome:
        count = renew_fleet(actor, pks, date.fromisoformat(first), date.fromisoformat(last), progress)
        done = ngettext("%(count)s certificate is renewed.", "%(count)s certificates are renewed.", count)
        return Outcome(done % {"count": count})

    return commit


def reissue_task(actor: User, progress: Progress, pks: list[int], first: str) -> Commit:
    return lambda: _issued(reissue_fleet(actor, pks, date.fromisoformat(first), progress))


def _issued(count: int) -> Outcome:
    done = ngettext("%(count)s certificate is issued.", "%(count)s certificates are issued.", count)
    return Outcome(done % {"count": count})
