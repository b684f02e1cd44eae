"""A protest decision in a final race: tried first, then recorded and published in one step."""

from collections.abc import Callable

from django.db import transaction

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving.audit import operation
from races.common.concerns import Concern
from races.models import Event, Publication
from races.publishing.blockers import blockers
from races.publishing.operations import publish_results
from races.publishing.outcome import Outcome, outcome_of


@operation(Permission.RUN_RACES)
def try_correction(actor: User, event: Event, record: Callable[[], object]) -> tuple[Outcome, list[Concern]]:
    """What publishing would give after `record`, and what stands in its way. Nothing is kept."""
    record()
    outcome = outcome_of(event)
    found = blockers(outcome)
    transaction.set_rollback(True)
    return outcome, found


@operation(Permission.RUN_RACES)
def publish_correction(
    actor: User, event: Event, record: Callable[[], object], reason: str, seen_digest: str
) -> Publication:
    record()
    return publish_results(actor, event, [], reason, seen_digest)
