"""Making results final. Every publication is a new, frozen version of the whole event."""

from collections.abc import Collection
from dataclasses import dataclass
from hashlib import sha256

import msgspec

from handicap.club import audit
from handicap.club.audit import operation
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.messages import InputError
from handicap.scoring.codes import PENALTIES
from races.models import Event, Publication, Race, Tap
from races.operations.finishes import close_race, look_up_ratings
from races.ratings import RatingBook
from races.results.build import build_results
from races.results.differences import differences
from races.results.document import Difference, EventResults
from races.roster import roster


@dataclass(frozen=True)
class Pending:
    """How the races that are already final stand now, against their last publication."""

    has_changes: bool
    corrections: list[Difference]

    @property
    def digest(self) -> str:
        return sha256(msgspec.json.encode(self.corrections)).hexdigest()[:16]


def pending_changes(event: Event, book: RatingBook | None = None) -> Pending:
    latest = event.publications.first()
    if latest is None:
        return Pending(False, [])
    final = set(event.races.filter(is_published=True).values_list("pk", flat=True))
    now = build_results(event, final, book=book)
    return Pending(False, []) if now == latest.results else Pending(True, differences(latest.results, now))


@operation(Permission.RUN_RACES)
def publish_results(
    actor: User, event: Event, races: Collection[Race], reason: str = "", seen_digest: str | None = None
) -> Publication:
    """Adds these races to the final results, with any corrections to those that were final already."""
    event = audit.locked(event)
    pending = pending_changes(event)
    new = list(event.races.filter(pk__in=[race.pk for race in races], is_published=False))
    if not new and not pending.has_changes:
        raise InputError("There is nothing new to publish.")
    if seen_digest not in (None, pending.digest):
        raise InputError("The results changed while this page was open. Look at the corrections again.")
    if (pending.corrections or not new) and not reason.strip():
        raise InputError("This changes results that were final, so give the reason.", field="reason")
    final = [*event.races.filter(is_published=True), *new]
    for race in final:
        _refuse_if_unsettled(race)
        if race in new or not race.is_closed:
            close_race(actor, race)
        look_up_ratings(actor, race, only_missing=True)
    results = build_results(event, [race.pk for race in final])
    _refuse_if_unscorable(results, new)
    for race in map(audit.locked, new):
        race.is_published = True
        audit.save(actor, race)
    latest = event.publications.first()
    publication = Publication(
        event=event,
        version=latest.version + 1 if latest else 1,
        race_numbers=sorted(race.number for race in final),
        reason=reason,
        published_by=actor.name,
        document=msgspec.json.encode(results).decode(),
        corrections=msgspec.to_builtins(pending.corrections),
    )
    return audit.save(actor, publication)


def _refuse_if_unsettled(race: Race) -> None:
    if Tap.unsettled().filter(race=race).exists():
        raise InputError(
            "Race %(number)s has taps that wait for a boat or a decision. Settle them at the finish line.",
            number=race.number,
        )
    for runner in roster(race):
        start = runner.start
        lacks_start = start.state != start.State.SET or (runner.finish.needs_start and not start.at)
        if runner.finish.has_finished and lacks_start and start.state != start.State.ABANDONED:
            raise InputError(
                "%(fleet)s has finishes in race %(number)s, but no start. "
                "Give the start time, or abandon it.",
                fleet=start.fleet.name,
                number=race.number,
            )


def _refuse_if_unscorable(results: EventResults, new: list[Race]) -> None:
    sailed = set()
    for fleet in results.fleets:
        for race_id, (sheet, score) in fleet.races().items():
            sailed.add(race_id)
            for entry, result in score.results.items():
                if (
                    result.place is None
                    and result.code is None
                    and sheet.race.finishes[entry].position
                    and result.points is not None
                ):
                    raise InputError(
                        "In race %(number)s some boats of %(fleet)s have a time and others only a place.",
                        number=sheet.conditions.number,
                        fleet=fleet.fleet.name,
                    )
                if result.points is not None and result.place is None and result.code in (None, *PENALTIES):
                    raise InputError(
                        "%(boat)s finished race %(number)s without a rating for %(fleet)s. "
                        "Give her one, or the fleet's highest TCF, or make her a guest.",
                        boat=str(fleet.fleet.boats[entry]),
                        number=sheet.conditions.number,
                        fleet=fleet.fleet.name,
                    )
    for race in new:
        if race.pk not in sailed:
            raise InputError("No fleet has sailed race %(number)s.", number=race.number)
