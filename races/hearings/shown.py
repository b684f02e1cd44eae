"""Cases as a page shows them, in the same few queries however many there are."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from handicap.scoring.clock import elapsed_seconds
from measurement.models import Boat
from races.hearings.in_force import measures_in_force
from races.hearings.limits import (
    Limit,
    is_of_earlier_attempt,
    limit_for,
    limits_of,
    loaded_starts,
    start_of,
    timed_boat_pk,
)
from races.hearings.words import measure_text, name_in
from races.models import Event
from races.models.hearings import Case, Measure


@dataclass(frozen=True)
class ShownMeasure:
    boat_id: int
    boat: str
    text: str
    is_in_force: bool


@dataclass(frozen=True)
class ShownCase:
    case: Case
    parties: str
    measures: list[ShownMeasure]
    limit_now: Limit | None  # of her fleet; None if she is no longer entered

    @property
    def title(self) -> str:
        kind = self.case.get_kind_display()
        return f"{self.case.number}. {kind}" if self.case.number else kind

    @property
    def limit(self) -> datetime | None:
        return limit_for(self.case, self.limit_now)

    @property
    def late_s(self) -> int:
        return max(0, elapsed_seconds(self.limit, self.case.received_at)) if self.limit else 0

    @property
    def is_of_earlier_attempt(self) -> bool:
        return self.limit_now is not None and is_of_earlier_attempt(self.case, self.limit_now.start)

    @property
    def verdict(self) -> str:
        """A protest that ends in a penalty for the protestor alone was hardly upheld."""
        turned = self.case.against_id and {each.boat_id for each in self.measures} == {self.case.boat_id}
        return _("Heard") if turned else self.case.get_outcome_display()


def shown_cases(event: Event, found: QuerySet[Case]) -> list[ShownCase]:
    cases = list(found.select_related("race", "boat", "against"))
    if not cases:
        return []
    race_pks = {case.race_id for case in cases}
    measures = list(Measure.objects.filter(case__race__in=race_pks).select_related("case__race", "boat"))
    boat_pks = {each.boat_id for each in measures} | {pk for c in cases for pk in (c.boat_id, c.against_id)}
    entries = {e.boat_id: e for e in event.entries.filter(boat__in=boat_pks - {None}).select_related("boat")}
    starts = list(loaded_starts(race__in=race_pks))
    limits = {limit.start: limit for limit in limits_of(event, starts)}
    standing = measures_in_force(event, measures, entries, starts)

    def name(case: Case, boat: Boat | None) -> str:
        if boat is None:
            return _("a boat that has been removed")
        return name_in(case.race, entries[boat.pk]) if boat.pk in entries else str(boat)

    def shown(case: Case) -> ShownCase:
        parties = _("The committee") if case.is_by_committee else name(case, case.boat)
        if case.kind == Case.Kind.PROTEST:
            parties = _("%(boat)s against %(other)s") % {"boat": parties, "other": name(case, case.against)}
        own = [
            ShownMeasure(each.boat_id, name(case, each.boat), measure_text(each), each in standing)
            for each in measures
            if each.case_id == case.pk
        ]
        entry = entries.get(timed_boat_pk(case) or 0)
        return ShownCase(case, parties, own, limits[start_of(case.race, entry, starts)] if entry else None)

    return list(map(shown, cases))


def shown_case(case: Case) -> ShownCase:
    return shown_cases(case.event, Case.objects.filter(pk=case.pk))[0]
