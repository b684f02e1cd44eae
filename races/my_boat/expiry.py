"""Which of a boat's certificates and declared ratings run out, with nothing to take over."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta

from django.utils import timezone

from measurement.models import Boat, Certificate, DeclaredRating

AHEAD = timedelta(days=60)  # time enough to have her measured
AFTERWARDS = timedelta(days=30)


@dataclass(frozen=True)
class Paper:
    line: tuple[int | str | None, str]  # its rule or kind, and its sail plan
    first_day: date
    last_day: date
    certificate: Certificate | None = None
    declared: DeclaredRating | None = None

    @property
    def is_over(self) -> bool:
        return self.last_day < timezone.localdate()


def running_out(boat: Boat, race_days: Collection[date]) -> list[Paper]:
    """A later one takes over even after a gap, such as a winter, unless she races in that gap."""
    today = timezone.localdate()
    papers = _papers(boat, today - AFTERWARDS) if boat.is_active else []

    def is_taken_over(paper: Paper) -> bool:
        return any(
            later.line == paper.line
            and later.last_day > paper.last_day
            and not any(paper.last_day < day < later.first_day for day in race_days)
            for later in papers
        )

    ending = [paper for paper in papers if paper.last_day <= today + AHEAD and not is_taken_over(paper)]
    return sorted(ending, key=lambda paper: paper.last_day)


def _papers(boat: Boat, since: date) -> list[Paper]:
    certificates = Certificate.valid_on_or_after(since).filter(boat=boat).select_related("own_rule")
    return [
        Paper((each.own_rule_id, each.sail_plan), each.valid_from, each.last_day, certificate=each)
        for each in certificates.defer("working")
    ] + [
        Paper((each.kind, each.sail_plan), each.valid_from, each.valid_until, declared=each)
        for each in boat.declared_ratings.filter(valid_until__gte=since)
    ]
