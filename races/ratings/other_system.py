"""A fleet whose boats mostly have a rating of another kind than it is scored on."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date

from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.messages import say
from races.common.concerns import Concern
from races.models import Fleet
from races.ratings.book import RatingBook, rating_in


def likelier_systems(fleets: Iterable[Fleet], book: RatingBook, day: date) -> Iterator[Concern]:
    for fleet in (fleet for fleet in fleets if fleet.rating_keys):
        held = [book.on(day, entry) for entry in book.entries if fleet.includes(entry)]
        unrated = [ratings for ratings in held if not rating_in(fleet, ratings)]
        kinds = Counter(kind for ratings in unrated for kind in ratings if kind in Fleet.System.values)
        for kind, count in kinds.most_common(1):
            if count > len(held) - len(unrated):
                message = say(
                    '%(fleet)s is scored on "%(system)s", but its boats have ratings for "%(other)s".',
                    fleet=fleet.name,
                    system=fleet.get_system_display(),
                    other=str(Fleet.System(kind).label),
                )
                url = reverse("fleet-edit", args=[fleet.event_id, fleet.pk])
                yield Concern(message, url, _("Score the fleet otherwise"))
