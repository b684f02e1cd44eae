"""Setting up a championship, and making its standings final."""

from collections.abc import Sequence

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.text import fleet_key
from races.championships.outcome import outcome_of
from races.championships.season import Season
from races.models import Championship, ChampionshipPublication, CountedEvent
from races.publishing.versions import check_review, freeze

MOST_EVENTS = 100


@operation(Permission.RUN_RACES)
def save_championship(
    actor: User, championship: Championship, counted: Sequence[CountedEvent]
) -> Championship:
    """`counted` is the whole list of its events, as unsaved records."""
    _check(championship, counted)
    audit.save(actor, championship)
    stored = {each.event_id: each for each in championship.counted.all()}
    for wanted in counted:
        record = stored.pop(wanted.event_id, None) or CountedEvent(
            championship=championship, event=wanted.event
        )
        record.weight, record.discardable = wanted.weight, wanted.discardable
        record.race_ids = sorted(set(wanted.race_ids))
        audit.save(actor, record)
    for record in stored.values():
        audit.remove(actor, record)
    return championship


def _check(championship: Championship, counted: Sequence[CountedEvent]) -> None:
    if not 0 < len(counted) <= MOST_EVENTS:
        raise InputError("Choose from 1 to %(most)s events.", field="events", most=MOST_EVENTS)
    if len({each.event_id for each in counted}) < len(counted):
        raise InputError("An event counts once. Give it a weight instead.", field="events")
    if any(each.race_ids for each in counted) and not championship.per_race:
        raise InputError("Chosen races count one by one, not as a rank in their event.", field="per_race")
    for name, meant in championship.fleet_names.items():
        if meant and fleet_key(championship.fleet_for(meant)) != fleet_key(meant):
            raise InputError(
                '"%(fleet)s" is to count as "%(other)s", so that must stay a fleet of its own.',
                field="fleet_names",
                fleet=name,
                other=meant,
            )


@operation(Permission.RUN_RACES)
def publish_championship(
    actor: User, championship: Championship, reason: str = "", seen_digest: str | None = None
) -> ChampionshipPublication:
    """From the final results of its events."""
    season = Season(audit.reread(championship))
    outcome = outcome_of(season)
    check_review(outcome, reason, seen_digest)
    new = ChampionshipPublication(championship=season.championship, reason=reason)
    freeze(actor, new, season.latest, outcome.results, outcome.corrections)
    new.events.set({sailed.origin.event_id for sailed in season.final})
    return new


@operation(Permission.RUN_RACES)
def remove_championship(actor: User, championship: Championship) -> None:
    if championship.publications.exists():
        raise InputError("Its standings are published, so it stays. It can be hidden from the public.")
    for record in (*championship.prizes.all(), *championship.counted.all(), championship):
        audit.remove(actor, record)
