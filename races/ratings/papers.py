"""The certificates and declared ratings that boats have on a day."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models.fields.json import KT
from django.utils.functional import cached_property

from measurement.models import Certificate, DeclaredRating
from races.models.events import certificate_key
from races.models.results import KeptRating, Source

Ratings = dict[str, KeptRating]  # by Fleet.rating_keys


class _Paper(NamedTuple):
    first: date
    last: date
    key: str
    rating: KeptRating


class Papers:
    """Loads them for all boats at once, when asked. Of a certificate's working, only the factors."""

    def __init__(self, boat_pks: Collection[int]) -> None:
        self._boat_pks = boat_pks
        self._loaded_since, self._certified = date.max, defaultdict[int, list[_Paper]](list)

    def on(self, day: date, boat_pk: int, sail_plan: str) -> Ratings:
        """Where two overlap, the one that starts last counts."""
        held = reversed(self._held(day, boat_pk))
        return {paper.key: paper.rating for paper in held if paper.rating.sail_plan == sail_plan}

    def holds(self, day: date, boat_pk: int, certified: KeptRating) -> bool:
        """After a merge, a boat can have had two certificates on one day."""
        return any(paper.rating == certified for paper in self._held(day, boat_pk))

    def _held(self, day: date, boat_pk: int) -> list[_Paper]:
        if day < self._loaded_since:
            self._loaded_since, self._certified = day, self._certified_since(day)
        hers = *self._certified[boat_pk], *self._declared[boat_pk]
        return [paper for paper in hers if paper.first <= day <= paper.last]

    def _certified_since(self, day: date) -> defaultdict[int, list[_Paper]]:
        found = defaultdict(list)
        papers = Certificate.objects.filter(boat__in=self._boat_pks, valid_until__gte=day)
        period, stated = ("valid_from", "valid_until", "ended_on"), (KT("working__tcf"), "working__bands")
        rows: Any = papers.values_list(*period, "boat", "own_rule", "sail_plan", "number", *stated)
        for first, last, ended_on, boat_pk, own_rule_pk, plan, number, tcf, bands in rows:
            by_band = {band: Decimal(factor) for band, factor in (bands or {}).items()}
            rating = KeptRating(Decimal(tcf), Source.CERTIFICATE, number, by_band, plan)
            last = ended_on - timedelta(days=1) if ended_on else last
            found[boat_pk].append(_Paper(first, last, certificate_key(own_rule_pk), rating))
        return found

    @cached_property
    def _declared(self) -> defaultdict[int, list[_Paper]]:
        found = defaultdict(list)
        for each in DeclaredRating.objects.filter(boat__in=self._boat_pks):
            rating = KeptRating(each.shown_value, Source.DECLARED, each.issuer, each.bands, each.sail_plan)
            found[each.boat_id].append(_Paper(each.valid_from, each.valid_until, each.kind, rating))
        return found
