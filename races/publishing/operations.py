"""Making results final. Every publication is a new, frozen version of the whole event."""

from collections.abc import Collection

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving import audit
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from races.finishes.operations import close_race, look_up_ratings
from races.models import Event, Publication, Race
from races.publishing.blockers import blockers
from races.publishing.outcome import outcome_of
from races.publishing.signals import published
from races.publishing.versions import check_review, freeze
from races.results.build import build_results


@operation(Permission.RUN_RACES)
def publish_results(
    actor: User,
    event: Event,
    races: Collection[Race],
    reason: str = "",
    seen_digest: str | None = None,
    leave: Collection[int] = (),
) -> Publication:
    """Adds these races to the final results, with any corrections to those that were final already.

    `leave` has the ids of starts that stay provisional.
    """
    event = audit.reread(event)
    outcome = outcome_of(event, races, leave)
    for blocker in blockers(outcome):
        raise InputError(blocker.message.template, **blocker.message.values)
    check_review(outcome, reason, seen_digest)
    for race in outcome.races:
        new = [start for start in outcome.new_starts if start.race_id == race.pk]
        close_race(actor, race, [*new, *race.starts.filter(is_final=True)])
        look_up_ratings(actor, race, only_missing=True)
        for start in race.starts.all():
            start.is_final = start in new or (start.is_final and start.is_under_way)
            audit.save(actor, start)
    # Made again from what is now stored, so that the next review finds it unchanged.
    race_pks = [race.pk for race in outcome.races]
    results = build_results(event, race_pks, wanted=lambda feeding: all(s.is_final for s in feeding))
    numbers = {sheet.conditions.number for fleet in results.fleets for sheet in fleet.sheets}
    for race in (race for race in event.races.all() if race.is_published != (race.number in numbers)):
        race.is_published = race.number in numbers
        audit.save(actor, race)
    publication = Publication(event=event, race_numbers=sorted(numbers), reason=reason)
    freeze(actor, publication, event.publications.first(), results, outcome.corrections)
    published.send(Publication, publication=publication)
    return publication
