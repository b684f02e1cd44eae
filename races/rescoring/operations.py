from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256

import msgspec

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.toolkit.writing import rehearsal
from races.common.concerns import Concern
from races.models import Event, Finish
from races.models.results import Difference
from races.publishing.blockers import blockers
from races.publishing.differences import race_differences
from races.publishing.operations import publish_results
from races.publishing.outcome import outcome_of
from races.rescoring.touched import Touched
from races.results.build import build_results


@dataclass(frozen=True)
class Rescoring:
    """What it would do to one event."""

    event: Event
    touched: list[Touched]
    corrections: list[Difference]  # of final results, including any that were waiting to be published
    provisional: list[Difference]
    obstacles: list[Concern]


def rehearse(actor: User, touched: Sequence[Touched]) -> list[Rescoring]:
    by_event: dict[Event, list[Touched]] = defaultdict(list)
    for each in touched:
        by_event[each.used.race.event].append(each)
    return [_rehearsed(actor, event, own) for event, own in by_event.items()]


def _rehearsed(actor: User, event: Event, touched: list[Touched]) -> Rescoring:
    race_pks = {each.used.race.pk for each in touched}
    before = build_results(event, race_pks)
    with rehearsal():
        _take_ratings(actor, touched)
        changes, outcome = race_differences(before, build_results(event, race_pks)), outcome_of(event)
        final = {(each.fleet, each.race_number) for each in outcome.corrections}
        provisional = [each for each in changes if (each.fleet, each.race_number) not in final]
        if provisional == changes:  # nothing final is touched, so nothing is published
            return Rescoring(event, touched, [], provisional, [])
        return Rescoring(event, touched, outcome.corrections, provisional, blockers(outcome))


def _take_ratings(actor: User, touched: list[Touched]) -> None:
    for each in touched:
        finish = Finish.objects.get(pk=each.used.finish_pk)
        del finish.ratings[each.used.key]
        finish.ratings |= {each.used.key: msgspec.to_builtins(each.now)} if each.now else {}
        audit.save(actor, finish)


def digest_of(rescorings: Sequence[Rescoring]) -> str:
    shown = [(each.event.pk, each.corrections, each.provisional, len(each.obstacles)) for each in rescorings]
    return sha256(msgspec.json.encode(shown)).hexdigest()[:16]


@operation(Permission.RUN_RACES)
def rescore(actor: User, rescorings: Sequence[Rescoring], reason: str, seen_digest: str) -> None:
    """Final results get a new version. An event with an obstacle stays as it is."""
    if seen_digest != digest_of(rescorings):
        raise InputError("The results changed while this page was open. Look at them again.")
    for each in (each for each in rescorings if not each.obstacles):
        _take_ratings(actor, each.touched)
        if each.corrections:
            publish_results(actor, each.event, [], reason)
