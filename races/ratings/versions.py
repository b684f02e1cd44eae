"""Fleets in which boats race on certificates of different versions of one rule."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from django.utils.translation import gettext as _

from handicap.messages import say
from measurement.models import Certificate, RuleVersion
from races.common.concerns import Concern
from races.models import Fleet, Race
from races.models.finish_facts import FinishFacts
from races.models.results import KeptRating, Source
from races.ratings.book import RatingBook

NAMED_BOATS = 5


def mixed_versions(ratings: Mapping[Fleet, Iterable[KeptRating | None]]) -> Iterator[Concern]:
    numbers = {
        fleet: {rating.reference for rating in own if rating and rating.source is Source.CERTIFICATE}
        for fleet, own in ratings.items()
    }
    papers = Certificate.objects.filter(number__in=set().union(*numbers.values())).order_by(
        "boat__sail_order"
    )
    issued = list(papers.values_list("number", "rule_version", "boat__sail_number"))
    for fleet, own in numbers.items():
        boats = defaultdict(list)
        for _number, version_pk, sail_number in (paper for paper in issued if paper[0] in own):
            boats[version_pk].append(sail_number)
        if len(boats) > 1:
            newest, *earlier = RuleVersion.objects.filter(pk__in=boats).defer("parameters")
            behind = [sail_number for version in earlier for sail_number in boats[version.pk]]
            message = say(
                "In %(fleet)s, certificates of different versions of the rule meet. "
                "Not yet under %(version)s: %(boats)s. "
                "A measurer reissues them, and a recorded finish then needs its rating looked up again.",
                fleet=fleet.name,
                version=newest.name,
                boats=", ".join(behind[:NAMED_BOATS]) + (", …" if behind[NAMED_BOATS:] else ""),
            )
            yield Concern(message, newest.get_absolute_url(), _("Open the rule"))


def mixed_versions_in(race: Race, book: RatingBook, finishes: Mapping[int, FinishFacts]) -> Iterator[Concern]:
    """Among those that have finished or may yet. `finishes` is by entry."""
    racing = [
        (entry, finish)
        for entry in (book.entries if race.method != Race.Method.ARRIVAL else ())
        if not (finish := finishes.get(entry.pk)) or finish.has_finished or not finish.is_accounted_for
    ]
    return mixed_versions(
        {
            fleet: [
                book.on_record(race, e, finish, fleet) for e, finish in racing if fleet.scores(e, race.number)
            ]
            for fleet in book.fleets
            if fleet.system == Fleet.System.TCF
        }
    )
