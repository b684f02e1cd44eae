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
    is_not_what_was_confirmed: bool

    def is_confirmed_by(self, request: HttpRequest) -> bool:
        return request.POST.get("seen") == self.outcome.digest and "do" not in request.POST


def preview_of(request: HttpRequest, event: Event, record: Callable[[], object]) -> Preview | None:
    """None if `record` changes nothing that is final."""
    outcome, blockers = try_correction(actor(request), event, record)
    if not outcome.has_changes:
        return None
    changed = {difference.fleet for difference in outcome.corrections}
    tables = [table for table in standings_tables(outcome.results) if table.results.fleet.name in changed]
    is_other = "do" not in request.POST and request.POST.get("seen", outcome.digest) != outcome.digest
    return Preview(outcome, blockers, list(doubtful_redress(outcome)), tables, is_other)
