"""The certificates and declared ratings that boats have on a day."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models.fields.json import KT

from measurement.models import Certificate, DeclaredRating
from races.models.events import certificate_key
from races.models.results import KeptRating, Source

Ratings = dict[str, KeptRating]  # by Fleet.rating_keys


class Papers:
    """Loads them for all boats at once, when asked. Of a certificate's working, only the factors."""

    def __init__(self, boat_pks: Collection[int]) -> None:
        self._boat_pks = boat_pks
        self._loaded_since, self._certificates = date.max, list[Any]()
        self._days: dict[date, dict[tuple[int, str], Ratings]] = {}

    def on(self, day: date, boat_pk: int, sail_plan: str) -> Ratings:
        if day not in self._days:
            found = self._days[day] = defaultdict[tuple[int, str], Ratings](dict)
            for pk, key, rating in (*self._certified_on(day), *self._declared_on(day)):
                found[pk, rating.sail_plan].setdefault(key, rating)
        return dict(self._days[day].get((boat_pk, sail_plan), {}))

    def holds(self, day: date, kept: KeptRating) -> bool:
        """Whether that certificate does. After a merge, a boat can have had two on one day."""
        return any(rating.reference == kept.reference for _pk, _key, rating in self._certified_on(day))

    def _certified_on(self, day: date) -> Iterator[tuple[int, str, KeptRating]]:
        if day < self._loaded_since:
            papers = Certificate.objects.filter(boat__in=self._boat_pks, valid_until__gte=day)
            period, stated = ("valid_from", "valid_until", "ended_on"), (KT("working__tcf"), "working__bands")
            columns = *period, "boat", "own_rule", "sail_plan", "number", *stated
            self._loaded_since, self._certificates = day, list(papers.values_list(*columns))
        for first, last, ended_on, boat_pk, own_rule_pk, plan, number, tcf, bands in self._certificates:
            if first <= day <= last and (ended_on is None or day < ended_on):
                by_band = {band: Decimal(factor) for band, factor in (bands or {}).items()}
                rating = KeptRating(Decimal(tcf), Source.CERTIFICATE, number, by_band, plan)
                yield boat_pk, certificate_key(own_rule_pk), rating

    @cached_property
    def _declared(self) -> list[DeclaredRating]:
        return list(DeclaredRating.objects.filter(boat__in=self._boat_pks))

    def _declared_on(self, day: date) -> Iterator[tuple[int, str, KeptRating]]:
        for each in self._declared:
            if each.valid_from <= day <= each.valid_until:
                rating = KeptRating(
                    each.shown_value, Source.DECLARED, each.issuer, each.bands, each.sail_plan
                )
                yield each.boat_id, each.kind, rating
