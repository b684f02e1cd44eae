"""A trophy's winners: those of its contests, and those that were typed in from before."""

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
from races.prizes.contests import Contest, events_of, races_to_come, shown_with_correction
from races.prizes.winners import Jury
from races.results.shown import Shown

TYPED_WINNER = re.compile(r"((?:1[6-9]|2[01])[0-9]{2})(?![0-9])[\s:;,.–-]*(\S.*)")


@dataclass(frozen=True)
class Holder:
    year: int
    winner: str
    contest: Contest | None = None
    is_leading: bool = False  # on provisional results, or with races to come
    is_to_be_corrected: bool = False
    boat_pk: int | None = None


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
    """The latest first."""
    prizes = visible_prizes(request).filter(trophy=trophy).select_related("event", "championship")
    holders = [
        holder for prize in prizes.reverse() for holder in _holders_through(prize, is_committee(request))
    ]
    return sorted([*holders, *typed_winners(trophy.earlier_winners)], key=lambda each: -each.year)


def _holders_through(prize: Prize, as_committee: bool) -> list[Holder]:
    """As its prize list has them. Seasons before the last are only read, as they were published."""
    contest, year = prize.contest, _year_of(prize.contest)
    if year < timezone.localdate().year - 1 and (publication := contest.publications.first()):
        shown: Shown | None = Shown.as_published(publication)
        is_to_be_corrected = False
    else:
        shown, is_to_be_corrected = shown_with_correction(contest, as_committee)
    if shown is None:
        return []
    is_leading = not shown.publication or (prize.race_number is None and races_to_come(contest) > 0)
    return [
        Holder(
            year,
            f"{winner.name}, {winner.details}",
            contest,
            is_leading,
            is_to_be_corrected,
            winner.boat.boat_id,
        )
        for award in Jury(shown.results).awards(prize)
        for winner in award.winners
    ]


def _year_of(contest: Contest) -> int:
    """Of its last race."""
    last: date = events_of(contest).aggregate(last=Max("races__date", default=timezone.localdate()))["last"]
    return last.year


def also_given_in(prize: Prize) -> list[Contest]:
    """The other contests that give its trophy in the same year."""
    others = prize.trophy.prizes.exclude(pk=prize.pk) if prize.trophy else ()
    return [other.contest for other in others if _year_of(other.contest) == _year_of(prize.contest)]
