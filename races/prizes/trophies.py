"""A trophy's winners: those of its published contests, and those that were typed in from before."""

import re
from dataclasses import dataclass
from datetime import date

from django.db.models import Max, Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone

from handicap.messages import InputError
from races.championships.finding import visible_championships
from races.common.finding import is_committee, visible_events
from races.models import Prize, Trophy
from races.prizes.contests import Contest, events_of, races_to_come
from races.prizes.winners import Jury

TYPED_WINNER = re.compile(r"((?:1[6-9]|2[01])[0-9]{2})(?![0-9])[\s:;,.–-]*(\S.*)")


@dataclass(frozen=True)
class Holder:
    year: int
    winner: str
    contest: Contest | None = None
    is_leading: bool = False  # with races to come


def typed_winners(text: str) -> list[Holder]:
    holders = []
    for line in filter(None, map(str.strip, text.splitlines())):
        if not (found := TYPED_WINNER.fullmatch(line)):
            raise InputError(
                'Begin each line with a year, and then name the winner. This one does not: "%(line)s".',
                field="earlier_winners",
                line=line[:60],
            )
        holders.append(Holder(int(found[1]), found[2]))
    return holders


def visible_prizes(request: HttpRequest) -> QuerySet[Prize]:
    return Prize.objects.filter(
        Q(event__in=visible_events(request)) | Q(championship__in=visible_championships(request))
    )


def visible_trophies(request: HttpRequest) -> QuerySet[Trophy]:
    if is_committee(request):
        return Trophy.objects.all()
    return Trophy.objects.filter(Q(pk__in=visible_prizes(request).values("trophy")) | ~Q(earlier_winners=""))


def holders_of(request: HttpRequest, trophy: Trophy) -> list[Holder]:
    """The latest first. Only published results count."""
    holders = []
    for prize in visible_prizes(request).filter(trophy=trophy).select_related("event", "championship"):
        contest = prize.contest
        if not (publication := contest.publications.first()):
            continue
        jury = Jury(publication.results)
        is_leading = prize.race_number is None and races_to_come(contest) > 0
        for winner in (w for award in jury.awards(prize) for w in award.winners if w.place == 1):
            year = max(sheet.conditions.date for fleet in jury.fleets for sheet in fleet.sheets).year
            holders.append(Holder(year, f"{winner.name}, {winner.details}", contest, is_leading))
    return sorted([*reversed(holders), *typed_winners(trophy.earlier_winners)], key=lambda each: -each.year)


def also_given_in(prize: Prize) -> list[Contest]:
    """The other contests that give its trophy in the same year."""

    def year_of(contest: Contest) -> int:
        last: date = events_of(contest).aggregate(last=Max("races__date", default=timezone.localdate()))[
            "last"
        ]
        return last.year

    others = prize.trophy.prizes.exclude(pk=prize.pk) if prize.trophy else ()
    return [other.contest for other in others if year_of(other.contest) == year_of(prize.contest)]
