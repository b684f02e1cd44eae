"""What the committee is shown of a correction before it publishes it."""

from collections.abc import Callable
from dataclasses import dataclass

from django.http import HttpRequest

from handicap.club.access.guards import actor
from races.common.concerns import Concern
from races.decisions.operations import try_correction
from races.models import Event
from races.publishing.outcome import Outcome
from races.publishing.warnings import doubtful_redress
from races.results.standings import StandingsTable, standings_tables


@dataclass(frozen=True)
class Preview:
    outcome: Outcome
    blockers: list[Concern]
    warnings: list[Concern]
    tables: list[StandingsTable]  # of the fleets in which something changes
    confirmed_digest: str | None  # of the preview under which she pressed the button that publishes

    @property
    def is_confirmed(self) -> bool:
        return self.confirmed_digest == self.outcome.digest

    @property
    def is_not_what_was_confirmed(self) -> bool:
        return self.confirmed_digest is not None and not self.is_confirmed


def preview_of(request: HttpRequest, event: Event, record: Callable[[], object]) -> Preview | None:
    """None if `record` changes nothing that is final."""
    outcome, blockers = try_correction(actor(request), event, record)
    if not outcome.has_changes:
        return None
    changed = {difference.fleet for difference in outcome.corrections}
    tables = [table for table in standings_tables(outcome.results) if table.results.fleet.name in changed]
    confirmed = None if "do" in request.POST else request.POST.get("seen")
    return Preview(outcome, blockers, list(doubtful_redress(outcome)), tables, confirmed)
